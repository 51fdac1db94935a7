/** Who races: Stampede, and the peers that `--peer` names. */
import { basename, join, resolve } from 'node:path';
import { BenchFailure } from './failure.ts';
import { stampedeCommand } from './server-process.ts';
import type { Language } from './suite.ts';

/** What is put in place of `{world}` and the like in a peer's command. */
export interface Places {
  /** Undefined for a fresh MUSH. */
  readonly world: string | undefined;
  readonly output: string;
  readonly port: number;
  readonly dir: string;
}

interface Named {
  readonly name: string;
  /** Undefined when its name does not tell. */
  readonly language?: Language;
  /** Whether it is known to set TCP_NODELAY. */
  readonly sendsAtOnce: boolean;
}

export interface Launched extends Named {
  /** Whether it reads the world, and so needs it as a textdump or a flatfile. */
  readonly readsDump: boolean;
  command(places: Places): string[];
}

export interface Listening extends Named {
  readonly port: number;
}

export type Contestant = Launched | Listening;

const OURS = 'Stampede';

const LAMBDAMOO_FLAGS = '{world} {output} -O -a 127.0.0.1 -p {port}';

/** Servers that we know. `flags` keep one on loopback, with outbound connections off. */
const KINDS: readonly { name: string; language: Language; flags?: string; sendsAtOnce?: true }[] = [
  {
    name: 'ToastStunt',
    language: 'moo',
    flags: '-O -4 127.0.0.1 --no-ipv6 -p {port} {world} {output}',
    sendsAtOnce: true,
  },
  { name: 'Stunt', language: 'moo', flags: LAMBDAMOO_FLAGS },
  { name: 'LambdaMOO', language: 'moo', flags: LAMBDAMOO_FLAGS },
  { name: 'PennMUSH', language: 'softcode' },
];

const PLACEHOLDER = /\{(world|output|port|dir)\}/g;

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export const stampedeWith = (...flags: string[]): Launched => ({
  name: OURS,
  sendsAtOnce: true,
  readsDump: false,
  // The world's tasks must not reach the files and programs of a live game in the current folder.
  command: ({ world, port, dir }) =>
    stampedeCommand(
      'serve',
      ...flags,
      '-O',
      '--no-ipv6',
      '-p',
      `${port}`,
      '-i',
      join(dir, 'files'),
      '-x',
      join(dir, 'executables'),
      world ?? '--mush',
    ),
});

export const stampede = stampedeWith();

function launchedBy(template: string, named: Named): Launched {
  const command = (places: Places): string[] => {
    const filled = template.replace(PLACEHOLDER, (_, key: keyof Places) => {
      if (places[key] === undefined) throw new BenchFailure('its command has {world}, and no --world was given');
      return shellWord(`${places[key]}`);
    });
    return ['sh', '-c', filled];
  };
  return { ...named, readsDump: template.includes('{world}'), command };
}

/** Reads `[NAME=]PORT`, `[NAME=]COMMAND`, or `NAME=PROGRAM` where NAME starts with that of a server that we know. */
export function parsePeer(text: string): Contestant {
  const [, given, how] = /^(?:([\w.+-]+)=)?(.*)$/s.exec(text) ?? [];
  const isPort = /^\d+$/.test(how);
  const label = given ?? (isPort ? `port ${how}` : basename(how.trim().split(/\s/)[0]));
  const kind = KINDS.find(({ name }) => label.toLowerCase().startsWith(name.toLowerCase()));
  const name = kind === undefined ? label : kind.name + label.slice(kind.name.length);
  const named = { name, language: kind?.language, sendsAtOnce: kind?.sendsAtOnce ?? false };
  if (isPort) {
    if (Number(how) < 1 || Number(how) > 65535) throw new BenchFailure(`--peer ${text}: a port is from 1 to 65535`);
    return { ...named, port: Number(how) };
  }
  if (how.includes('{port}')) return launchedBy(how, named);
  if (kind?.flags === undefined || how === '') {
    const hint = 'give a port, a command with {port} in it, or toaststunt=, stunt= or lambdamoo= and the program';
    throw new BenchFailure(`--peer ${text}: ${hint}`);
  }
  return launchedBy(`cd {dir} && exec ${shellWord(how.includes('/') ? resolve(how) : how)} ${kind.flags}`, named);
}

export function parsePeers(texts: readonly string[]): Contestant[] {
  const peers = texts.map(parsePeer);
  const names = [OURS, ...peers.map(({ name }) => name)];
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new BenchFailure(`two servers are called ${repeated}; use --peer NAME=...`);
  return peers;
}
