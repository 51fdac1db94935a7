/** The DICT protocol of RFC 2229, which both old servers offer beside HTTP. */
import { type HttpRequest, openSocket } from './exchange.ts';
import { Failures, TooLarge, TransferError } from './failures.ts';
import { type Body, MessageReader } from './message-reader.ts';

const DICT_PORT = 2628;

export const percentDecoded = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** `/d:word:database` defines, `/m:word:database:strategy` matches, and anything else is a command. */
function commandOf(path: string): string {
  const text = percentDecoded(path.slice(1));
  if (/[\0-\x1f]/.test(text)) throw new TransferError(Failures.address);
  const [verb, word, database, strategy] = text.split(':');
  const quoted = (word || 'default').replace(/[ '"\\]/g, '\\$&');
  if (word !== undefined && /^(d|define|lookup)$/i.test(verb)) return `DEFINE ${database || '!'} ${quoted}`;
  if (word !== undefined && /^(m|match|find)$/i.test(verb))
    return `MATCH ${database || '!'} ${strategy || '.'} ${quoted}`;
  return text.replaceAll(':', ' ');
}

export async function fetchDict(url: URL, request: HttpRequest, signal: AbortSignal): Promise<Body> {
  const command = commandOf(url.pathname);
  const socket = await openSocket(url, DICT_PORT, signal);
  try {
    socket.write(`CLIENT ${request.userAgent}\r\n${command}\r\nQUIT\r\n`, 'latin1');
    const body = await new MessageReader(socket).plainBody(undefined, request.mostBytes);
    if (body.isCut && !request.takesStart) throw new TooLarge();
    return body;
  } finally {
    socket.destroy();
  }
}
