import { maySpeak, modifySpeech } from '../actions/emits.ts';
import { type Call, commandGroup, type Declaration } from '../game/declare.ts';
import type { Reply } from '../values/reply.ts';
import { Match, matchOne } from '../world/match.ts';
import { speakerName, spokenName, systemName } from '../world/names.ts';
import { broadcast, notify, notifyAll, notifyPlace, speechPlace } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { canHear } from '../world/permissions.ts';
import { inEnglish, nameList, quoteIfSpaced } from '../world/text.ts';

/** `:waves` and `;'s here` as they follow a name; undefined for ordinary speech. */
export const asPose = (text: string): string | undefined =>
  text[0] === ':' ? ` ${text.slice(1)}` : text[0] === ';' ? text.slice(1) : undefined;

const withoutQuote = (who: MushObject, text: string): string =>
  text[0] === '"' && who.world.config.chat_strip_quote ? text.slice(1) : text;

function pose(who: MushObject, text: string, spaced: boolean): void {
  const place = speechPlace(who);
  if (!place || !maySpeak(who, place)) return;
  notifyPlace(place, speakerName(who) + (spaced ? ' ' : '') + modifySpeech(who, text, spaced ? ':' : ';'), {
    speaker: who,
    heard: true,
  });
}

const MOST_WHISPERED = 100;

function whisper(who: MushObject, names: string, text: string, noisy: boolean): void {
  const hearers: MushObject[] = [];
  const missed: string[] = [];
  for (const name of nameList(names).slice(0, MOST_WHISPERED)) {
    const found = matchOne(who, name, Match.nearThings | Match.container, Types.player);
    if (found && canHear(found, who)) hearers.push(found);
    else {
      missed.push(quoteIfSpaced(name));
      if (found) notify(who, `${systemName(found)} can't hear you.`);
    }
  }
  if (missed.length > 0) notify(who, `Unable to whisper to: ${missed.join(' ')}`);
  if (hearers.length === 0) return;
  const audience = inEnglish(hearers.map(spokenName));
  const several = hearers.length > 1;
  const posed = asPose(text);
  notify(
    who,
    posed === undefined
      ? `You whisper, "${text}" to ${audience}.`
      : `${audience} sense${several ? '' : 's'}: ${spokenName(who)}${posed}`,
  );
  const heard =
    posed === undefined
      ? `${spokenName(who)} whispers${several ? ` to ${audience}` : ''}: ${text}`
      : `You sense: ${spokenName(who)}${posed}`;
  notifyAll(hearers, heard, { speaker: who, spoofed: true, personal: true });
  const noticed =
    noisy && !who.is('DARK') && hearers.some(() => Math.random() * 100 < who.world.config.whisper_loudness);
  if (noticed && who.location && hearers.every(({ location }) => location === who.location)) {
    notifyAll(who.location.contents, `${spokenName(who)} whispers to ${audience}.`, {
      speaker: who,
      spoofed: true,
      unheard: true,
      except: [who, ...hearers],
    });
  }
}

function wall(
  summary: string,
  restrict: string,
  prefix: 'wall_prefix' | 'rwall_prefix' | 'wizwall_prefix',
  hears?: (player: MushObject) => boolean,
): Declaration {
  const run = ({ who, left, switches }: Call): Reply => {
    const bare = switches.has('emit');
    const text = bare ? left : withoutQuote(who, left);
    const posed = bare ? undefined : asPose(left);
    if ((posed ?? text).trim() === '') return 'What did you want to say?';
    const line = bare
      ? `[${spokenName(who)}]: ${text}`
      : spokenName(who) + (posed ?? ` ${hears ? 'says' : 'shouts'}, "${text}"`);
    return broadcast(who.world, `${who.world.config[prefix]} ${line}`, hears);
  };
  return { usage: 'text', summary, switches: 'noeval emit', restrict, run };
}

export const speech = commandGroup('Speech', {
  say: {
    usage: 'text',
    summary: 'Speaks. `"text` does the same.',
    switches: 'noeval',
    restrict: 'nogagged',
    run({ who, left }) {
      const place = speechPlace(who);
      if (!place || !maySpeak(who, place)) return;
      const text = modifySpeech(who, withoutQuote(who, left), '"');
      notify(who, `You say, "${text}"`);
      notifyPlace(place, `${speakerName(who)} says, "${text}"`, { speaker: who, heard: true, except: [who] });
    },
  },
  pose: {
    usage: 'text',
    summary: 'Shows your name and then the text. `:text` does the same.',
    switches: 'noeval nospace',
    restrict: 'nogagged',
    run: ({ who, left, switches }) => pose(who, left, !switches.has('nospace')),
  },
  semipose: {
    usage: 'text',
    summary: 'Poses with no space after your name. `;text` does the same.',
    switches: 'noeval',
    restrict: 'nogagged',
    run: ({ who, left }) => pose(who, left, false),
  },
  think: {
    usage: 'text',
    summary: 'Shows text to you alone.',
    switches: 'noeval',
    restrict: 'nogagged',
    run: ({ left }) => left,
  },
  whisper: {
    usage: 'objects=text',
    summary: 'Speaks to some of those nearby.',
    aliases: ['w'],
    switches: 'list noisy silent noeval',
    right: 'text',
    restrict: 'nogagged',
    run({ who, left, right, switches }) {
      if (left === '' || right === '') return left === '' ? 'Whisper to whom?' : 'Whisper what?';
      return whisper(
        who,
        left,
        right,
        switches.has('noisy') || (!switches.has('silent') && who.world.config.noisy_whisper),
      );
    },
  },
  '@wall': wall('Speaks to everyone connected.', 'wizard royalty announce', 'wall_prefix'),
  '@rwall': wall(
    'Speaks to connected wizards and royalty.',
    'wizard royalty',
    'rwall_prefix',
    ({ privileged }) => privileged,
  ),
  '@wizwall': wall('Speaks to connected wizards.', 'wizard', 'wizwall_prefix', ({ wizard }) => wizard),
});
