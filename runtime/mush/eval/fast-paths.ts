/**
 * Shortcuts for library functions whose arguments are often numbers or lists that were never printed.
 * Each handles the ordinary case and hands anything else, errors included, to the function itself.
 */
import { splitPlain } from '../values/lists.ts';
import { numberValue, smallInteger, strictNumber } from '../values/numbers.ts';
import { settings } from '../values/settings.ts';
import { isTrue, type Value } from '../values/value.ts';
import { type Listed, printedLength, printList } from './collector.ts';
import type { Frame } from './frame.ts';

/** A function as compiled code calls it. */
export type Linked = (frame: Frame, ...args: Listed[]) => Listed;

interface FastPath {
  readonly listArgument?: number;
  readonly givesList?: boolean;
  /** The shortcut for a call with `count` arguments, if there is one. */
  link(general: Linked, count: number): Linked | undefined;
}

/** Numbers closer than this are equal. */
const EPSILON = 1e-9;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/** NaN stands for "not the ordinary case", and passes through arithmetic. */
const toNumber = (value: Listed): number =>
  typeof value === 'number' ? value : (strictNumber(value as string) ?? Number.NaN);

function toInteger(value: Listed): number {
  if (typeof value !== 'number') return smallInteger(value as string);
  return Number.isSafeInteger(value) ? value : Number.NaN;
}

const isSmall = (value: number): boolean => value > -1e9 && value < 1e9;

const fixed = (link: Record<number, (general: Linked) => Linked>): FastPath => ({
  link: (general, count) => link[count]?.(general),
});

/** A finite result, rounded. */
const finished = (result: number): Value | undefined => (Number.isFinite(result) ? numberValue(result) : undefined);

type OnIntegers = (otherwise: Linked) => Linked;

/**
 * An operation applied from left to right, and rounded once at the end. `onIntegers` repeats it for the commonest
 * call, in code that is the operation's own and calls nothing.
 */
function folding(
  read: (value: Listed) => number,
  operate: (left: number, right: number) => number,
  onIntegers?: OnIntegers,
): FastPath {
  return {
    link(general, count) {
      if (count === 2) {
        const pair: Linked = (frame, left, right) =>
          finished(operate(read(left), read(right))) ?? general(frame, left, right);
        return onIntegers?.(pair) ?? pair;
      }
      return (frame, ...args) => {
        let result = read(args[0]);
        for (let at = 1; at < args.length; at++) result = operate(result, read(args[at]));
        return finished(result) ?? general(frame, ...args);
      };
    },
  };
}

const adding: OnIntegers = (otherwise) => (frame, left, right) => {
  const sum =
    (typeof left === 'number' ? left : toNumber(left)) + (typeof right === 'number' ? right : toNumber(right));
  return (sum | 0) === sum ? sum | 0 : otherwise(frame, left, right);
};

const subtracting: OnIntegers = (otherwise) => (frame, left, right) => {
  if (typeof left !== 'number' || typeof right !== 'number') return otherwise(frame, left, right);
  const difference = left - right;
  return (difference | 0) === difference ? difference | 0 : otherwise(frame, left, right);
};

/** Zero is left out, as it may have a sign. */
const multiplying: OnIntegers = (otherwise) => (frame, left, right) => {
  const product =
    (typeof left === 'number' ? left : toNumber(left)) * (typeof right === 'number' ? right : toNumber(right));
  return (product | 0) === product && product !== 0 ? product | 0 : otherwise(frame, left, right);
};

const reducing: OnIntegers = (otherwise) => (frame, left, right) => {
  if (typeof left !== 'number' || typeof right !== 'number') return otherwise(frame, left, right);
  const isUsual = left >= 0 && right > 0 && (left | 0) === left && (right | 0) === right;
  return isUsual ? ((left | 0) % (right | 0)) | 0 : otherwise(frame, left, right);
};

/** Gives one of three results, as the left operand is less than the right, equal to it, or greater. */
const comparing = (less: 0 | 1, equal: 0 | 1, greater: 0 | 1): FastPath =>
  fixed({
    2: (general) => (frame, left, right) => {
      const difference =
        (typeof left === 'number' ? left : toNumber(left)) - (typeof right === 'number' ? right : toNumber(right));
      if (!Number.isFinite(difference)) return general(frame, left, right);
      return difference <= -EPSILON ? less : difference < EPSILON ? equal : greater;
    },
  });

const stepping = (step: number): FastPath =>
  fixed({
    1: (general) => (frame, value) => {
      if (typeof value === 'number' && (value & 0xffffff) === value) return value + step;
      const number = toInteger(value);
      return isSmall(number) ? number + step : general(frame, value);
    },
  });

/** Leaves ties to `round()`, and results that it would print with a trailing zero. */
function rounded(value: number, places: number): number {
  if (!(Math.abs(value) < 1e6 && 1 / places > 0 && places <= Math.min(6, settings.float_precision))) return Number.NaN;
  const scale = POWERS_OF_TEN[places];
  const whole = Math.round(value * scale);
  const isPlain = Math.abs(value * scale - whole) < 0.499 && (places === 0 || whole % scale !== 0);
  return isPlain ? withoutSign(whole / scale) : Number.NaN;
}

