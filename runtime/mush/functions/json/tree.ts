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

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

const SPACE = /[ \t\r\n]*/y;
const WORD = /null|true|false/y;
const STRICT = {
  string: /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y,
  number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y,
};
const LENIENT = {
  string: /"(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y,
  number: /(?:-?\d+\.?\d*|-\.\d+)(?:[eE][+-]?\d+)?/y,
};

const PLAINLY_SPELLED = /^(?:0|-?[1-9]\d{0,13}|-?(?:0|[1-9]\d{0,9})\.\d{0,3}[1-9]|"[ !#-[\]-~]*")$/;

class Parser {
  position = 0;
  /** Whether all so far is spaced and spelled as it would be printed. */
  isTidy = true;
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

  /** The code of the next character that is not a space. */
  peek(): number {
    const { text } = this;
    if (this.position < text.length && text.charCodeAt(this.position) <= 0x20 && this.token(SPACE)) this.isTidy = false;
    return this.position < text.length ? text.charCodeAt(this.position) : -1;
  }

  private accept(mark: string): boolean {
    if (this.peek() !== mark.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  private scalar(type: 'string' | 'number'): string | undefined {
    const source = this.token(type === 'string' ? this.syntax.string : this.syntax.number);
    if (source && !PLAINLY_SPELLED.test(source)) this.isTidy = false;
    return source;
  }

  /** Most strings are printable ASCII without escapes, and need no pattern. */
  private string(): string | undefined {
    const { text, position } = this;
    for (let at = position + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20 || code > 0x7e || code === BACKSLASH) break;
      if (code !== QUOTE) continue;
      this.position = at + 1;
      return text.slice(position, at + 1);
    }
    return this.scalar('string');
  }

  value(depth: number): Json | undefined {
    const type = this.peek() === QUOTE ? 'string' : 'number';
    if (type !== 'string' && this.accept('[')) return this.container('array', ']', depth);
    if (type !== 'string' && this.accept('{')) return this.container('object', '}', depth);
    const source = type === 'string' ? this.string() : this.scalar(type);
    if (source) return { type, source };
    const word = this.token(WORD);
    return word ? { type: word === 'null' ? 'null' : 'boolean', source: word } : undefined;
  }

  private container(type: JsonContainer['type'], close: string, depth: number): Json | undefined {
    if (depth >= MAX_JSON_DEPTH) return undefined;
    const result: JsonContainer = { type, keys: [], items: [] };
    if (this.accept(close)) return result;
    do {
      if (type === 'object') {
        const key = this.peek() === QUOTE && this.string();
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
  return parser.peek() < 0 ? value : undefined;
}

/** Reads the value at the start of the text, allowing leading zeros and raw control characters. */
export function parseJsonPrefix(text: string): Json | undefined {
  return new Parser(text, LENIENT).value(0);
}

/** The value at the start of the text, without spaces and in the usual spelling. */
export function tidyJsonPrefix(text: string): string | undefined {
  if (PLAINLY_SPELLED.test(text)) return text;
  const parser = new Parser(text, LENIENT);
  const value = parser.value(0);
  return value && (parser.isTidy ? text.slice(0, parser.position) : printJson(value, respell));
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
  return object.keys.findIndex((key) => key.length >= name.length + 2 && unquote(key) === name);
}

/** Prints without spaces. `spell` rewrites each string, key and number. */
export function printJson(json: Json, spell = (source: string) => source): string {
  if (!isContainer(json)) return spell(json.source);
  let members = '';
  for (let index = 0; index < json.items.length; index++) {
    if (index > 0) members += ',';
    if (json.type === 'object') members += `${spell(json.keys[index])}:`;
    members += printJson(json.items[index], spell);
  }
  return json.type === 'array' ? `[${members}]` : `{${members}}`;
}

/** Like C's `%.15g`. */
export function significantDigits(value: number, digits = 15): string {
  const [mantissa, power] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  const trimmed = (text: string) => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (exponent >= -4 && exponent < digits) return trimmed(value.toFixed(digits - 1 - exponent));
  return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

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
