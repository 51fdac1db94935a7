import { BASIC_LETTERS, BASIC_RGB, colorByName, nearestBasic, nearestXterm, xtermToBasic } from './palette.ts';
import { remembering } from './remembering.ts';

/** The codes of `ansi()`, such as `hr` or `+orange/#000080`. */

export const Effect = { f: 1, h: 2, i: 4, u: 8 } as const;
const EFFECT_LETTERS = 'fhiu';
const ALL_EFFECTS = 15;

export interface Style {
  /** Sums of `Effect`: those turned on, and those turned off even if the surrounding text has them. */
  readonly on: number;
  readonly off: number;
  /** Empty, a letter (a capital for the background), `+name` or `#rrggbb`. The foreground `n` resets everything. */
  readonly foreground: string;
  readonly background: string;
}

export const NO_STYLE: Style = { on: 0, off: 0, foreground: '', background: '' };
const NORMAL: Style = { on: 0, off: ALL_EFFECTS, foreground: 'n', background: '' };

const hexColor = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

/** The normal form of a colour that is given by name or number. */
function readColor(text: string): string | undefined {
  if (text[0] === '+') {
    const rgb = colorByName(text.slice(1));
    if (rgb === undefined) return undefined;
    return text.length > 7 && !/^\+xterm/i.test(text) ? hexColor(rgb) : text;
  }
  const hex = /^(#[\da-f]{6})$|^<\s*(#[\da-f]{6})\s*>$/i.exec(text);
  if (hex) return hex[1] ?? hex[2];
  if (/^0x[\da-f]{6}$/i.test(text)) return hexColor(Number(text));
  if (/^0x[\da-f]{3}$/i.test(text)) return `#0${[...text.slice(2).toLowerCase()].join('0')}`;
  if (/^(?:0x[\da-f]{1,2}|\d+)$/i.test(text)) return Number(text) < 256 ? `+xterm${Number(text)}` : undefined;
  const parts = /^<\s*(\d{1,3})\s+(\d{1,3})\s+(\d{1,3})\s*>$/.exec(text)?.slice(1).map(Number);
  return parts?.every((part) => part < 256) ? hexColor((parts[0] << 16) | (parts[1] << 8) | parts[2]) : undefined;
}

function withLetter(style: Style, letter: string): Style {
  const effect = 1 << EFFECT_LETTERS.indexOf(letter.toLowerCase());
  if (letter === 'n') return NORMAL;
  if (/[fhiu]/.test(letter)) return { ...style, on: style.on | effect, off: style.off & ~effect };
  if (/[FHIU]/.test(letter)) return { ...style, on: style.on & ~effect, off: style.off | effect };
  if (/[xrgybmcwd]/.test(letter)) return { ...style, foreground: letter };
  return /[XRGYBMCWD]/.test(letter) ? { ...style, background: letter } : style;
}

export interface ParsedCodes {
  /** When the codes are not valid, what came before the mistake. */
  readonly style: Style;
  readonly valid: boolean;
  /** `showCodes(style)`. */
  readonly normal: string;
}

function readCodes(codes: string): ParsedCodes {
  let style = NO_STYLE;
  let valid = true;
  let layer: 'foreground' | 'background' | undefined;
  for (const [token] of codes.matchAll(/[+#\d][^\s/!]*|<[^/!>]*>?|./gs)) {
    if (/\s/.test(token[0])) layer = undefined;
    else if (token === '/' || token === '!') layer = 'background';
    else if (!layer && !/[+#<\d]/.test(token[0])) style = withLetter(style, token);
    else {
      const color = readColor(token);
      valid = color !== undefined;
      if (!valid) break;
      layer ??= 'foreground';
      style = { ...style, [layer]: color };
    }
  }
  return { style, valid, normal: showCodes(style) };
}

export const parseCodes = remembering(readCodes);

/** For each sum of effects. */
const LETTERS_OF_EFFECTS = Array.from({ length: ALL_EFFECTS + 1 }, (_, effects) =>
  [...EFFECT_LETTERS].filter((_letter, bit) => effects & (1 << bit)).join(''),
);

/** The codes as they are kept in markup; empty for no style. */
export function showCodes({ on, off, foreground, background }: Style): string {
  if (foreground === 'n') return 'n';
  const colors = background.length > 1 ? `${foreground}!${background}` : background + foreground;
  return LETTERS_OF_EFFECTS[on] + (off ? LETTERS_OF_EFFECTS[off].toUpperCase() : '') + colors;
}

const ESCAPE_LETTERS = new Map([
  [0, 'n'],
  [1, 'h'],
  [4, 'u'],
  [5, 'f'],
  [7, 'i'],
]);

/** The style that a raw escape sequence, as old databases hold them, asks for. */
export function parseEscape(sequence: string): Style {
  let style = NO_STYLE;
  for (const [digits, layer, index] of sequence.matchAll(/([34])8;5;(\d+)|\d+/g)) {
    const code = Number(digits);
    const basic = BASIC_LETTERS[code % 10] ?? '';
    if (layer) style = { ...style, [layer === '3' ? 'foreground' : 'background']: readColor(index) ?? '' };
    else if (code >= 30 && code < 50) style = withLetter(style, code < 40 ? basic : basic.toUpperCase());
    else style = withLetter(style, ESCAPE_LETTERS.get(code) ?? '');
  }
  return style;
}

/** How text looks that has the style `inner` inside the style `outer`. */
export function nested(outer: Style, inner: Style): Style {
  if (inner.foreground === 'n') return { ...NO_STYLE, foreground: 'n' };
  return {
    on: (inner.on | outer.on) & ~inner.off,
    off: inner.off,
    foreground: inner.foreground || outer.foreground,
    background: inner.background || outer.background,
  };
}

export const sameStyle = (a: Style, b: Style): boolean =>
  a.on === b.on &&
  a.off === b.off &&
  a.foreground.toLowerCase() === b.foreground.toLowerCase() &&
  a.background.toLowerCase() === b.background.toLowerCase();

/** What `n` and `d`, which are no colours, give when asked for one. */
const HOT_PINK = 0xff69b4;

const xtermIndex = (color: string): number | undefined =>
  /^\+xterm/i.test(color) ? Number(color.slice(6)) : undefined;

export function toRgb(color: string, highlighted = false): number {
  if (color[0] === '#') return Number.parseInt(color.slice(1), 16);
  if (color[0] === '+') return colorByName(color.slice(1)) ?? HOT_PINK;
  const basic = BASIC_LETTERS.indexOf(color.toLowerCase());
  return basic < 0 ? HOT_PINK : BASIC_RGB[basic + (highlighted ? 8 : 0)];
}

export const toXterm = (color: string, highlighted = false): number =>
  xtermIndex(color) ?? nearestXterm(toRgb(color, highlighted));

/** 0 to 7, plus 8 when it takes highlighting to show the colour; -1 for `n` and `d`. */
export function toBasic(color: string): number {
  if (color.length === 1) return BASIC_LETTERS.indexOf(color.toLowerCase());
  const index = xtermIndex(color);
  return index === undefined ? nearestBasic(toRgb(color)) : xtermToBasic(index);
}
