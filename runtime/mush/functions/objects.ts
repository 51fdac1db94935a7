import { chownAttribute, lockAttribute, setAttribute } from '../actions/attributes.ts';
import { chown, chzone, rename, setParent } from '../actions/ownership.ts';
import { type EagerFunction, group, type Result } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { pronoun } from '../eval/substitutions.ts';
import { attributeUfun, callUfun, localized } from '../eval/ufun.ts';
import { showTime } from '../values/calendar.ts';
import { Errors, fail } from '../values/errors.ts';

import { strictInteger } from '../values/numbers.ts';
import { isTrue } from '../values/value.ts';
import { Attr, isAttributeName } from '../world/attribute.ts';
import { canEditAttribute, canReadAttribute, findAttribute, ownAttribute, parentChain } from '../world/attributes.ts';
import { matchOne } from '../world/match.ts';
import { coinName } from '../world/money.ts';
import { accentedName, withMoniker } from '../world/names.ts';
import { dbref, type MushObject } from '../world/object.ts';
import { checkPassword } from '../world/passwords.ts';
import { canExamine, controls, seesAll } from '../world/permissions.ts';
import { abbreviates, splitOnce, upper, words } from '../world/text.ts';
import { define, definePlain } from './define.ts';
import { examinedArgument, findObject, objectArgument, readableAttribute, requireCommand } from './object-arguments.ts';

const TYPES = ['room', 'exit', 'player', 'thing', 'garbage'];

const ofObject = (summary: string, read: (object: MushObject, frame: Frame) => Result): EagerFunction =>
  definePlain('object', summary, (frame, name) => read(objectArgument(frame, name), frame));

const ofPronoun = (summary: string, form: Parameters<typeof pronoun>[1]): EagerFunction =>
  definePlain('object', summary, (frame, name) => pronoun(objectArgument(frame, name, Errors.noMatch), form));

