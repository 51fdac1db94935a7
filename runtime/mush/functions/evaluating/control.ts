import { Mode } from '../../../../compiler/softcode/modes.ts';
import { compiledGroup, type Lazy, lazyGroup, MANY } from '../../eval/declare.ts';
import { evaluateNested } from '../../eval/evaluate.ts';
import type { Frame } from '../../eval/frame.ts';
import { pattern, Switch, spliceSubject, withoutMarkup } from '../../eval/switching.ts';
import { joinList } from '../../values/lists.ts';
import { isTrue, text, type Value } from '../../values/value.ts';

const TITLE = 'Control flow';
const CLAUSES = 'condition, result[, condition, result ...][, default]';
export const CASES = 'subject, pattern, result[, pattern, result ...][, default]';
const VALUES = 'value[, value ...]';

/** Evaluates a branch with the subject in place of `#$`. */
export function runBranch(frame: Frame, branch: Lazy, subject: Value): Value {
  if (!branch.source.includes('#$')) return branch.run(frame);
  return evaluateNested(frame, spliceSubject(branch.source, subject), Mode.normal);
}

/** Runs the result of each clause whose test passes, or of the first such; failing that, the default. */
export function runClauses(
  clauses: Lazy[],
  all: boolean,
  passes: (test: Lazy) => boolean,
  run: (result: Lazy) => Value,
): Value {
  const results: Value[] = [];
  for (let at = 0; at + 1 < clauses.length && (all || results.length === 0); at += 2) {
    if (passes(clauses[at])) results.push(run(clauses[at + 1]));
  }
  if (results.length === 0 && clauses.length % 2 === 1) return run(clauses[clauses.length - 1]);
  return joinList(results, '');
}

const everyClause =
  (wanted: boolean) =>
  (frame: Frame, ...clauses: Lazy[]): Value =>
    runClauses(
      clauses,
      true,
      (test) => isTrue(test.run(frame)) === wanted,
      (result) => result.run(frame),
    );

const everyCase =
  (wild: boolean) =>
  (frame: Frame, first: Lazy, ...clauses: Lazy[]): Value => {
    const subject = first.run(frame);
    const level = new Switch(frame, subject, wild);
    const passes = (test: Lazy): boolean =>
      wild ? level.matches(pattern(test.run(frame)), withoutMarkup(subject)) : text(test.run(frame)) === text(subject);
    return level.end(
      runClauses(clauses, true, passes, (result) => (wild ? runBranch(frame, result, subject) : result.run(frame))),
    );
  };

const everyValue =
  (accepts: (value: Value) => boolean) =>
  (frame: Frame, ...args: Lazy[]): Value => {
    const separator = text((args.pop() as Lazy).run(frame));
    return joinList(args.map((arg) => arg.run(frame)).filter(accepts), separator);
  };

export const controlFunctions = [
  compiledGroup(TITLE, {
    if: { args: [2, 3], usage: 'condition, then[, else]', summary: 'Evaluates one of two branches.' },
    ifelse: { args: [3, 3], usage: 'condition, then, else', summary: 'Evaluates one of two branches.' },
    cond: { args: [2, MANY], usage: CLAUSES, summary: 'The result of the first true condition.' },
    ncond: { args: [2, MANY], usage: CLAUSES, summary: 'The result of the first false condition.' },
    cand: { args: [2, MANY], usage: VALUES, summary: 'Whether all are true; stops at the first that is not.' },
    ncand: { args: [1, MANY], usage: VALUES, summary: 'Whether any is false; stops at the first that is.' },
    cor: { args: [2, MANY], usage: VALUES, summary: 'Whether any is true; stops at the first that is.' },
    ncor: { args: [1, MANY], usage: VALUES, summary: 'Whether all are false; stops at the first that is not.' },
    firstof: { args: [0, MANY], usage: VALUES, summary: 'The first true value, or else the last value.' },
    strfirstof: { args: [2, MANY], usage: VALUES, summary: 'The first value that is not empty.' },
    switch: {
      args: [3, MANY],
      usage: CASES,
      summary:
        'The result of the first wildcard pattern or comparison that matches; `#$` is the subject and `$0` the first capture.',
    },
    case: {
      args: [3, MANY],
      usage: CASES,
      summary: 'The result of the first pattern that equals the subject exactly.',
    },
    iter: {
      args: [2, 4],
      aliases: ['parse'],
      givesList: true,
      usage: 'list, body[, delimiter[, separator]]',
      summary: 'Evaluates the body for each item; `##` or `%i0` is the item and `#@` its position.',
    },
    lit: { args: [1, 1], passing: 'literal', greedy: true, usage: 'text', summary: 'The text, unevaluated.' },
    '@@': { args: [1, MANY], usage: 'comment', summary: 'Nothing; the comment is not evaluated.' },
  }),
  lazyGroup(TITLE, {
    condall: {
      args: [2, MANY],
      usage: CLAUSES,
      summary: 'The results of all true conditions.',
      run: everyClause(true),
    },
    ncondall: {
      args: [2, MANY],
      usage: CLAUSES,
      summary: 'The results of all false conditions.',
      run: everyClause(false),
    },
    switchall: {
      args: [3, MANY],
      usage: CASES,
      summary: 'Like `switch()`, for every pattern that matches.',
      run: everyCase(true),
    },
    caseall: {
      args: [3, MANY],
      usage: CASES,
      summary: 'Like `case()`, for every pattern that matches.',
      run: everyCase(false),
    },
    allof: {
      args: [2, MANY],
      usage: `${VALUES}, separator`,
      summary: 'The values that are true.',
      run: (frame, ...args) => {
        const spaced = frame.world.config.spec_results && args[args.length - 1].source === '';
        return everyValue(isTrue)(frame, ...(spaced ? args.with(-1, { source: '%b', run: () => ' ' }) : args));
      },
    },
    strallof: {
      args: [2, MANY],
      usage: `${VALUES}, separator`,
      summary: 'The values that are not empty.',
      run: everyValue((value) => value !== ''),
    },
  }),
];
