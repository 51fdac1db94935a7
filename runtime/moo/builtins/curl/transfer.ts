/** Fetching over HTTP, HTTPS and DICT. Node's modules are loaded on first use. */
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { type CurlOptions, hasHeader } from './options.ts';

export interface Response {
  readonly status: number;
  /** Names and values by turns. */
  readonly headers: readonly string[];
  /** The status line and headers of every response on the way, as they were sent. */
  readonly heads: string;
  readonly body: string;
  readonly url: URL;
}

/** Its message is libcurl's for the same failure. */
export class TransferError extends Error {}

export class TooLarge extends Error {}

const MOST_HEADER_BYTES = 256 * 1024;
const DICT_PORT = 2628;

function parseUrl(text: string, base?: URL): URL {
  const whole = base !== undefined || /^[a-z][a-z\d+.-]*:\//i.test(text) ? text : `http://${text}`;
  if (/[\0- ]/.test(text) || !URL.canParse(whole, base?.href))
    throw new TransferError('URL using bad/illegal format or missing URL');
  return new URL(whole, base);
}

async function readAll(stream: Readable, mostBytes: number): Promise<string> {
  let bytes = '';
  for await (const chunk of stream) {
    bytes += (chunk as Buffer).toString('latin1');
    if (bytes.length > mostBytes) throw new TooLarge();
  }
  return bytes;
}

async function decoded(response: IncomingMessage): Promise<Readable> {
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? '';
  if (!['gzip', 'deflate', 'br'].includes(encoding)) return response;
  const zlib = await import('node:zlib');
  // Reading the decoder reports any failure of either stream.
  return pipeline(response, encoding === 'br' ? zlib.createBrotliDecompress() : zlib.createUnzip(), () => {});
}

async function send(url: URL, options: CurlOptions, signal: AbortSignal): Promise<IncomingMessage> {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') throw new TransferError('Unsupported protocol');
  const { request } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const outgoing = request(url, { method: options.method, signal, agent: false, maxHeaderSize: MOST_HEADER_BYTES });
  const usual = Object.entries({
    'User-Agent': options.userAgent,
    Accept: '*/*',
    'Accept-Encoding': 'deflate, gzip, br',
  });
  for (const [name] of options.headers) outgoing.removeHeader(name);
  for (const [name, value] of usual) if (!hasHeader(options.headers, name)) outgoing.setHeader(name, value);
  for (const [name, value] of options.headers) outgoing.appendHeader(name, value);
  if (options.body !== undefined) outgoing.setHeader('Content-Length', options.body.length);
  // Failures after the response has begun show when its body is read.
  outgoing.on('error', () => {}).end(Buffer.from(options.body ?? '', 'latin1'));
  return (await once(outgoing, 'response'))[0];
}

function headOf({ httpVersion, statusCode, statusMessage, rawHeaders }: IncomingMessage): string {
  const lines = rawHeaders.map((text, position) => text + (position % 2 === 0 ? ': ' : '\r\n'));
  return `HTTP/${httpVersion} ${statusCode} ${statusMessage}\r\n${lines.join('')}\r\n`;
}

/** A POST that has moved becomes a GET, and credentials stay with the origin that they were meant for. */
function redirected(options: CurlOptions, status: number, staysAtOrigin: boolean): CurlOptions {
  if (options.redirects === 0) throw new TransferError('Number of redirects hit maximum amount');
  const becomesGet = options.method === 'POST' && status <= 303;
  const isDropped = (name: string) =>
    (!staysAtOrigin && /^(authorization|cookie|host)$/i.test(name)) ||
    (becomesGet && /^content-(type|length)$/i.test(name));
  const headers = options.headers.filter(([name]) => !isDropped(name));
  return {
    ...options,
    headers,
    redirects: options.redirects - 1,
    ...(becomesGet && { method: 'GET', body: undefined }),
  };
}

async function fetchHttp(first: URL, given: CurlOptions, signal: AbortSignal): Promise<Response> {
  let [url, options, heads] = [first, given, ''];
  for (;;) {
    const response = await send(url, options, signal);
    const { statusCode: status = 0, headers, rawHeaders } = response;
    heads += headOf(response);
    if (given.redirects === 0 || status < 300 || status >= 400 || headers.location === undefined) {
      const hasBody = options.method !== 'HEAD' && status !== 204 && status !== 304;
      const body = await readAll(hasBody ? await decoded(response) : response, options.mostBytes);
      return { status, headers: rawHeaders, heads, body, url };
    }
    response.destroy();
    const next = parseUrl(headers.location, url);
    options = redirected(options, status, next.origin === url.origin);
    url = next;
  }
}

/** RFC 2229: `/d:word:database` defines, `/m:word:database:strategy` matches, and anything else is a command. */
function dictCommand(path: string): string {
  const text = path
    .slice(1)
    .replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  if (/[\0-\x1f]/.test(text)) throw new TransferError('URL using bad/illegal format or missing URL');
  const [verb, word, database, strategy] = text.split(':');
  const quoted = (word || 'default').replace(/[ '"\\]/g, '\\$&');
  if (word !== undefined && /^(d|define|lookup)$/i.test(verb)) return `DEFINE ${database || '!'} ${quoted}`;
  if (word !== undefined && /^(m|match|find)$/i.test(verb))
    return `MATCH ${database || '!'} ${strategy || '.'} ${quoted}`;
  return text.replaceAll(':', ' ');
}

async function fetchDict(url: URL, options: CurlOptions, signal: AbortSignal): Promise<Response> {
  const command = dictCommand(url.pathname);
  const socket = connect({ host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || DICT_PORT), signal });
  socket.write(`CLIENT ${options.userAgent}\r\n${command}\r\nQUIT\r\n`, 'latin1');
  return { status: 0, headers: [], heads: '', body: await readAll(socket, options.mostBytes), url };
}

export async function transfer(address: string, options: CurlOptions, signal: AbortSignal): Promise<Response> {
  const url = parseUrl(address);
  return (url.protocol === 'dict:' ? fetchDict : fetchHttp)(url, options, signal);
}
