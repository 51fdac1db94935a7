/** `.program`, which sets a verb's code without any help from the database. */

import { AMBIGUOUS_MATCH, FAILED_MATCH, foldCase, NOTHING, Obj, toLiteral } from '../../values/index.ts';
import { findOwnVerb } from '../../world/listings.ts';
import { isWizard, peekProperty } from '../../world/record.ts';
import { type Verb, VerbFlag } from '../../world/verb.ts';
import { programVerb } from '../../world/verbs.ts';
import type { World } from '../../world/world.ts';
import { matchObject } from './match.ts';

const MOST_SOURCE_BYTES = 16 * 1024 * 1024;

function mayProgram(world: World, player: Obj, verb: Verb): boolean {
  if (isWizard(player)) return true;
  return (
    (verb.owner === player || (verb.flags & VerbFlag.WRITE) !== 0) &&
    !world.options.flag('protect_set_verb_code', false)
  );
}

/** The lines typed so far for one verb. */
export class Programming {
  private source = '';

  private constructor(
    private readonly world: World,
    private readonly player: Obj,
    private readonly object: Obj,
    private readonly name: string,
    readonly verb: Verb,
  ) {}

  /** `reference` is `object:verb`. A string says why that cannot be programmed. */
  static begin(world: World, player: Obj, reference: string): Programming | string {
    const [, objectText, name] = /^([^:]*):(.+)$/s.exec(reference) ?? [];
    if (name === undefined) return 'You must specify a verb; use the format object:verb.';
    const named = objectText.startsWith('$')
      ? peekProperty(world.system.record, foldCase(objectText.slice(1)))
      : matchObject(world, player, objectText);
    const object = named instanceof Obj ? named : NOTHING;
    if (object === FAILED_MATCH) return `I don't see "${objectText}" here.`;
    if (object === AMBIGUOUS_MATCH) return `I don't know which "${objectText}" you mean.`;
    if (object.record === null) return `"${objectText}" is not a valid object.`;
    const verb = findOwnVerb(object.record, name);
    if (verb === null) return 'That object does not have that verb definition.';
    return mayProgram(world, player, verb) ? new Programming(world, player, object, name, verb) : 'Permission denied.';
  }

  get greeting(): string {
    return `Now programming ${this.verb.definer.name}:${this.verb.names}.  Use "." to end.`;
  }

  add(line: string): void {
    if (this.source.length <= MOST_SOURCE_BYTES) this.source += `${line}\n`;
  }

  /** Sets the code and gives the compiler's complaints, or one string if it did not get that far. */
  finish(): string[] | string {
    const { world, player, object, name } = this;
    if (object.record === null) return 'That object appears to have disappeared ...';
    const verb = findOwnVerb(object.record, name);
    if (verb === null) return 'That verb appears to have disappeared ...';
    if (!mayProgram(world, player, verb)) return 'Permission denied.';
    if (this.source.length > MOST_SOURCE_BYTES) return ['Line 1:  Program too large'];
    const errors = programVerb(world, verb, [this.source.slice(0, -1)]);
    if (errors.length > 0) return errors;
    world.log(`CODE_CHANGE: ${player.record?.name} (${toLiteral(player)}) set verb #${object.id}:${name} via .PROGRAM`);
    return [];
  }
}
