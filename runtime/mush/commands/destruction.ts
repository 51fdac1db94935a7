import { dependents, spare } from '../actions/destruction.ts';
import { destroyNow, isSpecial } from '../actions/disposal.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { passesLock } from '../world/locks.ts';
import { logWizard } from '../world/logs.ts';
import { matchOrTell } from '../world/match.ts';
import { showObject, systemName } from '../world/names.ts';
import { notify, notifyPlace } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { controls, isGuest, sameOwner } from '../world/permissions.ts';
import type { World } from '../world/world.ts';

function objectionToKilling(who: MushObject, player: MushObject, sure: boolean): string | undefined {
  if (who.type !== 'player') return "Programs don't kill people; people kill people!";
  if (!who.wizard) return 'Sorry, no suicide allowed.';
  if (player.wizard && !who.isGod) return "Even you can't do that!";
  if (player.is('CONNECTED')) return 'How gruesome. You may not destroy players who are connected.';
  return sure ? undefined : 'You must use @nuke to destroy a player.';
}

/** `sure` is for @nuke and /override. */
function objection(who: MushObject, thing: MushObject, sure: boolean): string | undefined {
  if (thing.isGod) return 'Destroying God would be blasphemous.';
  const expendable = thing.is('DESTROY_OK');
  const ends = thing.type === 'exit' ? [thing.location, thing.link] : [];
  const inCharge = [thing, ...ends].some((each) => typeof each === 'object' && controls(who, each));
  if (!inCharge && !(expendable && passesLock(who, thing, 'Destroy'))) return DENIED;
  if (isSpecial(thing)) return 'That is too special to be destroyed.';
  if (thing.is('SAFE') && !expendable) {
    if (who.world.config.really_safe) return 'That object is set SAFE. You must set it !SAFE before destroying it.';
    if (!sure) return 'That object is marked SAFE. Use @nuke to destroy it.';
  }
  if (!sure && !sameOwner(who, thing) && !expendable)
    return 'That object does not belong to you. Use @nuke to destroy it.';
  if (thing.type === 'player') return objectionToKilling(who, thing, sure);
  return !sure && thing.type === 'thing' && thing.wizard
    ? 'That object is set WIZARD. You must use @nuke to destroy it.'
    : undefined;
}

function announceDoom(who: MushObject, thing: MushObject): void {
  const { owner, type, world } = thing;
  const label = showObject(who, thing);
  const own = sameOwner(who, thing);
  if (type === 'room') {
    notifyPlace(thing, 'The room shakes and begins to crumble.', { speaker: thing, spoofed: true });
    notify(
      who,
      own
        ? `You will be rewarded shortly for ${label}.`
        : `The wrecking ball is on its way for ${systemName(owner)}'s ${label} and its exits.`,
    );
    if (!own) notify(owner, `${systemName(who)} has scheduled your room ${showObject(owner, thing)} to be destroyed.`);
  } else if (type === 'player' && world.config.destroy_possessions) {
    notify(
      who,
      `${label} and all their ${world.config.really_safe ? '(non-SAFE) ' : ''}objects are scheduled to be destroyed.`,
    );
  } else {
    const foreign = !own && type !== 'player';
    notify(who, `${foreign ? `${systemName(owner)}'s ` : ''}${label} is scheduled to be destroyed.`);
    if (foreign && !thing.is('DESTROY_OK'))
      notify(owner, `${systemName(who)} has scheduled your ${showObject(owner, thing)} for destruction.`);
  }
}

function doom(who: MushObject, thing: MushObject): void {
  const { world } = who;
  if (thing.is('GOING')) return;
  world.setFlag(thing, 'GOING');
  for (const dependent of dependents(thing)) doom(who, dependent);
  if (world.config.adestroy) world.engine.trigger(thing, 'ADESTROY', who);
}

/** Destroys what was already going at the last purge. */
export function purge(world: World): void {
  for (const object of world.objects) {
    if (!object.is('GOING')) continue;
    if (!object.is('GOING_TWICE')) world.setFlag(object, 'GOING_TWICE');
    else if (isSpecial(object)) spare(world.god, object);
    else destroyNow(object);
  }
}

function destroy({ who, left, name, switches }: Call): Reply {
  if (isGuest(who)) return "I'm sorry, Dave, I'm afraid I can't do that.";
  const thing = matchOrTell(who, left);
  const refusal = thing && objection(who, thing, name === '@NUKE' || switches.has('override'));
  if (!thing || refusal) return refusal;
  if (thing.is('GOING')) {
    destroyNow(thing);
    return 'Destroyed.';
  }
  if (thing.is('SAFE') && !who.world.config.really_safe)
    notify(who, 'Warning: Target is set SAFE, but scheduling for destruction anyway.');
  if (thing.type === 'player') logWizard(who, 'Player scheduled for destruction.', thing);
  announceDoom(who, thing);
  return doom(who, thing);
}

function undestroy({ who, left }: Call): Reply {
  const thing = matchOrTell(who, left);
  if (!thing || !controls(who, thing)) return thing && 'Alas, your efforts of mercy are in vain.';
  if (!spare(who, thing)) return "That can't be undestroyed.";
  if (thing.type === 'player') logWizard(who, 'Player spared from destruction.', thing);
  const { owner } = thing;
  notify(owner, `Your ${showObject(owner, thing)} has been spared from destruction.`);
  if (who !== owner) return `${systemName(owner)}'s ${showObject(who, thing)} has been spared from destruction.`;
}

export const destruction = commandGroup('Building', {
  '@recycle': {
    usage: 'object',
    summary: 'Schedules an object for destruction; a second use destroys it at once.',
    switches: 'override',
    restrict: 'nogagged',
    run: destroy,
  },
  '@destroy': {
    usage: 'object',
    summary: 'Like @recycle, for objects other than players to use.',
    switches: 'override',
    restrict: 'noplayer " Use @recycle instead',
    run: destroy,
  },
  '@nuke': {
    usage: 'object',
    summary: 'Like @recycle/override; needed for players.',
    restrict: 'nogagged',
    run: destroy,
  },
  '@undestroy': {
    usage: 'object',
    summary: 'Calls off a destruction.',
    aliases: ['@unrecycle'],
    restrict: 'nogagged',
    run: undestroy,
  },
  '@purge': {
    usage: '',
    summary: 'Brings forward the periodic removal of doomed objects.',
    run({ who }) {
      if (who.wizard) purge(who.world);
      return who.wizard ? 'Purge complete.' : 'Sorry, you are a mortal.';
    },
  },
});
