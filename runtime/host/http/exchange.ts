/** One HTTP/1.1 request and its response, on a connection of their own. */
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { ACCEPTED_ENCODINGS, decoded } from './decoding.ts';
import { Failures, TooLarge, TransferError } from './failures.ts';
import {
  type Body,
  type Field,
  HEADER_NAME,
  isChunked,
  itemsOf,
  lengthOf,
  MessageReader,
  valuesOf,
} from './message-reader.ts';

/** Texts are bytes. */
export interface HttpRequest {
  readonly method: string;
  readonly body?: string;
  /** They replace the usual headers of the same names. */
  readonly headers: readonly Field[];
  readonly userAgent: string;
  readonly seconds: number;
  readonly mostBytes: number;
  /** 0 means that a redirect is the response. */
  readonly redirects: number;
  /** Takes the start of a body that is too long, and therefore asks for no compression. */
  readonly takesStart?: boolean;
  /** `user:password`, sent only if the server asks. */
  readonly login?: string;
}

export interface Head {
  readonly status: number;
  readonly headers: readonly Field[];
}

const STATUS_LINE = /^HTTP\/(?:1\.[01]|2(?:\.0)?|3)\s+([1-9]\d\d)(?!\d)/i;

export const targetOf = (url: URL): string => url.pathname + url.search;

/** Whoever opens it destroys it. */
export async function openSocket(url: URL, usualPort: number, signal: AbortSignal): Promise<Socket> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const place = { host, port: Number(url.port || usualPort) };
  const tls = url.protocol === 'https:' ? await import('node:tls') : undefined;
  signal.throwIfAborted();
  const servername = isIP(host) ? undefined : host;
  const socket = tls ? tls.connect({ ...place, servername, ALPNProtocols: ['http/1.1'] }) : connect(place);
  const abort = () => socket.destroy(signal.reason);
  signal.addEventListener('abort', abort);
  socket.on('close', () => signal.removeEventListener('abort', abort));
  // Later failures show when the socket is read.
  socket.on('error', () => {});
  await once(socket, tls ? 'secureConnect' : 'connect');
  return socket;
}

function requestText(url: URL, { method, body, headers, userAgent, takesStart }: HttpRequest): string {
  const usual: Field[] = Object.entries({
    Host: url.host,
    'User-Agent': userAgent,
    Accept: '*/*',
    ...(!takesStart && { 'Accept-Encoding': ACCEPTED_ENCODINGS }),
    Connection: 'close',
  });
  const length = body?.length ?? (method === 'POST' ? 0 : undefined);
  const fields = [
    ...usual.filter(([name]) => valuesOf(headers, name.toLowerCase()).length === 0),
    // Where the body ends is not for the caller to say, or it could hold a second request.
    ...headers.filter(([name]) => !/^(content-length|transfer-encoding)$/i.test(name)),
    ...(length === undefined ? [] : [['Content-Length', `${length}`]]),
  ];
  if (fields.some(([name, value]) => !HEADER_NAME.test(name) || /[^\t -~\x80-\xff]/.test(value)))
    throw new TransferError('A header holds a character that is not allowed');
  const lines = fields.map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${targetOf(url)} HTTP/1.1\r\n${lines.join('')}\r\n${body ?? ''}`;
}

export class Exchange {
  private readonly reader: MessageReader;

  private constructor(
    private readonly socket: Socket,
    private readonly request: HttpRequest,
  ) {
    this.reader = new MessageReader(socket);
  }

  static async begin(url: URL, request: HttpRequest, signal: AbortSignal): Promise<Exchange> {
    if (url.protocol !== 'http:' && url.protocol !== 'https:') throw new TransferError(Failures.protocol);
    const text = requestText(url, request);
    const socket = await openSocket(url, url.protocol === 'https:' ? 443 : 80, signal);
    socket.write(text, 'latin1');
    return new Exchange(socket, request);
  }

  /** The status lines and headers so far, as they were sent. */
  get heads(): string {
    return this.reader.heads;
  }

  /** Passes over interim responses. A change of protocol is final, and what follows it is its body. */
  async head(): Promise<Head> {
    const { reader } = this;
    for (;;) {
      const start = await reader.peek('HTTP/'.length);
      if (!'HTTP/'.startsWith(start.toUpperCase())) throw new TransferError(Failures.protocol);
      const line = await reader.headLine();
      if (line === undefined) throw new TransferError(Failures.silence);
      const status = Number(STATUS_LINE.exec(line)?.[1]);
      if (Number.isNaN(status)) throw new TransferError(Failures.protocol);
      const headers = await reader.fields();
      if (status >= 200 || status === 101) return { status, headers };
    }
  }

  async body({ status, headers }: Head): Promise<Body> {
    const { method, mostBytes, takesStart } = this.request;
    if (method === 'HEAD' || status === 204 || status === 304) return { bytes: '', isCut: false };
    const transferEncodings = itemsOf(headers, 'transfer-encoding');
    const encodings = [...itemsOf(headers, 'content-encoding'), ...transferEncodings];
    const length = status === 101 || transferEncodings.length > 0 ? undefined : lengthOf(headers);
    // Compression can make a short body longer.
    const mostSent = takesStart || encodings.length === 0 ? mostBytes : 2 * mostBytes + 1024;
    const sent = await (isChunked(headers)
      ? this.reader.chunkedBody(mostSent)
      : this.reader.plainBody(length, mostSent));
    if (takesStart) return sent;
    const bytes = sent.isCut ? undefined : await decoded(sent.bytes, encodings, mostBytes);
    if (bytes === undefined || bytes.length > mostBytes) throw new TooLarge();
    return { bytes, isCut: false };
  }

  close(): void {
    this.socket.destroy();
  }
}
