/** Running the operator's executables, and reading the environment. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { requireRoomToSpawn } from '../../host/descriptors.ts';
import { perWorld } from '../../host/per-world.ts';
import { encodeUtf8 } from '../../host/text/utf8.ts';
import type { Frame } from '../tasks/frame.ts';
import { waitFor } from '../tasks/wait-for.ts';
import {
  binaryArgument,
  binaryLength,
  binaryResult,
  E_EXEC,
  E_INVARG,
  E_PERM,
  E_QUOTA,
  fromByteString,
  type List,
  listOf,
  raise,
  toArray,
  toBinary,
  toByteString,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';
import { confine } from './files/confinement.ts';
import { systemMessage } from './files/system-errors.ts';

const MOST_PROCESSES = 256;
const SEARCH_PATH = 'PATH=/bin:/usr/bin';
/** How long to wait for output after the exit: a child left in the background may hold the pipes for ever. */
const DRAIN_MS = 200;
/** A script, ELF or Mach-O. Given anything else, the C library would hand the file to a shell. */
const EXECUTABLE_START = /^(#!|\x7fELF|\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe|MZ)/;
/** The system has no descriptor, process or memory to spare, which is no fault of the executable. */
const SHORTAGES = /^(EMFILE|ENFILE|EAGAIN|ENOMEM)$/;

const runningIn = perWorld(() => new Set<ChildProcessWithoutNullStreams>());

function strings(list: List): string[] {
  return toArray(list).map((item) => (typeof item === 'string' ? item : raise(E_INVARG)));
}

const notStarted = (reason: string): Value => listOf([255, '', `execve: ${reason}~0A`]);

function locate({ settings }: World, name: string): string {
  const path = confine(settings.executablesFolder, name) ?? raise(E_INVARG, 'Invalid path');
  let isFile: boolean;
  try {
    isFile = statSync(path).isFile();
  } catch {
    raise(E_INVARG, 'Does not exist');
  }
  return isFile ? path.toString() : raise(E_INVARG, 'Is not a file');
}

/** A file that we may run but not read cannot be a script, so the system is left to judge it. */
function looksExecutable(path: string): boolean {
  const start = Buffer.alloc(4);
  try {
    const descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    closeSync(descriptor);
    return (statSync(path).mode & 0o111) === 0 || EXECUTABLE_START.test(start.toString('latin1'));
  } catch {
    return true;
  }
}

function environmentOf(settings: string[]): NodeJS.ProcessEnv {
  const pairs = [SEARCH_PATH, ...settings].map((setting) => fromByteString(setting).split(/=(.*)/s, 2));
  return Object.fromEntries(pairs.filter((pair) => pair.length === 2));
}

/** Ends the process and whatever it has started. */
function stop(child: ChildProcessWithoutNullStreams): void {
  try {
    if (child.pid !== undefined && child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}

async function collect(child: ChildProcessWithoutNullStreams, input: string, mostBytes: number): Promise<Value> {
  const outputs = ['', ''];
  let overflowed = false;
  [child.stdout, child.stderr].forEach((stream, which) => {
    stream.setEncoding('latin1').on('data', (bytes: string) => {
      overflowed ||= outputs[which].length + binaryLength(bytes) > mostBytes;
      if (overflowed) stop(child);
      else outputs[which] += toBinary(bytes);
    });
  });
  // A process need not read its input.
  child.stdin.on('error', () => {}).end(input, 'latin1');
  await new Promise((resolve, reject) => {
    child.on('error', reject).on('close', resolve);
    child.on('exit', () => setTimeout(() => setImmediate(resolve), DRAIN_MS).unref());
  });
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  return overflowed ? raise(E_QUOTA) : listOf([child.exitCode ?? 0, ...outputs]);
}

function execute(frame: Frame, [name, ...args]: string[], input: string, settings: string[]): Value | undefined {
  const { world } = frame;
  const path = locate(world, name);
  const running = runningIn(world);
  if (running.size >= MOST_PROCESSES) raise(E_QUOTA);
  if (!looksExecutable(path)) return notStarted('Exec format error');
  const description = join(toByteString(world.settings.executablesFolder), name);
  let child: ChildProcessWithoutNullStreams | undefined;
  const start = async () => {
    try {
      requireRoomToSpawn();
      child = spawn(path, args.map(fromByteString), {
        argv0: fromByteString(name),
        env: environmentOf(settings),
        detached: true,
      });
      // A failure to start is told a moment later, and the pipes may not exist.
      if (child.pid === undefined) throw (await once(child, 'error'))[0];
      running.add(child);
      world.log(`EXEC: ${description} (${child.pid})${[SEARCH_PATH, ...settings].map((one) => ` [${one}]`).join('')}`);
      return await collect(child, input, world.options.stringBytes);
    } catch (thrown) {
      const reason = systemMessage(thrown);
      if (reason === undefined) throw thrown;
      if (!SHORTAGES.test(`${(thrown as NodeJS.ErrnoException).code}`)) return notStarted(reason);
      world.log(`EXEC: Couldn't start ${description}: ${reason}`);
      return raise(E_EXEC);
    } finally {
      if (child !== undefined) running.delete(child);
    }
  };
  return waitFor(frame, start, { description, cancel: () => child && stop(child) });
}

export const processBuiltins = [
  builtin({
    name: 'exec',
    params: ['list command', 'str input?', 'list environment?'],
    returns: 'list',
    waits: true,
    summary:
      'Runs a file of the executables folder, without a shell, and gives `{exit code, output, errors}`. Input and ' +
      'output are binary strings; the environment is a list of `"NAME=value"`. For wizards only.',
    run(frame, command, input, environment) {
      const words = strings(command);
      if (words.length === 0) raise(E_INVARG);
      if (/^$|^\/|^\.\.|\/\.|\.\//.test(words[0])) raise(E_INVARG, 'Invalid path');
      const settings = environment === undefined ? [] : strings(environment);
      const bytes = binaryArgument(input ?? '');
      if (bytes.includes('\0')) raise(E_INVARG);
      if (!isWizard(frame.programmer)) raise(E_PERM);
      return execute(frame, words, bytes, settings);
    },
  }),
  builtin({
    name: 'getenv',
    params: ['str name'],
    returns: 'any',
    wizardOnly: true,
    summary: "A variable of the server's environment as a binary string, or 0.",
    run(_frame, name) {
      const key = fromByteString(name);
      return Object.hasOwn(process.env, key) ? binaryResult(encodeUtf8(process.env[key] ?? '')) : 0;
    },
  }),
];
