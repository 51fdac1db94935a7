import { textOf } from '../../../host/text/world-text.ts';
import { waitFor } from '../../tasks/wait-for.ts';
import {
  E_INVARG,
  E_QUOTA,
  EMPTY_MAP,
  fromByteString,
  List,
  listOf,
  type MooMap,
  mapGet,
  mapOf,
  mapSet,
  toArray,
  toBinary,
  type Value,
} from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { builtin } from '../declare.ts';
import { requireOutbound } from '../encodings.ts';
import { errorMap } from '../error-map.ts';
import { parseJson } from '../json/parse.ts';
import { type CurlOptions, readOptions } from './options.ts';
import { type Response, TooLarge, TransferError, transfer } from './transfer.ts';

/** libcurl's words, by Node's code for the failure. */
const FAILURES: [code: RegExp, message: string][] = [
  [/^(ENOTFOUND|EAI_)/, "Couldn't resolve host name"],
  [/^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL)/, "Couldn't connect to server"],
  [/CERT|SIGNATURE/, 'SSL peer certificate or SSH remote key was not OK'],
  [/^(EPROTO|ERR_SSL|ERR_TLS)/, 'SSL connect error'],
  [/^HPE_/, 'Weird server reply'],
  [/^(Z_|ERR__ERROR)/, 'Unrecognized or bad HTTP Content or Transfer-Encoding'],
];

function failure(thrown: unknown, timedOut: boolean): MooMap {
  if (thrown instanceof TooLarge) return errorMap(E_QUOTA, 'Response exceeded the maximum allowed size');
  if (thrown instanceof TransferError) return errorMap(E_INVARG, thrown.message);
  const known = FAILURES.find(([code]) => code.test(`${(thrown as NodeJS.ErrnoException).code}`));
  return errorMap(
    E_INVARG,
    timedOut ? 'Timeout was reached' : (known?.[1] ?? 'Failure when receiving data from the peer'),
  );
}

/** A header that is repeated gives a list. */
function headerMap(fields: readonly string[]): MooMap {
  let map = EMPTY_MAP;
  for (let i = 0; i < fields.length; i += 2) {
    const [name, value] = [toBinary(fields[i]), toBinary(fields[i + 1])];
    const earlier = mapGet(map, name);
    map = mapSet(
      map,
      name,
      earlier === undefined ? value : listOf([...(earlier instanceof List ? toArray(earlier) : [earlier]), value]),
    );
  }
  return map;
}

function resultOf(world: World, { status, headers, heads, body: bytes, url }: Response, options: CurlOptions): Value {
  const body = options.parses
    ? parseJson(world, textOf(bytes), { strict: true })
    : toBinary(options.includesHeaders ? heads + bytes : bytes);
  if (body === undefined) return errorMap(E_INVARG, 'Response body is not valid JSON');
  return options.isFull ? mapOf(Object.entries({ status, headers: headerMap(headers), body, url: url.href })) : body;
}

async function fetchValue(world: World, url: string, options: CurlOptions, stop: AbortController): Promise<Value> {
  const timer = setTimeout(() => stop.abort(), Math.min(options.seconds * 1000, 2 ** 31 - 1));
  let response: Response;
  try {
    response = await transfer(fromByteString(url), options, stop.signal);
  } catch (thrown) {
    return failure(thrown, stop.signal.aborted);
  } finally {
    clearTimeout(timer);
  }
  world.enter();
  world.log(`CURL: ${options.method} ${response.body.length} bytes retrieved from: ${url}`);
  return resultOf(world, response, options);
}

export const curlBuiltins = [
  builtin({
    name: 'curl',
    params: ['str url', 'any options?', 'int timeout?'],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    summary:
      'Fetches an `http`, `https` or `dict` URL as a binary string, or gives `["error" -> code, "message" -> text]`. ' +
      'The options are true to include the headers, or a map with any of `method`, `body`, `json`, `headers`, ' +
      '`timeout`, `max_size`, `follow_redirects`, `parse`, `full`, `include_headers` and `user_agent`.',
    run(frame, url, choices, timeout) {
      requireOutbound(frame.world);
      const options = readOptions(frame.world, choices ?? 0, timeout);
      const stop = new AbortController();
      return waitFor(frame, () => fetchValue(frame.world, url, options, stop), { cancel: () => stop.abort() });
    },
  }),
];
