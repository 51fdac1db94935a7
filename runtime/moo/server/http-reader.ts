/**
 * The parser behind `read_http()`. MOO web servers test for ToastStunt's names for errors, and get each one at the
 * first wrong byte, which no parser on npm provides.
 */
import { toBinary } from '../values/binary.ts';
import { EMPTY_MAP, foldCase, listOf, type MooMap, mapOf, mapSet, type Value } from '../values/index.ts';

const METHODS = (
  'CHECKOUT CONNECT COPY DELETE GET HEAD LOCK M-SEARCH MERGE MKACTIVITY MKCOL MOVE NOTIFY OPTIONS PATCH POST ' +
  'PROPFIND PROPPATCH PUT REPORT SUBSCRIBE TRACE UNLOCK UNSUBSCRIBE'
).split(' ');

const PROBLEMS = {
  HEADER_OVERFLOW: 'too many header bytes seen; overflow detected',
  BODY_OVERFLOW: 'the body is longer than a string may be',
  INVALID_VERSION: 'invalid HTTP version',
  INVALID_STATUS: 'invalid HTTP status code',
  INVALID_METHOD: 'invalid HTTP method',
  INVALID_URL: 'invalid URL',
  INVALID_HOST: 'invalid host',
  INVALID_PORT: 'invalid port',
  INVALID_PATH: 'invalid path',
  INVALID_QUERY_STRING: 'invalid query string',
  INVALID_FRAGMENT: 'invalid fragment',
  LF_EXPECTED: 'LF character expected',
  INVALID_HEADER_TOKEN: 'invalid character in header',
  INVALID_CONTENT_LENGTH: 'invalid character in content-length header',
  INVALID_CHUNK_SIZE: 'invalid character in chunk size header',
  INVALID_CONSTANT: 'invalid constant string',
  STRICT: 'strict mode assertion failed',
  UNKNOWN: 'an unknown error occurred',
};

type Problem = keyof typeof PROBLEMS;

const MOST_HEADER_BYTES = 80 * 1024;

class Malformed {
  constructor(readonly problem: Problem) {}
}

function fail(problem: Problem): never {
  throw new Malformed(problem);
}

/** Yields whenever it needs more input. */
type Reading<Result> = Generator<undefined, Result, undefined>;

/** Reads one message, from input that may be split anywhere. */
export class HttpReader {
  private input = '';
  private position = 0;
  private headerBytes = 0;
  private headers = EMPTY_MAP;
  /** As a binary string. */
  private body = '';
  private contentLength = -1;
  /** Values of the headers that frame the message, as `name:value` in lower case. */
  private readonly framing = new Set<string>();
  private readonly reading: Reading<MooMap>;

  constructor(
    kind: 'request' | 'response',
    private readonly mostBodyBytes: number,
  ) {
    this.reading = this.message(kind);
  }

  /** The bytes after a complete message. */
  get rest(): string {
    return this.input.slice(this.position);
  }

  /** Gives the message, or its error, once that is known. */
  feed(bytes: string): MooMap | undefined {
    this.input = bytes;
    this.position = 0;
    try {
      return this.reading.next().value;
    } catch (thrown) {
      if (!(thrown instanceof Malformed)) throw thrown;
      this.input = '';
      return mapOf([['error', listOf([thrown.problem, PROBLEMS[thrown.problem]])]]);
    }
  }

  private *message(kind: 'request' | 'response'): Reading<MooMap> {
    const parts = new Map<string, Value>();
    yield* this.span(/[\r\n]*/y);
    const persistent = yield* kind === 'request' ? this.requestLine(parts) : this.statusLine(parts);
    yield* this.fields();
    const { framing } = this;
    if (framing.has('upgrade') || parts.get('method') === 'CONNECT') parts.set('upgrade', 1);
    else if (framing.has('transfer-encoding:chunked')) yield* this.chunks();
    else if (this.contentLength >= 0) yield* this.content(this.contentLength);
    else if (
      kind === 'response' &&
      (persistent ? framing.has('connection:close') : !framing.has('connection:keep-alive'))
    ) {
      yield* this.content(Number.POSITIVE_INFINITY);
    }
    if (this.body !== '') parts.set('body', this.body);
    return mapOf(parts.set('headers', this.headers));
  }

  /** This and `statusLine` say whether the version keeps connections open by default. */
  private *requestLine(parts: Map<string, Value>): Reading<boolean> {
    let method = '';
    for (let byte = yield* this.next(); byte !== ' ' || !METHODS.includes(method); byte = yield* this.next()) {
      const longer = method + byte;
      if (!METHODS.some((name) => name.startsWith(longer))) {
        fail(/^(C(O(N(N(E(CT?)?)?)?)?)?|M(K(C(OL?)?)?)?|P)$/.test(method) ? 'UNKNOWN' : 'INVALID_METHOD');
      }
      method = longer;
    }
    yield* this.span(/ */y);
    parts.set('method', method).set('uri', toBinary(yield* this.target(method)));
    let persistent = false;
    if (yield* this.accept(' ')) {
      yield* this.span(/ */y);
      persistent = yield* this.version();
    }
    yield* this.lineEnd('INVALID_VERSION', 'LF_EXPECTED');
    return persistent;
  }

