/** Finds the anonymous objects and waifs that nothing can reach. */

import { Anon, List, MapNode, MooMap, Obj, Raised, UNMEASURED, Waif } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import type { Frame } from '../frame.ts';
import type { Task } from '../task.ts';
import { mayHold, type Witnesses } from './witnesses.ts';

/** What can die. */
export type Mortal = Anon | Waif;

/** A smaller list is quicker to walk again than to remember. */
const REMEMBERED_BYTES = 512;

/** Walks values, and the arrays and plain objects that hold them, as far as the first mortals. */
class Scanner {
  private readonly pending: object[] = [];
  private readonly seen = new Set<object>();

  add(held: unknown): void {
    if (typeof held === 'object' && held !== null && !(held instanceof Obj)) this.pending.push(held);
  }

  addAll(held: readonly unknown[], count = held.length): void {
    for (let i = 0; i < count; i++) this.add(held[i]);
  }

  addContents(mortal: Mortal): void {
    if (mortal instanceof Anon) {
      this.addAll(mortal.record?.values ?? []);
      return;
    }
    const layout = mortal.classObject.record?.layout;
    for (const [definition, value] of mortal.values) {
      if (typeof value === 'object' && layout?.definitions[layout.slotOf(definition.key)] === definition)
        this.add(value);
    }
  }

  addTask(task: Task): void {
    this.addAll([task.local, task.caller]);
    for (let frame: Frame | null = task.root; frame !== null; frame = frame.callee) {
      const { self, method, context, via, saved } = frame;
      this.addAll([self, method.definer, context.words, via?.data, saved?.variables, saved?.temporaries]);
    }
  }

  /** `meet` may add more. */
  drain(meet: (mortal: Mortal) => void): void {
    const { pending } = this;
    for (let held = pending.pop(); held !== undefined; held = pending.pop()) {
      if (held instanceof List) {
        const isSmall = held.bytes !== UNMEASURED && Math.abs(held.bytes) < REMEMBERED_BYTES;
        if (isSmall || this.isNew(held)) this.addAll(held.items, held.length);
      } else if (held instanceof Waif || held instanceof Anon) {
        meet(held);
      } else if (held instanceof MooMap) {
        if (held.size > 0) this.add(held.root);
      } else if (held instanceof MapNode) {
        if (!this.isNew(held)) continue;
        if (held.values !== null) this.addAll(held.keys);
        this.addAll(held.values ?? (held.children as MapNode[]));
      } else if (Array.isArray(held) || held instanceof Raised || Object.getPrototypeOf(held) === Object.prototype) {
        if (this.isNew(held)) this.addAll(Object.values(held));
      }
    }
  }

  private isNew(held: object): boolean {
    return this.seen.size < this.seen.add(held).size;
  }
}

let markings = 0;

/** `roots` are further values, or arrays and plain objects of them, that count as reachable. */
export function findDead(world: World, roots: Iterable<unknown>, witnesses?: Witnesses): Mortal[] {
  const mark = ++markings;
  const scanner = new Scanner();
  let alive = 0;
  const meet = (mortal: Mortal): void => {
    if (mortal.mark === mark) return;
    mortal.mark = mark;
    alive++;
    scanner.addContents(mortal);
    witnesses?.addContents(mortal);
  };
  for (const record of world.records()) {
    for (let slot = 0; slot < record.values.length; slot++) {
      if (!mayHold(record.values[slot])) continue;
      const before = alive;
      scanner.add(record.values[slot]);
      scanner.drain(meet);
      if (alive > before) witnesses?.addSlot(record, slot);
    }
  }
  const stored = alive;
  for (const { task, input } of world.tasks.all()) {
    scanner.addTask(task);
    scanner.add(input);
  }
  const running = world.tasks.turns.current;
  if (running !== null) scanner.addTask(running);
  for (const root of roots) scanner.add(root);
  scanner.drain(meet);
  if (alive > stored) witnesses?.dismiss();
  const dead: Mortal[] = [];
  for (const { self } of world.anonymous) if ((self as Anon).mark !== mark) dead.push(self as Anon);
  for (const waif of world.waifs) if (waif.mark !== mark) dead.push(waif);
  return dead;
}

/** Which of the dead hold which. */
export class DeadGraph {
  private readonly holds = new Map<Mortal, Mortal[]>();
  private readonly holderCounts = new Map<Mortal, number>();

  constructor(readonly dead: readonly Mortal[]) {
    for (const mortal of dead) this.holderCounts.set(mortal, 0);
    for (const mortal of dead) {
      const held: Mortal[] = [];
      const scanner = new Scanner();
      scanner.addContents(mortal);
      scanner.drain((other) => {
        const count = this.holderCounts.get(other);
        if (count === undefined) return;
        this.holderCounts.set(other, count + 1);
        held.push(other);
      });
      if (held.length > 0) this.holds.set(mortal, held);
    }
  }

  /** Those whose reference counts would be zero, where each that `endsSilently` lets go of what it holds. */
  unheld(endsSilently: (mortal: Mortal) => boolean): Mortal[] {
    const counts = new Map(this.holderCounts);
    const free = this.dead.filter((mortal) => counts.get(mortal) === 0);
    for (const mortal of free) {
      if (!endsSilently(mortal)) continue;
      for (const held of this.holds.get(mortal) ?? []) {
        const count = (counts.get(held) as number) - 1;
        counts.set(held, count);
        if (count === 0) free.push(held);
      }
    }
    return free;
  }

  /** Those that nothing holds, and a member of each cycle: all the dead can be reached from them. */
  tops(): Mortal[] {
    const reached = new Set<Mortal>();
    return [...this.unheld(() => false), ...this.dead].filter((top) => {
      if (reached.has(top)) return false;
      const pending = [top];
      for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
        if (reached.size < reached.add(next).size) for (const held of this.holds.get(next) ?? []) pending.push(held);
      }
      return true;
    });
  }
}
