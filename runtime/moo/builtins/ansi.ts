/** Colour tags such as `[red]`. */
import { noteWork, replaceEach } from '../values/index.ts';
import { builtin } from './declare.ts';

const COLOURS = { black: 0, red: 1, green: 2, yellow: 3, blue: 4, purple: 5, magenta: 5, cyan: 6, white: 7 };
const STYLES = {
  normal: 0,
  bold: 1,
  bright: 1,
  underline: 4,
  blink: 5,
  inverse: 7,
  unbold: 22,
  unbright: 22,
  unblink: 25,
  gray: '1;30',
  grey: '1;30',
};
const RANDOM_COLOURS = [31, 32, 33, 34, 35, 35];

const sequence = (code: number | string): string => `\x1b[${code}m`;

const CODES = new Map([
  ...Object.entries(COLOURS).flatMap(([name, number]): [string, string][] => [
    [name, sequence(30 + number)],
    [`b:${name}`, sequence(40 + number)],
  ]),
  ...Object.entries(STYLES).map(([name, code]): [string, string] => [name, sequence(code)]),
  ['beep', '\x07'],
  ['null', ''],
]);

const TAG = new RegExp(`\\[(?:random|${[...CODES.keys()].join('|')})\\]`, 'gi');

/** ToastStunt removes one kind of tag after another, so removing one can form a tag of a later kind. */
const REMOVAL_ORDER =
  `red green yellow blue purple cyan normal inverse underline bold bright unbold blink unblink magenta
  unbright white gray grey beep black b:black b:red b:green b:yellow b:blue b:magenta b:purple b:cyan b:white random null`
    .split(/\s+/)
    .map((name) => new RegExp(`\\[${name}\\]`, 'gi'));

function withoutTags(text: string): string {
  const remove = (from: string, tag: RegExp): string => replaceEach(from, tag, () => '');
  const once = remove(text, TAG);
  if (once.length === text.length || once.search(TAG) < 0) return once;
  noteWork(text.length * REMOVAL_ORDER.length);
  return REMOVAL_ORDER.reduce(remove, text);
}

function codeFor(tag: string): string {
  return (
    CODES.get(tag.slice(1, -1).toLowerCase()) ??
    sequence(RANDOM_COLOURS[Math.floor(Math.random() * RANDOM_COLOURS.length)])
  );
}

export const ansiBuiltins = [
  builtin({
    name: 'parse_ansi',
    params: ['str text'],
    returns: 'str',
    summary: 'Turns tags such as `[red]`, `[b:blue]`, `[bold]` and `[normal]` into ANSI sequences.',
    run(_frame, text) {
      noteWork(text.length);
      return text.includes('[') ? replaceEach(text, TAG, codeFor) : text;
    },
  }),
  builtin({
    name: 'remove_ansi',
    params: ['str text'],
    returns: 'str',
    summary: 'Removes the tags that `parse_ansi` knows.',
    run(_frame, text) {
      noteWork(text.length);
      return text.includes('[') ? withoutTags(text) : text;
    },
  }),
];
