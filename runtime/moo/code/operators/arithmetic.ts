/** Arithmetic on operands of any kind. `fast-paths.ts` has the cases that compiled code usually meets. */
import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import { joined, pairs } from '../../../host/text/code-points.ts';
import { joinLongText, LONG_TEXT } from '../../values/growing-text.ts';
import {
  append,
  checkStringLength,
  concat,
  E_DIV,
  E_FLOAT,
  E_TYPE,
  Float,
  type Int,
  intFromBig,
  isInt,
  List,
  loadWide,
  raise,
  remainder,
  remainderOfWide,
  settled,
  typeMismatch,
  typeOf,
  type Value,
  WORD,
  wide,
  wideResult,
} from '../../values/index.ts';

const { INT, FLOAT, STR } = TypeCode;

export function finite(result: number): number {
  return result - result === 0 ? result : raise(E_FLOAT);
}

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= 9007199254740991 && sum >= -9007199254740991) return sum;
  }
  return addAny(a, b);
}

export function addText(a: Value, b: Value): Value {
  if (typeof a !== 'string' || typeof b !== 'string') return addAny(a, b);
  checkStringLength(a.length + b.length);
  if (a.length + b.length < LONG_TEXT) return joined(a, b);
  return pairs.seen ? settled(joined(a, b)) : joinLongText(a, b);
}

function addAny(a: Value, b: Value): Value {
  if (typeof a === 'string') return typeof b === 'string' ? addText(a, b) : typeMismatch(b, STR);
  if (a instanceof Float) return b instanceof Float ? new Float(finite(a.value + b.value)) : typeMismatch(b, FLOAT);
  if (isInt(a)) return isInt(b) ? addWide(a, b) : typeMismatch(b, INT);
  if (a instanceof List) return b instanceof List ? concat(a, b) : append(a, b);
  const wanted = typeOf(b);
  return wanted === STR || wanted === INT || wanted === FLOAT
    ? typeMismatch(a, wanted)
    : typeMismatch(a, INT, FLOAT, STR);
}

function addWide(a: Int, b: Int): Int {
  loadWide(a, b);
  wide[0] += wide[1];
  return wideResult();
}

function notBothNumbers(a: Value, b: Value): never {
  return typeMismatch(isInt(a) || a instanceof Float ? b : a, INT, FLOAT);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= 9007199254740991 && difference >= -9007199254740991) return difference;
  }
  return subtractAny(a, b);
}

function subtractAny(a: Value, b: Value): Value {
  if (a instanceof Float && b instanceof Float) return new Float(finite(a.value - b.value));
  if (!isInt(a) || !isInt(b)) return notBothNumbers(a, b);
  loadWide(a, b);
  wide[0] -= wide[1];
  return wideResult();
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    // Adding 0 turns -0 into 0.
    const product = a * b + 0;
    if (product <= 9007199254740991 && product >= -9007199254740991) return product;
  }
  return multiplyAny(a, b);
}

function multiplyAny(a: Value, b: Value): Value {
  if (a instanceof Float && b instanceof Float) return new Float(finite(a.value * b.value));
  if (!isInt(a) || !isInt(b)) return notBothNumbers(a, b);
  loadWide(a, b);
  wide[0] = BigInt.asIntN(64, wide[0] * wide[1]);
  return wideResult();
}

export function divide(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b > 0 && (a | 0) === a) return (a / b) | 0;
  return divideAny(a, b);
}

export function divideFloats(a: number, b: number): number {
  return b === 0 ? raise(E_DIV) : finite(a / b);
}

function divideAny(a: Value, b: Value): Value {
  if (a instanceof Float && b instanceof Float) return new Float(divideFloats(a.value, b.value));
  if (!isInt(a) || !isInt(b)) return notBothNumbers(a, b);
  if (b === 0) raise(E_DIV);
  // ToastStunt's guard against overflow is off by one, and programs see it.
  if (b === -1 && a === -9223372036854775807n) return a;
  // The quotient of two safe integers never rounds up to the next whole number.
  return typeof a === 'number' && typeof b === 'number' ? Math.trunc(a / b) + 0 : intFromBig(BigInt(a) / BigInt(b));
}

/** The result takes the divisor's sign. */
export function modulo(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && a >= 0 && b > 0 && a < 2147483648 && b < 2147483648) {
    return ((a | 0) % (b | 0)) | 0;
  }
  return moduloAny(a, b);
}

function moduloAny(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b !== 0 && Math.abs(a) < 2 ** 52 && Math.abs(b) < 2 ** 52) {
    return remainder(a, b) + 0;
  }
  if (a instanceof Float && b instanceof Float) {
    return b.value === 0 ? raise(E_DIV) : new Float(finite(((a.value % b.value) + b.value) % b.value));
  }
  if (!isInt(a) || !isInt(b)) return notBothNumbers(a, b);
  if (b === 0) raise(E_DIV);
  if (typeof b === 'number' && b > 0 && b <= WORD) return remainderOfWide(a, b);
  const divisor = BigInt(b);
  return intFromBig(BigInt.asIntN(64, (BigInt(a) % divisor) + divisor) % divisor);
}

export function negate(a: Value): Value {
  if (typeof a === 'number') return 0 - a;
  if (a instanceof Float) return new Float(-a.value);
  return typeof a === 'bigint' ? intFromBig(-a) : typeMismatch(a, INT, FLOAT);
}

export function power(base: Value, exponent: Value): Value {
  if (isInt(base) && isInt(exponent)) return integerPower(base, exponent);
  if (!(base instanceof Float) || !(isInt(exponent) || exponent instanceof Float)) raise(E_TYPE);
  const result = finite(base.value ** (exponent instanceof Float ? exponent.value : Number(exponent)));
  // C reports underflow too.
  return result === 0 && base.value !== 0 ? raise(E_FLOAT) : new Float(result);
}

function integerPower(base: Int, exponent: Int): Int {
  if (exponent < 0) {
    // ToastStunt has the signs of -1's negative powers this way round.
    if (base === -1) return BigInt(exponent) & 1n ? 1 : -1;
    return base === 0 ? raise(E_DIV) : base === 1 ? 1 : 0;
  }
  if (typeof base === 'number' && exponent < 64) {
    let product = 1;
    for (let i = 0; i < exponent; i++) product *= base;
    if (Number.isSafeInteger(product)) return product + 0;
  }
  let result = 1n;
  let square = BigInt(base);
  for (let bits = BigInt(exponent); bits > 0n; bits >>= 1n) {
    if (bits & 1n) result = BigInt.asIntN(64, result * square);
    square = BigInt.asIntN(64, square * square);
  }
  return intFromBig(result);
}
