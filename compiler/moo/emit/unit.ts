import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mangle, NameScope } from '../../emit/names.ts';
import { type VerbOptions, WAIF_INDEXING } from '../analyse/options.ts';
import { COMMAND_WORDS, initialConstant, slotOf } from '../analyse/predefined.ts';
import { type Usage, usageOf } from '../analyse/usage.ts';
import type { ExceptArm, Expression, Fork, IfArm, Program, Slot, Statement } from '../ast.ts';
import { numberLines } from '../lines.ts';
import { helperAs, optionsAs } from '../older/emit.ts';
import { forEachStatement, operandsOf } from '../walk.ts';

/** Builtins that are lowered to statements although they cannot wait. */
const STATEMENT_BUILTINS = new Set(['raise', 'ticks_left']);

/** What the bodies of one verb share: its variables, its constants and inline caches, and the helpers that it uses. */
export class Unit {
  readonly usage: Usage;
  readonly options: VerbOptions;
  readonly lines: Map<Statement | IfArm | ExceptArm, number>;
  /** The variables that are JavaScript locals, in the order in which a frame saves them. */
  readonly locals: Slot[];
  /** The variables that callees inherit and that this verb changes. */
  readonly shared: Slot[];
  /** In source order. */
  readonly forks: Fork[] = [];
  /** Whether each index is a place where the task can wait. */
  readonly indexesWait: boolean;
  /** The lookups whose failure is caught on the spot: see `probe.ts`. */
  readonly probes = new Set<Expression>();
  readonly helpers = new Set<string>();
  readonly hoisted: js.Statement[] = [];
  private readonly names = new NameScope();
  private readonly reused = new Map<string, js.Identifier>();
  private readonly statementful = new Map<Expression, boolean>();

  constructor(
    readonly program: Program,
    options: VerbOptions,
    /** How many lines of the mapped source come before the verb's text. */
    readonly lineOffset: number,
    readonly columnOffset: number,
  ) {
    this.usage = usageOf(program.body);
    // Such a verb can protect a builtin and then call it.
    const reloads = this.usage.builtins.has('load_server_options');
    const overridable = reloads ? new Set([...options.overridable, ...this.usage.builtins]) : options.overridable;
    this.options = optionsAs(program.as, { ...options, overridable });
    // Likewise, a verb that names verbs can give a waif its first handler, and then index it.
    const namesVerbs = this.usage.builtins.has('add_verb') || this.usage.builtins.has('set_verb_info');
    this.indexesWait = !program.as && (namesVerbs || overridable.has(WAIF_INDEXING));
    this.lines = numberLines(program, options.forkLine);
    const { read, assigned } = this.usage;
    this.locals = [...new Set([slotOf('args'), ...read, ...assigned])]
      .filter((slot) => !this.isConstant(slot))
      .sort((x, y) => x - y);
    this.shared = [slotOf('player'), ...COMMAND_WORDS].filter((slot) => assigned.has(slot));
    forEachStatement(program.body, (node) => {
      if (node.kind === 'fork') this.forks.push(node);
    });
  }

  /** Whether the variable is a type's name, `true` or `false`, and keeps its meaning. */
  isConstant(slot: Slot): boolean {
    return initialConstant(slot) !== undefined && !this.usage.assigned.has(slot) && this.options.forkLine === undefined;
  }

  variable(slot: Slot): js.Identifier {
    return b.id(mangle(this.program.variables[slot]));
  }

  /** Holds the list or map that only this variable refers to, and that may therefore be changed in place. */
  ownedBy(slot: Slot): js.Identifier {
    return b.id(`${mangle(this.program.variables[slot])}$own`);
  }

  helper(usual: string): js.Identifier {
    const name = helperAs(this.program.as, usual);
    this.helpers.add(name);
    return b.id(name);
  }

  /** Evaluates `initial` once, when the verb is loaded. */
  hoist(hint: string, initial: js.Expression): js.Identifier {
    const name = this.names.unique(`$_${mangle(hint.slice(0, 40)).replace('$', '')}`);
    this.hoisted.push(b.fixed(name, initial));
    return b.id(name);
  }

  /** As `hoist`, with one constant for all uses of the same hint. */
  hoistOnce(hint: string, initial: () => js.Expression): js.Identifier {
    if (!this.reused.has(hint)) this.reused.set(hint, this.hoist(hint, initial()));
    return this.reused.get(hint) as js.Identifier;
  }

  /** An inline cache. Uses of one name on one variable or object see the same receivers, so they share one. */
  site(kind: '$VerbSite' | '$PropertySite', name: string, receiver: js.Expression, softly: boolean): js.Identifier {
    const create = (): js.Identifier =>
      this.hoist(name, b.construct(this.helper(kind), b.literal(name), ...(softly ? [b.literal(true)] : [])));
    const isProperty = receiver.type === 'CallExpression' && receiver.arguments.length === 4;
    const source = isProperty ? receiver.arguments[3] : receiver;
    if (source.type !== 'Identifier' || 'index' in source) return create();
    const key = `${kind} ${softly} ${isProperty} ${source.name} ${name}`;
    if (!this.reused.has(key)) this.reused.set(key, create());
    return this.reused.get(key) as js.Identifier;
  }

  builtinWaits(name: string): boolean {
    return this.options.overridable.has(name) || this.options.builtins.get(name)?.waits !== false;
  }

  /** Whether lowering the expression emits statements, before which earlier operands must be evaluated. */
  needsStatements(node: Expression): boolean {
    if (this.probes.has(node)) return true;
    switch (node.kind) {
      case 'variable':
      case 'int':
      case 'string':
        return false;
      case 'verbCall':
      case 'catch':
      case 'scatter':
        return true;
      case 'assignment':
        if (node.target.kind === 'index' || node.target.kind === 'range') return true;
        break;
      case 'index':
        if (this.indexesWait) return true;
        break;
      case 'builtinCall':
        if (this.builtinWaits(node.name) || STATEMENT_BUILTINS.has(node.name)) return true;
        break;
    }
    let known = this.statementful.get(node);
    if (known === undefined) {
      known = operandsOf(node).some((child) => this.needsStatements(child));
      this.statementful.set(node, known);
    }
    return known;
  }
}
