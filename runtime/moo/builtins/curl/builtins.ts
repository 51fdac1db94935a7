import type { HttpResponse } from '../../../host/http/client.ts';
import { TooLarge } from '../../../host/http/failures.ts';
import type { Field } from '../../../host/http/message-reader.ts';
import { textOf } from '../../../host/text/world-text.ts';
import { waitFor, withinBudget } from '../../tasks/wait-for.ts';
import {
  append,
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
  toBinary,
  toByteString,
  type Value,
} from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { builtin } from '../declare.ts';
import { requireOutbound } from '../encodings.ts';
import { errorMap } from '../error-map.ts';
import { parseJson } from '../json/parse.ts';
import { type CurlOptions, readOptions } from './options.ts';

/** A header that is repeated gives a list. */
function headerMap(fields: readonly Field[]): MooMap {
  let map = EMPTY_MAP;
  for (const field of fields) {
    const [name, value] = field.map((bytes) => toBinary(bytes));
    const earlier = mapGet(map, name);
    if (earlier === undefined) map = mapSet(map, name, value);
    else map = mapSet(map, name, earlier instanceof List ? append(earlier, value) : listOf([earlier, value]));
  }
  return map;
}

function resultOf(
  world: World,
  { status, headers, heads, body: bytes, url }: HttpResponse,
  options: CurlOptions,
): Value {
  const body = options.parses
    ? parseJson(world, textOf(bytes), { strict: true })
    : toBinary(options.includesHeaders ? heads + bytes : bytes);
  if (body === undefined) return errorMap(E_INVARG, 'Response body is not valid JSON');
  return options.isFull ? mapOf(Object.entries({ status, headers: headerMap(headers), body, url: url.href })) : body;
}

async function fetchValue(world: World, url: string, options: CurlOptions, stop: AbortController): Promise<Value> {
  const { transfer } = await import('../../../host/http/client.ts');
  let response: HttpResponse;
  try {
    response = await transfer(url, options, stop.signal);
  } catch (thrown) {
    return errorMap(thrown instanceof TooLarge ? E_QUOTA : E_INVARG, (thrown as Error).message);
  }
  world.enter();
  world.log(`CURL: ${options.method} ${response.body.length} bytes retrieved from: ${toByteString(url)}`);
  return withinBudget(world, () => resultOf(world, response, options));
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
      return waitFor(frame, () => fetchValue(frame.world, fromByteString(url), options, stop), {
        cancel: () => stop.abort(),
      });
    },
  }),
];
