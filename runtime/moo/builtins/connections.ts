/** Builtins about one connection: its output, its name and its options. */
import { isIPv6 } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { nowInSeconds } from '../../host/clocks.ts';
import { CONNECTION_OPTIONS, type ConnectionOption } from '../server/connection-options.ts';
import { isPlayer, switchPlayer } from '../server/login.ts';
import { serverOf } from '../server/server.ts';
import { describePlace, type Session } from '../server/session.ts';
import type { Frame } from '../tasks/frame.ts';
import { waitFor } from '../tasks/wait-for.ts';
import { binaryArgument } from '../values/binary.ts';
import {
  E_INVARG,
  type Err,
  foldCase,
  isTrue,
  listOf,
  mapOf,
  noteWork,
  type Obj,
  raise,
  type Value,
} from '../values/index.ts';
import { builtin } from './declare.ts';
import { checkActsFor } from './object-arguments.ts';

function sessionOf(frame: Frame, who: Obj): Session {
  return serverOf(frame.world).activeSession(who) ?? raise(E_INVARG);
}

function foreseeAbsent(frame: Frame, who: Obj): Err | null {
  return serverOf(frame.world).activeSession(who) === undefined ? E_INVARG : null;
}

/** For the builtins that look for the connection before they check permission. */
function ownSession(frame: Frame, who: Obj): Session {
  const session = sessionOf(frame, who);
  checkActsFor(frame, who);
  return session;
}

function optionNamed(name: string): ConnectionOption {
  return CONNECTION_OPTIONS.get(foldCase(name)) ?? raise(E_INVARG);
}

function describeTls({ connection }: Session): Value {
  if (!connection.secure) return mapOf([['active', 0]]);
  const socket = connection.socket as TLSSocket;
  return mapOf(
    Object.entries({ active: 1, cyphersuite: socket.getCipher()?.name ?? '', version: socket.getProtocol() ?? '' }),
  );
}

