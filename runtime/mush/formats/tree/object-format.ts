/** What reading and writing an object's file have in common. */

import { worldText } from '../../../host/text/world-text.ts';
import { createGame, evaluateAsGod, type Game } from '../../server/index.ts';
import { attributeFlagNames } from '../../world/attribute.ts';
import { OPTIONS } from '../../world/config.ts';
import { STANDARD_LOCKS } from '../../world/lock-types.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';

/** A file that needs nothing of the latest format is written in the first. */
export const OBJECT_FORMAT = 1;
export const LATEST_OBJECT_FORMAT = 2;

/** `@@ stampede 1 thing #7`. A `.mush` file without it is a script. */
export const HEADER = /^\s*@@ stampede (\d+) (\w+) #(\d{1,9})[ \t\r]*(?:\n|$)/;

/** `@@ .pennies 10`: a comment to PennMUSH, which holds what no command sets. */
export const NOTE = /^@@ \.(\w+)(?: +(.*))?$/s;

/** A file mentions flags only where they differ from these. */
export const usualAttributeFlags = (world: World, name: string): string =>
  attributeFlagNames.names(world.standardAttributes.flagsFor(name));
export const usualLockFlags = (name: string): string => (STANDARD_LOCKS.has(upper(name)) ? 'no_inherit' : '');

let scratch: Game | undefined;

/** The text after `@set object=NAME:` is softcode. It is evaluated in an empty game, where it can change nothing. */
export function evaluateText(source: string): string {
  if (scratch?.world.isUnicode !== worldText.isUnicode) scratch = createGame();
  Object.assign(scratch.world.config, {
    function_side_effects: false,
    buffer_length: OPTIONS.get('buffer_length')?.most,
  });
  return evaluateAsGod(scratch, source);
}
