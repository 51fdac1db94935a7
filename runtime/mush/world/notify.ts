import { effort } from '../values/effort.ts';
import { Attr, type Attribute } from './attribute.ts';
import { canReadAttribute, findAttribute } from './attributes.ts';
import { exitDestination } from './exits.ts';
import { passesLock } from './locks.ts';
import { speakerName } from './names.ts';
import type { MushObject } from './object.ts';
import { capture, fitsPattern } from './patterns.ts';
import { canEvaluate, canForward, canHear } from './permissions.ts';
import { words } from './text.ts';

/** Has each recipient shown the result of an attribute, where there is one, in place of the text (@message). */
export interface Format {
  /** Must be allowed to evaluate the attribute. */
  readonly reader: MushObject;
  /** Who has the attribute; by default, each recipient. */
  readonly holder?: MushObject;
  readonly attribute: string;
  /** `##` stands for the recipient. */
  readonly args: readonly string[];
}

/** How a message travels. */
export interface Delivery {
  /** Who listeners think caused it. */
  readonly speaker: MushObject;
  /** Subject to recipients' interact locks. */
  readonly heard?: boolean;
  /** Recipients who are set NOSPOOF are not told the speaker. */
  readonly spoofed?: boolean;
  /** A puppet passes it on even when its owner is in the room. */
  readonly personal?: boolean;
  /** It carries through AUDIBLE exits and containers. */
  readonly carries?: boolean;
  /** Ends as a prompt, not as a line. */
  readonly prompt?: boolean;
  /** Sets off no @listen or ^-pattern. */
  readonly unheard?: boolean;
  readonly except?: readonly MushObject[];
  readonly format?: Format;
}

/** A message on its way. */
interface Message extends Delivery {
  readonly text: string;
  readonly prefix?: string;
  /** Where it was spoken. */
  readonly origin?: MushObject;
  /** How often it has been passed on. After two it is only shown. */
  readonly hops?: number;
  /** It went straight from its speaker to a forwarding list, and so puppets do not relay it. */
  readonly forwarded?: boolean;
  /** A relaying object that is set NOSPOOF, which has the speaker named to everyone further on. */
  readonly witness?: MushObject;
}

const DEEPEST = 7;
let depth = 0;

/** Written out rather than spread, so that every message has one shape. */
function newMessage(text: string, delivery: Delivery, origin: MushObject | undefined, carries?: boolean): Message {
  const { speaker, heard, spoofed, personal, prompt, unheard, except, format } = delivery;
  return { text, origin, carries, speaker, heard, spoofed, personal, prompt, unheard, except, format };
}

/** Where an object's speech is heard. */
export const speechPlace = (object: MushObject): MushObject | undefined =>
  object.type === 'room' ? object : object.location;

/** Whether a message can do no more than be shown to the object, as it is. */
const isPassive = (target: MushObject): boolean => !target.reactsToMessages && !target.attributes.has('LISTEN');

/**
 * Delivers a line that has no format and is subject to no lock, if the target does nothing with it but read it, as
 * most do. False if it must go the whole way.
 */
export function showSimply(target: MushObject, text: string): boolean {
  if (text === '') return true;
  if (depth > DEEPEST || eavesdropper?.player === target || !isPassive(target)) return false;
  effort.spend(DELIVERY_STEPS + text.length);
  if (target.type === 'player') {
    const sessions = target.world.sessionsOf(target);
    for (let at = 0; at < sessions.length; at++) sessions[at].send(text, 'line');
  }
  return true;
}

/** Tells `target` something. The speaker is whoever's command is running. */
export function notify(target: MushObject, text: string): void {
  if (!showSimply(target, text)) notifyAll([target], text, { speaker: target.world.orator ?? target, spoofed: true });
}

/** Tells a player's connections something that nothing in the game overhears. */
export function notifyRaw(target: MushObject, text: string): void {
  notifyAll([target], text, { speaker: target, spoofed: true, unheard: true });
}

/** Tells `target` something unless it, or its owner, is QUIET. */
export function notifyUnlessQuiet(target: MushObject, text: string): void {
  if (!target.is('QUIET') && !target.owner.is('QUIET')) notify(target, text);
}

