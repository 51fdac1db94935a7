/** connlog(), connrecord() and addrlog(): who has connected, when and from where. */
import { group } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { define } from '../../functions/define.ts';
import { refuse } from '../../functions/object-arguments.ts';
import { effort } from '../../values/effort.ts';
import { Errors, fail } from '../../values/errors.ts';
import { joinList } from '../../values/lists.ts';
import { exactInteger } from '../../values/text-operations.ts';
import { matchesWildcard } from '../../values/wildcard.ts';
import { seesAll } from '../../world/permissions.ts';
import type { Site } from '../../world/site-rules.ts';
import { now, upper } from '../../world/text.ts';
import type { Feature } from '../feature.ts';
import { recordVisits, visitsOf } from './recorder.ts';
import { type Range, STILL_OPEN, type Visits } from './visits.ts';

const FIELDS = new Map<string, keyof Site>([
  ['IP', 'address'],
  ['HOSTNAME', 'host'],
]);
const GROUPS = new Map<string, Range['players']>([
  ['ALL', [-1, STILL_OPEN]],
  ['LOGGED IN', [0, STILL_OPEN]],
  ['NOT LOGGED IN', [-1, -1]],
]);
/** No connection is open at these times. */
const NEVER = [STILL_OPEN + 1, -1] as const;
/** What reading one record counts for, towards the time limit. */
const STEPS_PER_RECORD = 200;

const enabledVisits = ({ world }: Frame): Visits =>
  world.config.use_connlog ? visitsOf(world) : fail(Errors.disabled);

function playersNamed(frame: Frame, name: string): Range['players'] {
  const player = name === 'me' ? frame.executor : frame.world.player(name);
  const single = player?.type === 'player' ? ([player.id, player.id] as const) : undefined;
  return GROUPS.get(upper(name)) ?? single ?? fail(refuse(frame, "I can't see that here.", '#-1 NOT A PLAYER'));
}

/** Takes the times of `between`, `at`, `before` or `after` from the front of `terms`. */
function takeTimes(word: string, terms: string[]): Range['times'] {
  if (word === 'BETWEEN') {
    if (terms.length < 2) fail('#-1 BETWEEN MISSING RANGE');
    const [from, to] = terms.splice(0, 2).map((text) => exactInteger(text, Errors.integers));
    return to < from || from > now() ? NEVER : [from, to];
  }
  const time = exactInteger(terms.shift() as string);
  if (word === 'BEFORE') return [0, time - 1];
  if (word === 'AT') return time > now() ? NEVER : [time, time];
  return time >= now() ? NEVER : [time, STILL_OPEN];
}

function matching<Found extends Site>(all: Iterable<Found>, patterns: ReadonlyMap<keyof Site, string>): Found[] {
  const found: Found[] = [];
  for (const each of all) {
    if (!effort.spend(STEPS_PER_RECORD)) break;
    if ([...patterns].every(([field, pattern]) => matchesWildcard(pattern, each[field]))) found.push(each);
  }
  return found;
}

function connlog(frame: Frame, whose: string, ...terms: string[]): string | number {
  const visits = enabledVisits(frame);
  const players = playersNamed(frame, whose);
  const isCounting = terms.some((term) => upper(term) === 'COUNT');
  const patterns = new Map<keyof Site, string>();
  let times: Range['times'] | undefined;
  while (terms.length > 1) {
    const word = upper(terms.shift() as string);
    const field = FIELDS.get(word);
    if (field) patterns.set(field, patterns.has(field) ? fail('#-1 DUPLICATE CONSTRAINT') : (terms.shift() as string));
    else if (/^(?:BETWEEN|AT|BEFORE|AFTER)$/.test(word))
      times = times ? fail('#-1 TOO MANY CONSTRAINTS') : takeTimes(word, terms);
    else if (word !== 'COUNT') fail('#-1 INVALID TIME SPEC');
  }
  const found = matching(visits.within({ players, times: times ?? [0, STILL_OPEN] }), patterns);
  return isCounting
    ? found.length
    : joinList(
        found.map(({ player, id }) => `#${player} ${id}`),
        terms[0] ?? '|',
      );
}

function connrecord(frame: Frame, id: string, separator = ' '): string {
  const visit = enabledVisits(frame).get(exactInteger(id)) ?? fail('#-1 NO SUCH RECORD');
  const { player, name, address, host, start, end, reason, secure, webSocket } = visit;
  const times = [start, end === STILL_OPEN ? -1 : end];
  return [`#${player}`, name ?? '-', address, host, ...times, reason ?? '-', Number(secure), Number(webSocket)].join(
    separator,
  );
}

function addrlog(frame: Frame, ...terms: string[]): string | number {
  const visits = enabledVisits(frame);
  if (!seesAll(frame.executor)) return Errors.permission;
  const isCounting = upper(terms[0]) === 'COUNT';
  const [name, pattern, separator = '|'] = terms.slice(isCounting ? 1 : 0);
  if (pattern === undefined) return '#-1 MISSING ARGUMENTS';
  const field = FIELDS.get(upper(name)) ?? fail('#-1 INVALID ARGUMENT');
  const found = matching(visits.sites(), new Map([[field, pattern]]));
  return isCounting
    ? found.length
    : joinList(
        found.map(({ address, host }) => `${address} ${host}`),
        separator,
      );
}

export const connectionLog: Feature = {
  commands: [],
  functions: [
    group('Past connections', {
      connlog: define(
        'player, condition, value[, ...]',
        'The connections of a player, `all`, `logged in` or `not logged in`, by `between`, `at`, `before`, `after`, `ip` or `hostname`; `count` counts them.',
        connlog,
        { restrictions: ['wizard'] },
      ),
      connrecord: define(
        'id[, separator]',
        "A connection's player, name, address, host, start, end and reason, and whether it used TLS and WebSocket.",
        connrecord,
        { restrictions: ['wizard'] },
      ),
      addrlog: define(
        'field, pattern[, text[, text]]',
        'The sites whose `ip` or `hostname` matches; `count` before them counts them, and a separator may follow.',
        addrlog,
      ),
    }),
  ],
  install: ({ world }) => recordVisits(world),
};
