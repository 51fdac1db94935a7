import { renameSync, writeFileSync } from 'node:fs';
import { type Call, commandGroup } from '../game/declare.ts';
import { showTime } from '../values/calendar.ts';
import { filePath } from '../world/config.ts';
import type { MushObject } from '../world/object.ts';
import { type SiteRule, siteOptions } from '../world/site-rules.ts';
import { now, sameText } from '../world/text.ts';

/** Writes the file that an option names, if it names one, and adds to `reply` if the change will not last. */
function saved({ world }: MushObject, option: 'access_file' | 'names_file', text: string, reply: string): string {
  if (world.config[option] === '') return `${reply}\nThere is no ${option}, so this lasts until the game stops.`;
  const path = filePath(world, world.config[option]);
  try {
    writeFileSync(`${path}.new`, text, 'latin1');
    renameSync(`${path}.new`, path);
    return reply;
  } catch (error) {
    world.log(`Cannot write ${path}: ${(error as Error).message}`);
    return `${reply}\nThe ${option} could not be written, so this lasts until the game stops.`;
  }
}

function lockName(who: MushObject, text: string): string {
  const { world } = who;
  if (text === '') return ['Any name matching these wildcard patterns is banned:', ...world.forbiddenNames].join('\n');
  const name = text.replace(/^!/, '').replace(/\s+/g, ' ');
  world.forbiddenNames = [
    ...world.forbiddenNames.filter((other) => !sameText(other, name)),
    ...(text[0] === '!' ? [] : [name]),
  ];
  return saved(
    who,
    'names_file',
    `${world.forbiddenNames.join('\n')}\n`,
    text[0] === '!' ? 'Name removed.' : `Name ${name} locked.`,
  );
}

function describe({ pattern, player = -2, options, comment }: SiteRule, index: number): string {
  return `${String(index + 1).padStart(3)} SITE: ${pattern.padEnd(20)}  DBREF: ${`#${player}`.padEnd(6)} FLAGS: ${options.join(' ')}\n COMMENT: ${comment}`;
}

function lockSites(
  { who, left, rights: [list = '', playerName], switches }: Call,
  patterns: readonly string[],
): string {
  const { siteRules } = who.world;
  if (switches.has('remove')) {
    const before = siteRules.managed.length;
    siteRules.managed = siteRules.managed.filter(({ pattern }) => !patterns.some((other) => sameText(other, pattern)));
    return saved(who, 'access_file', String(siteRules), `${before - siteRules.managed.length} sitelocks removed.`);
  }
  const options = siteOptions(
    switches.has('ban') ? '!connect !create !guest' : switches.has('register') ? '!create register' : list,
  );
  if (options.length === 0) return 'No valid options found.';
  const player = playerName ? who.world.player(playerName) : undefined;
  if (playerName && !player) return 'Who do you want to lock?';
  const comment = `By ${who.name}(${who}) on ${showTime(now())}`;
  siteRules.managed.unshift(...patterns.map((pattern) => ({ pattern, player: player?.id, options, comment })));
  const outcome = switches.has('ban')
    ? 'banned'
    : switches.has('register')
      ? 'locked'
      : `access options ${player ? `for ${player.name}(${player}) ` : ''}set to ${list}`;
  return saved(who, 'access_file', String(siteRules), `Site ${left} ${outcome}`);
}

export const siteLocks = commandGroup('Running the game', {
  '@sitelock': {
    usage: '[address pattern=options[,player]]',
    summary: 'Lists or sets which addresses may connect and create; /name bans player names.',
    switches: 'ban check register remove name player',
    right: 'list',
    restrict: 'wizard',
    run(call) {
      const { who, left, switches } = call;
      const { siteRules } = who.world;
      if (switches.has('name')) return lockName(who, left);
      if (left === '') return siteRules.all.map(describe).join('\n') || 'There are no access rules.';
      if (switches.has('check')) {
        const rule = siteRules.ruleFor(left);
        return rule ? describe(rule, siteRules.all.indexOf(rule)) : 'No matching access rule';
      }
      const pattern = switches.has('player') ? who.world.player(left)?.attributes.get('LASTIP')?.value : left;
      return pattern && /^[^\s#]+$/.test(pattern) ? lockSites(call, [pattern]) : 'What site did you want to lock?';
    },
  },
});
