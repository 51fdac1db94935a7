/** @chat, `+channel text` and @cemit. */
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { seesAll } from '../../world/permissions.ts';
import { broadcast, type Kind, type Manner } from './broadcast.ts';
import { type Channel, Is, Status } from './channel.ts';
import { AMBIGUOUS, candidates, findChannel, listPartialMatches, UNRECOGNIZED } from './channels.ts';

const MISSING = 'CHAT: No such channel.';

/** Why `who` cannot speak on the channel, apart from its locks. */
function objection(who: MushObject, channel: Channel, forbidden: string | false): string | undefined {
  if (!channel.takesTypeOf(who)) return `Sorry, you're not the right type to be on channel ${channel}.`;
  if (forbidden) return forbidden;
  const member = channel.member(who);
  if (channel.is(Is.open) || member?.has(Status.gag) === false) return undefined;
  return `You must ${member ? 'stop gagging' : 'be on'} that channel to speak on it.`;
}

function say(channel: Channel, who: MushObject, kind: Kind, text: string, manner?: Manner): undefined {
  broadcast(channel, who, kind, text, manner);
  channel.messageCount++;
}

export function chat(who: MushObject, name: string, text: string): string | undefined {
  if (text === '') return "Don't you have anything to say?";
  const joined = candidates(who, name, 'joined');
  const [channel, other] = joined.length > 0 ? joined : candidates(who, name);
  if (!channel) return MISSING;
  if (other && !who.is('CHAN_USEFIRSTMATCH')) {
    notify(who, AMBIGUOUS);
    listPartialMatches(who, name, 'joined');
    return 'CHAT: You may wish to set the CHAN_USEFIRSTMATCH flag on yourself.';
  }
  const barred = !who.is('LOUD') && !channel.lets(who, 'speak');
  const problem = objection(
    who,
    channel,
    barred && (channel.isVisibleTo(who) ? `Sorry, you're not allowed to speak on channel ${channel}.` : MISSING),
  );
  if (problem) return problem;
  if (text[0] === ':' || text[0] === ';') return say(channel, who, text[0], text.slice(1));
  return say(channel, who, '"', who.world.config.chat_strip_quote ? text.replace(/^"/, '') : text);
}

export function emit(
  who: MushObject,
  name: string,
  text: string,
  silent: boolean,
  spoofing: boolean,
): string | undefined {
  if (name === '') return 'That is not a valid channel.';
  const channel = findChannel(who, name, {
    missing: "I don't recognize that channel.",
    ambiguous: "I don't know which channel you mean.",
  });
  if (!channel) return undefined;
  if (!channel.isVisibleTo(who)) return UNRECOGNIZED;
  if (!(seesAll(who) && (who.wizard || who.hasPower('PEMIT_ALL')))) {
    const barred = channel.is(Is.noCemit) || !channel.lets(who, 'speak');
    const problem = objection(who, channel, barred && `Sorry, you're not allowed to @cemit on channel ${channel}.`);
    if (problem) return problem;
  }
  if (text === '') return 'What do you want to emit?';
  return say(channel, who, '|', text, { silent, attributed: !(spoofing && (who.wizard || who.hasPower('CAN_SPOOF'))) });
}
