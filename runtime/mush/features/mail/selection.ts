/** Message lists: `3`, `1:2-5`, `unread`, `*Bob`, `>7`, `all`. */
import { refuse } from '../../game/replies.ts';
import type { MushObject } from '../../world/object.ts';
import { isInteger, now } from '../../world/text.ts';
import { currentFolder, inFolder, LAST_FOLDER } from './folders.ts';
import { boxOf, isFrom, Mark, type Message } from './post-office.ts';

export interface Selection {
  /** Undefined for every folder. */
  readonly folder: number | undefined;
  /** Looks at a message's number or its age. */
  readonly within?: (message: Message, number: number) => boolean;
  /** Looks at its sender or its marks. */
  readonly having?: (message: Message) => boolean;
}

export interface Numbered {
  readonly message: Message;
  /** Its place in its folder, from 1. */
  readonly number: number;
}

const DAY = 86_400;
const INVALID = 'MAIL: Invalid message specification';
const RANGE = /^(?:(\d+):)?(\d*)(?:(-)(\d*))?$/;

const marked = (mark: number) => (message: Message) => (message.marks & mark) !== 0;

const KEYWORDS = new Map<string, Selection['having']>([
  ['', undefined],
  ['folder', undefined],
  ['unread', (message) => !(message.marks & Mark.read)],
  ['clear', marked(Mark.cleared)],
  ['tag', marked(Mark.tagged)],
  ...(['urgent', 'read', 'cleared', 'tagged', 'mass'] as const).map((name) => [name, marked(Mark[name])] as const),
]);

function byNumber(text: string, current: number): Selection | string {
  const [whole, given, first, dash, last = dash ? '' : first] = RANGE.exec(text) ?? [];
  const folder = given === undefined ? current : Number(given);
  if (whole === undefined || folder > LAST_FOLDER || /^0+$/.test(first) || /^0+$/.test(last)) return INVALID;
  return { folder, within: (_, number) => number >= Number(first) && (last === '' || number <= Number(last)) };
}

function byAge(text: string, folder: number): Selection | string {
  const days = text.slice(1);
  if (days !== '' && !isInteger(days)) return 'MAIL: Message ages must be integers';
  if (days === '' || Number(days) < 0) return 'MAIL: Invalid age';
  const side = '<~>'.indexOf(text[0]) - 1;
  return { folder, within: ({ time }) => Math.sign(Math.trunc((now() - time) / DAY) - Number(days)) === side };
}

function parse(player: MushObject, text: string): Selection | string {
  const { world } = player;
  const folder = currentFolder(player);
  const word = text.toLowerCase();
  if (word === 'all') return { folder: undefined };
  if (KEYWORDS.has(word)) return { folder, having: KEYWORDS.get(word) };
  if (/^[-\d]/.test(text)) return byNumber(text, folder);
  if (/^[<~>]/.test(text)) return byAge(text, folder);
  if (word !== 'me' && !/^[#*]/.test(text)) return INVALID;
  const sender = word === 'me' ? player : text[0] === '#' ? world.parseObjid(text) : world.player(text.slice(1));
  if (!sender || sender.id === 0) return text[0] === '#' ? 'MAIL: Invalid dbref #' : 'MAIL: Invalid player';
  return { folder, having: (message) => isFrom(message, sender) };
}

/** Tells `player` when the list makes no sense. */
export function parseSelection(player: MushObject, text: string): Selection | undefined {
  const selection = parse(player, text.trimStart());
  return typeof selection === 'string' ? refuse(player, selection) : selection;
}

export function select(player: MushObject, { folder, within, having }: Selection): Numbered[] {
  const counts = new Uint32Array(LAST_FOLDER + 1);
  return boxOf(player)
    .map((message) => ({ message, number: ++counts[message.folder] }))
    .filter(
      ({ message, number }) =>
        (folder ?? message.folder) === message.folder &&
        within?.(message, number) !== false &&
        having?.(message) !== false,
    );
}

/** `folder:number` */
export const placeOf = ({ message, number }: Numbered): string => `${message.folder}:${number}`;

/** The one message that `3` or `1:3` names; null if the text is not of that form. */
export function messageAt(player: MushObject, text: string): Message | undefined | null {
  const [, folder = currentFolder(player), number] = /^(?:(\d+):)?\s*(0*[1-9]\d*)$/.exec(text) ?? [];
  if (number === undefined || Number(folder) > LAST_FOLDER) return null;
  return inFolder(player, Number(folder))[Number(number) - 1];
}
