/** JSON to MOO values. `JSON.parse` would lose 64-bit integers, and the difference between `1` and `1.0`. */

import { admitted, worldText } from '../../../host/text/world-text.ts';
import {
  CHANGE_WORK,
  E_NONE,
  EMPTY_MAP,
  Float,
  intFromBig,
  listOf,
  mapGet,
  mapSet,
  pace,
  SLOT_BYTES,
  TextBuilder,
  tooLarge,
  type Value,
} from '../../values/index.ts';
import { LEAST_INT, MOST_INT } from '../../values/number-text.ts';
import type { World } from '../../world/world.ts';
import { typedValue } from './embedded-types.ts';

export interface ParseOptions {
  readonly embedsTypes?: boolean;
  /** Refuses comments, and text after the value. */
  readonly strict?: boolean;
  /** `true`, `false` and `null` are strings, and an integer beyond 32 bits is a float. */
  readonly asStunt?: boolean;
}

/** Whatever `json_max_parse_depth` says: the stack is finite. */
export const DEEPEST_JSON = 2500;

const VALUES_IN_A_STEP = 256;
const MALFORMED = Symbol('malformed JSON');
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d*)?([eE][+-]?\d*)?/y;
const MULTIBYTE = /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf7][\x80-\xbf]{3}/y;
const UNICODE_ESCAPE = /\\u(d[89ab][\da-f]{2})\\u([\da-f]{4})|\\u([\da-f]{4})/iy;
const SMALLEST_NORMAL = 2 ** -1022;

/** What a MOO string cannot hold comes out as in a binary string. */
const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', t: '\t', b: '~08', f: '~0C', n: '~0A', r: '~0D' }),
);
const BYTE_ESCAPES = Array.from(
  { length: 256 },
  (_unused, byte) => `~${byte.toString(16).toUpperCase().padStart(2, '0')}`,
);
const WORDS: [string, Value][] = [
  ['true', true],
  ['false', false],
  ['null', E_NONE],
];

class Parser {
  private at = 0;
  /** How many more values fit within the limit on a value's size. */
  private room: number;

  constructor(
    private readonly world: World,
    private readonly text: string,
    private readonly options: ParseOptions,
  ) {
    this.room = Math.floor(Math.max(world.options.listBytes, world.options.mapBytes) / SLOT_BYTES) | 0;
  }

  whole(): Value {
    const depth = this.world.options.int('json_max_parse_depth', this.options.asStunt ? DEEPEST_JSON : 1000);
    const value = this.value(Math.min(depth, DEEPEST_JSON));
    if (this.options.strict && this.next() !== '') throw MALFORMED;
    return value;
  }

  /** The next character that means something, which is not consumed. */
  private next(): string {
    const { text } = this;
    for (;;) {
      if (this.at >= text.length) return '';
      const code = text.charCodeAt(this.at);
      if (code === 32 || (code >= 9 && code <= 13)) this.at++;
      else if (code === 47 && !this.options.strict) this.skipComment();
      else return text.charAt(this.at);
    }
  }

  private skipComment(): void {
    const kind = this.text[this.at + 1];
    const closer = kind === '*' ? '*/' : '\n';
    const end = this.text.indexOf(closer, this.at + 2);
    if (end < 0 || (kind !== '*' && kind !== '/')) throw MALFORMED;
    this.at = end + closer.length;
  }

  private take(mark: string): boolean {
    if (this.next() !== mark) return false;
    this.at++;
    return true;
  }

  private expect(mark: string): void {
    if (!this.take(mark)) throw MALFORMED;
  }

  private read(shape: RegExp): RegExpExecArray {
    shape.lastIndex = this.at;
    const found = shape.exec(this.text);
    if (found === null) throw MALFORMED;
    this.at = shape.lastIndex;
    return found;
  }