export function notifyAll(targets: readonly MushObject[], text: string, delivery: Delivery): void {
  send(targets, newMessage(text, delivery, speechPlace(delivery.speaker), delivery.carries));
}

/** Tells a place and everything in it. */
export function notifyPlace(place: MushObject, text: string, delivery: Delivery): void {
  send([place, ...place.contents], newMessage(text, delivery, place, delivery.carries ?? true));
}

/** Tells every connected player who passes `test`. */
export function broadcast(
  world: MushObject['world'],
  text: string,
  test: (player: MushObject) => boolean = () => true,
): void {
  for (const session of world.sessions) if (session.player && test(session.player)) session.send(text);
}

function send(targets: readonly MushObject[], message: Message): void {
  if (depth > DEEPEST || (message.text === '' && !message.prompt)) return;
  depth++;
  try {
    const isSimple = !message.format && !message.prompt && !message.prefix && !message.witness;
    for (let at = 0; at < targets.length; at++) {
      const target = targets[at];
      if (target.type === 'exit' || target.type === 'garbage' || message.except?.includes(target)) continue;
      if (effort.isSpent && target.type !== 'player') continue;
      if (message.heard && !canHear(target, message.speaker)) continue;
      if (!isSimple || !showSimply(target, message.text)) deliver(target, message);
    }
  } finally {
    depth--;
  }
}

function formatFor(target: MushObject, { format, speaker }: Message): string | undefined {
  if (!format) return undefined;
  const holder = format.holder ?? target;
  const attribute = findAttribute(holder, format.attribute);
  if (
    !attribute ||
    !canReadAttribute(format.reader, holder, attribute) ||
    !canEvaluate(format.reader, holder, attribute)
  )
    return undefined;
  return target.world.engine.call(
    holder,
    attribute,
    speaker,
    format.args.map((arg) => (arg === '##' ? String(target) : arg)),
  );
}

const hasOrOwnerHas = (object: MushObject | undefined, flag: string): boolean =>
  object !== undefined && (object.is(flag) || object.owner.is(flag));

function attribution(target: MushObject, { speaker, spoofed, witness }: Message): string {
  if (spoofed) return '';
  const paranoid = hasOrOwnerHas(target, 'PARANOID');
  if (!hasOrOwnerHas(witness, 'NOSPOOF') && !(target.is('NOSPOOF') && (target !== speaker || paranoid))) return '';
  if (!paranoid && !hasOrOwnerHas(witness, 'PARANOID')) return `[${speakerName(speaker)}:] `;
  const { owner } = speaker;
  return `[${owner === speaker ? '' : `${owner.name}(${owner})'s `}${speaker.name}(${speaker})] `;
}

let eavesdropper: { readonly player: MushObject; readonly hear: (line: string) => void } | undefined;

/** Runs `action`, and passes on what `player` is shown meanwhile, connected or not. */
export function eavesdrop(player: MushObject, hear: (line: string) => void, action: () => void): void {
  const outer = eavesdropper;
  eavesdropper = { player, hear };
  try {
    action();
  } finally {
    eavesdropper = outer;
  }
}

function show(player: MushObject, text: string, message: Message): void {
  const line = text && (message.prefix ?? '') + attribution(player, message) + text;
  if (eavesdropper?.player === player) eavesdropper.hear(line);
  for (const session of player.world.sessionsOf(player)) session.send(line, message.prompt ? 'prompt' : 'line');
}

/** What passing a message to one object costs, in the steps of `effort`. */
const DELIVERY_STEPS = 500;

function deliver(target: MushObject, message: Message): void {
  const text = formatFor(target, message) ?? message.text;
  const { hops = 0, prefix = '' } = message;
  effort.spend(DELIVERY_STEPS + text.length);
  if (target.type === 'player') {
    if (text !== '' || message.prompt) show(target, text, message);
  } else if (text !== '' && target.is('PUPPET') && !message.forwarded) {
    if (message.personal || target.is('VERBOSE') || target.location !== target.owner.location) {
      show(target.owner, text, { ...message, prefix: `${target.name}> ${prefix}`, witness: target, prompt: false });
    }
  }
  if (hops > 1 || text === '') return;
  const listens = !message.unheard && (target.type !== 'player' || target.world.config.player_listen);
  if (listens || message.carries) listen(target, prefix + text, message);
  if (message.carries && target.is('AUDIBLE')) carry(target, prefix + text, message);
}

