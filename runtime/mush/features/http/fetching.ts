/** `@http`. */
import { setMaxListeners } from 'node:events';
import type { HttpResponse } from '../../../host/http/client.ts';
import type { HttpRequest } from '../../../host/http/exchange.ts';
import { type Field, valuesOf } from '../../../host/http/message-reader.ts';
import { perWorld } from '../../../host/per-world.ts';
import { truncated } from '../../../host/text/code-points.ts';
import { bytesOf } from '../../../host/text/world-text.ts';
import { VERSION } from '../../../host/version.ts';
import type { Registers } from '../../eval/registers.ts';
import type { Call } from '../../game/declare.ts';
import type { Game } from '../../game/game.ts';
import { attributeEntry, attributeScope } from '../../game/queue/entry.ts';
import { DENIED } from '../../game/replies.ts';
import { stripMarkup } from '../../values/markup.ts';
import { text } from '../../values/value.ts';
import { canReadAttribute, findAttribute } from '../../world/attributes.ts';
import { matchOrTell } from '../../world/match.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { controls } from '../../world/permissions.ts';
import { splitOnce, upper } from '../../world/text.ts';
import { fromBody, LONGEST_CHARACTER, toBody } from './bodies.ts';

const MOST_IN_PROGRESS = 100;
const SECONDS = 60;
const MOST_REDIRECTS = 5;
const USUAL_TYPE = 'application/x-www-form-urlencoded';

/** A game's requests. */
class Fetches {
  isAllowed = false;
  inProgress = 0;
  readonly stopping = new AbortController();

  constructor() {
    setMaxListeners(MOST_IN_PROGRESS, this.stopping.signal);
  }
}

export const fetchesOf = perWorld((_game: Game) => new Fetches());

/** What is to run with the response. */
interface Recipient {
  readonly thing: MushObject;
  /** The object may be destroyed, and its number used again, while the request is on its way. */
  readonly objid: string;
  readonly attribute: string;
  readonly enactor: MushObject;
  readonly registers: Registers;
}

function requestOf(method: string, data: string, registers: Registers, longest: number): HttpRequest {
  const register = (name: string) => stripMarkup(text(registers.get(name)));
  const type = register('content-type');
  const body = method === 'GET' || data === '' ? undefined : toBody(data, type);
  const headers: Field[] = [['Accept-Charset', 'iso-8859-1, utf-8, us-ascii']];
  if (method === 'POST' || body !== undefined || (method !== 'GET' && type))
    headers.push(['Content-Type', bytesOf(type || USUAL_TYPE)]);
  const limits = { seconds: SECONDS, redirects: MOST_REDIRECTS, mostBytes: longest * LONGEST_CHARACTER };
  const login = bytesOf(register('userpass')) || undefined;
  return { method, body, headers, login, userAgent: `Stampede/${VERSION}`, takesStart: true, ...limits };
}

function deliver(game: Game, recipient: Recipient, outcome: HttpResponse | Error): void {
  const { thing, enactor, registers } = recipient;
  const { buffer_length: longest } = game.world.config;
  if (game.world.parseObjid(recipient.objid) !== thing) return;
  if (outcome instanceof Error) {
    notify(thing, `Request failed: ${outcome.message}`);
    return;
  }
  const type = valuesOf(outcome.headers, 'content-type').at(-1) ?? '';
  if (outcome.status !== 0) registers.set('status', String(outcome.status));
  if (type !== '') registers.set('content-type', fromBody(type, '', longest));
  const body = fromBody(outcome.body, type, longest + 2);
  if (outcome.isCut || body.length > longest) notify(thing, 'Too much HTTP data received; excess truncated.');
  const attribute = findAttribute(thing, recipient.attribute);
  if (!attribute || !canReadAttribute(thing, thing, attribute)) return;
  const args = body === '' ? [] : [truncated(body, longest)];
  const scope = attributeScope(thing, attribute, { args, registers });
  game.queue.add(attributeEntry(thing, enactor, attribute, scope));
}

async function fetchFor(game: Game, recipient: Recipient, url: string, request: HttpRequest): Promise<void> {
  const fetches = fetchesOf(game);
  fetches.inProgress++;
  const outcome = await import('../../../host/http/client.ts')
    .then(({ transfer }) => transfer(url, request, fetches.stopping.signal))
    .catch((error: Error) => error);
  fetches.inProgress--;
  game.scheduler.defer(() => deliver(game, recipient, outcome));
}

export function fetchUrl({ game, task, who, left, rights, switches }: Call): string | undefined {
  const [url = '', data = ''] = rights.map(stripMarkup);
  const methods = ['post', 'put', 'delete'].filter((method) => switches.has(method));
  const [name, attribute] = splitOnce(left, '/');
  if (!who.wizard && !who.hasPower('CAN_HTTP')) return DENIED;
  if (url === '') return 'What do you want to query?';
  if (methods.length > 1) return "You can't make multiple requests at the same time!";
  if (attribute === undefined) return 'I need to know what attribute to trigger.';
  const thing = matchOrTell(who, name);
  if (!thing) return undefined;
  if (!controls(who, thing)) return DENIED;
  const { isAllowed, inProgress } = fetchesOf(game);
  if (!isAllowed) return 'Outbound network connections are disabled.';
  if (inProgress >= MOST_IN_PROGRESS) return 'Too many HTTP requests are in progress.';
  const { enactor, evaluation } = task.frame;
  const registers = evaluation.registers.copy();
  const request = requestOf(upper(methods[0] ?? 'get'), data, registers, game.world.config.buffer_length);
  void fetchFor(game, { thing, objid: thing.objid, attribute: upper(attribute), enactor, registers }, url, request);
  return undefined;
}
