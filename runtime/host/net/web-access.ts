/** Which pages may open a WebSocket, and whose address a request bears. */
import type { IncomingMessage } from 'node:http';
import { type BlockList, isIP, isIPv6 } from 'node:net';
import { endpoint } from './transport.ts';

export interface WebAccess {
  /** Origins, such as `https://example.org`, whose pages may connect besides our own. `*` is any. */
  readonly origins: readonly string[];
  /** The proxies whose `X-Forwarded-For` is believed. */
  readonly proxies?: BlockList;
}

const LOOPBACK = /^(?:127\.|::1$)/;

const isProxy = ({ proxies }: WebAccess, address: string): boolean =>
  proxies?.check(address, isIPv6(address) ? 'ipv6' : 'ipv4') ?? false;

const peerOf = ({ socket }: IncomingMessage): string => endpoint(socket.remoteAddress).address;

/** Each proxy adds its own peer at the end. What comes before the last that we trust could be made up. */
export function clientAddress(request: IncomingMessage, access: WebAccess): string {
  const forwarded = String(request.headers['x-forwarded-for'] ?? '').split(',');
  let address = peerOf(request);
  while (isProxy(access, address)) {
    const earlier = endpoint(forwarded.pop()?.trim()).address;
    if (!isIP(earlier)) break;
    address = earlier;
  }
  return address;
}

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** A browser names the page that connects. Other clients name none, and may connect as they could by telnet. */
export function allowsOrigin(request: IncomingMessage, access: WebAccess): boolean {
  const { origin, host } = request.headers;
  if (origin === undefined || access.origins.includes('*') || access.origins.includes(origin)) return true;
  const page = urlOf(origin);
  if (page === undefined || page.host !== urlOf(`${page.protocol}//${host}`)?.host) return false;
  // Any site can point its own name at loopback, and its pages would then pass for ours.
  const isPrivate = LOOPBACK.test(endpoint(request.socket.localAddress).address) && !isProxy(access, peerOf(request));
  return !isPrivate || page.hostname === 'localhost' || isIP(page.hostname.replace(/^\[|\]$/g, '')) !== 0;
}
