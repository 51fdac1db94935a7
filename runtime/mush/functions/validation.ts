import { perWorld } from '../../host/per-world.ts';
import { isCommandName } from '../actions/added-commands.ts';
import { isFunctionName } from '../actions/global-functions.ts';
import { group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { isRegisterName } from '../eval/registers.ts';
import { parseCodes } from '../values/ansi-codes.ts';
import { Errors, fail } from '../values/errors.ts';
import { colorByName } from '../values/palette.ts';
import { compileRegex } from '../values/regex.ts';
import { isAttributeName } from '../world/attribute.ts';
import { parseKey } from '../world/lock-keys.ts';
import { STANDARD_LOCKS } from '../world/lock-types.ts';
import { findLock } from '../world/locks.ts';
import { Match, matchOrTell } from '../world/match.ts';
import { isObjectName, isPassword, isPlayerName } from '../world/names.ts';
import { Types } from '../world/object.ts';
import { canExamine } from '../world/permissions.ts';
import { abbreviates, upper } from '../world/text.ts';
import type { World } from '../world/world.ts';
import { define } from './define.ts';
import { objectArgument } from './object-arguments.ts';
import { parseZone } from './time/functions.ts';

type Check = (text: string, frame: Frame, target?: string) => boolean;

/** The categories that `valid()` knows, in lower case. Features add their own. */
export const validCategories = perWorld<World, Map<string, Check>>(() => new Map(CHECKS));

const isKey: Check = (text, { executor }) => parseKey(executor, text) !== undefined;

const CHECKS = new Map(
  Object.entries<Check>({
    name: (text, { world }) => isObjectName(world, text),
    attrname: (text) => isAttributeName(upper(text)),
    flag: (text) => isAttributeName(upper(text)),
    password: isPassword,
    command: (text) => isCommandName(upper(text)),
    function: isFunctionName,
    qreg: isRegisterName,
    colorname: (text) => colorByName(text) !== undefined,
    ansicodes: (text) => parseCodes(text).valid,
    timezone: (text, { world }) => parseZone(world, text) !== undefined,
    boolexp: isKey,
    lockkey: isKey,
    playername(text, { executor, world }, target) {
      const player =
        target === undefined
          ? executor
          : (matchOrTell(executor, target, Match.barePlayer | Match.typeOnly | Match.me, Types.player) ??
            fail(Errors.noMatch));
      return isPlayerName(world, text, player, player);
    },
    attrvalue(text, { world }, name = '') {
      const { limit, choices } = world.standardAttributes.get(upper(name)) ?? {};
      const regex = limit && compileRegex(limit, true);
      if (typeof regex === 'object') return regex.test(text);
      return !choices || choices.split(choices[0]).some((choice) => abbreviates(text, choice));
    },
    locktype(text, frame, target = 'me') {
      const object = objectArgument(frame, target, Errors.noMatch);
      if (!canExamine(frame.executor, object)) fail(Errors.permission);
      if (text === '' || STANDARD_LOCKS.has(upper(text)) || findLock(object, text)) return true;
      return /^user:[^|]*$/i.test(text) && isAttributeName(upper(text.slice('user:'.length)));
    },
  }),
);

export const validation = group('The game', {
  valid: define(
    'category, text[, target]',
    'Whether a text will do as a `name`, `playername`, `attrname`, `password`, `lockkey` or the like.',
    (frame, category, text, target) =>
      validCategories(frame.world).get(category.toLowerCase())?.(text, frame, target) ?? '#-1',
  ),
});
