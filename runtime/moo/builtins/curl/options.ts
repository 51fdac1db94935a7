/** The arguments of `curl()`, checked. */

import { HEADER_NAME, valuesOf } from '../../../host/http/message-reader.ts';
import { bytesOf } from '../../../host/text/world-text.ts';
import { VERSION } from '../../../host/version.ts';
import {
  E_INVARG,
  foldCase,
  fromBinary,
  type Int,
  isInt,
  isTrue,
  List,
  MooMap,
  mapEntries,
  raise,
  toArray,
  type Value,
} from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { generateJson } from '../json/generate.ts';

export interface CurlOptions {
  method: string;
  body: string | undefined;
  readonly headers: [name: string, value: string][];
  userAgent: string;
  seconds: number;
  mostBytes: number;
  /** 0 means that a redirect is the response. */
  redirects: number;
  includesHeaders: boolean;
  parses: boolean;
  isFull: boolean;
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const CONTROL = /[\0-\x08\n-\x1f\x7f]/;
const USUAL_REDIRECTS = 5;
const MOST_REDIRECTS = 20;
const USUAL_BYTES = 10 * 2 ** 20;
/** libcurl sends no longer head either. */
const MOST_HEADER_BYTES = 2 ** 20;
const SECONDS_RANGE = 'must be between 1 and $server_options.curl_max_timeout seconds';

function refuse(message: string, value: Value = 0): never {
  return raise(E_INVARG, message, value);
}

const longestWait = (world: World): number => Math.max(world.options.int('curl_max_timeout', 300), 1);

function checkedSeconds(world: World, seconds: Int, label: string): number {
  return seconds >= 1 && seconds <= longestWait(world) ? Number(seconds) : refuse(`${label} ${SECONDS_RANGE}`, seconds);
}

function addHeaders(options: CurlOptions, headers: Value): void {
  if (!(headers instanceof MooMap)) refuse('"headers" must be a map');
  let bytes = 0;
  for (const [name, given] of mapEntries(headers)) {
    if (typeof name !== 'string') refuse('Header names must be strings');
    if (typeof given !== 'string' && !(given instanceof List))
      refuse('Header values must be strings or lists of strings', name);
    for (const value of given instanceof List ? toArray(given) : [given]) {
      if (typeof value !== 'string') refuse('Header values must be strings', name);
      bytes += name.length + value.length + ': \r\n'.length;
      if (bytes > MOST_HEADER_BYTES) refuse('"headers" are too long');
      if (!HEADER_NAME.test(name)) refuse('Invalid header name', name);
      if (CONTROL.test(value)) refuse('Invalid header value', name);
      options.headers.push([name, bytesOf(value)]);
    }
  }
}

/** What each key of the map changes. */
const READERS = new Map<string, (value: Value, options: CurlOptions, world: World) => Partial<CurlOptions>>(
  Object.entries({
    method(value: Value) {
      if (typeof value !== 'string') refuse('"method" must be a string');
      return {
        method:
          METHODS.find((method) => foldCase(method) === foldCase(value)) ?? refuse('Unsupported request method', value),
      };
    },
    body(value: Value) {
      if (typeof value !== 'string') refuse('"body" must be a (binary) string');
      return { body: fromBinary(value) ?? refuse('"body" is an invalid binary string') };
    },
    json: (value: Value) => ({
      body: bytesOf(generateJson(value, {}) ?? refuse('"json" value cannot be represented as JSON')),
    }),
    headers(value: Value, options: CurlOptions) {
      addHeaders(options, value);
      return {};
    },
    timeout: (value: Value, _options: CurlOptions, world: World) => ({
      seconds: isInt(value) ? checkedSeconds(world, value, '"timeout"') : refuse('"timeout" must be an integer'),
    }),
    max_size: (value: Value, { mostBytes }: CurlOptions) => ({
      mostBytes:
        isInt(value) && value > 0
          ? Math.min(Number(value), mostBytes)
          : refuse('"max_size" must be a positive integer'),
    }),
    follow_redirects(value: Value) {
      if (!isInt(value) && typeof value !== 'boolean') refuse('"follow_redirects" must be an integer or boolean');
      const count = Number(value);
      if (count < 0 || count > MOST_REDIRECTS) refuse('"follow_redirects" is out of range', value);
      return { redirects: count === 1 ? USUAL_REDIRECTS : count };
    },
    parse: (value: Value) => ({ parses: isTrue(value) }),
    full: (value: Value) => ({ isFull: isTrue(value) }),
    include_headers: (value: Value) => ({ includesHeaders: isTrue(value) }),
    user_agent: (value: Value) => ({
      userAgent:
        typeof value === 'string' && !CONTROL.test(value)
          ? bytesOf(value)
          : refuse('"user_agent" must be a plain string'),
    }),
  }),
);

function applyMap(world: World, options: CurlOptions, map: MooMap): void {
  const given = new Set<string>();
  for (const [key, value] of mapEntries(map)) {
    if (typeof key !== 'string') refuse('Option names must be strings');
    const read = READERS.get(foldCase(key)) ?? refuse('Unknown curl option', key);
    Object.assign(options, read(value, options, world));
    given.add(foldCase(key));
  }
  if (given.has('body') && given.has('json')) refuse('"body" and "json" cannot both be given');
  if (options.body !== undefined) {
    if (!given.has('method')) options.method = 'POST';
    if (['GET', 'HEAD', 'OPTIONS'].includes(options.method))
      refuse('This request method does not accept a body', options.method);
    const type = given.has('json') ? 'application/json' : 'application/x-www-form-urlencoded';
    if (valuesOf(options.headers, 'content-type').length === 0) options.headers.push(['Content-Type', type]);
  }
  if (options.includesHeaders && (options.isFull || options.parses))
    refuse('"include_headers" cannot be combined with "full" or "parse"');
}

export function readOptions(world: World, choices: Value, seconds: Int | undefined): CurlOptions {
  const bytes = world.options.int('curl_max_response_bytes', USUAL_BYTES);
  const options: CurlOptions = {
    method: 'GET',
    body: undefined,
    headers: [],
    userAgent: `Stampede/${VERSION}`,
    seconds: Math.min(Math.max(world.options.int('curl_timeout', 60), 1), longestWait(world)),
    // As a binary string it may grow threefold, and must still fit in a string.
    mostBytes: Math.min(bytes < 1 ? USUAL_BYTES : bytes, 2 ** 26),
    redirects: 0,
    includesHeaders: false,
    parses: false,
    isFull: false,
  };
  if (choices instanceof MooMap) {
    if (seconds !== undefined)
      refuse('The timeout argument cannot be combined with an options map; use the "timeout" option');
    applyMap(world, options, choices);
  } else {
    options.includesHeaders = isTrue(choices);
    if (seconds !== undefined) options.seconds = checkedSeconds(world, seconds, 'Timeout');
  }
  return options;
}