const truth = (value: Listed): boolean => isTrue(value as Value);

/** The integers from `first` to `last`, unless they would not fit the buffer. */
function range(first: number, last: number): number[] | undefined {
  if (!isSmall(first) || !isSmall(last)) return undefined;
  const count = Math.abs(last - first) + 1;
  if (count * (1 + Math.max(printedLength(first), printedLength(last))) > settings.buffer_length) return undefined;
  const step = first <= last ? 1 : -1;
  const numbers: number[] = [];
  for (let index = 0; index < count; index++) numbers.push((first + index * step) | 0);
  return numbers;
}

const LIST_OPERATIONS = new Map<Listed, (left: number, right: number) => number>([
  ['add', (left, right) => left + right],
  ['mul', (left, right) => left * right],
  ['max', (left, right) => (right > left ? right : right <= left ? left : Number.NaN)],
  ['min', (left, right) => (right < left ? right : right >= left ? left : Number.NaN)],
]);

function reduceList(operation: Listed, list: Listed): number {
  const operate = LIST_OPERATIONS.get(operation);
  if (!operate) return Number.NaN;
  const items = typeof list === 'object' ? list : splitPlain(`${list}`);
  if (items.length === 0) return Number.NaN;
  let result = toNumber(items[0]);
  for (let at = 1; at < items.length; at++) result = operate(result, toNumber(items[at]));
  return result === 0 ? Number.NaN : result;
}

/** An integer result is never minus zero, and a sum starts from plus zero. */
const withoutSign = (value: number): number => value + 0;

export const FAST_PATHS: ReadonlyMap<string, FastPath> = new Map<string, FastPath>([
  ['add', folding(toNumber, (left, right) => withoutSign(left + right), adding)],
  ['sub', folding(toNumber, (left, right) => left - right, subtracting)],
  ['mul', folding(toNumber, (left, right) => left * right, multiplying)],
  ['fdiv', folding(toNumber, (left, right) => (Math.abs(right) < EPSILON ? Number.NaN : left / right))],
  ['max', folding(toNumber, (left, right) => (left > right ? left : left <= right ? right : Number.NaN))],
  ['min', folding(toNumber, (left, right) => (left > right ? right : left <= right ? left : Number.NaN))],
  ['div', folding(toInteger, (left, right) => withoutSign((left - (left % right)) / right))],
  ['remainder', folding(toInteger, (left, right) => withoutSign(left % right))],
  [
    'modulo',
    folding(toInteger, (left, right) => (left >= 0 && right > 0 ? withoutSign(left % right) : Number.NaN), reducing),
  ],
  ['lt', comparing(1, 0, 0)],
  ['lte', comparing(1, 1, 0)],
  ['gt', comparing(0, 0, 1)],
  ['gte', comparing(0, 1, 1)],
  ['eq', comparing(0, 1, 0)],
  ['neq', comparing(1, 0, 1)],
  ['inc', stepping(1)],
  ['dec', stepping(-1)],
  [
    'abs',
    fixed({
      1: (general) => (frame, value) =>
        typeof value === 'number' ? numberValue(Math.abs(value)) : general(frame, value),
    }),
  ],
  [
    'round',
    fixed({
      2: (general) => (frame, value, places) => {
        const result = rounded(toNumber(value), toInteger(places));
        return Number.isNaN(result) ? general(frame, value, places) : numberValue(result);
      },
    }),
  ],
  ['t', fixed({ 1: () => (_, value) => (truth(value) ? 1 : 0) })],
  ['not', fixed({ 1: () => (_, value) => (truth(value) ? 0 : 1) })],
  ['and', fixed({ 2: () => (_, left, right) => (truth(left) && truth(right) ? 1 : 0) })],
  ['or', fixed({ 2: () => (_, left, right) => (truth(left) || truth(right) ? 1 : 0) })],
  [
    'lnum',
    {
      givesList: true,
      ...fixed({
        1: (general) => (frame, count) =>
          (toInteger(count) > 0 && range(0, toInteger(count) - 1)) || general(frame, count),
        2: (general) => (frame, first, last) => range(toInteger(first), toInteger(last)) ?? general(frame, first, last),
      }),
    },
  ],
  [
    'lmath',
    {
      listArgument: 1,
      link:
        (general) =>
        (frame, operation, list, ...rest) => {
          const result = rest.length === 0 ? reduceList(operation, list) : Number.NaN;
          return Number.isFinite(result) ? numberValue(result) : general(frame, operation, printList(list), ...rest);
        },
    },
  ],
  [
    'words',
    {
      listArgument: 0,
      link:
        (general) =>
        (frame, list, ...rest) =>
          typeof list === 'object' && rest.length === 0 ? list.length : general(frame, printList(list), ...rest),
    },
  ],
]);
