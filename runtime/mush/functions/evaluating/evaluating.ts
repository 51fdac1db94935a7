/** Functions that evaluate text, or change how it is evaluated. */
import { performance } from 'node:perf_hooks';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { notFoundError } from '../../../../compiler/softcode/signature.ts';
import { group, type Lazy, lazyGroup, MANY, valueGroup } from '../../eval/declare.ts';
import { evaluateNested } from '../../eval/evaluate.ts';
import type { Frame } from '../../eval/frame.ts';
import { localized } from '../../eval/ufun.ts';
import { Errors } from '../../values/errors.ts';
import { parseNumber } from '../../values/numbers.ts';
import { clip, text, type Value } from '../../values/value.ts';
import { passesLock } from '../../world/locks.ts';
import { matchOrTell } from '../../world/match.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { controls, seesAll } from '../../world/permissions.ts';

const TITLE = 'Evaluation';
const UNRELIABLE = 'Function invocation limit reached. Benchmark timings may not be reliable.';

/** Seeing everything is enough only where functions cannot change anything. */
const mayEvaluateAs = (who: MushObject, other: MushObject): boolean =>
  controls(who, other) || (!who.world.config.function_side_effects && seesAll(who));

function evaluateAs(frame: Frame, who: Lazy, expression: Lazy): Value {
  const { executor } = frame;
  const other = matchOrTell(executor, text(who.run(frame)));
  const inner = frame.as(other && mayEvaluateAs(executor, other) ? other : executor, executor);
  const isUsual = !inner.executor.halted && !inner.executor.debugged && !executor.debugged;
  return isUsual ? expression.run(inner) : evaluateNested(inner, expression.source, Mode.normal);
}

function callBuiltin(frame: Frame, named: Lazy, ...args: Lazy[]): Value {
  if (named.source === '') return '';
  const written = text(named.run(frame));
  const slash = written.indexOf('/');
  const name = written.slice(slash + 1);
  let inner = frame;
  if (slash >= 0) {
    const other = matchOrTell(frame.executor, written.slice(0, slash));
    if (!other) return Errors.notVisible;
    if (!mayEvaluateAs(frame.executor, other)) return Errors.permission;
    inner = frame.as(other);
    inner.debug = false;
  }
  if (!frame.evaluation.softcode.functions.findBuiltin(name)) return clip(notFoundError(name));
  return evaluateNested(
    inner,
    `${name}(${args.map(({ source }) => source).join(',')})`,
    Mode.normal | Mode.builtinOnly,
  );
}

function benchmark(frame: Frame, expression: Lazy, times: Lazy, recipient?: Lazy): Value {
  const { executor, evaluation } = frame;
  const count = Math.trunc(parseNumber(times.source) ?? 0);
  if (!(count >= 1)) return Errors.positiveInteger;
  const listener = recipient && matchOrTell(executor, text(recipient.run(frame)));
  if (recipient && !(listener && (executor.wizard || passesLock(executor, listener, 'Page')))) return '#-1';
  let result: Value = '';
  let [total, least, most] = [0, Number.POSITIVE_INFINITY, 0];
  for (let done = 0; done < count; done++) {
    evaluation.checkClock();
    const start = performance.now();
    result = expression.run(frame);
    const microseconds = (performance.now() - start) * 1000;
    [total, least, most] = [total + microseconds, Math.min(least, microseconds), Math.max(most, microseconds)];
  }
  const report = `Average: ${(total / count).toFixed(2)}   Min: ${Math.floor(least)}   Max: ${Math.ceil(most)}`;
  if (!listener) return evaluation.isExhausted ? `${report} Note: ${UNRELIABLE}` : report;
  if (evaluation.isExhausted) notify(listener, UNRELIABLE);
  notify(listener, report);
  return result;
}

/** The names of the `builtin`, `local` or `all` functions. */
export function listFunctions(frame: Frame, kind = 'all'): string {
  if (!['all', 'builtin', 'local'].includes(kind)) return '#-1 INVALID ARGUMENT';
  const entries = frame.evaluation.softcode.functions.all().filter(({ user }) => kind !== (user ? 'builtin' : 'local'));
  return entries
    .map(({ name }) => name)
    .sort()
    .join(' ');
}

export const evaluatingFunctions = [
  valueGroup(TITLE, {
    null: {
      args: [1, MANY],
      usage: 'value[, value ...]',
      summary: 'Nothing; the values are evaluated.',
      listArgument: 0,
      run: () => '',
    },
    s: {
      args: [1, 1],
      greedy: true,
      evaluates: true,
      usage: 'text',
      summary: 'Evaluates the text once more.',
      run: (frame, source: Value) => evaluateNested(frame, text(source), Mode.normal),
    },
  }),
  lazyGroup(TITLE, {
    localize: {
      args: [1, 1],
      usage: 'expression',
      summary: 'Evaluates the expression and then restores the registers.',
      run: (frame, expression) => localized(frame, () => expression.run(frame)),
    },
    objeval: {
      args: [2, 2],
      greedy: true,
      usage: 'object, expression',
      summary: 'Evaluates the expression as an object that you control.',
      run: evaluateAs,
    },
    fn: {
      args: [1, MANY],
      usage: '[object/]function[, argument ...]',
      summary: 'Calls a built-in function, even if an `@function` has replaced it.',
      run: callBuiltin,
    },
    benchmark: {
      args: [2, 3],
      usage: 'expression, count[, recipient]',
      summary: 'Times the expression, in microseconds.',
      run: benchmark,
    },
  }),
  group(TITLE, {
    functions: {
      args: [0, 1],
      plain: true,
      usage: '[kind]',
      summary: 'The names of `all`, `builtin` or `local` functions.',
      run: listFunctions,
    },
  }),
];
