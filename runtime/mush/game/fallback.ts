/** What a line that is no built-in command can still be. */

import { failLock } from '../world/deeds.ts';
import { isAliasIn, Match } from '../world/match.ts';
import { speechPlace } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { matchExit } from './exits.ts';
import type { Game } from './game.ts';
import type { Task } from './queue/task.ts';
import { entryFor, findTriggered, passesUseLocks } from './triggers.ts';

/** The objects whose $-commands a zone provides. */
export const zoneObjects = (zone: MushObject | undefined): readonly MushObject[] =>
  !zone ? [] : zone.type === 'room' ? zone.contents : [zone];

const MOST_REFUSALS = 50;

/** One line's search for $-commands. */
export class Offer {
  /** Objects that had a match but whose locks the executor failed. */
  readonly refusers: MushObject[] = [];
  isTaken = false;

  constructor(
    private readonly game: Game,
    private readonly task: Task,
    private readonly line: string,
    private readonly atOnce = task.session !== undefined,
  ) {}

  /** Runs the matching $-commands of all of `things`, and says whether any has been run so far. */
  to(things: readonly MushObject[]): boolean {
    const { task } = this;
    const who = task.frame.executor;

    for (let at = 0; at < things.length; at++) {
      const thing = things[at];
      if (!thing.takesCommands) continue;
      const found = findTriggered(thing, '$', this.line);
      if (found.length === 0) continue;
      if (!passesUseLocks(who, thing, '$')) {
        if (this.refusers.length < MOST_REFUSALS) this.refusers.push(thing);
        continue;
      }
      this.isTaken = true;
      for (const triggered of found) {
        const entry = entryFor(thing, who, triggered);
        if (this.atOnce) task.inline([entry]);
        else this.game.queue.add(entry);
      }
    }
    return this.isTaken;
  }
}

function answersTo(thing: MushObject, attribute: string, line: string): boolean {
  const aliases = thing.attributes.get(attribute);
  return aliases !== undefined && isAliasIn(aliases.value, line);
}

const leadsOut = (who: MushObject, line: string, also: number): boolean =>
  typeof matchExit(who, line, also) === 'object';

/**
 * Tries enter and leave aliases, $-commands nearby, zones and the master room, in that order. Gives the
 * built-in command that the line turns out to mean, if any: ENTER, LEAVE, GOTO or HUH_COMMAND.
 */
export function fallBack(game: Game, task: Task, line: string): [name: string, source: string] | undefined {
  const who = task.frame.executor;
  const here = speechPlace(who);
  const huh: [string, string] = ['HUH_COMMAND', line];
  if (!here || who.owner.is('GAGGED')) return huh;

  const entered = who.isMobile ? here.contents.find((thing) => answersTo(thing, 'EALIAS', line)) : undefined;
  if (entered) return ['ENTER', String(entered)];
  if (who.isMobile && here.type !== 'room' && answersTo(here, 'LALIAS', line)) return ['LEAVE', ''];

  const offer = new Offer(game, task, line);
  const carried = who.contents;
  offer.to(here.contents);
  if (here !== who) {
    offer.to([here]);
    offer.to(carried);
  }
  if (offer.isTaken) return undefined;

  if (here.zone?.type === 'room' && leadsOut(who, line, Match.zoneExits)) return ['GOTO', line];
  if ((here.zone && offer.to(zoneObjects(here.zone))) || (who.zone !== here.zone && offer.to(zoneObjects(who.zone))))
    return undefined;
  const master = who.world.object(who.world.config.master_room);
  if (master && master !== here) {
    if (master.exits.length > 0 && leadsOut(who, line, Match.globalExits)) return ['GOTO', line];
    if (offer.to(master.contents)) return undefined;
  }
  return offer.refusers.filter((thing) => failLock(who, thing, 'Command')).length > 0 ? undefined : huh;
}
