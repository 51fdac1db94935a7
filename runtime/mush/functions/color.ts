import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { stripAccents } from '../values/accents.ts';
import { Effect, parseCodes, type Style, toBasic, toRgb, toXterm } from '../values/ansi-codes.ts';
import { decompose } from '../values/decompose.ts';
import { Errors, fail } from '../values/errors.ts';
import { COLOR_END_ALL, colored, stripMarkup, TAG_END, TAG_START } from '../values/markup.ts';
import { allColors, BASIC_LETTERS } from '../values/palette.ts';
import { render } from '../values/render.ts';
import { settings } from '../values/settings.ts';
import { betweenTags } from '../values/text-operations.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { wields } from '../world/permissions.ts';
import { abbreviates, words } from '../world/text.ts';
import { define, definePlain, GREEDY } from './define.ts';

function ansi(codes: string, text: string): string {
  const { normal, valid } = parseCodes(codes);
  const result = (valid ? '' : `#-1 INVALID ANSI DEFINITION: ${codes} `) + (normal ? colored(normal, text) : text);
  if (result.length <= settings.buffer_length) return result;
  return (
    result.slice(0, settings.buffer_length - COLOR_END_ALL.length).replace(/\x02[^\x02\x03]*$/, '') + COLOR_END_ALL
  );
}

const properNames = () => allColors().filter(({ name }) => !name.startsWith('xterm'));

type Notation = (color: string, highlighted: boolean) => string;

const asHex: Notation = (color, highlighted) => `#${toRgb(color, highlighted).toString(16).padStart(6, '0')}`;
const asRgb: Notation = (color, highlighted) =>
  [16, 8, 0].map((shift) => (toRgb(color, highlighted) >> shift) & 255).join(' ');
const asXterm: Notation = (color, highlighted) => `${toXterm(color, highlighted)}`;
const asXtermHex: Notation = (color, highlighted) => toXterm(color, highlighted).toString(16);
const asNames: Notation = (color) =>
  properNames()
    .flatMap(({ name, rgb }) => (rgb === toRgb(color) ? [name] : []))
    .join(' ') || '#-1 NO MATCHING COLOR NAME';

const layered =
  (notation: Notation) =>
  ({ on, foreground, background }: Style): string =>
    (foreground && notation(foreground, (on & Effect.h) !== 0)) + (background && `/${notation(background, false)}`);

function asLetters({ on, foreground, background }: Style): string {
  const letter = (color: string) => color && (BASIC_LETTERS[toBasic(color) % 8] ?? 'd');
  const highlight = foreground && (on & Effect.h || toBasic(foreground) >= 8) ? 'h' : '';
  return letter(foreground) + highlight + letter(background).toUpperCase();
}

function asGiven({ on, foreground, background }: Style): string {
  const joint = !foreground || !background ? '' : background.length > 1 ? '/' : foreground.length > 1 ? ' ' : '';
  return foreground + (foreground.length === 1 && on & Effect.h ? 'h' : '') + joint + background;
}

const FORMATS = new Map(
  Object.entries({
    'hex x': layered(asHex),
    'rgb r': layered(asRgb),
    '256color xterm256 d': layered(asXterm),
    'xterm256x h': layered(asXtermHex),
    name: layered(asNames),
    '16color c': asLetters,
    auto: asGiven,
  }).flatMap(([names, format]) => words(names).map((name) => [name, format])),
);

function describeColor(codes: string, options: string[]): string {
  const { style, valid } = parseCodes(codes);
  if (!valid) return '#-1 INVALID COLOR';
  if (/^[nd]?$/.test(style.foreground) && /^D?$/.test(style.background))
    return '#-1 COLORS() REQUIRES AT LEAST ONE COLOR';
  const formats = options
    .filter((option) => option !== 'styles')
    .map((name) => FORMATS.get(name) ?? fail('#-1 INVALID ARGUMENT'));
  const effects = (['h', 'u', 'f', 'i'] as const).filter(
    (letter) => style.on & Effect[letter] && !(letter === 'h' && style.foreground),
  );
  return (options.includes('styles') ? effects.join('') : '') + (formats.at(-1) ?? layered(asHex))(style);
}

const ENTITIES = new Map([
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['&', '&amp;'],
  ['"', '&quot;'],
  ['\n', '<br>\n'],
]);
const LATIN_1_ENTITIES = words(
  'Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde ' +
    'Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN',
);

function entity(character: string): string {
  const code = character.charCodeAt(0);
  const name = LATIN_1_ENTITIES[(code & ~0x20) - 0xc0];
  if (code < 0xc0 || !name || code === 0xf7) return ENTITIES.get(character) ?? `&#${code};`;
  return `&${code < 0xe0 ? name : name.toLowerCase()};`;
}