  private value(depthLeft: number): Value {
    if (--this.room < 0) tooLarge();
    if (this.room % VALUES_IN_A_STEP === 0) pace(VALUES_IN_A_STEP * CHANGE_WORK);
    const first = this.next();
    if (first === '"') return this.string();
    if (first === '[' || first === '{') {
      if (depthLeft <= 0) throw MALFORMED;
      this.at++;
      return first === '[' ? this.array(depthLeft - 1) : this.object(depthLeft - 1);
    }
    if (first < 'a') return this.smallInteger() ?? this.number();
    const word = WORDS.find(([spelling]) => this.text.startsWith(spelling, this.at));
    if (word === undefined) throw MALFORMED;
    this.at += word[0].length;
    return this.options.asStunt ? word[0] : word[1];
  }

  private array(depthLeft: number): Value {
    const items: Value[] = [];
    if (this.take(']')) return listOf(items);
    do items.push(this.value(depthLeft));
    while (this.take(','));
    this.expect(']');
    return listOf(items);
  }

  /** Of equal keys, the first wins. */
  private object(depthLeft: number): Value {
    let map = EMPTY_MAP;
    if (this.take('}')) return map;
    do {
      const key = this.string();
      this.expect(':');
      const value = this.value(depthLeft);
      if (mapGet(map, key) === undefined) map = mapSet(map, key, value);
    } while (this.take(','));
    this.expect('}');
    return map;
  }

  private smallInteger(): number | undefined {
    const { text, at } = this;
    let value = 0;
    let end = at;
    for (; end < text.length && (text.charCodeAt(end) - 48) >>> 0 < 10; end++)
      value = value * 10 + text.charCodeAt(end) - 48;
    if (end === at || end - at > 9 || text[at] === '0' || text[end] === '.' || text[end] === 'e' || text[end] === 'E')
      return undefined;
    this.at = end;
    return value;
  }

  private number(): Value {
    const [text, fraction, exponent] = this.read(NUMBER);
    const value = Number(text);
    const isTooWide = this.options.asStunt && value !== (value | 0);
    if (fraction === undefined && exponent === undefined && !isTooWide) {
      if (Number.isSafeInteger(value)) return value + 0;
      if (text.length <= 20 && BigInt(text) >= LEAST_INT && BigInt(text) <= MOST_INT) return intFromBig(BigInt(text));
    }
    const underflows = Math.abs(value) < SMALLEST_NORMAL && /^[^eE]*[1-9]/.test(text);
    if (fraction === '.' || !Number.isFinite(value) || underflows) throw MALFORMED;
    return new Float(value);
  }

  private string(): Value {
    this.expect('"');
    const { text } = this;
    const pieces = new TextBuilder();
    let start = this.at;
    for (let code = text.charCodeAt(this.at); code !== 34; code = text.charCodeAt(this.at)) {
      if (code === 92) {
        pieces.add(text.slice(start, this.at) + this.escape());
        start = this.at;
      } else if (code > 127 && !worldText.isUnicode) this.read(MULTIBYTE);
      else if (code >= 32) this.at++;
      else throw MALFORMED;
    }
    pieces.add(text.slice(start, this.at++));
    const result = pieces.finish();
    return this.options.embedsTypes ? typedValue(this.world, result, this.options.asStunt) : result;
  }

  private escape(): string {
    const simple = ESCAPES.get(this.text[this.at + 1]);
    if (simple !== undefined) {
      this.at += 2;
      return simple;
    }
    const [, high, low, single] = this.read(UNICODE_ESCAPE);
    const code = Number.parseInt(single ?? high, 16);
    if (code < 128) return BYTE_ESCAPES[code];
    if (low === undefined && code >> 10 === 0xd800 >> 10) return '?';
    const character =
      String.fromCharCode(code) + (low === undefined ? '' : String.fromCharCode(Number.parseInt(low, 16)));
    if (worldText.isUnicode && code >= 0xa0) return admitted(character);
    return Buffer.from(character).reduce((text, byte) => text + BYTE_ESCAPES[byte], '');
  }
}

/** Undefined when the text is malformed or nested too deeply. */
export function parseJson(world: World, text: string, options: ParseOptions): Value | undefined {
  try {
    return new Parser(world, text, options).whole();
  } catch (thrown) {
    if (thrown === MALFORMED) return undefined;
    throw thrown;
  }
}
