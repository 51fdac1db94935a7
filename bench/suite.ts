/** Workload files. docs/benchmarking.md describes the format. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, readText } from '../runtime/host/read-text.ts';

export const SUITE_VERSION = 1;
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

export type Workload = CodeWorkload | CrowdWorkload;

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

/** Typed access to one JSON object, with errors that say where in the file the fault is. */
class Fields {
  private readonly values: Record<string, unknown>;

  constructor(
    value: unknown,
    private readonly file: string,
    private readonly place: string,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) this.refuse('', 'must be an object');
    this.values = value as Record<string, unknown>;
  }

  refuse(key: string, reason: string): never {
    throw new InputError(this.file, null, `${[this.place, key].filter(Boolean).join('.') || 'the file'} ${reason}`);
  }

  has(key: string): boolean {
    return this.values[key] !== undefined;
  }

  optionalText(key: string): string | undefined {
    return this.has(key) ? this.text(key) : undefined;
  }

  text(key: string): string {
    const value = this.values[key];
    return typeof value === 'string' ? value : this.refuse(key, 'must be a string');
  }

  /** One line to send, which may be written as a list of pieces. */
  line(key: string): string {
    return this.joined(this.values[key], key);
  }

  lines(key: string, fallback: string[] = []): string[] {
    return this.has(key) ? this.list(key).map((value, index) => this.joined(value, `${key}[${index}]`)) : fallback;
  }

  count(key: string, fallback: number): number {
    const value = this.values[key] ?? fallback;
    return Number.isInteger(value) && Number(value) > 0
      ? Number(value)
      : this.refuse(key, 'must be a positive integer');
  }

  objects(key: string): Fields[] {
    const list = this.list(key);
    if (list.length === 0) this.refuse(key, 'must not be empty');
    const place = [this.place, key].filter(Boolean).join('.');
    return list.map((value, index) => new Fields(value, this.file, `${place}[${index}]`));
  }

  private list(key: string): unknown[] {
    const value = this.values[key];
    return Array.isArray(value) ? value : this.refuse(key, 'must be a list');
  }

  private joined(value: unknown, key: string): string {
    const pieces = [value].flat();
    if (pieces.some((piece) => typeof piece !== 'string')) this.refuse(key, 'must be a string, or a list of strings');
    const line = pieces.join(' ');
    return /[\r\n]/.test(line) ? this.refuse(key, 'is sent as one line, so it cannot hold a line break') : line;
  }
}

function workloadOf(fields: Fields): Workload {
  const common = { name: fields.text('name'), requires: fields.optionalText('requires'), setup: fields.lines('setup') };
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

function parseJson(path: string): unknown {
  const text = readText(path).toString('utf8');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const line = position === undefined ? null : text.slice(0, Number(position)).split('\n').length;
    throw new InputError(path, line, `this is not JSON: ${(error as Error).message}`);
  }
}

export function readSuite(path: string): Suite {
  const fields = new Fields(parseJson(path), path, '');
  if (fields.count('version', SUITE_VERSION) > SUITE_VERSION) fields.refuse('version', 'is newer than this Stampede');
  const language = fields.optionalText('language') ?? (fields.has('core') || fields.has('login') ? 'moo' : 'softcode');
  if (language !== 'moo' && language !== 'softcode') return fields.refuse('language', 'must be "moo" or "softcode"');
  const core = fields.optionalText('core');
  const beside = core === undefined ? undefined : resolve(dirname(path), core);
  const workloads = fields.objects('workloads').map(workloadOf);
  const repeated = workloads.find(({ name }, index) => workloads.findIndex((each) => each.name === name) < index);
  if (repeated) fields.refuse('workloads', `has two named "${repeated.name}"`);
  return {
    name: basename(path).replace(/\.json(\.gz)?$/, ''),
    language,
    core,
    world: beside !== undefined && existsSync(beside) ? beside : undefined,
    login: fields.lines('login', [language === 'moo' ? 'connect wizard' : 'connect one']),
    prepare: fields.lines('prepare'),
    workloads,
  };
}

const BUILT_IN = fileURLToPath(new URL('../bench/workloads', import.meta.url));

/** The names of the files that come with Stampede, to their paths. */
export function builtInSuites(): Map<string, string> {
  const files = readdirSync(BUILT_IN).filter((file) => file.endsWith('.json'));
  return new Map(files.sort().map((file) => [basename(file, '.json'), join(BUILT_IN, file)]));
}
