/**
 * Turns an action list into a function of the running task. Each command has a *site*, which binds it to the game's
 * table. A site's `begin` says whether the compiled arguments still serve; if not, because of a hook, an exit of
 * that name or the like, it has already run the line from its text.
 */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { type Action, type Body, fillingOf, type Offer, type Operand, type Use } from '../action-ast.ts';
import { isList, NO_COMMAND, type Side } from '../command-signature.ts';
import { asGiven } from '../holes.ts';
import { TOKENS } from '../parse/line.ts';
import { CONTROL_COMMANDS } from './control-commands.ts';
import { Emitter } from './expression.ts';
import { COMMANDS, FRAME, invoke, TASK, type Unit } from './unit.ts';

/** The name of each token's variable, and where a list that has just started finds its value. */
const TOKEN_VALUES = new Map([
  ['##', { name: 'item', value: b.member(b.member(FRAME, 'loop'), 'item') }],
  ['#@', { name: 'position', value: b.member(b.member(FRAME, 'loop'), 'position') }],
  ['#$', { name: 'subject', value: b.member(b.member(FRAME, 'switched'), 'subject') }],
]);

export class ActionEmitter {
  readonly expressions: Emitter;

  constructor(readonly unit: Unit) {
    this.expressions = new Emitter(unit);
  }

  /** The function that runs `body`, which must have `actions`. */
  list(name: string, { actions = [], holes }: Body): js.FunctionExpression {
    const { unit, expressions } = this;
    const statements: js.Statement[] = [b.constant(FRAME, b.member(TASK, 'frame'))];
    for (const [token, hole] of holes) {
      const { name: wanted, value } = TOKEN_VALUES.get(token) as { name: string; value: js.Expression };
      const variable = unit.name(wanted);
      expressions.holes.set(hole, variable);
      statements.push(b.constant(variable, value));
    }
    for (const [index, action] of actions.entries()) {
      if (index > 0) statements.push(b.guard(b.member(TASK, 'isOver'), b.returns()));
      statements.push(unit.at(action.line.body.offset, this.action(action)));
    }
    for (const hole of holes.values()) expressions.holes.delete(hole);
    return b.functionExpression(unit.name(name), [TASK], statements);
  }

  /**
   * The arguments that give the runtime a list inside this one: its text, which a queue saves and shows, then its
   * code if it has any, and then what that code requires of the text in its holes.
   */
  inner(name: string, body: Body): js.Expression[] {
    const text = this.expressions.source(body.source.text);
    if (!body.actions?.length) return [text];
    const filling = fillingOf(body);
    return [text, this.list(name, body), ...(filling ? [b.literal(filling)] : [])];
  }

  /** Always a string. */
  operand({ value }: Operand): js.Expression {
    return this.expressions.meter.branch(() => this.expressions.string(value));
  }

  side(side: Side | undefined, operands: readonly Operand[]): js.Expression {
    return isList(side) ? b.array(operands.map((operand) => this.operand(operand))) : this.operand(operands[0]);
  }

  private action(action: Action): js.Statement {
    const text = this.expressions.source(action.source.text);
    if (action.kind === 'offer') return this.offer(action, text);
    if (action.kind === 'opaque' || action.shape === undefined) return b.statement(invoke(TASK, 'interpret', text));
    const name = TOKENS.has(action.word) || action.attribute === undefined ? action.command.name : 'set';
    const site = this.site(name, action.word, action.shape);
    let begins: js.Expression = invoke(site, 'begin', TASK, text);
    if (action.computedWord)
      begins = b.logical('&&', begins, invoke(site, 'names', TASK, this.operand(action.computedWord)));
    if (action.control) return CONTROL_COMMANDS[action.control](this, action, site, begins);
    return b.when(begins, [b.statement(invoke(site, 'run', TASK, ...this.sides(action)))]);
  }

  private sides({ command, left, right, hasRight }: Use): js.Expression[] {
    return [this.side(command.left, left), ...(hasRight ? [this.side(command.right, right)] : [])];
  }

  private offer({ line, rest }: Offer, text: js.Expression): js.Statement {
    const site = this.site('offer', line.word.text, NO_COMMAND);
    const offering = invoke(site, 'offer', TASK, ...(rest ? [this.operand(rest)] : []));
    return b.when(invoke(site, 'begin', TASK, text), [b.statement(offering)]);
  }

  /** Each has its own, since it remembers the line that it last ran. */
  private site(name: string, word: string, shape: string): js.Identifier {
    const wanted = `${name.replace('@', '').toLowerCase()}_`;
    return this.unit.hoist(wanted, b.call(b.member(COMMANDS, 'site'), b.literal(asGiven(word)), b.literal(shape)));
  }
}
