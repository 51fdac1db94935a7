/** @sitelock: the sites that may connect, and the names that players may take. */

import { existsSync } from 'node:fs';
import { readText } from '../../host/read-text.ts';
import { textOf, worldEncoding } from '../../host/text/world-text.ts';
import { writeAtomically } from '../../host/write-atomically.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import type { Reply } from '../values/reply.ts';
import { filePath } from '../world/config.ts';
import { logWizard } from '../world/logs.ts';
import { systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { namesAHost, needsDns, regexOf, type SiteRule, type SiteRules, siteOptions } from '../world/site-rules.ts';
import { sameText } from '../world/text.ts';

/** Changes the file that an option names, if it names one. The log says when a change will not last. */
function rewrite(who: MushObject, option: 'access_file' | 'names_file', change: (text: string) => string): void {
  const { world } = who;
  if (world.config[option] === '') {
    world.log(`There is no ${option}, so what @sitelock does lasts until the game stops.`);
    return;
  }
  const path = filePath(world, world.config[option]);
  try {
    const text = change(existsSync(path) ? textOf(readText(path).toString('latin1')) : '');
    writeAtomically(path, (write) => write(Buffer.from(text, worldEncoding())));
  } catch (error) {
    world.log(`The ${option} was not changed: ${(error as Error).message}`);
    notify(who, `The ${option} could not be written, so this lasts until the game stops.`);
  }
}

function lockName(who: MushObject, text: string): string {
  const { world } = who;
  if (text === '') return ['Any name matching these wildcard patterns is banned:', ...world.forbiddenNames].join('\n');
  const isLocking = text[0] !== '!';
  const name = text.replace(/^!/, '').replace(/\s+/g, ' ');
  const changed = (names: string[]): string[] => [
    ...names.filter((other) => !sameText(other.trim(), name)),
    ...(isLocking ? [name] : []),
  ];
  world.forbiddenNames = changed(world.forbiddenNames);
  rewrite(who, 'names_file', (old) => `${changed(old === '' ? [] : old.trimEnd().split('\n')).join('\n')}\n`);
  logWizard(who, `*** ${isLocking ? 'NAMELOCK' : 'UNLOCKED NAME'} *** ${name}`);
  return isLocking ? `Name ${name} locked.` : 'Name removed.';
}

function listRules(rules: SiteRules): string {
  const describe = (rule: SiteRule): string => {
    const { pattern, player = -2, options, comment } = rule;
    const subject = `SITE: ${pattern.padEnd(20)}  DBREF: ${`#${player}`.padEnd(6)}`;
    return `${String(rules.numberOf(rule)).padStart(3)} ${subject} FLAGS: ${options.join(' ')}\n COMMENT: ${comment}`;
  };
  const managed = rules.managed && [
    '---- @sitelock will add sites immediately below this line ----',
    ...rules.managed.map(describe),
  ];
  return [...rules.fixed.map(describe), ...(managed ?? [])].join('\n') || 'There are no access rules.';
}

function verdict(rules: SiteRules, name: string): string {
  const rule = rules.ruleFor(name);
  if (!rule) return 'No matching access rule';
  const has = (option: string): boolean => rule.options.includes(option);
  const chosen = (texts: Record<string, string>): string[] =>
    Object.entries(texts).flatMap(([option, text]) => (has(option) ? text : []));
  const [welcome = 'All'] = chosen({
    '!connect': 'No one',
    '!admin': 'All but admin',
    '!wizard': 'All but wizards',
    '!god': 'All but God',
  });
  const notes = chosen({
    register: 'Email registration is allowed',
    suspect: 'Players connecting are set SUSPECT',
    deny_silent: 'Denied connections are not logged',
  });
  return [
    `Matched line ${rules.numberOf(rule)}: ${rule.pattern} ${has('regexp') ? '(regexp)' : ''}`,
    `Comment: ${rule.comment || '(null)'}`,
    `Connections allowed by: ${welcome}`,
    `Guest connections are ${has('!guest') ? 'NOT ' : ''}allowed`,
    `Creation is ${has('!create') ? 'NOT ' : ''}allowed`,
    notes.join(''),
  ].join('\n');
}

const lastSitesOf = ({ attributes }: MushObject): string[] =>
  ['LASTIP', 'LASTSITE'].flatMap((name) => attributes.get(name)?.value ?? []);

/** Each of `patterns` may also be a rule's number. */
function unlock(who: MushObject, patterns: readonly string[]): string {
  const { siteRules } = who.world;
  const isMeant = (rule: SiteRule): boolean =>
    patterns.some((text) => sameText(text, rule.pattern) || text === String(siteRules.numberOf(rule)));
  const gone = siteRules.managed?.filter(isMeant) ?? [];
  siteRules.managed = siteRules.managed?.filter((rule) => !gone.includes(rule));
  if (gone.length > 0) rewrite(who, 'access_file', () => String(siteRules));
  return `${gone.length} sitelocks removed.`;
}

/** What is wrong with a new rule, if anything. Its pattern must be one word of the file, and no comment. */
function faultOf(rule: SiteRule): string | undefined {
  if (!/^(?!@sitelock)[^\0- #]+$/i.test(rule.pattern)) return 'What site did you want to lock?';
  const regex = regexOf(rule);
  return typeof regex === 'string' ? `Unable to add sitelock entry: ${regex}` : undefined;
}

function lock({ who, left, rights: [list = '', playerName], switches }: Call, target?: MushObject): string {
  const { siteRules } = who.world;
  const { options, unknown } = siteOptions(
    switches.has('ban') ? 'none' : switches.has('register') ? '!create register' : list || '!create',
  );
  for (const word of unknown) notify(who, `Unknown access option: ${word.replace(/^!/, '')}`);
  if (options.length === 0) return 'No valid options found.';
  const player = playerName ? who.world.player(playerName) : undefined;
  if (playerName && !player) return 'Who do you want to lock?';
  const patterns = target ? lastSitesOf(target) : [left];
  if (patterns.length === 0) return `Unable to sitelock ${target?.name}: No known ip/host to ban.`;
  const rules = patterns.map((pattern) => ({ pattern, player: player?.id, options, comment: '' }));
  const [fault] = rules.flatMap((rule) => faultOf(rule) ?? []);
  if (fault) return fault;
  siteRules.managed = [...rules.toReversed(), ...(siteRules.managed ?? [])];
  rewrite(who, 'access_file', () => String(siteRules));
  for (const rule of who.world.config.use_dns ? [] : rules.filter(namesAHost)) who.world.log(needsDns(rule));
  const whose = player ? ` for ${systemName(player)}(${player})` : '';
  const hasList = list !== '' && !switches.has('ban') && !switches.has('register');
  for (const pattern of patterns)
    logWizard(who, `*** SITELOCK *** ${pattern}${hasList && !target ? `${whose} --> ${list}` : ''}`);
  if (target) return `Sitelocked ${patterns.length} known addresses for ${systemName(target)}`;
  return `Site ${left} ${hasList ? `access options${whose} set to ${list}` : switches.has('ban') ? 'banned' : 'locked'}`;
}

function sitelock(call: Call): Reply {
  const { who, left, switches } = call;
  const { world } = who;
  if (switches.has('name')) return lockName(who, left);
  if (left === '') return listRules(world.siteRules);
  if (switches.has('check')) return verdict(world.siteRules, left);
  const target = switches.has('player') ? world.player(left) : undefined;
  if (switches.has('player') && !target) return "I can't see that here.";
  return switches.has('remove') ? unlock(who, target ? lastSitesOf(target) : [left]) : lock(call, target);
}

export const siteLocks = commandGroup('Running the game', {
  '@sitelock': {
    usage: '[host or address pattern=options[,player]]',
    summary: 'Lists or sets which sites may connect and create; /name bans player names.',
    switches: 'ban check register remove name player',
    right: 'list',
    restrict: 'wizard',
    run: sitelock,
  },
});
