/** Turns the command line into the races to run, and finds what is wrong with it before any server starts. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Remembered } from '../runtime/host/remembered.ts';
import { type Contestant, parsePeers, stampedeWith } from './contestants.ts';
import { BenchFailure } from './failure.ts';
import { builtInSuites, isCrowd, type Language, readSuite, type Suite } from './suite.ts';

export interface Fixture {
  /** With the world, login and workloads that the command line asks for. */
  readonly suite: Suite;
  readonly contestants: Contestant[];
  /** For the commands that open the world on our side. */
  readonly flags: string[];
}

/** The parts of the command line that decide what is raced. */
export interface Choices extends Pick<Remembered, 'as'> {
  readonly peer?: string[];
  readonly world?: string;
  readonly worldLanguage: Language;
  readonly login?: string[];
  readonly only?: RegExp;
  readonly connections?: number;
  readonly clock: 'wall' | 'cpu';
  readonly soak?: number;
}

const lacksWorld = ({ language, core, world }: Suite): boolean =>
  world === undefined && (language === 'moo' || core !== undefined);

function adapted(suite: Suite, { world, worldLanguage, login, only, connections, soak }: Choices): Suite {
  const fits = world !== undefined && worldLanguage === suite.language;
  const workloads = suite.workloads
    .filter((workload) => (only?.test(workload.name) ?? true) && (soak === undefined || isCrowd(workload)))
    .map((workload) => (isCrowd(workload) && connections ? { ...workload, connections } : workload));
  return fits || world === undefined
    ? { ...suite, world: world === undefined ? suite.world : resolve(world), login: login ?? suite.login, workloads }
    : { ...suite, workloads };
}

function suitesOf(names: readonly string[], { world, worldLanguage }: Choices, peers: readonly Contestant[]): Suite[] {
  const builtIn = builtInSuites();
  const open = (name: string): Suite => {
    if (existsSync(name) || builtIn.has(name)) return readSuite(builtIn.get(name) ?? name);
    throw new BenchFailure(`${name} is neither a file nor one of ${[...builtIn.keys()].join(', ')}`);
  };
  if (names.length > 0) return names.map(open);
  const all = [...builtIn.keys()].map(open);
  // Those that come with a world would tell nothing about another.
  if (world !== undefined) return all.filter((suite) => suite.world === undefined && suite.language === worldLanguage);
  const hasPeer = ({ language }: Suite): boolean => peers.some((peer) => (peer.language ?? 'moo') === language);
  return all.filter((suite) => !lacksWorld(suite) && (peers.length === 0 || hasPeer(suite)));
}

export function plan(names: readonly string[], flags: Choices): Fixture[] {
  const { world, peer = [], clock } = flags;
  if (world !== undefined && !existsSync(world)) throw new BenchFailure(`${world}: there is no such file`);
  const peers = parsePeers(peer);
  const suites = suitesOf(names, flags, peers)
    .map((suite) => adapted(suite, flags))
    .filter(({ workloads }) => workloads.length > 0);
  if (suites.length === 0) {
    throw new BenchFailure(flags.soak ? 'no workload of player commands was chosen' : 'no workload matches --only');
  }
  const homeless = suites.find(lacksWorld);
  if (homeless) {
    throw new BenchFailure(`${homeless.name} runs on ${homeless.core ?? 'a MOO'}; say where that is with --world`);
  }
  if (world !== undefined && !suites.some((suite) => suite.world === resolve(world))) {
    throw new BenchFailure(`${world} is not a world in the language of these workloads`);
  }
  const languages = new Set(suites.map(({ language }) => language));
  for (const each of peers) {
    if (each.language === undefined ? languages.size > 1 : !languages.has(each.language)) {
      const hint = 'start its name with toaststunt, stunt, lambdamoo or pennmush, and give it workloads to match';
      throw new BenchFailure(`it is not clear which of these workloads ${each.name} is to run: ${hint}`);
    }
    if (clock === 'cpu' && 'port' in each) throw new BenchFailure(`--clock cpu needs ${each.name} as a command`);
  }
  if (clock === 'cpu' && process.platform !== 'linux') throw new BenchFailure('--clock cpu needs Linux');
  return suites.map((suite) => fixtureOf(suite, peers, flags));
}

/** Results are compared, so against an older server alone we compute as it does. */
function serverToFollow(rivals: readonly Contestant[]): Remembered['as'] {
  const isAll = (server: string): boolean => rivals.every(({ name }) => name.toLowerCase().startsWith(server));
  return rivals.length === 0 ? undefined : (['lambdamoo', 'stunt'] as const).find(isAll);
}

function fixtureOf(suite: Suite, peers: readonly Contestant[], choices: Choices): Fixture {
  const rivals = peers.filter(({ language = suite.language }) => language === suite.language);
  const as = suite.language === 'moo' ? (choices.as ?? serverToFollow(rivals)) : undefined;
  const flags = as === undefined ? [] : ['--as', as];
  // What a file expects is what 64 bits give.
  const isNarrow = as === 'lambdamoo' || as === 'stunt';
  const workloads = suite.workloads.map((each) => (isNarrow && 'run' in each ? { ...each, expect: undefined } : each));
  return { suite: { ...suite, workloads }, contestants: [stampedeWith(...flags), ...rivals], flags };
}
