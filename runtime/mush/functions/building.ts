import { setAttribute, wipe } from '../actions/attributes.ts';
import { clone, create, dig, openExit, reserveDbrefs } from '../actions/creation.ts';
import { set } from '../actions/flags.ts';
import { link } from '../actions/linking.ts';
import { createPlayer } from '../actions/players.ts';
import { teleport } from '../actions/teleport.ts';
import { group } from '../eval/declare.ts';
import { fail } from '../values/errors.ts';
import { leadingInteger } from '../values/numbers.ts';
import { isTrue } from '../values/value.ts';
import { Match, matchOne } from '../world/match.ts';
import { dbref, Types } from '../world/object.ts';
import { define, definePlain, GREEDY } from './define.ts';
import { objectArgument, requireCommand, splitPath } from './object-arguments.ts';

export const building = group('Building', {
  set: define(
    'object/attribute, setting',
    'Sets a flag, or with `name:text` an attribute, as @set does.',
    (frame, target, setting) => {
      set(requireCommand(frame, '@SET', 'SET'), target, setting);
      return '';
    },
  ),
  attrib_set: define(
    'object/attribute[, text]',
    'Sets an attribute, or without a text removes it.',
    (frame, path, text) => {
      const who = requireCommand(frame, 'ATTRIB_SET', 'ATTRIB_SET');
      const [name, attribute] = splitPath(path, 'ATTRIB_SET');
      setAttribute(
        who,
        objectArgument(frame, name),
        attribute,
        text === '' && !frame.world.config.empty_attrs ? ' ' : text,
      );
      return '';
    },
    GREEDY,
  ),
  wipe: define('object/pattern', 'Removes attributes as @wipe does.', (frame, path) => {
    wipe(requireCommand(frame, '@WIPE'), path);
    return '';
  }),
  create: define('name[, cost[, dbref]]', 'Makes a thing, and gives its dbref.', (frame, name, cost = '', wanted) =>
    dbref(create(requireCommand(frame, '@CREATE'), name, leadingInteger(cost), wanted)),
  ),
  pcreate: define('name, password[, dbref]', 'Makes a player, and gives its dbref.', (frame, name, password, wanted) =>
    dbref(createPlayer(requireCommand(frame, '@PCREATE'), name, password, wanted)),
  ),
  dig: define(
    'name[, exit in[, exit out[, dbref[, dbref in[, dbref out]]]]]',
    'Makes a room, and gives its dbref.',
    (frame, name, ...details) => dbref(dig(requireCommand(frame, '@DIG'), name, details)),
  ),
  open: define(
    'name[, destination[, source[, dbref]]]',
    'Makes an exit, and gives its dbref.',
    (frame, name, destination, sourceName, wanted) => {
      const who = requireCommand(frame, '@OPEN');
      const source =
        sourceName === undefined
          ? undefined
          : (matchOne(who, sourceName, Match.here | Match.dbref | Match.typeOnly, Types.room) ??
            fail('#-1 INVALID SOURCE ROOM'));
      return dbref(reserveDbrefs(who, wanted) ? openExit(who, name, destination, source) : undefined);
    },
  ),
  clone: define(
    'object[, name[, dbref[, preserve]]]',
    "Copies an object, and gives the copy's dbref.",
    (frame, original, name, wanted, preserve = '') =>
      dbref(clone(requireCommand(frame, '@CLONE'), original, name, preserve.toLowerCase() === 'preserve', wanted)),
  ),
  link: definePlain(
    'object, destination[, preserve]',
    'Links as @link does, and says whether it did; for an exit the answer is always 0.',
    (frame, name, destination, preserve = '') => {
      const who = requireCommand(frame, '@LINK');
      const linked = link(who, name, destination, isTrue(preserve)) ?? false;
      if (frame.world.config.spec_results) return '';
      return linked && matchOne(who, name, Match.everything, Types.exit)?.type !== 'exit';
    },
  ),
  tel: definePlain(
    'object, destination[, silent[, inside]]',
    'Moves an object as @teleport does.',
    (frame, what, where, silent = '', inside = '') => {
      teleport(requireCommand(frame, '@TELEPORT', 'TEL'), what, where, {
        silent: isTrue(silent),
        inside: isTrue(inside),
      });
      return '';
    },
  ),
});
