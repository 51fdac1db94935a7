import type { Diagnostic, Position } from '../../emit/diagnostics.ts';
import { type Action, everyAction } from '../action-ast.ts';
import type { Definitions } from '../analyse/definitions.ts';
import type { Piece } from '../analyse/pieces.ts';
import { type ActionOptions, parseActions, parseSoftcode, parseTypedLine } from '../compile.ts';
import { isActionList, Mode } from '../modes.ts';
import { checkCommand } from './commands.ts';

/** All that the names in some softcode can mean. */
export interface Vocabulary extends Pick<ActionOptions, 'functions' | 'commands'> {
  readonly defined: Definitions;
}

export function actionsOf({ source, mode }: Piece, options: ActionOptions): readonly Action[] {
  if (isActionList(mode)) return parseActions(source, mode, options).body.actions ?? [];
  if (mode === Mode.typed) return [parseTypedLine(source, options) ?? []].flat();
  parseSoftcode(source, mode, options);
  return [];
}

/** Likely mistakes in the pieces of a file, in order. All are warnings, since any text can be evaluated. */
export function diagnose(
  locate: (offset: number) => Position,
  pieces: Iterable<Piece>,
  vocabulary: Vocabulary,
): Diagnostic[] {
  const { functions, commands, defined } = vocabulary;
  const found = new Map<string, Diagnostic>();
  for (const piece of pieces) {
    const { offset, source, pattern, mode } = piece;
    const report = (at: number, code: string, message: string): void => {
      found.set(`${offset + at} ${code}`, { ...locate(offset + at), severity: 'warning', code, message });
    };
    const isSurelyCode = pattern !== undefined || mode === Mode.typed || /^[@&]/.test(source);
    for (const action of everyAction(actionsOf(piece, { functions, commands, report })))
      checkCommand(action, defined, isSurelyCode, report);
  }
  return [...found.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}