export const connectionBuiltins = [
  builtin({
    name: 'notify',
    params: ['obj who', 'str line', 'any keepOlder?', 'any noNewline?'],
    returns: 'count',
    summary:
      'Sends a line. When too much output waits, the oldest is dropped; with `keepOlder` this line is, giving 0.',
    run(frame, who, line, keepOlder, noNewline) {
      checkActsFor(frame, who);
      const server = serverOf(frame.world);
      const session = server.activeSession(who);
      if (session === undefined) {
        server.onUndelivered?.(who, line);
        return 1;
      }
      noteWork(line.length);
      const keeps = keepOlder !== undefined && isTrue(keepOlder);
      if (session.binary) return session.write(binaryArgument(line), keeps) ? 1 : 0;
      return session.writeText(noNewline !== undefined && isTrue(noNewline) ? line : `${line}\r\n`, keeps) ? 1 : 0;
    },
  }),
  builtin({
    name: 'buffered_output_length',
    params: ['obj who?'],
    returns: 'int',
    summary: 'The bytes that wait to be sent to a connection, or the most that may.',
    run(frame, who) {
      if (who === undefined) return frame.world.options.maxQueuedOutput;
      const session = serverOf(frame.world).sessions.get(who) ?? raise(E_INVARG);
      checkActsFor(frame, who);
      return session.connection.queuedBytes;
    },
  }),
  builtin({
    name: 'boot_player',
    params: ['obj who'],
    returns: 'count',
    summary: 'Closes a connection when the running task ends or waits.',
    run(frame, who) {
      checkActsFor(frame, who);
      serverOf(frame.world).boot(who);
      return 0;
    },
  }),
  builtin({
    name: 'switch_player',
    params: ['obj from', 'obj to', 'int silent?'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Logs a connection in as another player.',
    run(frame, from, to, silent) {
      if (from === to || !isPlayer(to)) raise(E_INVARG);
      switchPlayer(sessionOf(frame, from), to, isTrue(silent ?? 0));
      return 0;
    },
  }),
  builtin({
    name: 'connected_players',
    params: ['any all?'],
    returns: 'list',
    summary: 'The players who are connected, newest first; with `all`, also connections that have not logged in.',
    run(frame, all) {
      const server = serverOf(frame.world);
      if (all === undefined || !isTrue(all)) return server.loggedIn();
      noteWork(server.sessions.size * 8);
      return listOf(server.allSessions().flatMap(({ leaving, player }) => (leaving ? [] : player)));
    },
  }),
  builtin({
    name: 'connected_seconds',
    params: ['obj who'],
    returns: 'int',
    summary: 'How long ago the player logged in.',
    foresee: foreseeAbsent,
    run: (frame, who) => nowInSeconds() - (sessionOf(frame, who).loginTime || raise(E_INVARG)),
  }),
  builtin({
    name: 'idle_seconds',
    params: ['obj who'],
    returns: 'int',
    summary: 'How long ago the connection last sent a line.',
    foresee: foreseeAbsent,
    run: (frame, who) => nowInSeconds() - sessionOf(frame, who).lastActivity,
  }),
  builtin({
    name: 'connection_name',
    params: ['obj who', 'int form?'],
    returns: 'str',
    summary:
      "The peer's host name; with `form` 1, its address; with any other, both and the ports. `--legacy` gives LambdaMOO's text.",
    run(frame, who, form) {
      checkActsFor(frame, who);
      const { local, remote, outbound } = sessionOf(frame, who).origin;
      const start = `port ${local.port} ${outbound ? 'to' : 'from'}`;
      if (form !== undefined) return form === 1 ? remote.address : `${start} ${describePlace(remote)}`;
      return frame.world.settings.legacy ? `${start} ${remote.name}, port ${remote.port}` : remote.name;
    },
  }),
  builtin({
    name: 'connection_name_lookup',
    params: ['obj who', 'any keep?'],
    returns: 'any',
    waits: true,
    summary: "Looks up the peer's host name; with `keep`, `connection_name()` gives it from then on.",
    run(frame, who, keep) {
      checkActsFor(frame, who);
      const { world } = frame;
      const { remote } = sessionOf(frame, who).origin;
      return waitFor(frame, async () => {
        const name = await serverOf(world).names.lookUp(remote.address);
        if (isTrue(keep ?? 0)) {
          world.log(`NAME_LOOKUP: connection_name for #${who.id} changed from \`${remote.name}\` to \`${name}\``);
          remote.name = name;
        }
        return name;
      });
    },
  }),
  builtin({
    name: 'connection_info',
    params: ['obj who'],
    returns: 'map',
    summary: 'The names, addresses and ports of both ends, the protocol, the direction and the state of TLS.',
    run(frame, who) {
      const session = ownSession(frame, who);
      const { local, remote, outbound } = session.origin;
      const info = {
        source_address: local.name,
        source_ip: local.address,
        source_port: local.port,
        destination_address: remote.name,
        destination_ip: remote.address,
        destination_port: remote.port,
        protocol: isIPv6(session.connection.remote.address) ? 'IPv6' : 'IPv4',
        outbound: Number(outbound),
        TLS: describeTls(session),
      };
      return mapOf(Object.entries(info));
    },
  }),
  builtin({
    name: 'connection_options',
    params: ['obj who', 'str option?'],
    returns: 'any',
    summary: 'The value of one option of a connection, or `{name, value}` for each.',
    run(frame, who, name) {
      const session = ownSession(frame, who);
      if (name !== undefined) return optionNamed(name).get(session);
      return listOf([...CONNECTION_OPTIONS].map(([key, option]) => listOf([key, option.get(session)])));
    },
  }),
  builtin({
    name: 'connection_option',
    params: ['obj who', 'str option'],
    returns: 'any',
    origin: 'LambdaMOO',
    summary: 'The value of one option of a connection.',
    run(frame, who, name) {
      const session = ownSession(frame, who);
      return optionNamed(name).get(session);
    },
  }),
  builtin({
    name: 'set_connection_option',
    params: ['obj who', 'str option', 'any value'],
    returns: 'count',
    summary:
      'Sets `binary`, `flush-command`, `hold-input`, `disable-oob`, `intrinsic-commands`, `client-echo` or `keep-alive`.',
    run(frame, who, name, value) {
      checkActsFor(frame, who);
      optionNamed(name).set(sessionOf(frame, who), value);
      return 0;
    },
  }),
  builtin({
    name: 'output_delimiters',
    params: ['obj who'],
    returns: 'list',
    summary: "The lines that `PREFIX` and `SUFFIX` have set around a connection's commands.",
    run(frame, who) {
      checkActsFor(frame, who);
      const { interpreter } = (serverOf(frame.world).sessions.get(who) ?? raise(E_INVARG)).inbox;
      return listOf([interpreter.prefix, interpreter.suffix]);
    },
  }),
];
