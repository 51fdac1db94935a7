/** Softcode in, JavaScript out. */

import type * as js from 'estree';
import * as b from '../emit/builders.ts';
import type { Position } from '../emit/diagnostics.ts';
import { type MappedSource, print, printWithMap } from '../emit/print.ts';
import type { Action, Body } from './action-ast.ts';
import { constantText, type Expression } from './ast.ts';
import type { CommandLookup } from './command-signature.ts';
import { ActionEmitter } from './emit/actions.ts';
import { Emitter } from './emit/expression.ts';
import { returning } from './emit/returning.ts';
import { COMMANDS, FRAME, LINKER, TEXTS, Unit } from './emit/unit.ts';
import { asGiven, LOOP_TOKENS, withoutHoles } from './holes.ts';
import { Mode } from './modes.ts';
import { ActionParser } from './parse/actions.ts';
import { Parser } from './parse/expression.ts';
import { type ParseOptions, ParseState } from './parse/state.ts';

export interface Parsed {
  readonly expression: Expression;
  /** Its value, if that is always the same; such text needs no JavaScript. */
  readonly constant: string | undefined;
  readonly state: ParseState;
}

export function parseSoftcode(source: string, mode: number, options: ParseOptions): Parsed {
  return parseSkeleton(withoutHoles(source), mode, options);
}

/** Parses the source of a `Skeleton`. */
export function parseSkeleton(source: string, mode: number, options: ParseOptions): Parsed {
  const state = new ParseState(options);
  const expression = new Parser(source, state).expression(mode, '');
  const constant = constantText(expression);
  return { expression, constant: constant && asGiven(constant), state };
}

export interface ActionOptions extends ParseOptions {
  readonly commands: CommandLookup;
}

export interface ParsedActions {
  readonly body: Body;
  readonly state: ParseState;
}

/** `mode` is `Mode.actions` or `Mode.loopBody`. */
export function parseActions(source: string, mode: number, options: ActionOptions): ParsedActions {
  const parser = new ActionParser(options.commands, new ParseState(options));
  const body = parser.body({ text: withoutHoles(source), offset: 0 }, mode === Mode.loopBody ? LOOP_TOKENS : []);
  return { body, state: parser.state };
}

/** Undefined for a blank line. */
export function parseTypedLine(line: string, options: ActionOptions, offset = 0): Action | undefined {
  const parser = new ActionParser(options.commands, new ParseState(options));
  return parser.action({ text: withoutHoles(line), offset }, true);
}

export interface Emitted {
  /** Takes the game's linker, and returns a function from a frame to the text's value, or one that runs a task. */
  readonly link: js.FunctionExpression;
  /** What it needs from the runtime's entry point. */
  readonly imports: ReadonlySet<string>;
}

export interface EmitOptions {
  /** What profiles and debuggers call the function. */
  readonly name?: string;
  /** Turns offsets into places, for a source map. */
  readonly locate?: (offset: number) => Position;
  /** The function takes a skeleton's texts after the frame. */
  readonly isSkeleton?: boolean;
}

export function emitSoftcode(
  expression: Expression,
  { name = 'softcode', locate, isSkeleton }: EmitOptions = {},
): Emitted {
  const unit = new Unit(isSkeleton ? [FRAME, TEXTS] : [FRAME], locate);
  const main = unit.name(name);
  const body = returning(new Emitter(unit).value(expression)).map((statement) => unit.at(0, statement));
  const result = b.returns(unit.at(0, b.functionExpression(main, [...unit.parameters], body)));
  return {
    link: b.functionExpression(null, [LINKER], [...unit.constants, ...unit.functions, result]),
    imports: unit.imports,
  };
}

/** `body` must have `actions`. The `link` function also takes what binds commands. */
export function emitActions(body: Body, { name = 'actions', locate }: EmitOptions = {}): Emitted {
  const unit = new Unit([FRAME], locate);
  const result = b.returns(new ActionEmitter(unit).list(name, body));
  return {
    link: b.functionExpression(null, [LINKER, COMMANDS], [...unit.constants, ...unit.functions, result]),
    imports: unit.imports,
  };
}

/** The code for `loadCode`, which gives the `link` function. */
export function printScript({ link, imports }: Emitted, source?: MappedSource): { code: string; map?: string } {
  const program = b.program([b.constant(b.objectPattern(imports), b.id('$runtime')), b.returns(link)]);
  return source ? printWithMap(program, source) : { code: print(program) };
}
