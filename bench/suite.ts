/** Workload files. docs/benchmarking.md describes the format. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mooString } from './dialects.ts';
import { type Fields, readFields } from './fields.ts';

const SUITE_VERSION = 1;
export type Language = 'moo' | 'softcode';

interface Common {
  readonly name: string;
  /** Code that tells whether a server can run this at all. */
  readonly requires?: string;
  readonly setup: string[];
}

/** One piece of code, timed from sending it to reading its result. */
export interface CodeWorkload extends Common {
  readonly run: string;
  readonly expect?: string;
}

export interface PlayerCommand {
  readonly send: string;
  /** Text that the reply contains. */
  readonly expect: string;
}

/** Many players, each of whom types a command as soon as the last is answered. `{n}` is a player's number. */
export interface CrowdWorkload extends Common {
  readonly connections: number;
  readonly setupEach: string[];
  readonly login: string[];
  readonly commands: PlayerCommand[];
  readonly rounds: number;
}

/** One player types a long, varied list of commands, pass after pass. `{n}` is the number of the pass. */
export interface PlayWorkload extends Common {
  /** Typed once beforehand. A number is a pause in milliseconds. */
  readonly opening: (number | string[])[];
  readonly script: string[];
  /** Makes the server print `@@over@@` when all before it has run. */
  readonly done: string;
}

export type Workload = CodeWorkload | CrowdWorkload | PlayWorkload;

export interface Suite {
  readonly name: string;
  readonly language: Language;
  /** As the file names it. */
  readonly core?: string;
  /** Where that is, if it is beside the file. */
  readonly world?: string;
  readonly login: string[];
  readonly prepare: string[];
  readonly workloads: Workload[];
}

export const isCrowd = (workload: Workload): workload is CrowdWorkload => 'commands' in workload;

export const isPlay = (workload: Workload): workload is PlayWorkload => 'script' in workload;

/** The MOOcode that adds the verb which a step describes. */
function verbDefinition(step: Fields): string {
  const [, object, names] = /^(.+):([^:]+)$/.exec(step.text('verb')) ?? step.refuse('verb', 'must be OBJECT:NAME');
  const specifiers = (step.optionalText('args') ?? 'this none this').split(' ').map(mooString).join(', ');
  const code = step.lines('code').map(mooString).join(', ');
  return (
    `o = ${object}; add_verb(o, {player, "rxd", ${mooString(names)}}, {${specifiers}}); ` +
    `errors = set_verb_code(o, length(verbs(o)), {${code}}); errors && raise(E_INVARG, errors[1]);`
  );
}

function workloadOf(fields: Fields): Workload {
  const common = {
    name: fields.text('name'),
    requires: fields.optionalText('requires'),
    setup: fields.steps('setup', verbDefinition),
  };
  if (!fields.has('commands')) return { ...common, run: fields.line('run'), expect: fields.optionalText('expect') };
  if (!fields.has('login')) fields.refuse('login', 'must say how each connection logs in');
  return {
    ...common,
    connections: fields.count('connections', 1),
    setupEach: fields.lines('setupEach'),
    login: fields.lines('login'),
    commands: fields.objects('commands').map((each) => ({ send: each.line('send'), expect: each.text('expect') })),
    rounds: fields.count('rounds', 10),
  };
}

function playOf(fields: Fields): PlayWorkload {
  const script = fields.lines('commands');
  if (script.length === 0) fields.refuse('commands', 'must not be empty');
  return { name: 'play', setup: [], opening: fields.script('prepare'), script, done: fields.line('done') };
}

/** Files of play have a `login` in either language, so their last command tells. */
function languageOf(fields: Fields): string {
  const isMoo = fields.has('done') ? fields.line('done').startsWith(';') : fields.has('core') || fields.has('login');
  return fields.optionalText('language') ?? (isMoo ? 'moo' : 'softcode');
}

export function readSuite(path: string): Suite {
  const fields = readFields(path);
  if (fields.count('version', SUITE_VERSION) > SUITE_VERSION) fields.refuse('version', 'is newer than this Stampede');
  const language = languageOf(fields);
  if (language !== 'moo' && language !== 'softcode') return fields.refuse('language', 'must be "moo" or "softcode"');
  const core = fields.optionalText('core');
  const beside = core === undefined ? undefined : resolve(dirname(path), core);
  const isOfPlay = fields.has('commands');
  const workloads = isOfPlay ? [playOf(fields)] : fields.objects('workloads').map(workloadOf);
  const repeated = workloads.find(({ name }, index) => workloads.findIndex((each) => each.name === name) < index);
  if (repeated) fields.refuse('workloads', `has two named "${repeated.name}"`);
  return {
    name: basename(path).replace(/\.json(\.gz)?$/, ''),
    language,
    core,
    world: beside !== undefined && existsSync(beside) ? beside : undefined,
    login: fields.lines('login', [language === 'moo' ? 'connect wizard' : 'connect one']),
    prepare: isOfPlay ? [] : fields.steps('prepare', verbDefinition),
    workloads,
  };
}

const BUILT_IN = fileURLToPath(new URL('../bench/workloads', import.meta.url));

/** The names of the files that come with Stampede, to their paths. */
export function builtInSuites(): Map<string, string> {
  const files = readdirSync(BUILT_IN).filter((file) => file.endsWith('.json'));
  return new Map(files.sort().map((file) => [basename(file, '.json'), join(BUILT_IN, file)]));
}
