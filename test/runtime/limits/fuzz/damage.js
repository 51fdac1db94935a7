/** Well-formed text with a few faults put in. */
import fc from 'fast-check';

const NUMBERS = ['-1', '0', '1', '2', '-2', '17', '255', '65536', '2147483648', '9007199254740993', '1e999', 'NaN'];
const NAMES = ['__proto__', 'constructor', 'toString', '\0', '\xff', '\r', '\n', ' ', '"', '\\'];

/** Each takes the text before a place, the text from it on, a size and a piece of debris. */
const EDITS = [
  (before, after, size) => before + after.slice(size),
  (before, after, _size, debris) => before + debris + after,
  (before, after, size, debris) => before + debris + after.slice(size),
  (before, after, size, debris) => before + (debris || 'x').repeat(size ** 3) + after,
  (before, after, size) => before + after.slice(0, size).repeat(size ** 2) + after,
  (before, after, size) => before + after.replace(/-?\d+/, NUMBERS[size % NUMBERS.length]),
  (before, after, _size, debris) => before + after.replace(/[a-z_]+/i, () => debris),
  (before, after) => before + after.replace(/\n.*/, ''),
  (before, after) => before + after.replace(/\n.*/, '$&$&'),
  (before, after) => before + after.replace(/(\n.*)(\n.*)/, '$2$1'),
  (before) => before,
];

/** `samples` is an arbitrary of texts, and `debris` the pieces that mean something in their syntax. */
export function damaged(samples, debris) {
  const edit = fc.tuple(
    fc.constantFrom(...EDITS),
    fc.noBias(fc.nat()),
    fc.integer({ min: 1, max: 24 }),
    fc.constantFrom(...debris, ...NAMES),
  );
  return fc.tuple(samples, fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 })).map(([sample, edits]) =>
    edits.reduce((text, [apply, offset, size, piece]) => {
      const at = offset % (text.length + 1);
      return apply(text.slice(0, at), text.slice(at), size, piece);
    }, sample),
  );
}

/** Pieces of a syntax in any order. */
export function jumbled(pieces) {
  return fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }).map((chosen) => chosen.join(''));
}
