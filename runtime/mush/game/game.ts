import { describeFault } from '../../host/faults.ts';
import { Scheduler } from '../../host/scheduler.ts';
import type { FunctionGroup } from '../eval/declare.ts';
import { Evaluation } from '../eval/evaluation.ts';
import type { Frame } from '../eval/frame.ts';
import { Registers } from '../eval/registers.ts';
import { Softcode } from '../eval/softcode.ts';
import { attributeUfun, callUfun } from '../eval/ufun.ts';
import { effort } from '../values/effort.ts';
import { useSettings } from '../values/settings.ts';
import type { Attribute } from '../world/attribute.ts';
import { findAttribute } from '../world/attributes.ts';
import type { Engine } from '../world/engine.ts';
import type { MushObject } from '../world/object.ts';
import type { Session } from '../world/session.ts';
import { upper } from '../world/text.ts';
import type { World } from '../world/world.ts';
import type { CommandGroup } from './declare.ts';
import { ListStore } from './list-store.ts';
import { attributeEntry, attributeScope, EMPTY_SCOPE, type Entry, newEntry, typedEntry } from './queue/entry.ts';
import { Queue } from './queue/queue.ts';
import { Task } from './queue/task.ts';
import { CommandTable } from './table.ts';
import { entryFor, findTriggered, passesUseLocks } from './triggers.ts';

/** Between them, the messages that a command sets off may use up the invocation limit this many times. */
const MOST_LIMITS_ASIDE = 4;

/** What a game needs from the program that runs it. Without them, @dump and @shutdown say that they cannot. */
export interface Keeper {
  /** Writes the database; throws if it cannot. */
  save?(): void;
  /** As `save`, while the game goes on. Null if it has been done at once. */
  saveMeanwhile?(): Promise<void> | null;
  /** Ends the game, after saving it. */
  shutdown?(): void;
  /** Ends the game, saving it beside its usual file, which is left as it is. */
  panic?(): void;
  /** Starts the game afresh, with its players still connected, as soon as the running command ends. */
  reboot?(who: MushObject): void;
}

export const hasStartup = (thing: MushObject): boolean => thing.attributes.has('STARTUP') && !thing.halted;

/** A world at work: its softcode, its queue and its commands. */
export class Game implements Engine {
  readonly scheduler = new Scheduler((fault) => this.world.log(`Internal error: ${describeFault(fault)}`));
  readonly softcode: Softcode;
  readonly queue: Queue;
  readonly commands: CommandTable;
  readonly shorthands: readonly CommandGroup[];
  readonly lists: ListStore;
  keeper: Keeper = {};
  /** Seconds since the epoch. */
  lastSave: number | undefined = undefined;
  /** The function calls of the messages that the running command has set off. */
  private callsAside = 0;
  /** The frame of the command that is running. */
  running: Frame | undefined = undefined;

  constructor(
    readonly world: World,
    functions: readonly FunctionGroup[],
    commands: readonly CommandGroup[],
  ) {
    world.engine = this;
    this.scheduler.isUnicode = world.isUnicode;
    this.softcode = new Softcode(world, functions);
    this.softcode.log = (line) => world.log(line);
    this.queue = new Queue(world, this.scheduler, (entry) => this.execute(entry));
    this.commands = new CommandTable(world, commands);
    this.lists = new ListStore(this.softcode.code, this.commands);
    this.shorthands = commands.filter(({ shorthand }) => shorthand);
  }

  /** Runs an action list now, with limits of its own. `session` is where it was typed. */
  execute(entry: Entry, session?: Session): void {
    this.queue.recordRun();
    const task = new Task(this, entry, new Evaluation(this.softcode, entry.scope.registers), session);
    this.within(task.frame, () => task.run());
  }

  /** Runs one line as if `player` had typed it. */
  type(player: MushObject, line: string, session?: Session): void {
    this.execute(typedEntry(player, line), session);
  }

  /** Runs `action` with `frame` as the code that is running, so that what it sets off shares its limits. */
  within<Result>(frame: Frame, action: (frame: Frame) => Result): Result {
    const { running } = this;
    const { orator } = this.world;
    this.running = frame;
    useSettings(this.world.config);
    this.world.enter();
    if (!running) {
      effort.chargeTo(frame.evaluation);
      this.callsAside = 0;
    }
    try {
      return action(frame);
    } finally {
      if (!running) effort.chargeTo(undefined);
      this.running = running;
      this.world.orator = orator;
    }
  }