function relay(targets: readonly MushObject[], message: Message, changes: Partial<Message>): void {
  if (!effort.spend(DELIVERY_STEPS)) return;
  send(targets, { ...message, hops: (message.hops ?? 0) + 1, prompt: false, ...changes });
}

/** @listen, ^-patterns and @forwardlist. */
function listen(target: MushObject, text: string, message: Message): void {
  const { speaker } = message;
  const { engine, config } = target.world;
  const ear = target.attributes.get('LISTEN');
  const args = ear && capture(ear.value, text, ear.flags)?.numbered;
  if (args) {
    if ((config.player_ahear || target.type !== 'player') && passesLock(speaker, target, 'Listen')) {
      engine.trigger(target, speaker === target ? 'AMHEAR' : 'AHEAR', speaker, args);
      engine.trigger(target, 'AAHEAR', speaker, args);
    }
    if (message.origin !== target && target.contents.length > 0 && !isFiltered(target, speaker, text, 'InFilter')) {
      const inPrefix = findAttribute(target, 'INPREFIX');
      relay(target.contents, message, {
        prefix: inPrefix && `${engine.call(target, inPrefix, speaker, [message.text])} `,
      });
    }
  }
  if (target.is('MONITOR') && passesLock(speaker, target, 'Listen')) engine.overhear(target, speaker, text);
  const list = target.is('AUDIBLE') ? findAttribute(target, 'FORWARDLIST') : undefined;
  if (list && !isFiltered(target, speaker, text, 'Filter')) {
    const changes = {
      text,
      prefix: prefixOf(target, speaker, text),
      witness: target,
      hops: 2,
      forwarded: !message.hops,
    };
    for (const recipient of forwardees(target, list)) {
      const targets = recipient.type === 'room' ? [recipient, ...recipient.contents] : [recipient];
      relay(targets, message, { ...changes, except: undefined, format: undefined });
    }
  }
}

/** The objects of a forwarding list that accept messages from `source`. */
export function forwardees(source: MushObject, list: Attribute): MushObject[] {
  return words(list.value).flatMap((word) => {
    const recipient = source.world.parseObjid(word);
    return recipient && recipient !== source && recipient.type !== 'garbage' && canForward(source, recipient)
      ? [recipient]
      : [];
  });
}

/** Out of an AUDIBLE room through its AUDIBLE exits, or out of an AUDIBLE container. */
function carry(source: MushObject, text: string, message: Message): void {
  const { speaker } = message;
  if (source.type === 'room') {
    for (const exit of source.exits) {
      const origin = exit.is('AUDIBLE') && !message.except?.includes(exit) ? exitDestination(speaker, exit) : undefined;
      if (origin && !isFiltered(exit, speaker, text, 'Filter'))
        relay(origin.contents, message, { origin, prefix: prefixOf(exit, speaker, text) });
    }
  } else if (source === message.origin && source.location && !isFiltered(source, speaker, text, 'Filter')) {
    relay(source.location.contents, message, {
      origin: source.location,
      except: [source],
      prefix: prefixOf(source, speaker, text),
    });
  }
}

function prefixOf(source: MushObject, speaker: MushObject, text: string): string {
  const attribute = findAttribute(source, 'PREFIX');
  const custom = attribute && source.world.engine.call(source, attribute, speaker, [text]);
  return custom ? `${custom} ` : `From ${(source.type === 'exit' ? source.location : source)?.name}, `;
}

const FILTER_PATTERN = /(?:\\.|\{[^}]*\}|\[[^\]]*\]|\([^)]*\)|[^,])+/gs;

function isFiltered(thing: MushObject, speaker: MushObject, text: string, kind: 'Filter' | 'InFilter'): boolean {
  if (!passesLock(speaker, thing, kind, [text])) return true;
  const filter = findAttribute(thing, kind.toUpperCase());
  const matches = (pattern: string): boolean =>
    filter?.has(Attr.regexp | Attr.case)
      ? capture(pattern, text, filter.flags) !== undefined
      : fitsPattern(pattern, text);
  return filter?.value.match(FILTER_PATTERN)?.some(matches) ?? false;
}
