/** The classes and restrictions of @search and `lsearch()`. */
import { evaluate } from '../eval/evaluate.ts';
import type { Frame } from '../eval/frame.ts';
import { outOfTime } from '../game/queue/task.ts';
import { refuse } from '../game/replies.ts';
import { findTriggered } from '../game/triggers.ts';
import { leadingInteger } from '../values/numbers.ts';
import { isTrue } from '../values/value.ts';
import { type FlagKind, testFlags } from '../world/flags.ts';
import { parseKey } from '../world/lock-keys.ts';
import { passesKey, passesLock } from '../world/locks.ts';
import { startsAWord } from '../world/match.ts';
import { charge, coinName } from '../world/money.ts';
import { notify } from '../world/notify.ts';
import type { MushObject, ObjectType } from '../world/object.ts';
import { capture } from '../world/patterns.ts';
import { canExamine, seesAll, wields } from '../world/permissions.ts';
import { abbreviates } from '../world/text.ts';

type Test = (object: MushObject) => boolean;

const TYPE_WORDS = Object.entries<ObjectType>({
  things: 'thing',
  objects: 'thing',
  exits: 'exit',
  rooms: 'room',
  players: 'player',
});
const typeCalled = (word: string): ObjectType | undefined =>
  TYPE_WORDS.find(([plural]) => abbreviates(word, plural))?.[1];

const FLAG_CLASSES: readonly [name: string, kind: FlagKind, byName: boolean, wanted: string][] = [
  ['powers', 'powers', true, 'a list of power names'],
  ['flags', 'flags', false, 'a string of flag characters'],
  ['lflags', 'flags', true, 'a list of flag names'],
];

const NUMBER = /^#?\d/;
const numberIn = (text: string): number => leadingInteger(text.replace(/^#/, ''));

class Query {
  type: ObjectType | undefined = undefined;
  low = 0;
  high = Number.POSITIVE_INFINITY;
  start = 1;
  count = Number.POSITIVE_INFINITY;
  /** By class, so that a later restriction replaces an earlier one. */
  readonly tests = new Map<string, Test>();
  /** Tests that run softcode or patterns, which cost money and come last. */
  readonly costly = new Map<string, Test>();

  constructor(private readonly frame: Frame) {}

  /** Gives a complaint if the pair will not do. */
  restrict(kind: string, text: string): string | undefined {
    if (kind === '' || NUMBER.test(kind)) {
      if (kind !== '') this.low = numberIn(kind);
      if (NUMBER.test(text)) this.high = numberIn(text);
      return undefined;
    }
    switch (kind) {
      case 'none':
        return undefined;
      case 'mindb':
      case 'maxdb':
        this[kind === 'mindb' ? 'low' : 'high'] = numberIn(text);
        return undefined;
      case 'start':
      case 'count':
        this[kind] = leadingInteger(text);
        return this[kind] < 1 ? `Invalid ${kind} index` : undefined;
      case 'type':
        this.type = text.toLowerCase() === 'garbage' ? 'garbage' : typeCalled(text);
        return this.type ? undefined : 'Unknown type.';
      default:
        return this.addTest(kind, text);
    }
  }

  private addTest(kind: string, text: string): string | undefined {
    const { frame, tests, costly } = this;
    const who = frame.executor;
    const evaluatedType = kind[0] === 'e' ? typeCalled(kind.slice(1)) : undefined;
    const flagClass = FLAG_CLASSES.find(([name]) => abbreviates(kind, name));
    if (kind === 'name' || typeCalled(kind)) {
      this.type = typeCalled(kind) ?? this.type;
      tests.set('name', ({ name }) => text === '' || startsAWord(name, text));
    } else if (kind === 'parent' || kind === 'zone') {
      const wanted = who.world.parseObjid(text);
      if (!wanted && text !== '') return `Unknown ${kind}.`;
      tests.set(kind, (object) => object[kind] === wanted);
    } else if (kind === 'elock') {
      const key = parseKey(who, text, 'Search');
      if (!key) return "I don't understand that key.";
      (text.includes('/') ? costly : tests).set(kind, (object) => passesKey(object, key, who));
    } else if (kind === 'eval' || evaluatedType) {
      this.type = evaluatedType ?? this.type;
      if (text !== '')
        costly.set('eval', (object) =>
          isTrue(evaluate(frame.as(who, who, who), text.replaceAll('##', String(object)))),
        );
    } else if (kind === 'command') costly.set(kind, (object) => findTriggered(object, '$', text).length > 0);
    else if (kind === 'listen') {
      costly.set(kind, (object) => {
        const ear = object.attributes.get('LISTEN');
        return (
          (ear && capture(ear.value, text, ear.flags) !== undefined) || findTriggered(object, '^', text, who).length > 0
        );
      });
    } else if (flagClass) {
      const [name, table, byName, wanted] = flagClass;
      if (text === '') return `You must give ${wanted}.`;
      tests.set(name, (object) => testFlags(who, object, text, byName, table)?.every(Boolean) ?? false);
    } else return 'Unknown search class.';
    return undefined;
  }
}

function passesAll(object: MushObject, tests: readonly Test[]): boolean {
  for (const test of tests) if (!test(object)) return false;
  return true;
}

/**
 * The objects of an owner (`all`, `me`, a player, or empty for as many as the executor may see) that fit each class and
 * restriction of `pairs`. Undefined after telling the executor what is wrong.
 */
export function search(frame: Frame, ownerName: string, pairs: readonly string[]): MushObject[] | undefined {
  const who = frame.executor;
  const { world } = who;
  const seesEverything = wields(who, 'SEARCH') || seesAll(who);
  const anyone = /^all$/i.test(ownerName) || (ownerName === '' && seesEverything);
  const owner = anyone ? undefined : /^(?:me)?$/i.test(ownerName) ? who.owner : world.player(ownerName);
  if (!anyone && !owner) return refuse(who, 'Unknown owner.');
  if (pairs.length % 2 === 1) return refuse(who, 'Invalid search class+restriction format.');
  const query = new Query(frame);
  for (let index = 0; index < pairs.length; index += 2) {
    const complaint = query.restrict(pairs[index].toLowerCase(), pairs[index + 1]);
    if (complaint) return refuse(who, complaint);
  }
  const cost = query.costly.size > 0 ? world.config.find_cost : 0;
  if (!charge(who, cost)) return refuse(who, `Searches cost ${cost} ${coinName(who, cost)}.`);
  const trusted = seesEverything || owner === who.owner || (owner?.is('SHARED') && passesLock(who, owner, 'Zone'));
  const tests = [...query.tests.values(), ...query.costly.values()];
  const found: MushObject[] = [];
  for (const object of world.objects.slice(Math.max(0, query.low), Math.max(0, query.high + 1))) {
    if ((query.type ? object.type !== query.type : object.type === 'garbage') || (owner && object.owner !== owner))
      continue;
    if ((trusted || canExamine(who, object)) && passesAll(object, tests)) found.push(object);
    if (query.costly.size > 0 && outOfTime(frame)) {
      notify(who, `CPU usage exceeded during ${object}.`);
      break;
    }
  }
  return found.slice(query.start - 1, query.start - 1 + query.count);
}