  private withRegisters<Result>(
    who: MushObject,
    choose: (outer: Registers) => Registers,
    action: (frame: Frame) => Result,
  ): Result {
    return this.within(this.running ?? this.softcode.start(who), (frame) => {
      const outer = frame.evaluation.registers;
      frame.evaluation.registers = choose(outer);
      try {
        return action(frame);
      } finally {
        frame.evaluation.registers = outer;
      }
    });
  }

  call(thing: MushObject, attribute: Attribute, enactor: MushObject, args: readonly string[] = []): string {
    const run = (frame: Frame): string =>
      callUfun(frame, attributeUfun(thing, attribute), args, { enactor, caller: thing });
    const outer = this.running?.evaluation;
    if (outer && (outer.timedOut || this.callsAside >= MOST_LIMITS_ASIDE * this.world.config.function_invocation_limit))
      return this.withRegisters(enactor, () => new Registers(), run);
    const frame = this.softcode.start(enactor);
    if (outer) frame.evaluation.clock = outer.clock;
    const result = this.within(frame, run);
    this.callsAside += frame.evaluation.calls;
    if (outer) outer.timedOut = frame.evaluation.timedOut;
    return result;
  }

  consult(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string {
    const run = (frame: Frame): string =>
      callUfun(frame, attributeUfun(thing, attribute), args ?? frame.args, { enactor, caller: enactor });
    return this.withRegisters(enactor, (outer) => outer.copy(), run);
  }

  show(thing: MushObject, attribute: Attribute, enactor: MushObject, args: readonly string[] = []): string {
    const run = (frame: Frame): string =>
      callUfun(frame, attributeUfun(thing, attribute), args, { enactor, caller: enactor });
    return this.withRegisters(enactor, (outer) => outer, run);
  }

  asIfTyped(who: MushObject, command: string, action: () => void): void {
    const run = ({ evaluation }: Frame): void => {
      const { rawCommand, evaluatedCommand } = evaluation;
      evaluation.rawCommand = command;
      evaluation.evaluatedCommand = command;
      action();
      evaluation.rawCommand = rawCommand;
      evaluation.evaluatedCommand = evaluatedCommand;
    };
    this.withRegisters(who, () => new Registers(), run);
  }

  enqueue(executor: MushObject, enactor: MushObject, actions: string): void {
    this.queue.add(newEntry(executor, enactor, actions, EMPTY_SCOPE));
  }

  halt(object: MushObject): void {
    this.queue.halt(object);
  }

  trigger(thing: MushObject, name: string, enactor: MushObject, args?: readonly string[]): boolean {
    const attribute = findAttribute(thing, name);
    if (attribute)
      this.queue.add(attributeEntry(thing, enactor, attribute, attributeScope(thing, attribute, { args })));
    return attribute !== undefined;
  }

  /** Queues an object's own @startup; an inherited one does not count. */
  startUp(thing: MushObject): void {
    if (!hasStartup(thing)) return;
    const { startedBy } = this.queue;
    this.queue.startedBy = thing;
    this.trigger(thing, 'STARTUP', thing);
    this.queue.startedBy = startedBy;
  }

  overhear(thing: MushObject, speaker: MushObject, message: string): void {
    const found = thing.halted ? [] : findTriggered(thing, '^', message, speaker);
    if (found.length > 0 && passesUseLocks(speaker, thing, '^'))
      for (const triggered of found) this.queue.add(entryFor(thing, speaker, triggered));
  }

  event(name: string, enactor: MushObject | undefined, ...args: string[]): boolean {
    const handler = this.world.object(this.world.config.event_handler);
    const attribute = handler?.attributes.get(name);
    if (!handler || !attribute?.value || handler.halted) return false;
    const scope = attributeScope(handler, attribute, { args });
    const entry = attributeEntry(handler, enactor ?? this.world.nobody, attribute, scope);
    return this.queue.add({ ...entry, isEvent: true }) !== undefined;
  }

  mayUse(who: MushObject, name: string, noisy = false): boolean {
    return this.commands.find(upper(name))?.allows(who, noisy) ?? false;
  }
}

/** The game that runs `world`. */
export const gameOf = (world: World): Game => world.engine as Game;
