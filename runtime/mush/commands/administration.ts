/** Saving and stopping the game. */

import { VERSION } from '../../host/version.ts';
import { checkDatabase } from '../actions/consistency.ts';
import { flagListing } from '../actions/flag-listing.ts';
import { listNames } from '../actions/listings.ts';
import { saveGame } from '../actions/saving.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { showTime } from '../values/calendar.ts';
import type { Reply } from '../values/reply.ts';
import { STANDARD_LOCKS } from '../world/lock-types.ts';
import { logWizard } from '../world/logs.ts';
import { broadcast, notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { wields } from '../world/permissions.ts';
import { abbreviates, now, upper } from '../world/text.ts';

function motd({ who, name, left, switches }: Call): string {
  const { motd: messages } = who.world;
  const listing = name === '@LISTMOTD' || switches.has('list');
  if (listing || (left === '' && !switches.has('clear'))) return motdListing(who, listing);
  const named = (['wizard', 'down', 'full'] as const).find((each) => switches.has(each));
  const which = named ?? (name === '@WIZMOTD' ? 'wizard' : name === '@REJECTMOTD' ? 'down' : 'connect');
  if (!(which === 'connect' ? wields(who, 'ANNOUNCE') : who.privileged))
    return 'You may get 15 minutes of fame and glory in life, but not right now.';
  messages[which] = switches.has('clear') ? '' : left;
  return `${which === 'connect' ? 'Motd' : `${upper(which[0])}${which.slice(1)} motd`} ${switches.has('clear') ? 'cleared' : 'set'}.`;
}

function motdListing({ world: { motd: messages }, privileged }: MushObject, all: boolean): string {
  const others = `\nWiz MOTD: ${messages.wizard}\nDown MOTD: ${messages.down}\nFull MOTD: ${messages.full}`;
  return `MOTD: ${messages.connect}${all && privileged ? others : ''}`;
}

function list({ game, who, left, switches }: Call): string {
  const origin = ['local', 'builtin'].find((each) => switches.has(each));
  const topics = ['commands', 'functions', 'motd', 'attribs', 'flags', 'powers', 'locks'] as const;
  const switched = topics.find((each) => switches.has(each));
  const topic = switched ?? topics.find((each) => abbreviates(left, each));
  if (!topic || topic === 'motd') return topic ? motdListing(who, true) : "I don't understand what you want to @list.";
  const pattern = switched ? left : '';
  const text = {
    commands: () => listNames(game, 'commands', origin).join(' '),
    functions: () => listNames(game, 'functions', origin).join(' '),
    attribs: () =>
      who.world.standardAttributes
        .all()
        .map(({ name }) => name)
        .join(' '),
    flags: () => flagListing(who, 'flags', pattern),
    powers: () => flagListing(who, 'powers', pattern),
    locks: () =>
      [...STANDARD_LOCKS.keys()]
        .sort()
        .filter((name) => name.startsWith(upper(pattern)))
        .join(' '),
  }[topic]();
  return `${upper(topic[0])}${topic.slice(1)}: ${switches.has('lowercase') ? text.toLowerCase() : text}`;
}

function shutDown({ game, task, who, switches }: Call): Reply {
  const { keeper } = game;
  if (switches.has('reboot')) {
    if (!keeper.reboot) return 'A game that is not being served cannot be rebooted.';
    task.broken = true;
    return keeper.reboot(who);
  }
  if (switches.has('panic') && !who.isGod) return 'It takes a God to make me panic.';
  const stop = switches.has('panic') ? keeper.panic : keeper.shutdown;
  if (!stop) return 'This game cannot be shut down from inside.';
  broadcast(who.world, `GAME: Shutdown by ${who.name}`);
  who.world.log(`Shutdown by ${who.name}(${who})`);
  game.scheduler.defer(stop);
}

export const administration = commandGroup('Running the game', {
  '@dump': {
    usage: '',
    summary: 'Saves the database. With any switch, play stops until that is done.',
    switches: 'paranoid debug nofork',
    restrict: 'wizard',
    run({ game, who, switches }) {
      if (!game.keeper.save) return 'This game was started without a file to save to.';
      notify(who, 'Dumping...');
      who.world.log(`** DUMP ** done by ${who.name}(${who}) at ${showTime(now())}`, 'check');
      saveGame(game, who.world.config.forking_dump && switches.size === 0, () => notify(who, 'Dump complete.'));
    },
  },
  '@shutdown': {
    usage: '',
    summary: 'Saves the database and stops the game; /reboot starts it afresh with everyone still connected.',
    switches: 'panic paranoid reboot',
    restrict: 'wizard',
    run: shutDown,
  },
  '@dbck': {
    usage: '',
    summary: 'Tells builders of their unreachable rooms and unlocked zones, as is done every `dbck_interval`.',
    restrict: 'wizard',
    run({ who }) {
      notify(who, 'GAME: Performing database consistency check.');
      logWizard(who, 'DBCK done.');
      checkDatabase(who.world);
      return 'GAME: Database consistency check complete.';
    },
  },
  '@readcache': {
    usage: '',
    summary: 'Does nothing, since text files are read again whenever they change.',
    restrict: 'wizard',
    run: () => 'Text files are read again whenever they change.',
  },
  '@motd': {
    usage: '[text]',
    summary: 'Shows or sets a message for those who connect.',
    switches: 'connect list wizard down full clear',
    restrict: 'nogagged',
    run: motd,
  },
  '@listmotd': { usage: '', summary: 'Shows the messages of the day.', run: motd },
  '@wizmotd': { usage: 'text', summary: 'The same as @motd/wizard.', switches: 'clear', restrict: 'wizard', run: motd },
  '@rejectmotd': {
    usage: 'text',
    summary: 'The same as @motd/down.',
    switches: 'clear',
    restrict: 'wizard',
    run: motd,
  },
  '@list': {
    usage: 'commands|functions|attribs|flags|powers|locks|motd',
    summary: "Lists one of the game's tables.",
    switches: 'lowercase motd locks flags functions powers commands attribs all builtin local',
    run: list,
  },
  '@version': {
    usage: '',
    summary: 'Names the game and the server.',
    run: ({ who: { world } }) =>
      `You are connected to ${world.config.mud_name}\nLast restarted: ${showTime(world.timeline.rebootedAt)}\nStampede version ${VERSION}, compatible with PennMUSH 1.8.8`,
  },
});
