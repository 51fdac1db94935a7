import { localClock } from '../../host/time-zone.ts';
import { acceptsPemit } from '../actions/emits.ts';
import { commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import { findAttribute } from '../world/attributes.ts';
import { failLock, notifyFrom } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { matchConnected } from '../world/match.ts';
import { spokenName, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { wields } from '../world/permissions.ts';
import { inEnglish, nameList, quoteIfSpaced, sameText, upper } from '../world/text.ts';
import { asPose } from './speech.ts';

const MOST_PAGED = 98;

/** Returns `target`'s @away, @haven or @idle message to the pager. */
function autoReply(who: MushObject, target: MushObject, kind: 'Away' | 'Haven' | 'Idle', otherwise = ''): void {
  const attribute = findAttribute(target, upper(kind));
  const text = attribute && who.world.engine.call(target, attribute, who);
  if (!text) {
    notify(who, attribute ? '' : otherwise);
    return;
  }
  notify(who, `${kind} message from ${systemName(target)}: ${text}`);
  const clock = localClock(new Date());
  const time = `${clock.getUTCHours()}:${String(clock.getUTCMinutes()).padStart(2, '0')}`;
  if (!target.is('HAVEN')) notify(target, `[${time}] ${kind} message sent to ${systemName(who)}.`);
}

/** Whether `target` takes a page from `who`, who is told why not. */
function answers(target: MushObject, who: MushObject, override: boolean): boolean {
  const locked = !override && !passesLock(who, target, 'Page');
  const haven = !override && target.is('HAVEN');
  const away = !target.is('CONNECTED') || (target.is('DARK') && (haven || locked));
  if (away) autoReply(who, target, 'Away', `${systemName(target)} is not connected.`);
  else if (haven || locked)
    autoReply(who, target, 'Haven', `${systemName(target)} is not accepting ${haven ? 'any' : 'your'} pages.`);
  if (locked && (away || !haven)) failLock(who, target, 'Page');
  return !(away || haven || locked);
}

function findRecipients(who: MushObject, names: readonly string[], override: boolean): MushObject[] {
  const missed: string[] = [];
  const found = names.flatMap((name) => {
    const target = who.world.player(name) ?? matchConnected(who.world, name);
    if (typeof target !== 'object')
      notify(who, `${target ? "I'm not sure who you want" : "I can't find who you're trying"} to page with: ${name}`);
    else if (answers(target, who, override)) return [target];
    missed.push(quoteIfSpaced(typeof target === 'object' ? systemName(target) : name));
    return [];
  });
  if (missed.length > 0) notify(who, `Unable to page: ${missed.join(' ')}`);
  return found;
}

function page(who: MushObject, recipients: readonly MushObject[], text: string): void {
  const { world } = who;
  if (who.is('HAVEN')) notify(who, 'You are set HAVEN and cannot receive pages.');
  world.putAttribute(who, 'LASTPAGED', recipients.map(({ objid }) => objid).join(' '));
  const audience = inEnglish(recipients.map(spokenName));
  const several = recipients.length > 1;
  const alias = who.attributes.get('ALIAS')?.value.split(';', 1)[0] ?? '';
  const sender =
    world.config.page_aliases && alias && !sameText(alias, who.name)
      ? `${spokenName(who)} (${alias})`
      : spokenName(who);
  const posed = asPose(text);
  const args = [
    posed === undefined ? text : text.slice(1),
    posed === undefined ? '"' : text[0],
    alias,
    recipients.join(' '),
  ];
  const show = (reader: MushObject, format: string, line: string, tag = ''): void => {
    const attribute = findAttribute(reader, format);
    notifyFrom(who, reader, (attribute && world.engine.call(reader, attribute, who, [...args, line])) || tag + line);
  };
  show(
    who,
    'OUTPAGEFORMAT',
    posed === undefined
      ? `You paged ${audience} with '${text}'`
      : `Long distance to ${audience}: ${spokenName(who)}${posed}`,
  );
  const line =
    posed === undefined
      ? `${sender} pages${several ? ` ${audience}` : ''}: ${text}`
      : `From afar${several ? ` (to ${audience})` : ''}, ${sender}${posed}`;
  for (const target of recipients) {
    show(target, 'PAGEFORMAT', line, who.type !== 'player' && target.is('NOSPOOF') ? `[${who}] ` : '');
    autoReply(who, target, 'Idle');
    if (!acceptsPemit(who, target)) notify(who, `You paged ${systemName(target)}, but they are unable to page you.`);
  }
}

function pagePort(who: MushObject, port: number, text: string): string {
  if (!who.privileged) return DENIED;
  if (port <= 0 || text === '') return port <= 0 ? "That's not a port number." : 'What do you want to page with?';
  const session = who.world.sessions.find(({ descriptor }) => descriptor === port);
  if (!session) return "That port's not active.";
  const name = session.player ? spokenName(session.player) : 'a connecting player';
  const posed = asPose(text);
  session.send(posed === undefined ? `${who.name} pages: ${text}` : `From afar, ${who.name}${posed}`);
  return posed === undefined
    ? `You paged ${name} with '${text}'`
    : `Long distance to ${name}: ${spokenName(who)}${posed}`;
}

export const paging = commandGroup('Speech', {
  page: {
    usage: '[players=]text',
    summary: 'Speaks to players anywhere; without names, to those you last paged.',
    aliases: ['p'],
    switches: 'list noeval port override',
    right: 'text',
    restrict: 'nogagged',
    run({ who, left, right, hasRight, switches }) {
      if (switches.has('port')) return pagePort(who, leadingInteger(left), right);
      const text = hasRight ? right : left;
      if (hasRight && text === '') return 'What do you want to page?';
      const names = nameList(hasRight && left !== '' ? left : (who.attributes.get('LASTPAGED')?.value ?? ''));
      if (names.length === 0) return "You haven't paged anyone since connecting.";
      if (text === '') {
        const known = names.flatMap((name) => who.world.player(name)?.name ?? []);
        return known.length > 0 ? `You last paged ${inEnglish(known)}.` : "I can't find who you last paged.";
      }
      if (names.length > MOST_PAGED) return "You're trying to page too many people at once.";
      const override = switches.has('override') && wields(who, 'PEMIT_ALL');
      if (switches.has('override') && !override) notify(who, 'Try again after you get the pemit_all power.');
      const recipients = findRecipients(who, names, override);
      if (recipients.length > 0) page(who, recipients, text);
    },
  },
});
