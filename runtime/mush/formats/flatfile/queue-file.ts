/** The queue, which PennMUSH does not save. It follows the channels, where PennMUSH has stopped reading. */

import type { Steps } from '../../../host/write-in-slices.ts';
import type { Captures, Loop, Switched } from '../../eval/frame.ts';
import { Registers } from '../../eval/registers.ts';
import type { Game } from '../../game/game.ts';
import { backlogOf, inSavingOrder, type SavedJob, type Surplus } from '../../game/queue/backlog.ts';
import type { Scope } from '../../game/queue/entry.ts';
import { text } from '../../values/value.ts';
import { isAttributeName } from '../../world/attribute.ts';
import { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import type { Printer } from './printer.ts';
import { END_OF_DUMP, type Scanner } from './scanner.ts';

const HEADING = '+STAMPEDE-QUEUE';
const FORMAT = 1;
const JOBS_IN_A_STEP = 256;
const MOST_CAPTURES = 1 << 16;

function outermostFirst<Level extends { readonly outer?: Level }>(innermost: Level | undefined): Level[] {
  const levels: Level[] = [];
  for (let level = innermost; level; level = level.outer) levels.push(level);
  return levels.reverse();
}

function printNamed(out: Printer, label: string, pairs: Iterable<readonly [string, string]> = []): void {
  for (const [name, value] of pairs) {
    out.field(label, name);
    out.field('  value', value);
  }
}

function printScope(out: Printer, scope: Scope): void {
  if (scope.origin !== undefined) out.field(' origin', String(scope.origin));
  if (scope.debug !== undefined) out.field(' debug', Number(scope.debug));
  for (const value of scope.args ?? []) out.field(' argument', text(value));
  printNamed(out, ' named', scope.namedArgs);
  printNamed(out, ' register', scope.registers?.entries());
  for (const { item, position } of outermostFirst(scope.loop)) {
    out.field(' item', text(item));
    out.field('  position', position);
  }
  for (const { subject } of outermostFirst(scope.switched)) out.field(' subject', text(subject));
  for (const { numbered, named } of outermostFirst(scope.captures)) {
    out.field(' captures', numbered.length);
    const matched = [...numbered.entries()].flatMap(([at, value]) =>
      value === undefined ? [] : [[`${at}`, value] as const],
    );
    printNamed(out, '  numbered', matched);
    printNamed(out, '  group', named);
  }
}

export function printJob(out: Printer, { pid, entry, due, semaphore, startedBy }: SavedJob): void {
  out.field('job', pid);
  out.dbref(' executor', entry.executor.id);
  out.dbref(' enactor', entry.enactor.id);
  out.dbref(' caller', (entry.caller ?? entry.enactor).id);
  out.field(entry.typed ? ' command' : ' actions', entry.actions);
  if (due !== undefined) out.field(' due', Math.min(Math.max(Math.ceil(due), 0), 1e15 - 1));
  if (semaphore) {
    out.dbref(' semaphore', semaphore.object.id);
    out.field('  name', semaphore.name);
  }
  if (startedBy) out.dbref(' startup', startedBy.id);
  printScope(out, entry.scope);
}

function readEach<Item>(scanner: Scanner, label: string, read: (value: string) => Item): Item[] {
  const items: Item[] = [];
  while (scanner.continuesWith(label)) items.push(read(scanner.field(label)));
  return items;
}

const readNamed = (scanner: Scanner, label: string): [string, string][] =>
  readEach(scanner, label, (name) => [name, scanner.field('value')]);

function readScope(scanner: Scanner): Scope {
  const [origin] = readEach(scanner, 'origin', String);
  const [debug] = readEach(scanner, 'debug', (value) => value !== '0');
  const args = readEach(scanner, 'argument', String);
  const named = readNamed(scanner, 'named');
  const registers = Registers.from(readNamed(scanner, 'register'));
  let loop: Loop | undefined;
  let switched: Switched | undefined;
  let captures: Captures | undefined;
  while (scanner.continuesWith('item'))
    loop = { item: scanner.field('item'), position: scanner.numberField('position'), outer: loop };
  while (scanner.continuesWith('subject')) switched = { subject: scanner.field('subject'), outer: switched };
  while (scanner.continuesWith('captures')) {
    const length = Math.min(scanner.numberField('captures'), MOST_CAPTURES);
    const matched = new Map(readNamed(scanner, 'numbered'));
    const numbered = Array.from({ length }, (_, at) => matched.get(`${at}`));
    captures = { numbered, named: new Map(readNamed(scanner, 'group')), outer: captures };
  }
  const namedArgs = named.length > 0 ? new Map(named) : undefined;
  return { args, namedArgs, loop, switched, captures, registers, origin, debug };
}

function readSemaphoreName(scanner: Scanner): string {
  const name = scanner.field('name');
  return isAttributeName(name) ? name : scanner.fail('a semaphore needs the name of an attribute');
}

export function readJob(scanner: Scanner, world: World): SavedJob {
  const object = (label: string): MushObject => {
    const id = scanner.numberField(label);
    // Garbage above the last object has no slot.
    return world.objects[id] ?? new MushObject(world, id);
  };
  const pid = scanner.numberField('job');
  const [executor, enactor, caller] = ['executor', 'enactor', 'caller'].map(object);
  const typed = scanner.continuesWith('command');
  const actions = scanner.field(typed ? 'command' : 'actions');
  const due = scanner.continuesWith('due') ? scanner.numberField('due') : undefined;
  const semaphore = scanner.continuesWith('semaphore')
    ? { object: object('semaphore'), name: readSemaphoreName(scanner) }
    : undefined;
  const startedBy = scanner.continuesWith('startup') ? object('startup') : undefined;
  const entry = { executor, enactor, caller, typed, actions, scope: readScope(scanner) };
  return { pid, entry, due, semaphore, startedBy };
}

/** Those that wait for the game to start, and those in its queue. */
export function jobsOf(world: World): SavedJob[] {
  const queue = (world.engine as Game | undefined)?.queue;
  return [...backlogOf(world).jobs, ...(queue ? inSavingOrder(queue) : [])];
}

export interface QueueView {
  readonly surpluses: readonly (readonly [object: number, surpluses: readonly Surplus[]])[];
  /** As `printJob` prints them. */
  readonly jobs: readonly Buffer[];
}

/** Prints nothing when there is nothing to keep. */
export function* queueSteps(out: Printer, { surpluses, jobs }: QueueView): Steps {
  if (jobs.length + surpluses.length === 0) return;
  out.field(HEADING, FORMAT);
  for (const [id, held] of surpluses) {
    for (const [name, count] of held) {
      out.dbref(' notified', id);
      out.field('  name', name);
      out.field('  count', count);
    }
  }
  for (let at = 0; at < jobs.length; at += JOBS_IN_A_STEP) {
    out.bytes(Buffer.concat(jobs.slice(at, at + JOBS_IN_A_STEP)));
    yield;
  }
  out.line(END_OF_DUMP);
}

export function readQueue(scanner: Scanner, world: World): void {
  if (scanner.peek() !== '+') return;
  const format = scanner.numberField(HEADING);
  if (format > FORMAT) scanner.fail(`queue format ${format} is from a newer Stampede; this one reads up to ${FORMAT}`);
  const backlog = backlogOf(world);
  while (scanner.continuesWith('notified')) {
    const [object, name] = [world.object(scanner.numberField('notified')), readSemaphoreName(scanner)];
    const count = scanner.numberField('count');
    if (object) backlog.addSurplus(object, [name, count]);
  }
  while (scanner.peek() === 'j') backlog.jobs.push(readJob(scanner, world));
  scanner.expect(END_OF_DUMP);
}