/** Unlike other functions, those that tell a type accept garbage. */
const typeOf = (frame: Frame, name: string): string =>
  ((/^#\d+$/.test(name) && frame.world.parseObjid(name)) || objectArgument(frame, name)).type;

function aliasesOf(object: MushObject): string {
  const inName = object.type === 'exit' ? splitOnce(object.name, ';')[1] : undefined;
  return [inName, object.attributes.get('ALIAS')?.value].filter((part) => part !== undefined).join(';');
}

function insideName(object: MushObject, frame: Frame): string {
  const { executor } = frame;
  if (!controls(executor, object) && !seesAll(executor) && executor.location !== object) return Errors.permission;
  const name = object.type === 'exit' ? object.shortName : accentedName(object);
  const format = findAttribute(object, 'NAMEFORMAT');
  return format
    ? localized(frame, () => callUfun(frame, attributeUfun(object, format), [`${object}`, name], { enactor: executor }))
    : name;
}

function modifiedAt(frame: Frame, name: string): number {
  const object = examinedArgument(frame, name);
  return object.type === 'player' ? fail(Errors.permission) : object.modified;
}

/** `zone()` and `parent()`, which try to make a change before they answer. */
const relative = (field: 'zone' | 'parent', command: string, change: typeof setParent): EagerFunction =>
  definePlain(
    `object[, new ${field}]`,
    `An object's ${field}, after changing it as ${command} does.`,
    (frame, name, next) => {
      if (next !== undefined) change(requireCommand(frame, upper(command), field), name, next);
      return dbref(examinedArgument(frame, name)[field]);
    },
  );

function checkControl(frame: Frame, name: string, path: string): Result {
  const { executor } = frame;
  const [targetName, attribute] = splitOnce(path, '/');
  const object = objectArgument(frame, name, '#-1 ARG1 NOT FOUND');
  const target = objectArgument(frame, targetName, '#-1 ARG2 NOT FOUND');
  if (!controls(executor, object) && !controls(executor, target) && !seesAll(executor)) return Errors.permission;
  if (attribute === undefined) return controls(object, target);
  if (!isAttributeName(upper(attribute))) return '#-1 BAD ATTR NAME';
  return controls(object, target) && canEditAttribute(object, target, upper(attribute));
}

export const objects = group('Objects', {
  name: definePlain('object[, new name]', "An object's name; or renames it.", (frame, name, next) => {
    if (next === undefined) return objectArgument(frame, name).shortName;
    rename(requireCommand(frame, '@NAME'), name, next);
    return '';
  }),
  fullname: ofObject("An object's name, with an exit's aliases.", (object) => {
    const aliases = object.type === 'exit' ? object.attributes.get('ALIAS')?.value : '';
    return aliases ? `${object.name};${aliases}` : object.name;
  }),
  accname: ofObject("An object's name with its @nameaccent.", accentedName),
  iname: ofObject("An object's name as it is seen from inside.", insideName),
  moniker: {
    ...ofObject("An object's name in the colours of its @moniker.", (object) =>
      withMoniker(object, accentedName(object)),
    ),
    aliases: ['cname'],
  },
  alias: define('object[, new alias]', "An object's first alias; or sets its aliases.", (frame, name, next) => {
    const object = objectArgument(frame, name);
    if (next === undefined) return splitOnce(aliasesOf(object), ';')[0];
    setAttribute(requireCommand(frame, 'ATTRIB_SET', 'ALIAS'), object, 'ALIAS', next || undefined, { silent: true });
    return '';
  }),
  fullalias: ofObject("All of an object's aliases.", aliasesOf),
  subj: ofPronoun('He, she, it or they.', 's'),
  obj: ofPronoun('Him, her, it or them.', 'o'),
  poss: ofPronoun('His, her, its or their.', 'p'),
  aposs: ofPronoun('His, hers, its or theirs.', 'a'),
  type: definePlain('object', 'ROOM, EXIT, THING, PLAYER or GARBAGE.', (frame, name) => upper(typeOf(frame, name))),
  hastype: definePlain('object, types', 'Whether an object is of one of some types.', (frame, name, list) => {
    const type = typeOf(frame, name);
    const named = (word: string) => TYPES.find((each) => abbreviates(word.charAt(0), each)) ?? fail('#-1 NO SUCH TYPE');
    return (list.trim() ? words(list) : ['']).some((word) => named(word) === type);
  }),
  owner: definePlain(
    'object/attribute[, new owner[, preserve]]',
    'The owner of an object or attribute; or changes it.',
    (frame, path, next, preserve = '') => {
      const [name, attribute] = splitOnce(path, '/');
      if (next !== undefined) {
        const who = requireCommand(frame, '@CHOWN', 'OWNER');
        return (
          (attribute === undefined
            ? chown(who, name, next, abbreviates(preserve, 'preserve'))
            : chownAttribute(who, path, next)) ?? false
        );
      }
      return dbref(
        (attribute === undefined
          ? objectArgument(frame, name)
          : readableAttribute(frame, findObject(frame, name), attribute)
        )?.owner,
      );
    },
  ),
  atrlock: definePlain(
    'object/attribute[, on or off]',
    'Whether an attribute is locked; or locks or unlocks it.',
    (frame, path, action) => {
      if (action !== undefined) {
        lockAttribute(requireCommand(frame, '@ATRLOCK'), path, action);
        return '';
      }
      const [name, attribute] = splitOnce(path, '/');
      if (!attribute) return '#-1 ARGUMENT MUST BE OBJ/ATTR';
      return readableAttribute(frame, objectArgument(frame, name), attribute, ownAttribute)?.has(Attr.locked) ?? '#-1';
    },
    { aliases: ['attrlock'] },
  ),
  zone: relative('zone', '@chzone', chzone),
  parent: relative('parent', '@parent', setParent),
  lparent: ofObject('An object and its parents, nearest first.', (object, { executor }) => {
    const chain = parentChain(object, executor.world.objects.length);
    return chain.slice(0, chain.findIndex((link) => !canExamine(executor, link)) + 1 || undefined).join(' ');
  }),
  controls: definePlain(
    'object, target/attribute',
    'Whether one object controls another, or may change its attribute.',
    checkControl,
  ),
  visible: definePlain(
    'object, target/attribute',
    'Whether one object can examine another, or read its attribute.',
    (frame, name, path) => {
      const object = objectArgument(frame, name);
      const [targetName, attributeName] = splitOnce(path, '/');
      const target = objectArgument(frame, targetName, '0');
      if (attributeName === undefined) return canExamine(object, target);
      const attribute = findAttribute(target, upper(attributeName));
      return attribute !== undefined && canReadAttribute(object, target, attribute);
    },
  ),
  ctime: definePlain('object[, utc]', 'When an object was made.', (frame, name, utc = '') =>
    showTime(objectArgument(frame, name).created, isTrue(utc)),
  ),
  csecs: ofObject('When an object was made, in seconds since 1970.', ({ created }) => created),
  mtime: definePlain('object[, utc]', 'When an object was last changed.', (frame, name, utc = '') =>
    showTime(modifiedAt(frame, name), isTrue(utc)),
  ),
  msecs: definePlain('object', 'When an object was last changed, in seconds since 1970.', modifiedAt),
  money: definePlain(
    'object or amount',
    "An object's money, or the name of the coin for an amount.",
    ({ executor, world }, name) => {
      const amount = strictInteger(name);
      if (amount !== undefined) return coinName(executor, Math.abs(amount));
      const object = matchOne(executor, name) ?? fail('#-1');
      return object.isGod || object.hasPower('NO_PAY') ? world.config.max_pennies : object.pennies;
    },
  ),
  checkpass: definePlain(
    'player, password',
    "Whether a password is a player's.",
    (frame, name, password) => {
      const player = findObject(frame, name);
      return player?.type === 'player' ? checkPassword(player, password) : '#-1 NO SUCH PLAYER';
    },
    { restrictions: ['wizard'] },
  ),
});
