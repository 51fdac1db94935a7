/** An object's name, owner, zone and parent. */

import { chown, chzone, NONE, rename, setParent, setZone, transferOwnership } from '../actions/ownership.ts';
import { commandGroup } from '../game/declare.ts';
import { refuse } from '../game/replies.ts';
import { hasMarkup } from '../values/markup.ts';
import { Match, match, matchControlled, matchOrTell } from '../world/match.ts';
import { changeQuota } from '../world/money.ts';
import { type MushObject, Types } from '../world/object.ts';

const matchPlayer = (who: MushObject, name: string): MushObject | undefined =>
  matchOrTell(who, name, Match.dbref | Match.player | Match.neighbors | Match.typeOnly, Types.player);

const belongings = (player: MushObject): MushObject[] =>
  player.world.objects.filter((object) => object.owner === player && object.type !== 'garbage');

const BUILDING = { right: 'text', restrict: 'nogagged noguest' } as const;

export const ownership = commandGroup('Building', {
  '@name': {
    ...BUILDING,
    usage: 'object=name',
    summary: 'Renames an object.',
    run: ({ who, left, right }) => rename(who, left, right),
  },
  '@moniker': {
    ...BUILDING,
    usage: 'object[=coloured text]',
    summary: "Gives an object's name colours, which the `monikers` option shows.",
    run({ who, left, right }) {
      const thing = matchControlled(who, left);
      if (!thing) return undefined;
      if (right === '') who.world.removeAttribute(thing, 'MONIKER');
      else if (hasMarkup(right)) who.world.putAttribute(thing, 'MONIKER', right.replace(/\x02[^c][^\x03]*\x03/g, ''));
      else return 'You need to specify a moniker with some ANSI.';
      return right === '' ? 'Moniker cleared.' : 'Moniker set.';
    },
  },
  '@parent': {
    ...BUILDING,
    usage: 'object=parent',
    summary: 'Sets the object that another inherits attributes from.',
    run({ who, left, right }) {
      setParent(who, left, right);
    },
  },
  '@chown': {
    ...BUILDING,
    usage: 'object=player',
    summary: "Changes an object's owner.",
    switches: 'preserve',
    run({ who, left, right, switches }) {
      chown(who, left, right, switches.has('preserve'));
    },
  },
  '@chzone': {
    ...BUILDING,
    usage: 'object=zone',
    summary: "Changes an object's zone.",
    switches: 'preserve',
    run({ who, left, right, switches }) {
      chzone(who, left, right, switches.has('preserve'));
    },
  },
  '@chownall': {
    usage: 'player[=player]',
    summary: "Gives all of a player's objects to another.",
    switches: 'preserve things rooms exits',
    right: 'text',
    restrict: 'wizard',
    run({ who, left, right, switches }) {
      const from = matchPlayer(who, left);
      const to = from && (right === '' ? who.owner : matchPlayer(who, right));
      if (!from || !to) return undefined;
      const named = ['thing', 'room', 'exit'].filter((type) => switches.has(`${type}s`));
      const objects = belongings(from).filter(({ type }) =>
        named.length > 0 ? named.includes(type) : type !== 'player',
      );
      for (const object of objects) transferOwnership(who, object, to, switches.has('preserve'));
      changeQuota(from, objects.length);
      changeQuota(to, -objects.length);
      return `Ownership changed for ${objects.length} objects.`;
    },
  },
  '@chzoneall': {
    usage: 'player=zone',
    summary: 'Puts everything that a player owns in one zone.',
    switches: 'preserve',
    right: 'text',
    run({ who, left, right, switches }) {
      const player = who.wizard ? matchPlayer(who, left) : refuse(who, 'You do not have the power to change reality.');
      if (!player || right === '') return player && 'No zone specified.';
      const zone = NONE.test(right) ? undefined : match(who, right);
      if (zone === 'ambiguous') return "I don't know which one you mean!";
      if (!zone && !NONE.test(right)) return "I can't seem to find that.";
      return `Zone changed for ${belongings(player).filter((object) => setZone(who, object, zone, switches.has('preserve'), false)).length} objects.`;
    },
  },
});
