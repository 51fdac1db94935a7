import { colored } from '../values/markup.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { flagLetters } from './flags.ts';
import type { Link, MushObject, ObjectType } from './object.ts';
import { canExamine, canLinkTo, isDark } from './permissions.ts';
import type { World } from './world.ts';

export const hilite = (text: string): string => colored('h', text);

/** The name under which an object speaks. */
export function speakerName(speaker: MushObject): string {
  if (speaker.world.config.full_invis && isDark(speaker)) return speaker.type === 'player' ? 'Someone' : 'Something';
  return speaker.name;
}

/** `Name(#12Tn)`, or the bare name if `who` is not entitled to more. `looking` applies what `look` applies: MYOPIC, and no exit aliases. */
export function showObject(who: MushObject, thing: Link, looking = false): string {
  if (typeof thing !== 'object') return thing === undefined ? '*NOTHING*' : thing === 'home' ? '*HOME*' : '*VARIABLE*';
  const plain = looking ? thing.shortName : thing.name;
  const name = who.world.config.ansi_names ? hilite(plain) : plain;
  const open = thing.is('JUMP_OK') || thing.is('CHOWN_OK') || thing.is('DESTROY_OK');
  const detailed = (open || canExamine(who, thing) || canLinkTo(who, thing)) && !(looking && who.owner.is('MYOPIC'));
  return detailed ? `${name}(${thing}${flagLetters(who, thing)})` : name;
}

const LONGEST_NAME = 255;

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
  if (!isObjectName(world, name) || name.length > world.config.player_name_len || /[^\w `$.,'\xc0-\xff-]/.test(name))
    return false;
  if (name.includes(' ') && !world.config.player_name_spaces && !who?.wizard) return false;
  const holder = world.player(name);
  if (holder) return holder === player;
  return who?.wizard === true || !world.forbiddenNames.some((pattern) => matchesWildcard(pattern, name));
}

export const isPassword = (password: string): boolean => /^[!-<>-~\xa1-\xff]+$/.test(password);
