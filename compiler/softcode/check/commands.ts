/** Commands and switches that nothing would answer to. */
import type { Action } from '../action-ast.ts';
import type { Definitions } from '../analyse/definitions.ts';
import type { ParseOptions } from '../parse/state.ts';

type Report = NonNullable<ParseOptions['report']>;

/**
 * A word such as `+who` is taken for a $-command of some other package. A bare word is reported only where the text
 * `isSurelyCode`, because a description can start with `look` and have a semicolon in it.
 */
export function checkCommand(action: Action, defined: Definitions, isSurelyCode: boolean, report: Report): void {
  const { text: word, offset } = action.line.word;
  if (action.kind === 'offer') {
    const looksBuiltIn = /^@[a-z]/i.test(word) || (isSurelyCode && action.rest && /^[a-z]+$/i.test(word));
    if (!looksBuiltIn || defined.answersTo(word)) return;
    report(offset, 'unknown-command', `${word.split('/', 1)[0]} is not a built-in command or a known $-command`);
  } else if (action.kind === 'use' && !action.command.anySwitch && action.switches.unknown.length > 0) {
    const { command, switches } = action;
    if (defined.answersTo(word) || defined.answersTo(command.name)) return;
    const [unknown] = switches.unknown;
    const message = `${command.name.toLowerCase()} has no switch /${unknown}`;
    report(offset + `${word}/`.indexOf(`/${unknown}/`), 'unknown-switch', message);
  }
}
