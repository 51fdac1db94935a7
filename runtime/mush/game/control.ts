/** What control commands do with the lists inside them, whether they were compiled or run from their parse. */

import { type Filling, fillsList, SWITCH_TOKENS, spliceTokens } from '../../../compiler/softcode/holes.ts';
import { characterFrom } from '../../host/text/code-points.ts';
import type { Captures } from '../eval/frame.ts';
import { splitList } from '../values/lists.ts';
import { remembering } from '../values/remembering.ts';
import { clip } from '../values/value.ts';
import { Attr } from '../world/attribute.ts';
import { notify } from '../world/notify.ts';
import { capture, captureOrCompare } from '../world/patterns.ts';
import { type Entry, type ListCode, newEntry, scopeWithin } from './queue/entry.ts';
import { INLINE, type Nesting, outOfTime, type Task } from './queue/task.ts';

/** The switches that `nestingOf` reads. */
export const NESTING = 'inplace inline localize clearregs nobreak';

const NOTHING_CAPTURED: Captures = { numbered: [] };

/** How a command's switches say to run its action list in place; undefined if it is to be queued. */
export function nestingOf(switches: ReadonlySet<string>, always = false): Nesting | undefined {
  if (switches.size === 0) return always ? INLINE : undefined;
  const inPlace = switches.has('inplace');
  if (!always && !inPlace && !switches.has('inline')) return undefined;
  return {
    localize: inPlace || switches.has('localize'),
    clear: switches.has('clearregs'),
    noBreak: inPlace || switches.has('nobreak'),
  };
}

/** What a list inside `task` sees. One that `isQueued` takes a copy of the registers. */
const innerScope = ({ frame }: Task, isQueued: boolean) =>
  scopeWithin(frame, isQueued ? frame.evaluation.registers.copy() : undefined);

export function innerEntry(task: Task, actions: string, code: ListCode | undefined, isQueued: boolean): Entry {
  return newEntry(task.frame.executor, task.enactor, actions, innerScope(task, isQueued), code);
}

/** With `nesting`, the entry runs when the current command ends. */
export function runOrQueue(task: Task, entry: Entry, nesting: Nesting | undefined): void {
  if (nesting) task.inline([entry], nesting);
  else task.game.queue.add(entry);
}

export function runInner(task: Task, actions: string, code: ListCode | undefined, nesting: Nesting | undefined): void {
  runOrQueue(task, innerEntry(task, actions, code, !nesting), nesting);
}

/** `@break` and `@assert`, once they are to stop the list. */
export function stopList(task: Task, switches: ReadonlySet<string>, actions: string, code?: ListCode): void {
  task.broken = true;
  if (actions !== '') runInner(task, actions, code, switches.has('queued') ? undefined : INLINE);
}

/** A queued list sees the captures around it wherever it has none of its own. */
function overlaid(own: Captures, outer: Captures | undefined): Captures {
  if (!outer || (outer.numbered.length === 0 && !outer.named)) return own;
  if (!outer.named && own.numbered.length >= outer.numbered.length) return own;
  const numbered = [...own.numbered, ...outer.numbered.slice(own.numbered.length)];
  return { numbered, named: outer.named ? new Map([...outer.named, ...(own.named ?? [])]) : own.named };
}

/** One run of `@switch` or `@select`. */
export class Choice {
  /** Whether another pattern is to be tried. */
  isOpen = true;
  private hasMatched = false;
  private captures: Captures = NOTHING_CAPTURED;
  private readonly nesting: Nesting | undefined;

  constructor(
    private readonly task: Task,
    private readonly switches: ReadonlySet<string>,
    private readonly firstOnly: boolean,
    private readonly subject: string,
  ) {
    this.nesting = nestingOf(switches);
  }

  matches(pattern: string): boolean {
    const { subject } = this;
    const captures = this.switches.has('regexp')
      ? capture(pattern, subject, Attr.regexp)
      : captureOrCompare(pattern, subject);
    if (!captures) return false;
    this.captures = captures;
    this.hasMatched = true;
    this.isOpen = !this.firstOnly;
    return true;
  }

  /** Whether the default is to be taken. */
  defaults(): boolean {
    return !this.hasMatched;
  }

  /** Runs the actions of the pattern that has just matched. `code` serves if the subject is the `filling` it needs. */
  take(source: string, code?: ListCode, filling?: Filling): void {
    const { task, subject, nesting } = this;
    const isSpliced = code === undefined || filling !== undefined;
    const spliced = isSpliced ? spliceTokens(source, SWITCH_TOKENS, () => subject) : source;
    const actions = clip(spliced);
    const serves = actions.length === spliced.length && (filling === undefined || fillsList(subject, filling));
    const scope = innerScope(task, !nesting);
    scope.captures = nesting ? this.captures : overlaid(this.captures, scope.captures);
    scope.switched = { subject, outer: scope.switched };
    runOrQueue(task, newEntry(task.frame.executor, task.enactor, actions, scope, serves ? code : undefined), nesting);
  }

  end(hasCases: boolean): void {
    const { task } = this;
    if (hasCases && !this.nesting && this.switches.has('notify'))
      task.game.enqueue(task.frame.executor, task.enactor, '@notify me');
  }
}

function itemsOf(task: Task, isDelimited: boolean, written: string, source: string): readonly string[] {
  const delimiter = isDelimited ? characterFrom(written, 0) : ' ';
  const list = isDelimited ? written.slice(delimiter.length + 1) : written;
  if (source === '') notify(task.frame.executor, 'What do you want to do with the list?');
  else if (isDelimited && written[delimiter.length] !== ' ')
    notify(task.frame.executor, 'Separator must be one character.');
  else if (list.trim() !== '') return splitList(list, delimiter);
  return [];
}

const piecesOf = remembering((source) => source.split(/(#[#@])/));

/** One run of `@dolist`. */
export class Rounds {
  readonly items: readonly string[];
  readonly nesting: Nesting | undefined;
  /** Text and tokens in turn. */
  private readonly pieces: readonly string[];
  private position = 0;
  private isStopped = false;

  /** `code` serves for each item that is the `filling` it needs. */
  constructor(
    private readonly task: Task,
    private readonly switches: ReadonlySet<string>,
    list: string,
    source: string,
    public code?: ListCode,
    public filling?: Filling,
  ) {
    this.items = itemsOf(task, switches.has('delimit'), list, source);
    this.nesting = nestingOf(switches);
    this.pieces = piecesOf(source);
  }

  advance(): boolean {
    return !this.isStopped && this.position++ < this.items.length && !outOfTime(this.task.frame);
  }

  /** The entry for the current item. */
  round(): Entry {
    const { task, position, pieces, filling } = this;
    const item = this.items[position - 1];
    let spliced = pieces[0];
    for (let at = 1; at < pieces.length; at += 2) spliced += (pieces[at] === '##' ? item : position) + pieces[at + 1];
    const actions = clip(spliced);
    const serves = actions.length === spliced.length && (filling === undefined || fillsList(item, filling));
    const scope = innerScope(task, !this.nesting);
    scope.loop = { item, position, outer: scope.loop };
    return newEntry(task.frame.executor, task.enactor, actions, scope, serves ? this.code : undefined);
  }

  /** Queues the current item's round, or runs it at once. */
  runRound(): void {
    if (this.nesting) this.isStopped = !this.task.runNested(this.round(), this.nesting);
    else this.task.game.queue.add(this.round());
  }

  end(): void {
    if (!this.isStopped && this.switches.has('notify')) runInner(this.task, '@notify me', undefined, this.nesting);
  }
}
