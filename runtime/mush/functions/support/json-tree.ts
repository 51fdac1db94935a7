/**
 * JSON as a tree that keeps what `JSON.parse` loses and softcode can see: the order of keys, repeated keys, and the
 * spelling of numbers and strings.
 */

export type Json = JsonScalar | JsonContainer;

export interface JsonScalar {
  type: 'null' | 'boolean' | 'number' | 'string';
  source: string;
}

export interface JsonContainer {
  type: 'array' | 'object';
  /** The members' names, with their quotes and escapes. An array has none. */
  keys: string[];
  items: Json[];
}

export const MAX_JSON_DEPTH = 1000;

const SPACE = /[ \t\r\n]*/y;
const STRICT = {
  string: /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y,
  number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y,
};
const LENIENT = {
  string: /"(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y,
  number: /(?:-?\d+\.?\d*|-\.\d+)(?:[eE][+-]?\d+)?/y,
};

class Parser {
  position = 0;
  private readonly text: string;
  private readonly syntax: typeof STRICT;

  constructor(text: string, syntax: typeof STRICT) {
    this.text = text;
    this.syntax = syntax;
  }

  token(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return undefined;
    const start = this.position;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  skipSpace(): void {
    if (this.text.charCodeAt(this.position) <= 0x20) this.token(SPACE);
  }

  private accept(mark: string): boolean {
    this.skipSpace();
    if (this.text[this.position] !== mark) return false;
    this.position++;
    return true;
  }

  value(depth: number): Json | undefined {
    if (this.accept('[')) return this.container('array', ']', depth);
    if (this.accept('{')) return this.container('object', '}', depth);
    const type = this.text[this.position] === '"' ? 'string' : 'number';
    const source = this.token(this.syntax[type]);
    if (source) return { type, source };
    const word = this.token(/null|true|false/y);
    return word ? { type: word === 'null' ? 'null' : 'boolean', source: word } : undefined;
  }

  private container(type: JsonContainer['type'], close: string, depth: number): Json | undefined {
    if (depth >= MAX_JSON_DEPTH) return undefined;
    const result: JsonContainer = { type, keys: [], items: [] };
    if (this.accept(close)) return result;
    do {
      if (type === 'object') {
        this.skipSpace();
        const key = this.token(this.syntax.string);
        if (!key || !this.accept(':')) return undefined;
        result.keys.push(key);
      }
      const item = this.value(depth + 1);
      if (!item) return undefined;
      result.items.push(item);
    } while (this.accept(','));
    return this.accept(close) ? result : undefined;
  }
}

export function parseJson(text: string): Json | undefined {
  const parser = new Parser(text, STRICT);
  const value = parser.value(0);
  parser.skipSpace();
  return parser.position === text.length ? value : undefined;
}

/** Reads the value at the start of the text, allowing leading zeros and raw control characters. */
export function parseJsonPrefix(text: string): Json | undefined {
  return new Parser(text, LENIENT).value(0);
}

export function isContainer(json: Json): json is JsonContainer {
  return json.type === 'array' || json.type === 'object';
}

/** The characters that a quoted string stands for. */
export function unquote(source: string): string {
  if (!source.includes('\\')) return source.slice(1, -1);
  return JSON.parse(source.replace(/[\x00-\x1f]/g, (control) => JSON.stringify(control).slice(1, -1)));
}

export function memberIndex(object: JsonContainer, name: string): number {
  return object.keys.findIndex((key) => unquote(key) === name);
}

/** Prints without spaces. `spell` rewrites each string, key and number. */
export function printJson(json: Json, spell = (source: string) => source): string {
  if (!isContainer(json)) return spell(json.source);
  if (json.type === 'array') return `[${json.items.map((item) => printJson(item, spell)).join(',')}]`;
  return `{${json.items.map((item, index) => `${spell(json.keys[index])}:${printJson(item, spell)}`).join(',')}}`;
}

/** Like C's `%.15g`. */
export function significantDigits(value: number, digits = 15): string {
  const [mantissa, power] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  const trimmed = (text: string) => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (exponent >= -4 && exponent < digits) return trimmed(value.toFixed(digits - 1 - exponent));
  return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

const PLAINLY_SPELLED = /^(?:0|-?[1-9]\d{0,13}|"[ !#-[\]-~]*")$/;

/** The usual spelling of a scalar: `1.50` is `1.5`, and `"\u0041"` is `"A"`. */
export function respell(source: string): string {
  if (PLAINLY_SPELLED.test(source)) return source;
  if (source[0] === '"') return JSON.stringify(unquote(source));
  const value = Number(source);
  if (Number.isNaN(value)) return source;
  if (!Number.isFinite(value)) return 'null';
  const short = significantDigits(value);
  return Number(short) === value ? short : significantDigits(value, 17);
}
