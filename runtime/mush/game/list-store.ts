/** Compiles a game's action lists, and keeps what was used lately. */

import { fillingOf } from '../../../compiler/softcode/action-ast.ts';
import { emitActions, parseActions } from '../../../compiler/softcode/compile.ts';
import type { Filling } from '../../../compiler/softcode/holes.ts';
import { Mode } from '../../../compiler/softcode/modes.ts';
import { splitSpan } from '../../../compiler/softcode/parse/span.ts';
import { isInspected } from '../../host/load-code.ts';
import type { CodeStore, Demands } from '../eval/code-store.ts';
import type { Linker } from '../eval/linker.ts';
import { TextCache } from '../eval/text-cache.ts';
import type { Attribute } from '../world/attribute.ts';
import type { MushObject } from '../world/object.ts';
import { ParsedLine } from './line.ts';
import { actionsOf, type Entry, type ListCode } from './queue/entry.ts';
import { Site } from './site.ts';
import type { CommandTable } from './table.ts';

/**
 * A list that no attribute holds, such as one that was typed or that `@force` computed, runs from its parse until
 * it has run this often. Compiling costs about as much as that many runs save.
 */
const RUNS_BEFORE_COMPILING = 20;

type Link = (linker: Linker, commands: { site(word: string, shape: string): Site }) => ListCode;

export interface CompiledList {
  readonly code: ListCode;
  readonly filling: Filling | undefined;
}

/** All that is known of one text, read as a list or as the body of a loop. */
class KnownList {
  runs = 0;
  /** Null if it cannot be compiled. */
  compiled: CompiledList | null | undefined = undefined;
  /** Runs it from its parse. */
  parsed: ListCode | undefined = undefined;

  constructor(
    readonly source: string,
    readonly mode: number,
    readonly epoch: number,
  ) {}
}

function fromParse(source: string): ListCode {
  const commands = splitSpan({ text: source, offset: 0 }, ';');
  return (task) => {
    for (let at = 0; at < commands.length && !task.isOver; at++) task.interpret(commands[at].text);
  };
}

const runTyped: ListCode = (task) => task.interpret(task.entry.actions);

export class ListStore {
  private readonly lists = new TextCache<KnownList>();
  private readonly lines = new TextCache<ParsedLine>();
  private epoch = 0;

  constructor(
    private readonly store: CodeStore,
    private readonly table: CommandTable,
  ) {}

  line(text: string): ParsedLine {
    return this.lines.get(text, 0) ?? this.lines.set(text, 0, new ParsedLine(text));
  }

  codeFor({ code, typed, actions, attribute, executor }: Entry): ListCode {
    if (code) return code;
    if (typed) return runTyped;
    const isStored = attribute !== undefined && actionsOf(attribute) === actions;
    const list = isStored ? this.stored(attribute, executor) : this.counted(actions, Mode.actions, 1, executor);
    if (list.compiled) return list.compiled.code;
    list.parsed ??= fromParse(actions);
    return list.parsed;
  }

  /** The code for the body of a `@dolist` that runs from its parse, if it has `rounds` enough to be worth it. */
  loopBody(source: string, rounds: number, executor: MushObject): CompiledList | undefined {
    return this.counted(source, Mode.loopBody, rounds, executor).compiled ?? undefined;
  }

  /** Compiles the actions of the attribute called `name`, unless that is done. */
  compileNow(source: string, executor: MushObject, name: string): KnownList {
    return this.counted(source, Mode.actions, RUNS_BEFORE_COMPILING, executor, name);
  }

  /** An attribute that has run holds on to its code, whatever passes through the cache. */
  private stored(attribute: Attribute, executor: MushObject): KnownList {
    const held = attribute.listCode as KnownList | undefined;
    if (held?.epoch === this.store.epoch) return held;
    const list = this.compileNow(actionsOf(attribute), executor, attribute.name);
    attribute.listCode = list;
    return list;
  }

  private counted(source: string, mode: number, runs: number, executor: MushObject, name?: string): KnownList {
    const { store, lists } = this;
    if (this.epoch !== store.epoch) lists.clear();
    this.epoch = store.epoch;
    const list = lists.get(source, mode) ?? lists.set(source, mode, new KnownList(source, mode, store.epoch));
    if (list.runs === 0) list.compiled = this.adopt(list, executor);
    list.runs += runs;
    // Under a debugger everything is compiled, so that there is a command to stop on.
    const isWorthIt = list.runs >= RUNS_BEFORE_COMPILING || isInspected();
    if (list.compiled === undefined && isWorthIt) list.compiled = this.compile(list, name);
    return list;
  }

  private adopt({ source, mode }: KnownList, executor: MushObject): CompiledList | undefined {
    const text = this.store.precompiledFor<Link>(source, mode, executor);
    return text && { code: this.link(text.link, text), filling: text.filling };
  }

  private compile({ source, mode }: KnownList, name: string | undefined): CompiledList | null {
    const { store, table } = this;
    const { body, state } = parseActions(source, mode, { functions: store.lookUp, commands: table });
    if (!body.actions?.length) return null;
    const link = store.load<Link>(source, name, (options) => emitActions(body, options));
    return { code: this.link(link, state), filling: fillingOf(body) };
  }

  private link(link: Link, { depth, recursion }: Omit<Demands, 'epoch'>): ListCode {
    const demands = { depth, recursion, epoch: this.store.epoch };
    return link(this.store.linker, { site: (word, shape) => new Site(this.table, demands, word, shape) });
  }
}
