/** Writes a database that PennMUSH opens. */
import { gzipSync } from 'node:zlib';
import { writeAtomically } from '../../../host/write-atomically.ts';
import { finishSteps, type Steps } from '../../../host/write-in-slices.ts';
import { surplusesOf } from '../../game/queue/backlog.ts';
import { showTime } from '../../values/calendar.ts';
import { Types } from '../../world/object.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { printChat } from './chat-file.ts';
import { CURRENT_FEATURES, CURRENT_VERSION, Feature, headerNumber } from './format.ts';
import { type Boxes, boxesOf, messageSteps, printAliases } from './mail-file.ts';
import { Printer, printed } from './printer.ts';
import { jobsOf, printJob, type QueueView, queueSteps } from './queue-file.ts';
import { idOf, NOTHING, type ObjectRecord, recordOf } from './records.ts';
import { END_OF_DUMP } from './scanner.ts';
import { printTables } from './tables.ts';

const LISTS_IN_A_STEP = 64;

function printObject(out: Printer, record: ObjectRecord, next: number): void {
  const { type, location, link, locks, attributes } = record;
  out.line(`!${record.id}`);
  out.field('name', record.name);
  out.dbref('location', type === 'room' || type === 'exit' ? link : location);
  out.dbref('contents', record.contents[0] ?? NOTHING);
  out.dbref('exits', type === 'room' ? (record.exits[0] ?? NOTHING) : type === 'exit' ? location : link);
  out.dbref('next', next);
  out.dbref('parent', record.parent);
  out.field('lockcount', locks.length);
  for (const lock of locks) {
    out.field(' type', lock.name);
    out.dbref('  creator', lock.creator);
    out.field('  flags', lock.flags);
    out.field('  derefs', 0);
    out.field('  key', lock.key);
  }
  out.dbref('owner', record.owner);
  out.dbref('zone', record.zone);
  out.field('pennies', record.pennies);
  out.field('type', Types[type]);
  for (const name of ['flags', 'powers', 'warnings', 'created', 'modified'] as const) out.field(name, record[name]);
  out.field('attrcount', attributes.length);
  for (const attribute of attributes) {
    out.field(' name', attribute.name);
    out.dbref('  owner', attribute.owner);
    out.field('  flags', attribute.flags);
    out.field('  derefs', 0);
    out.field('  value', attribute.value);
  }
}

export function printHead(out: Printer, world: World, savedAt: number, features = CURRENT_FEATURES): void {
  out.line(`+V${headerNumber(features)}`);
  out.field('dbversion', CURRENT_VERSION);
  out.field('savedtime', showTime(savedAt, true));
  printTables(out, world);
}

/** What a flatfile is written from: the game itself, or images of it that stay as they are while it goes on. */
export interface GameView extends QueueView {
  readonly head: Buffer;
  readonly aliases: Buffer;
  readonly chat: Buffer;
  /** How many objects there are, garbage included. */
  readonly size: number;
  readonly boxes: Boxes;
  /** Undefined for garbage. */
  record(id: number): ObjectRecord | undefined;
  contentsOf(id: number): Pick<ObjectRecord, 'contents' | 'exits'> | undefined;
}

/** The parts that are printed at once. */
export function smallPartsOf(world: World, savedAt: number): Pick<GameView, 'head' | 'aliases' | 'chat'> {
  return {
    head: printed((out) => printHead(out, world, savedAt, CURRENT_FEATURES | Feature.withMailAndChat)),
    aliases: printed((out) => printAliases(out, world)),
    chat: printed((out) => printChat(out, world, savedAt)),
  };
}

/** Objects, mail, channels and the queue go in one file, so that one rename saves them all or none. */
export function* flatfileSteps(out: Printer, view: GameView): Steps {
  const next = new Int32Array(view.size).fill(NOTHING);
  for (let id = 0; id < view.size; id++) {
    const { contents = [], exits = [] } = view.contentsOf(id) ?? {};
    for (const list of [contents, exits]) for (let at = 1; at < list.length; at++) next[list[at - 1]] = list[at];
    if (id % LISTS_IN_A_STEP === 0) yield;
  }
  out.bytes(view.head);
  out.line(`~${view.size}`);
  for (let id = 0; id < view.size; id++) {
    const record = view.record(id);
    if (record !== undefined) printObject(out, record, next[id]);
    yield;
  }
  out.line(END_OF_DUMP);
  out.bytes(view.aliases);
  yield* messageSteps(out, view.boxes);
  out.bytes(view.chat);
  yield* queueSteps(out, view);
}

export function printFlatfile(out: Printer, world: World, savedAt = now()): void {
  world.enter();
  const { objects } = world;
  const view: GameView = {
    ...smallPartsOf(world, savedAt),
    size: objects.length,
    boxes: boxesOf(world),
    record: (id) => (objects[id].type === 'garbage' ? undefined : recordOf(objects[id])),
    contentsOf: (id) => ({ contents: objects[id].contents.map(idOf), exits: objects[id].exits.map(idOf) }),
    surpluses: objects.flatMap((object) => surplusesOf(object).map((each) => [object.id, [each]] as const)),
    jobs: jobsOf(world).map((job) => printed((jobOut) => printJob(jobOut, job))),
  };
  finishSteps(flatfileSteps(out, view));
}

/** A name that ends in `.gz` is compressed. */
export function printerFor(path: string, write: (chunk: Uint8Array) => void): Printer {
  // A gzip file may be a series of members, which keeps the memory for a large world small.
  return new Printer(path.endsWith('.gz') ? (chunk) => write(gzipSync(chunk, { level: 3 })) : write);
}

export function writeFlatfile(path: string, world: World): void {
  writeAtomically(path, (write) => {
    const out = printerFor(path, write);
    printFlatfile(out, world);
    out.flush();
  });
}