  private *target(method: string): Reading<string> {
    const first = yield* this.peek();
    let uri = '';
    if (first !== '/' && first !== '*') {
      if (!(method === 'CONNECT' ? /[a-z\d]/i : /[a-z]/i).test(first)) fail('INVALID_URL');
      if (method !== 'CONNECT') {
        uri = `${yield* this.span(/[a-z]*/iy)}://`;
        yield* this.expect(':', 'INVALID_URL');
        yield* this.expect('//', 'STRICT');
      }
      uri += yield* this.span(/[a-z\d.-]*/iy);
      const hasPort = yield* this.accept(':');
      if (hasPort) uri += `:${yield* this.span(/\d*/y)}`;
      if (!'/? '.includes(yield* this.peek())) fail(hasPort ? 'INVALID_PORT' : 'INVALID_HOST');
    }
    uri += yield* this.span(/[!-~]*/y);
    if (' \r\n'.includes(yield* this.peek())) return uri;
    return fail(uri.includes('#') ? 'INVALID_FRAGMENT' : uri.includes('?') ? 'INVALID_QUERY_STRING' : 'INVALID_PATH');
  }

  private *statusLine(parts: Map<string, Value>): Reading<boolean> {
    const persistent = yield* this.version();
    yield* this.expect(' ', 'INVALID_VERSION');
    yield* this.span(/ */y);
    parts.set('status', yield* this.smallNumber('INVALID_STATUS'));
    if (yield* this.accept(' ')) yield* this.span(/[^\r\n]*/y);
    yield* this.lineEnd('INVALID_STATUS', 'STRICT');
    return persistent;
  }

  private *version(): Reading<boolean> {
    yield* this.expect('H', 'INVALID_CONSTANT');
    yield* this.expect('TTP/', 'STRICT');
    if ((yield* this.peek()) === '0') fail('INVALID_VERSION');
    yield* this.smallNumber('INVALID_VERSION');
    yield* this.expect('.', 'INVALID_VERSION');
    return (yield* this.smallNumber('INVALID_VERSION')) > 0;
  }

  private *fields(): Reading<void> {
    while (!'\r\n'.includes(yield* this.peek())) {
      const name = yield* this.span(/[ -'*+\-./\dA-Z^-z|}~]*/y);
      if (name === '' || !(yield* this.accept(':'))) {
        yield* this.lineEnd('INVALID_HEADER_TOKEN', 'STRICT');
        continue;
      }
      const key = foldCase(name)
        .trimEnd()
        .replace(/^proxy-(?=connection$)/, '');
      let value = '';
      do {
        yield* this.span(/[ \t]*/y);
        value += yield* this.span(key === 'content-length' ? /[\d ]*/y : /[^\r\n]*/y);
        yield* this.lineEnd('INVALID_CONTENT_LENGTH', 'STRICT');
      } while (' \t'.includes(yield* this.peek()));
      this.headers = mapSet(this.headers, toBinary(name), toBinary(value));
      if (value === '') continue;
      if (key === 'content-length') this.contentLength = Number(value.replaceAll(' ', ''));
      else if (key === 'upgrade') this.framing.add(key);
      else if (key === 'connection' || key === 'transfer-encoding')
        this.framing.add(`${key}:${foldCase(value).trimEnd()}`);
    }
    yield* this.lineEnd('STRICT', 'STRICT');
  }

  private *chunks(): Reading<void> {
    for (;;) {
      this.headerBytes = 0;
      const size = Number.parseInt(yield* this.span(/[\da-f]*/iy), 16);
      if (Number.isNaN(size) || !'; \r'.includes(yield* this.peek())) fail('INVALID_CHUNK_SIZE');
      yield* this.span(/[^\r]*/y);
      yield* this.expect('\r\n', 'STRICT');
      if (size === 0) return yield* this.fields();
      yield* this.content(size);
      yield* this.expect('\r\n', 'STRICT');
    }
  }

  private *content(length: number): Reading<void> {
    for (let wanted = length; wanted > 0; ) {
      yield* this.peek();
      const bytes = this.input.slice(this.position, this.position + wanted);
      this.position += bytes.length;
      wanted -= bytes.length;
      this.body += toBinary(bytes);
      if (this.body.length > this.mostBodyBytes) fail('BODY_OVERFLOW');
    }
  }

  private *smallNumber(problem: Problem): Reading<number> {
    const digits = yield* this.span(/\d*/y);
    return digits === '' || Number(digits) > 999 ? fail(problem) : Number(digits);
  }

  private *lineEnd(otherByte: Problem, loneReturn: Problem): Reading<void> {
    yield* this.expect('\n', (yield* this.accept('\r')) ? loneReturn : otherByte);
  }

  private *peek(): Reading<string> {
    while (this.position === this.input.length) yield;
    return this.input[this.position];
  }

  private *next(): Reading<string> {
    yield* this.peek();
    return this.consume(1);
  }

  private *accept(byte: string): Reading<boolean> {
    return (yield* this.peek()) === byte && this.consume(1) === byte;
  }

  private *expect(text: string, problem: Problem): Reading<void> {
    for (const byte of text) if (!(yield* this.accept(byte))) fail(problem);
  }

  /** The longest run that the sticky `pattern` matches, however many pieces of input it crosses. */
  private *span(pattern: RegExp): Reading<string> {
    let text = '';
    do {
      yield* this.peek();
      pattern.lastIndex = this.position;
      pattern.test(this.input);
      text += this.consume(pattern.lastIndex - this.position);
    } while (this.position === this.input.length);
    return text;
  }

  private consume(count: number): string {
    this.headerBytes += count;
    if (this.headerBytes > MOST_HEADER_BYTES) fail('HEADER_OVERFLOW');
    this.position += count;
    return this.input.slice(this.position - count, this.position);
  }
}
