/** Builtins that open and close ports and outbound connections. */
import type { OpenPort } from '../server/listeners.ts';
import { openConnection } from '../server/outbound.ts';
import { serverOf } from '../server/server.ts';
import type { Frame } from '../tasks/frame.ts';
import { waitFor } from '../tasks/wait-for.ts';
import {
  E_INVARG,
  E_PERM,
  E_QUOTA,
  E_TYPE,
  EMPTY_MAP,
  fromByteString,
  isInt,
  isTrue,
  listOf,
  type MooMap,
  mapGet,
  mapOf,
  NOTHING,
  Obj,
  raise,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { builtin } from './declare.ts';

const HIGHEST_PORT = 65535;

const isSet = (options: MooMap, key: string): boolean => isTrue(mapGet(options, key) ?? 0);

/** A verb may have been written for an older server. Code typed into `eval()` gets ToastStunt's `E_TYPE`. */
function mayBeOlderCode(frame: Frame): boolean {
  return frame.world.settings.legacy || frame.method.definer !== NOTHING;
}

function pathOption(options: MooMap, key: string, what: string): string | undefined {
  const path = mapGet(options, key);
  if (path === undefined) return undefined;
  return typeof path === 'string' ? fromByteString(path) : raise(E_INVARG, `${what} path should be a string`);
}

function describePort({ object, port, printsMessages, ipv6, name, tls }: OpenPort, legacy: boolean): Value {
  const prints = Number(printsMessages);
  if (legacy) return listOf([object, port, prints]);
  return mapOf(
    Object.entries({ object, port, 'print-messages': prints, ipv6: Number(ipv6), interface: name, TLS: Number(tls) }),
  );
}

export const networkBuiltins = [
  builtin({
    name: 'listen',
    params: ['obj handler', 'any port', 'map options?'],
    returns: 'any',
    waits: true,
    summary:
      'Opens a port whose connections `handler` serves. Options: `print-messages`, `ipv6`, `interface`, `TLS`, `certificate`, `key`. An integer in their place is `print-messages`.',
    modernise(frame, args) {
      if (args.length === 3 && isInt(args[2]) && mayBeOlderCode(frame)) args[2] = mapOf([['print-messages', args[2]]]);
    },
    run(frame, object, port, options = EMPTY_MAP) {
      const { listeners, world } = serverOf(frame.world);
      const certificate = pathOption(options, 'certificate', 'Certificate');
      const key = pathOption(options, 'key', 'Private key');
      const ipv6 = isSet(options, 'ipv6');
      if (!isWizard(frame.programmer)) raise(E_PERM);
      if (object.record === null || listeners.find(port, ipv6)) raise(E_INVARG);
      if (!isInt(port)) raise(E_TYPE);
      if (port < 0 || port > HIGHEST_PORT) raise(E_QUOTA);
      const named = mapGet(options, 'interface');
      const address = typeof named === 'string' ? named : undefined;
      const printsMessages = isSet(options, 'print-messages');
      const request = {
        object,
        port: Number(port),
        printsMessages,
        ipv6,
        tls: isSet(options, 'TLS'),
        address,
        certificate,
        key,
      };
      const refuse = (error: NodeJS.ErrnoException): never => {
        world.log(`*** LISTEN: Can't start #${object.id} listening on port ${port}: ${error.message}`);
        return raise(error.code === 'EACCES' ? E_PERM : E_QUOTA);
      };
      const open = (): Promise<Value> =>
        listeners.add({ ...request, keepsNumber: !world.settings.legacy }).then((opened) => opened.port, refuse);
      return waitFor(frame, open, { description: 'opening a port', exclusive: true });
    },
  }),
  builtin({
    name: 'unlisten',
    params: ['any port', 'any ipv6?'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Closes a port. Its connections stay open.',
    run(frame, port, ipv6) {
      const { listeners } = serverOf(frame.world);
      listeners.remove(listeners.find(port, isTrue(ipv6 ?? 0)) ?? raise(E_INVARG));
      return 0;
    },
  }),
  builtin({
    name: 'listeners',
    params: ['any handlerOrPort?'],
    returns: 'list',
    summary:
      'A map for each open port, or for those of one handler or number. `--legacy` gives `{handler, port, print-messages}`.',
    run({ world }, wanted) {
      const { legacy } = world.settings;
      const shown = serverOf(world).listeners.open.filter(
        ({ object, port, ipv6 }) => (wanted === undefined || wanted === object || wanted === port) && !(legacy && ipv6),
      );
      return listOf(shown.map((port) => describePort(port, legacy)));
    },
  }),
  builtin({
    name: 'open_network_connection',
    params: ['str host', 'int port', 'map options?'],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    summary:
      'Connects to a host and gives the new connection. Options: `ipv6`, `TLS`, `listener`. An object in their place is `listener`.',
    modernise(frame, args) {
      if (args.length === 3 && args[2] instanceof Obj && mayBeOlderCode(frame))
        args[2] = mapOf([['listener', args[2]]]);
    },
    run(frame, host, port, options = EMPTY_MAP) {
      const { world } = frame;
      const listener = mapGet(options, 'listener');
      if (listener !== undefined && !(listener instanceof Obj)) raise(E_TYPE, 'listener should be an object', listener);
      if (!world.settings.allowsOutbound) raise(E_PERM, 'Outbound network connections are disabled.');
      if (host === '') raise(E_INVARG, 'getaddrinfo error', 'Name or service not known');
      const destination = {
        host,
        port: Number(port),
        ipv6: isSet(options, 'ipv6'),
        tls: isSet(options, 'TLS'),
        listener,
      };
      // Callers count on this not suspending: they set options before the peer's first words are taken for a login.
      return waitFor(frame, () => openConnection(serverOf(world), destination), {
        description: 'connecting',
        exclusive: true,
      });
    },
  }),
];
