import { lookAround, lookAtOutside, showContents, type View } from '../actions/sight.ts';
import { commandGroup } from '../game/declare.ts';
import { refuse, single } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { Attr } from '../world/attribute.ts';
import { findAttribute } from '../world/attributes.ts';
import { type Found, Match, match } from '../world/match.ts';
import { coinName, paysNothing } from '../world/money.ts';
import { showObject, styledName, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { canLocate, controls, hearsSpeech, nearby, seesAll, wields } from '../world/permissions.ts';
import { abbreviates } from '../world/text.ts';

const NOT_HERE = "I don't see that here.";
const NOT_THROUGH = "You can't see through that.";

/** Reads `box's item`: the box, and the item's name. Tells `who` when there is no such box. */
export function matchPossessor(who: MushObject, text: string, also = 0): [MushObject, string] | undefined {
  const [, owner, item] = /^([^']*)'s\s*(.*)$/is.exec(text) ?? [];
  const found: Found = owner === undefined ? undefined : match(who, owner, Match.nearThings | Match.english | also);
  const box = single(who, found, NOT_HERE, `I can't tell which ${text}.`);
  return box && [box, item];
}

function lookAt(who: MushObject, thing: MushObject, view: View, near = nearby(who, thing)): void {
  if (thing !== who.location && !near && !wields(who, 'LONG_FINGERS') && !seesAll(who)) {
    if (findAttribute(thing, 'DESCRIBE')?.has(Attr.nearby) ?? !who.world.config.read_remote_desc) {
      notify(who, "You can't see that from here.");
      return;
    }
  }
  if (thing === who.location || thing.type === 'room') lookAround(who, thing, view);
  else {
    lookAtOutside(who, thing, view);
    if (thing.isMobile && !thing.is('OPAQUE') && !view.withoutContents) showContents(who, thing, 'Carrying:');
  }
}

function lookOutside(who: MushObject, here: MushObject, name: string, view: View): Reply {
  const outside = here.location;
  if (!outside || here.is('OPAQUE')) return NOT_THROUGH;
  if (name === '') return lookAround(who, outside);
  const thing = single(
    who,
    match(outside, name, Match.possessions | Match.ownExits | Match.english),
    NOT_HERE,
    "I don't know which one you mean.",
  );
  return thing && lookAt(who, thing, view, true);
}

function lookAtPossession(who: MushObject, name: string, view: View): Reply {
  const [box, item = ''] = matchPossessor(who, name, Match.exits) ?? [];
  if (!box) return undefined;
  const holder = box.type !== 'exit' ? box : box.link === 'home' ? who.home : box.link;
  if (typeof holder !== 'object' || (box.type === 'exit' && box.is('TRANSPARENT') === box.is('CLOUDY')))
    return NOT_THROUGH;
  const thing = single(
    who,
    match(who, item, Match.contents, Types.any, holder),
    NOT_HERE,
    `I can't tell which ${name}.`,
  );
  if (!thing || box.type === 'exit') return thing && lookAtOutside(who, thing, view);
  if (box.is('OPAQUE') && !seesAll(who) && !controls(who, thing) && !controls(who, box))
    return "You can't look at that from here.";
  return lookAt(who, thing, view, nearby(who, box));
}

function score(who: MushObject): string {
  const coins = who.world.config.money_plural;
  if (paysNothing(who)) return `You have unlimited ${coins}.`;
  notify(who, `You have ${who.pennies} ${coinName(who, who.pennies)}.`);
  return who.privileged ? `You may give unlimited ${coins}.` : '';
}

const sweptName = (thing: MushObject): string => styledName(thing, 'look');

function sweepReport(thing: MushObject, connectedOnly: boolean, label = sweptName(thing)): string[] {
  if (connectedOnly) {
    if (thing.is('CONNECTED')) return [`${sweptName(thing)} is listening.`];
    return thing.is('PUPPET') && thing.owner.is('CONNECTED')
      ? [`${sweptName(thing)} [owner: ${sweptName(thing.owner)}] is listening.`]
      : [];
  }
  const hasCommands = thing.attributes
    .sorted()
    .some((attribute) => attribute.trigger?.kind === '$' && !attribute.has(Attr.noCommand));
  return [
    hearsSpeech(thing) || thing.is('MONITOR') ? `${label} [speech].${thing.is('CONNECTED') ? ' (connected)' : ''}` : '',
    hasCommands ? `${label} [commands].` : '',
  ];
}

function sweep(who: MushObject, here: MushObject, only: string | undefined): void {
  const connected = only === 'connected';
  const each = (things: readonly MushObject[]): string[] => things.flatMap((thing) => sweepReport(thing, connected));
  const lines: string[] = [];
  if (only !== 'inventory' && only !== 'exits') {
    const label = `${sweptName(here)} (this room)`;
    lines.push('Listening in ROOM:', ...sweepReport(here, connected, label));
    lines.push(!connected && here.is('AUDIBLE') ? `${label} [broadcasting].` : '', ...each(here.contents));
  }
  if (!connected && only !== 'inventory' && here.type === 'room') {
    const audible = here.exits.filter((exit) => here.is('AUDIBLE') && exit.is('AUDIBLE'));
    lines.push('Listening EXITS:', ...audible.map((exit) => `${exit.name} [broadcasting].`));
  }
  if (only !== 'here' && only !== 'exits') lines.push('Listening in your INVENTORY:', ...each(who.contents));
  for (const line of lines) notify(who, line);
}

export const looking = commandGroup('Looking', {
  look: {
    usage: '[object]',
    summary: 'Describes your surroundings, an object, or something that an object holds.',
    aliases: ['l'],
    switches: 'outside opaque',
    run({ who, left, switches }) {
      const here = who.location;
      const view = { withoutContents: switches.has('opaque') };
      if (!here) return undefined;
      if (switches.has('outside')) return lookOutside(who, here, left, view);
      const found = left === '' ? here : match(who, left);
      if (found === 'ambiguous') return "I can't tell which one you mean.";
      return found ? lookAt(who, found, view) : lookAtPossession(who, left, view);
    },
  },
  inventory: {
    usage: '',
    summary: 'Lists what you carry.',
    aliases: ['i'],
    run({ who }) {
      const names = who.contents.map((thing) => showObject(who, thing, true));
      const format = findAttribute(who, 'INVFORMAT');
      if (format) return who.world.engine.call(who, format, who, [who.contents.join(' '), names.join('|')]);
      for (const line of names.length > 0 ? ['You are carrying:', ...names] : ["You aren't carrying anything."])
        notify(who, line);
      return score(who);
    },
  },
  score: { usage: '', summary: 'Shows your money.', run: ({ who }) => score(who) },
  '@whereis': {
    usage: 'player',
    summary: 'Says where a player is, and tells them that you asked.',
    restrict: 'nogagged',
    run({ who, left }) {
      if (left === '') return 'You must specify a valid player name.';
      const player = who.world.player(left);
      if (!player) return 'That player does not seem to exist.';
      const found = canLocate(who, player);
      notify(
        who,
        found
          ? `${systemName(player)} is at: ${showObject(who, player.location)}.`
          : 'That player wishes to have some privacy.',
      );
      if (!seesAll(who))
        notify(
          player,
          `${systemName(who)} ${found ? 'has just located your position' : 'tried to locate you and failed'}.`,
        );
      return undefined;
    },
  },
  '@sweep': {
    usage: '[connected|here|inventory|exits]',
    summary: 'Lists what is listening nearby.',
    switches: 'connected here inventory exits',
    run({ who, left, switches }) {
      const parts = ['connected', 'here', 'inventory', 'exits'];
      const only = parts.find((part) => switches.has(part)) ?? parts.find((part) => abbreviates(part, left));
      if (left !== '' && !only) return refuse(who, 'Invalid parameter.');
      return who.location && sweep(who, who.location, only);
    },
  },
});
