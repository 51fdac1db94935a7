import {
  Effect,
  NO_STYLE,
  nested,
  parseCodes,
  parseEscape,
  type Style,
  sameStyle,
  toBasic,
  toXterm,
} from './ansi-codes.ts';
import { ESCAPE, hasMarkup, nextTag, skipTag, stripMarkup, TAG_START } from './markup.ts';
import { remembering } from './remembering.ts';

/** What a terminal can show. */
export type ColorSupport = 'plain' | 'hilite' | '16color' | 'xterm256';

const RESET = '\x1b[0m';
const COLOR_TAG = /\x02c([^\x03]*)\x03?|\x1b[^m]*m?/g;
const EFFECT_CODES = [
  [Effect.h, 1],
  [Effect.i, 7],
  [Effect.f, 5],
  [Effect.u, 4],
];

/** What each colour tag or escape sequence in a run of tags does. */
const stepsOf = remembering((tags) =>
  Array.from(tags.matchAll(COLOR_TAG), ([tag, codes]): Style | 'close' | 'close all' => {
    if (codes === undefined) return parseEscape(tag);
    return codes === '/a' ? 'close all' : codes[0] === '/' ? 'close' : parseCodes(codes).style;
  }),
);

/** The styles that are open at a point in marked-up text. */
export class StyleStack {
  constructor(readonly open: Style[] = []) {}

  get current(): Style {
    return this.open.at(-1) ?? NO_STYLE;
  }

  set current(style: Style) {
    this.open[this.open.length - 1] = style;
  }

  get isEmpty(): boolean {
    return this.open.length === 0;
  }

  /** Follows the colour tags and escape sequences in `tags`. */
  follow(tags: string): void {
    for (const step of stepsOf(tags)) {
      if (step === 'close all') this.open.length = 0;
      else if (step === 'close') this.open.pop();
      else this.open.push(nested(this.current, step));
    }
  }
}

/** The escape sequences that add to `from` what `to` has besides. */
function additions(from: Style, to: Style, support: ColorSupport, stack: StyleStack): string {
  const highlights = ((from.on ^ to.on) & Effect.h) !== 0;
  if (support === 'hilite') return highlights ? '\x1b[1m' : '';
  const codes = EFFECT_CODES.filter(([effect]) => (from.on ^ to.on) & effect).map(([, code]) => code);
  let extended = '';
  for (const [layer, base] of [
    ['foreground', 30],
    ['background', 40],
  ] as const) {
    const color = to[layer];
    if (color === '' || color === from[layer]) continue;
    if (support === 'xterm256' && color.length > 1) {
      extended += `\x1b[${base + 8};5;${toXterm(color, highlights)}m`;
      continue;
    }
    const basic = toBasic(color);
    codes.push(basic < 0 ? 0 : base + (basic % 8));
    if (basic >= 8 && layer === 'foreground' && !highlights) {
      codes.push(1);
      stack.current = { ...to, on: to.on | Effect.h };
    }
  }
  return (codes.length > 0 ? `\x1b[${codes.join(';')}m` : '') + extended;
}

/** A terminal can only drop an effect or a colour by dropping them all. */
function transition(from: Style, stack: StyleStack, support: ColorSupport): string {
  const { on, off, foreground, background } = stack.current;
  if (stack.isEmpty || (foreground === 'n' && (from.on || from.foreground !== 'n' || from.background))) return RESET;
  const to = {
    on,
    off,
    foreground: foreground === 'd' ? '' : foreground,
    background: background === 'D' ? '' : background,
  };
  stack.current = to;
  const drops = from.on & ~to.on || (from.foreground && !to.foreground) || (from.background && !to.background);
  if (drops) return RESET + additions(NO_STYLE, to, support, stack);
  return sameStyle(from, to) ? '' : additions(from, to, support, stack);
}

/** Most colour starts where none is open, and then a run of tags always comes to the same. */
const openingsFor = (support: ColorSupport) =>
  remembering((tags) => {
    const stack = new StyleStack();
    stack.follow(tags);
    return { sequences: transition(NO_STYLE, stack, support), open: stack.open };
  });

const OPENINGS = {
  hilite: openingsFor('hilite'),
  '16color': openingsFor('16color'),
  xterm256: openingsFor('xterm256'),
};

const isColorAt = (text: string, at: number): boolean =>
  text[at] === ESCAPE || (text[at] === TAG_START && text[at + 1] === 'c');

const noText = (): string => '';

/** Turns colour into a terminal's escape sequences. `otherTag` gives what stands for any other tag. */
export function render(text: string, support: ColorSupport, otherTag: (tag: string) => string = noText): string {
  if (!hasMarkup(text)) return text;
  if (support === 'plain') return stripMarkup(text);
  const hasEscapes = text.includes(ESCAPE);
  let stack = new StyleStack();
  let rendered = '';
  let end = 0;
  for (let start = nextTag(text, 0, hasEscapes); start < text.length; start = nextTag(text, end, hasEscapes)) {
    rendered += text.slice(end, start);
    const isColor = isColorAt(text, start);
    end = skipTag(text, start);
    while (isColor && isColorAt(text, end)) end = skipTag(text, end);
    const tags = text.slice(start, end);
    if (!isColor) rendered += otherTag(tags);
    else if (stack.isEmpty) {
      const { sequences, open } = OPENINGS[support](tags);
      rendered += sequences;
      stack = new StyleStack(open.slice());
    } else {
      const from = stack.current;
      stack.follow(tags);
      rendered += transition(from, stack, support);
    }
  }
  rendered += text.slice(end);
  return stack.isEmpty ? rendered : rendered + RESET;
}
