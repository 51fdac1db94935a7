/** Sending, replying and forwarding. */

import { stripMarkup } from '../../values/markup.ts';
import { clip } from '../../values/value.ts';
import { findAttribute } from '../../world/attributes.ts';
import { failLock } from '../../world/deeds.ts';
import { ITEM_BYTES, mayStore, SHORT_OF_MEMORY } from '../../world/holdings.ts';
import { passesLock } from '../../world/locks.ts';
import { Match, matchConnected, matchOne } from '../../world/match.ts';
import { systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import { type MushObject, Types } from '../../world/object.ts';
import { canForwardMail } from '../../world/permissions.ts';
import { abbreviates, isInteger, nameList, now, sameText, words } from '../../world/text.ts';
import { findAlias, seesMembers } from './aliases.ts';
import { currentFolder, inboxLimit, inFolder } from './folders.ts';
import { fileMail } from './marking.ts';
import { LONGEST_SUBJECT, Mark, type Message, postOfficeOf, senderOf } from './post-office.ts';
import { parseSelection, select } from './selection.ts';

export interface Manner {
  readonly marks?: number;
  /** The sender is not told how it went. */
  readonly silent?: boolean;
  readonly unsigned?: boolean;
}

interface Letter extends Manner {
  readonly from: MushObject;
  readonly subject: string;
  readonly body: string;
}

/** One command cannot make more copies than this, however its lists, aliases and forwards multiply. */
const MOST_DELIVERIES = 20_000;
/** Filters, signatures and locks are softcode, which can send mail in turn. */
const DEEPEST = 10;
let deliveries = 0;
let depth = 0;

function bounded<Result>(send: () => Result): Result | undefined {
  if (depth === 0) deliveries = 0;
  if (depth >= DEEPEST) return undefined;
  depth++;
  try {
    return send();
  } finally {
    depth--;
  }
}

export const findPlayer = (who: MushObject, name: string): MushObject | undefined =>
  matchOne(who, name, Match.me | Match.dbref | Match.player | Match.barePlayer | Match.typeOnly, Types.player);

const accepts = (to: MushObject, from: MushObject): boolean => from.privileged || passesLock(from, to, 'Mail');

function compose({ from, subject, body, marks = 0, unsigned }: Letter): Message {
  const given = stripMarkup(subject) || '(no subject)';
  const prefix =
    marks & Mark.forwarded && !abbreviates('Fwd:', given)
      ? 'Fwd: '
      : marks & Mark.reply && !abbreviates('Re:', given)
        ? 'Re: '
        : '';
  const signature = unsigned || marks & Mark.forwarded ? undefined : findAttribute(from, 'MAILSIGNATURE');
  return {
    sender: from.id,
    senderCreated: from.created,
    time: now(),
    subject: prefix ? (prefix + given).slice(0, LONGEST_SUBJECT) : (from.attributes.get('MAILSUBJECT')?.value ?? given),
    body: signature ? clip(body + from.world.engine.call(from, signature, from)) : body,
    marks,
    folder: 0,
  };
}

/** Runs the recipient's @mailfilter, which names a folder, and @amail. */
function react(to: MushObject, { from, subject, body, marks = 0 }: Letter, number: number): void {
  const { engine, config } = to.world;
  const filter = findAttribute(to, 'MAILFILTER');
  const letters =
    (marks & Mark.urgent ? 'U' : '') + (marks & Mark.forwarded ? 'F' : '') + (marks & Mark.reply ? 'R' : '');
  const folder = filter && engine.call(to, filter, from, [String(from), subject, body, letters]);
  if (folder) notify(to, fileMail(to, `0:${number}`, folder) ?? '');
  if (config.amail && to !== from && to.privileged && to.attributes.has('AMAIL')) engine.trigger(to, 'AMAIL', from);
}

function deliver(to: MushObject | undefined, letter: Letter): boolean {
  const { from, silent } = letter;
  const tell = (text: string): void => notify(from, silent ? '' : text);
  if (to?.type !== 'player') tell('MAIL: You cannot send mail to non-existent people.');
  else if (sameText(letter.body, 'clear')) notify(from, "MAIL: You probably don't wanna send mail saying 'clear'.");
  else if (!accepts(to, from))
    failLock(from, to, 'Mail', silent ? '' : `MAIL: ${systemName(to)} is not accepting mail from you right now.`);
  else if (inFolder(to, 0).length >= inboxLimit(to)) tell(`MAIL: ${systemName(to)}'s mailbox is full. Can't send.`);
  else if (!mayStore(from, ITEM_BYTES + letter.body.length)) tell(`MAIL: ${SHORT_OF_MEMORY}`);
  else {
    postOfficeOf(to.world).add(to, compose(letter));
    const number = inFolder(to, 0).length;
    const canAnswer = silent || (to.world.engine.mayUse(to, '@MAIL') && accepts(from, to));
    tell(`MAIL: You sent your message to ${systemName(to)}${canAnswer ? '.' : ", but they can't mail you!"}`);
    notify(to, `MAIL: You have a new message (${number}) from ${systemName(from)}.`);
    react(to, letter, number);
    return true;
  }
  return false;
}

function withinBudget(from: MushObject): boolean {
  if (++deliveries === MOST_DELIVERIES + 1) notify(from, 'MAIL: Too many recipients; the rest get nothing.');
  return deliveries <= MOST_DELIVERIES;
}

/** Delivers to a player, or to those on their @mailforwardlist. */
function post(to: MushObject | undefined, letter: Letter): void {
  if (!withinBudget(letter.from)) return;
  const list = to?.attributes.get('MAILFORWARDLIST');
  if (!to || !list) return void deliver(to, letter);
  const arrived = words(list.value).filter((word) => {
    const other = to.world.parseObjid(word);
    if (other && canForwardMail(to, other))
      return withinBudget(letter.from) && deliver(other, { ...letter, silent: true });
    if (word[0] === '#') notify(to, `Failed attempt to forward @mail to ${other ?? '#-1'}`);
    return false;
  });
  if (letter.silent) return;
  notify(
    letter.from,
    arrived.length > 0
      ? `MAIL: You sent your message to ${systemName(to)}.`
      : `MAIL: Your message was not sent to ${systemName(to)} due to a mail forwarding problem.`,
  );
}

/**
 * The subject ends at a `/`, and `//` in it is one slash. Without one it is the start of the text.
 * The `/` of a closing colour tag does not count.
 */
function splitSubject(text: string): { subject: string; body: string; hasSubject: boolean } {
  const [whole, start, slash] = /^((?:(?:\x02[^\x03]*\x03)*(?:\/\/|[^/\x02])){0,60}(?:\x02[^\x03]*\x03)*)(\/?)/.exec(
    text,
  ) as RegExpExecArray;
  return {
    subject: start.replaceAll('//', '/'),
    body: slash ? text.slice(whole.length) : text,
    hasSubject: slash !== '',
  };
}

function postByName(name: string, letter: Letter): void {
  const { from } = letter;
  const found = findPlayer(from, name) ?? matchConnected(from.world, name);
  const alias = findAlias(from, name);
  if (typeof found === 'object') post(found, letter);
  else if (!alias) notify(from, `No such unique player: ${name}.`);
  else {
    const secret = !seesMembers(from, alias);
    if (secret) notify(from, `You sent your message to the '${alias.name}' alias`);
    for (const member of [...alias.members]) post(member, secret ? { ...letter, silent: true } : letter);
  }
}

/** A number among the recipients means the sender of that message. */
export function sendMail(from: MushObject, recipients: string, text: string, manner: Manner = {}): string | undefined {
  if (recipients === '') return "MAIL: I can't figure out who you want to mail to.";
  if (text === '') return "MAIL: I can't figure out what you want to send.";
  const { subject, body, hasSubject } = splitSubject(text);
  const letter = { from, subject, body, marks: manner.marks, silent: manner.silent, unsigned: manner.unsigned };
  return bounded(() => {
    for (const name of nameList(recipients)) {
      const answered = isInteger(name) ? inFolder(from, currentFolder(from))[Number(name) - 1] : null;
      if (answered === undefined) return "MAIL: You can't reply to nonexistent mail.";
      if (answered === null) postByName(name, letter);
      else
        post(
          senderOf(from.world, answered),
          hasSubject ? letter : { ...letter, subject: answered.subject, marks: (manner.marks ?? 0) | Mark.reply },
        );
    }
    return undefined;
  });
}

export function forwardMail(from: MushObject, list: string, recipients: string): string | undefined {
  const selection = parseSelection(from, list);
  if (!selection) return undefined;
  if (recipients === '') return 'MAIL: To whom should I forward?';
  if (postOfficeOf(from.world).box(from).length === 0) return 'MAIL: You have no messages to forward.';
  const messages = select(from, selection);
  const targets = (messages.length > 0 ? nameList(recipients) : []).flatMap((name) => {
    const isReply = /^\d*[1-9]/.test(name);
    const answered = isReply ? inFolder(from, currentFolder(from))[Number.parseInt(name, 10) - 1] : undefined;
    const to = isReply ? answered && senderOf(from.world, answered) : findPlayer(from, name);
    if (!to) notify(from, isReply ? "MAIL: You can't reply to nonexistant mail." : `No such unique player: ${name}.`);
    return to ? { to, marks: Mark.forwarded | (isReply ? Mark.reply : 0) } : [];
  });
  bounded(() => {
    for (const {
      message: { subject, body },
    } of messages) {
      for (const { to, marks } of deliveries > MOST_DELIVERIES ? [] : targets)
        post(to, { from, subject, body, marks, silent: true });
    }
  });
  return `MAIL: ${messages.length * targets.length} messages forwarded.`;
}