function renderAs(frame: Frame, text: string, options: string[]): string {
  for (const option of options) {
    if (option === 'ansi' && !wields(frame.executor, 'CAN_SPOOF')) return Errors.permission;
    if (!/^(?:ansi|html|markup)$/.test(option) && !abbreviates(option, 'noaccents'))
      return '#-1 INVALID SECOND ARGUMENT';
  }
  const [isAnsi, isHtml, keepsMarkup] = ['ansi', 'html', 'markup'].map((option) => options.includes(option));
  let source = options.some((option) => abbreviates(option, 'noaccents')) ? stripAccents(text) : text;
  if (isHtml) source = betweenTags(source, (run) => run.replace(/[<>&"\n\xa0-\xff]/g, entity));
  const shown = (tag: string) =>
    isHtml && tag[1] === 'p' ? `<${tag.slice(2, -1)}>` : keepsMarkup && tag[0] === TAG_START ? tag : '';
  return isAnsi ? render(source, 'xterm256', shown) : source.replace(/\x02[^\x03]*\x03?|\x1b[^m]*m?/g, shown);
}

export const color = group('Colour and markup', {
  ansi: define(
    'codes, text',
    'Colours text, with letters such as `hr`, `+names`, `#rrggbb` or xterm numbers.',
    (_, codes, text) => text && ansi(stripMarkup(codes), text),
    GREEDY,
  ),
  stripansi: definePlain('text', 'The text without its markup.', (_, text) => text, GREEDY),
  decompose: define(
    'text',
    'Softcode that evaluates to the text, with its spaces and colours.',
    (_, text) => decompose(text),
    GREEDY,
  ),
  colors: definePlain(
    '[pattern[, format]]',
    'Lists the names of colours, or converts one to `hex`, `rgb`, `xterm256`, `16color` or `name`.',
    (_, pattern, format) => {
      if (format !== undefined) return describeColor(pattern, words(format));
      const found = pattern ? allColors().filter(({ name }) => matchesWildcard(pattern, name)) : properNames();
      return found.map(({ name }) => name).join(' ');
    },
  ),
  render: define(
    'text, formats',
    'The text as a client would get it: `ansi`, `html`, `noaccents` or `markup`.',
    (frame, text, formats) => renderAs(frame, text, words(formats.toLowerCase())),
  ),
});

const HARMLESS_TAGS = new Set(
  words(
    'a abbr acronym address b big blockquote br caption center cite code col colgroup dd del dfn dir div dl dt em font ' +
      'h1 h2 h3 h4 h5 h6 hr i img ins kbd li menu ol p pre s samp small span strike strong sub sup table tbody td ' +
      'tfoot th thead tr tt u ul var',
  ),
);

const mayScript = (frame: Frame): boolean => wields(frame.executor, 'SEND_OOB');
const tagName = (frame: Frame, name: string): string =>
  mayScript(frame) || HARMLESS_TAGS.has(name.toLowerCase()) ? name : fail('#-1');
const htmlTag = (content: string): string => `${TAG_START}p${stripMarkup(content)}${TAG_END}`;

/** Without the power, attributes that make the reader's client send a command are dropped. */
function openingTag(frame: Frame, name: string, attributes: string[]): string {
  const isHarmless = (text: string) => text.includes('=') && !/(?:^|\s)(?:send|xch_cmd)\s*=/i.test(text);
  const kept = attributes.map(stripMarkup).filter((text) => text !== '' && (mayScript(frame) || isHarmless(text)));
  return htmlTag([tagName(frame, name), ...kept].join(' '));
}

/** Data for a WebSocket client, with the text that all other clients see instead. */
const forWebSocket = (channel: string, summary: string): EagerFunction =>
  define('data[, text]', summary, (frame, data, text) => {
    if (!mayScript(frame)) return Errors.permission;
    if (data.includes(TAG_END)) return '#-1 NESTED TAG';
    const tag = (content: string) => TAG_START + content + TAG_END;
    return tag(`w${channel}${data}`) + (text ? tag('W') + text + tag('M') : '');
  });

export const html = group('Colour and markup', {
  wsjson: forWebSocket('j', 'Marks JSON for the clients at `ws_url`. Other clients see the text.'),
  wshtml: forWebSocket('h', 'Marks HTML for the clients at `ws_url`. Other clients see the text.'),
  html: define('tag', 'Any HTML tag.', (_, tag) => htmlTag(tag), {
    restrictions: ['wizard'],
  }),
  tag: define('name[, ...]', 'An opening HTML tag with attributes.', (frame, name, ...attributes) =>
    openingTag(frame, name, attributes),
  ),
  endtag: define('name', 'A closing HTML tag.', (frame, name) => htmlTag(`/${tagName(frame, name)}`)),
  tagwrap: define(
    'name, text[, text]',
    'Wraps text in an HTML tag; with three arguments the second is its attributes.',
    (frame, name, ...rest) => openingTag(frame, name, rest.slice(0, -1)) + rest.at(-1) + htmlTag(`/${name}`),
  ),
});
