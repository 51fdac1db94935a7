import { countCharacters } from '../../host/text/code-points.ts';
import { accented } from '../values/accents.ts';
import { MarkedBuilder, MarkedText } from '../values/marked-text.ts';
import { colored, hasMarkup } from '../values/markup.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { findAttribute } from './attributes.ts';
import { flagLetters } from './flags.ts';
import type { Link, MushObject, ObjectType } from './object.ts';
import { canExamine, canLinkTo, isDark } from './permissions.ts';
import { splitOnce } from './text.ts';
import type { World } from './world.ts';

export const hilite = (text: string): string => colored('h', text);

/** The name with the accents of its @nameaccent. */
export function accentedName(object: MushObject): string {
  const accents = findAttribute(object, 'NAMEACCENT')?.value;
  return accents?.length === object.name.length ? accented(object.name, accents) : object.name;
}

/** `name` in the colours of the object's @moniker; the last of them carries on to the end. */
export function withMoniker(object: MushObject, name: string): string {
  const moniker = MarkedText.parse(findAttribute(object, 'MONIKER')?.value ?? '');
  if (moniker.runs.length === 0) return name;
  const built = new MarkedBuilder();
  built.addLike(name.slice(0, moniker.length), moniker, 0);
  built.add(name.slice(moniker.length), moniker.spanAt(moniker.length - 1));
  return built.finish().slice();
}

/** `name` with its moniker, if the `monikers` option asks for it in this setting. */
export function styledName(
  object: MushObject,
  setting: 'say' | 'look' | 'unparse' | 'who' | 'chat' | 'movement' | 'system' | 'announcements',
  name = object.name,
): string {
  const wanted = object.world.config.monikers;
  if (wanted === '' || !findAttribute(object, 'MONIKER')) return name;
  const asksFor = (one: string, all: string): boolean => wanted.includes(one) || wanted.includes(all);
  const shows = asksFor(setting, 'everywhere') && (asksFor(object.type, 'alltypes') || object.is('MONIKER'));
  return shows ? withMoniker(object, name) : name;
}

/** The name in mail and in the replies to commands. */
export const systemName = (object: MushObject): string => styledName(object, 'system');

/** The name in pages, whispers and walls. */
export const spokenName = (object: MushObject): string => styledName(object, 'say');

/** The name in messages about moving, and where things change hands. */
export const movingName = (object: MushObject): string => styledName(object, 'movement');

/** The name as `look` shows it: accented, and without an exit's aliases. */
export const lookName = (object: MushObject): string =>
  styledName(object, 'look', object.type === 'exit' ? splitOnce(accentedName(object), ';')[0] : accentedName(object));

/** The name under which an object speaks. */
export function speakerName(speaker: MushObject): string {
  if (speaker.world.config.full_invis && isDark(speaker)) return speaker.type === 'player' ? 'Someone' : 'Something';
  return styledName(speaker, 'say', accentedName(speaker));
}

/** `Name(#12Tn)`, or the bare name if `who` is not entitled to more. `looking` applies what `look` applies: MYOPIC, and no exit aliases. */
export function showObject(who: MushObject, thing: Link, looking = false): string {
  if (typeof thing !== 'object') return thing === undefined ? '*NOTHING*' : thing === 'home' ? '*HOME*' : '*VARIABLE*';
  const styled = looking ? lookName(thing) : styledName(thing, 'unparse');
  const name = who.world.config.ansi_names && !hasMarkup(styled) ? hilite(styled) : styled;
  const open = thing.is('JUMP_OK') || thing.is('CHOWN_OK') || thing.is('DESTROY_OK');
  const detailed = (open || canExamine(who, thing) || canLinkTo(who, thing)) && !(looking && who.owner.is('MYOPIC'));
  return detailed ? `${name}(#${thing.id}${flagLetters(who, thing)})` : name;
}

const LONGEST_NAME = 255;
const NOT_IN_PLAYER_NAMES = /[^\w `$.,'\xc0-\xff\p{L}\p{M}-]|[\xaa\xb5\xba\p{Default_Ignorable_Code_Point}]/u;

/** Whether a thing, a room or an exit (one of its aliases) may be called `name`. */
export function isObjectName(world: World, name: string, type: ObjectType = 'thing'): boolean {
  if (name.length > LONGEST_NAME || /^$|^[\s*#!]|\s$|[\0-\x1f\x7f-\x9f[\]%\\=&|]|^(?:home|here)$/i.test(name))
    return false;
  return (
    !(world.config.only_ascii_in_names && /[^\0-\x7f]/.test(name)) && (type === 'exit' || name.toLowerCase() !== 'me')
  );
}

/** Whether `who` may give `name` to `player`, or to a new player. */
export function isPlayerName(world: World, name: string, who?: MushObject, player?: MushObject): boolean {
  if (
    !isObjectName(world, name) ||
    countCharacters(name) > world.config.player_name_len ||
    NOT_IN_PLAYER_NAMES.test(name)
  )
    return false;
  if (name.includes(' ') && !world.config.player_name_spaces && !who?.wizard) return false;
  const holder = world.player(name);
  if (holder) return holder === player;
  return who?.wizard === true || !world.forbiddenNames.some((pattern) => matchesWildcard(pattern, name));
}

export const isPassword = (password: string): boolean => /^[!-<>-~\xa1-\uffff]+$/.test(password);
