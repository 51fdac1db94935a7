/** Running the HTTP handler's softcode for one request, and `@respond`. */
import { type Field, HEADER_NAME, valuesOf } from '../../../host/http/message-reader.ts';
import { perWorld } from '../../../host/per-world.ts';
import { bytesOf } from '../../../host/text/world-text.ts';
import { isRegisterName, Registers } from '../../eval/registers.ts';
import type { Call } from '../../game/declare.ts';
import type { Game } from '../../game/game.ts';
import { render } from '../../values/render.ts';
import { isAttributeName } from '../../world/attribute.ts';
import { eavesdrop, notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { colorStyleOf } from '../../world/session.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { fromBody, toBody } from './bodies.ts';

/** Its texts are bytes. */
export interface Visit {
  readonly address: string;
  readonly method: string;
  readonly path: string;
  readonly headers: readonly Field[];
  readonly body: string;
}

class Response {
  status = 'HTTP/1.1 200 OK';
  type = 'Content-Type: text/plain';
  headers = '';
  body = '';
}

const MOST_RESPONSE_CHARACTERS = 1 << 20;
const LONGEST_STATUS = 39;
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f]/;
const BAD_STATUS = '@respond must be 3 digits, space, then text .';
const NO_RIGHT_SIDE = 'Invalid @respond/type - cannot have arg_right, use {}s';

const underWayIn = perWorld((_game: Game): { response?: Response } => ({}));

export function handlerOf(world: World): MushObject | undefined {
  const handler = world.object(world.config.http_handler);
  return handler?.type === 'player' && !handler.halted ? handler : undefined;
}

/** `%q<headers>` has the names, and `%q<hdr.name>` the values, a line for each. */
function headerRegisters({ config }: World, headers: readonly Field[]): Registers {
  const values = new Map<string, string[]>();
  for (const [given, value] of headers) {
    const name = upper(given).replace(/\W/g, (sign) => (isAttributeName(`A${sign}A`) ? sign : '?'));
    const hasRoom = values.has(name) || values.size < config.max_named_qregs - 1;
    if (hasRoom && isRegisterName(`HDR.${name}`)) values.set(name, [...(values.get(name) ?? []), value]);
  }
  const registers = Registers.from([['HEADERS', fromBody([...values.keys()].join(' '), '', config.buffer_length)]]);
  for (const [name, lines] of values)
    registers.set(`HDR.${name}`, fromBody(lines.join('\n'), '', config.buffer_length));
  return registers;
}

/** Runs the attribute that is named for the method. Whatever the handler is told meanwhile is the response's body. */
export function answerVisit(game: Game, handler: MushObject, visit: Visit): string {
  const { world } = game;
  const { buffer_length: longest } = world.config;
  const response = new Response();
  const path = fromBody(visit.path, '', longest);
  const args = [path, fromBody(visit.body, valuesOf(visit.headers, 'content-type').join(), longest)];
  const scope = { args, registers: headerRegisters(world, visit.headers) };
  const hear = (line: string): void => {
    if (response.body.length > MOST_RESPONSE_CHARACTERS) return;
    response.body += `${render(line, colorStyleOf(handler)).replace(/\r?\n/g, '\r\n')}\r\n`;
  };
  underWayIn(game).response = response;
  try {
    const actions = `@include ${handler}/${visit.method}`;
    eavesdrop(handler, hear, () => game.execute({ executor: handler, enactor: handler, actions, scope, typed: true }));
  } finally {
    underWayIn(game).response = undefined;
  }
  const { status, type, headers } = response;
  const body = toBody(response.body, type);
  const sizes = [visit.body.length, body.length].map(String);
  game.event('HTTP`COMMAND', undefined, visit.address, visit.method, path, status, type, ...sizes);
  const head = `${status}\r\n${type}\r\n${headers}Connection: close\r\nContent-Length: ${body.length}\r\n\r\n`;
  return bytesOf(head) + (visit.method === 'HEAD' ? '' : body);
}

function headerFault(name: string, value: string): string | undefined {
  if (value === '') return 'Invalid format, use @respond/header HeaderName=Value.';
  if (/^content-length$/i.test(name)) return 'You cannot set Content-Length header.';
  return HEADER_NAME.test(name) && !/^transfer-encoding$/i.test(name) ? undefined : 'Invalid HTTP Header name.';
}

function statusFault(status: string, right: string): string | undefined {
  if (!/^\d{3} [a-z\d]/i.test(status)) return BAD_STATUS;
  if (right !== '') return NO_RIGHT_SIDE;
  if (/[^ -~]/.test(status)) return BAD_STATUS;
  return status.length > LONGEST_STATUS ? '@respond status code too long.' : undefined;
}

/** Outside a request, it shows the enactor what it would have set. */
export function respond({ game, task, who, left, right, switches }: Call): string | undefined {
  const [isType, isHeader] = [switches.has('type'), switches.has('header')];
  if (!handlerOf(game.world)) notify(who, 'Invalid http_handler, it should be a player.');
  if (left === '') return 'Invalid use of @respond, please check help @respond.';
  if (UNPRINTABLE.test(left + right)) return 'No nonprintable characters allowed in @respond';
  if (isType && isHeader) return "Invalid @respond - You can't use more than one switch!";
  const fault = isType ? right && NO_RIGHT_SIDE : (isHeader ? headerFault : statusFault)(left, right);
  if (fault) return fault;
  const line = isType ? `Content-Type: ${left}` : isHeader ? `${left}: ${right}` : `HTTP/1.1 ${left}`;
  const { response } = underWayIn(game);
  if (!response) notify(task.frame.enactor, `(HTTP): ${line}`);
  else if (!isHeader) response[isType ? 'type' : 'status'] = line;
  else if (response.headers.length < game.world.config.buffer_length) response.headers += `${line}\r\n`;
  return undefined;
}
