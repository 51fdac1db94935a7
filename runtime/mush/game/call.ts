import type { MushObject } from '../world/object.ts';
import type { Call } from './declare.ts';
import type { Game } from './game.ts';
import type { SideValue, Usage } from './line.ts';
import type { ListCode } from './queue/entry.ts';
import type { Task } from './queue/task.ts';

/** Text that is seldom read, and so may be put together only then. */
export interface LazyText {
  toString(): string;
}

const NO_ITEMS: readonly string[] = [];

function wholeOf(side: SideValue): string {
  if (typeof side === 'string') return side;
  // Unlike `join`, this copies nothing until someone reads it.
  let whole = side.length > 0 ? side[0] : '';
  for (let at = 1; at < side.length; at++) whole += `,${side[at]}`;
  return whole;
}

/** The line as `%u` shows it. */
export function evaluatedLine({ command, heading }: Usage, source: string, left: SideValue, right?: SideValue): string {
  if (heading === undefined || source === '') return heading ?? command.name;
  return right === undefined ? `${heading} ${wholeOf(left)}` : `${heading} ${wholeOf(left)}=${wholeOf(right)}`;
}

/** A command with its arguments evaluated. As text, it is what `%u` shows. */
export class CommandCall implements Call {
  readonly game: Game;
  readonly task: Task;
  readonly who: MushObject;
  readonly name: string;
  readonly switches: ReadonlySet<string>;
  readonly qualifier: string;
  readonly left: string;
  readonly right: string;
  readonly hasRight: boolean;
  readonly lefts: readonly string[];
  readonly rights: readonly string[];
  readonly rightCode: ListCode | undefined;

  constructor(
    task: Task,
    private readonly usage: Usage,
    private readonly written: LazyText,
    left: SideValue,
    right: SideValue | undefined,
    rightCode: ListCode | undefined,
  ) {
    this.game = task.game;
    this.task = task;
    this.who = task.frame.executor;
    this.name = usage.command.name;
    this.switches = usage.switches;
    this.qualifier = usage.qualifier;
    this.left = typeof left === 'object' ? wholeOf(left) : left;
    this.right = typeof right === 'object' ? wholeOf(right) : (right ?? '');
    this.hasRight = right !== undefined;
    this.lefts = typeof left === 'object' ? left : NO_ITEMS;
    this.rights = typeof right === 'object' ? right : NO_ITEMS;
    this.rightCode = rightCode;
  }

  get source(): string {
    return this.written.toString();
  }

  toString(): string {
    return evaluatedLine(this.usage, this.source, this.left, this.hasRight ? this.right : undefined);
  }
}
