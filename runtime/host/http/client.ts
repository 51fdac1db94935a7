/** Fetching over HTTP, HTTPS and DICT as libcurl does, for a MOO's `curl()` and a MUSH's `@http`. */
import { answerChallenges, basicAuthorization } from './authorization.ts';
import { fetchDict, percentDecoded } from './dict.ts';
import { Exchange, type Head, type HttpRequest, targetOf } from './exchange.ts';
import { asTransferError, Failures, TransferError } from './failures.ts';
import { valuesOf } from './message-reader.ts';

export interface HttpResponse extends Head {
  /** The status line and headers of every response on the way, as they were sent. */
  readonly heads: string;
  readonly body: string;
  readonly isCut: boolean;
  readonly url: URL;
}

/** As in libcurl. */
const LONGEST_URL = 8_000_000;

function parseUrl(text: string, base?: URL): URL {
  if (text.length > LONGEST_URL) throw new TransferError(Failures.address);
  const whole = base !== undefined || /^[a-z][a-z\d+.-]*:\//i.test(text) ? text : `http://${text}`;
  if (/[\0- ]/.test(text) || !URL.canParse(whole, base?.href)) throw new TransferError(Failures.address);
  return new URL(whole, base);
}

/** Servers put blanks and raw bytes in the places that they redirect to. */
const escapedPlace = (place: string): string =>
  place.replace(/[ \x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** A POST that has moved becomes a GET, and credentials stay with the origin that they were meant for. */
function redirected(request: HttpRequest, status: number, staysAtOrigin: boolean): HttpRequest {
  if (request.redirects === 0) throw new TransferError(Failures.redirects);
  const becomesGet = request.method === 'POST' && status <= 303;
  const isDropped = (name: string) =>
    (!staysAtOrigin && /^(authorization|cookie|host)$/i.test(name)) || (becomesGet && /^content-type$/i.test(name));
  return {
    ...request,
    headers: request.headers.filter(([name]) => !isDropped(name)),
    redirects: request.redirects - 1,
    login: staysAtOrigin ? request.login : undefined,
    ...(becomesGet && { method: 'GET', body: undefined }),
  };
}

/** `answer` is to a challenge. Without one, a login in the URL is offered. */
function authorized(request: HttpRequest, url: URL, answer: string | undefined): HttpRequest {
  const hasLogin = (url.username || url.password) && valuesOf(request.headers, 'authorization').length === 0;
  const value = answer ?? (hasLogin && basicAuthorization(percentDecoded(`${url.username}:${url.password}`)));
  return value ? { ...request, headers: [...request.headers, ['Authorization', value]] } : request;
}

async function fetchHttp(first: URL, given: HttpRequest, signal: AbortSignal): Promise<HttpResponse> {
  let [url, request, heads] = [first, given, ''];
  let answer: string | undefined;
  for (;;) {
    const exchange = await Exchange.begin(url, authorized(request, url, answer), signal);
    try {
      const { status, headers } = await exchange.head();
      heads += exchange.heads;
      const { login, method } = request;
      const challenges = status === 401 && answer === undefined ? valuesOf(headers, 'www-authenticate') : [];
      answer = login === undefined ? undefined : answerChallenges(challenges, login, method, targetOf(url));
      if (answer !== undefined) continue;
      const [place] = valuesOf(headers, 'location');
      if (given.redirects === 0 || status < 300 || status >= 400 || !place) {
        const { bytes, isCut } = await exchange.body({ status, headers });
        return { status, headers, heads, body: bytes, isCut, url };
      }
      const next = parseUrl(escapedPlace(place), url);
      request = redirected(request, status, next.origin === url.origin);
      url = next;
    } finally {
      exchange.close();
    }
  }
}

/** Rejects only with a `TransferError`. `cancelled` ends the transfer early. */
export async function transfer(address: string, request: HttpRequest, cancelled: AbortSignal): Promise<HttpResponse> {
  const stop = new AbortController();
  const giveUp = () => stop.abort(new TransferError(Failures.timeout));
  const timer = setTimeout(giveUp, Math.min(request.seconds * 1000, 2 ** 31 - 1));
  cancelled.addEventListener('abort', giveUp);
  try {
    cancelled.throwIfAborted();
    const url = parseUrl(address);
    if (url.protocol !== 'dict:') return await fetchHttp(url, request, stop.signal);
    const { bytes, isCut } = await fetchDict(url, request, stop.signal);
    return { status: 0, headers: [], heads: '', body: bytes, isCut, url };
  } catch (thrown) {
    throw asTransferError(thrown);
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', giveUp);
  }
}
