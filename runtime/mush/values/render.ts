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
import { ESCAPE, hasMarkup, nextTag, skipTag, stripMarkup } from './markup.ts';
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

/** One open style, and those around it. */
interface Level {
  readonly style: Style;
  readonly outer: Level | undefined;
}

/** The styles that are open at a point in marked-up text. */
export class StyleStack {
  constructor(public top: Level | undefined = undefined) {}

  get current(): Style {
    return this.top?.style ?? NO_STYLE;
  }

  set current(style: Style) {
    this.top &&= { style, outer: this.top.outer };
  }

  get isEmpty(): boolean {
    return this.top === undefined;
  }

  /** Follows the colour tags and escape sequences in `tags`. */
  follow(tags: string): void {
    for (const step of stepsOf(tags)) {
      if (step === 'close all') this.top = undefined;
      else if (step === 'close') this.top = this.top?.outer;
      else this.top = { style: nested(this.current, step), outer: this.top };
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

/** A terminal with certain styles open. It learns what each run of tags does to it, as games use the same few. */
interface State {
  readonly top: Level | undefined;
  readonly moves: Map<string, Move>;
}

interface Move {
  readonly sequences: string;
  readonly to: State;
}

const MOST_MOVES = 2000;
const LONGEST_KEPT = 200;

/** The same for two stacks that hold the same styles. Undefined for one that is too deep to be worth knowing. */
function nameOf(top: Level | undefined): string | undefined {
  let name = '';
  for (let level = top; level && name.length <= LONGEST_KEPT; level = level.outer) {
    const { on, off, foreground, background } = level.style;
    name += `${on},${off},${foreground},${background}/`;
  }
  return name.length <= LONGEST_KEPT ? name : undefined;
}

class Terminal {
  readonly start: State = { top: undefined, moves: new Map() };
  private readonly states = new Map([['', this.start]]);
  private moveCount = 0;

  constructor(private readonly support: ColorSupport) {}

  learn(from: State, tags: string): Move {
    const stack = new StyleStack(from.top);
    const before = stack.current;
    stack.follow(tags);
    const sequences = transition(before, stack, this.support);
    if (++this.moveCount > MOST_MOVES) this.forget();
    const name = nameOf(stack.top);
    const to = (name !== undefined && this.states.get(name)) || { top: stack.top, moves: new Map() };
    const move = { sequences, to };
    if (name !== undefined) this.states.set(name, to);
    if (tags.length <= LONGEST_KEPT) from.moves.set(tags, move);
    return move;
  }

  private forget(): void {
    this.moveCount = 0;
    this.start.moves.clear();
    this.states.clear();
    this.states.set('', this.start);
  }
}

const HILITE = new Terminal('hilite');
const BASIC = new Terminal('16color');
const XTERM = new Terminal('xterm256');

function isColorAt(text: string, at: number): boolean {
  if (at >= text.length) return false;
  const code = text.charCodeAt(at);
  return code === 0x1b || (code === 0x02 && at + 1 < text.length && text.charCodeAt(at + 1) === 0x63);
}

const noText = (): string => '';

/** Turns colour into a terminal's escape sequences. `otherTag` gives what stands for any other tag. */
export function render(text: string, support: ColorSupport, otherTag: (tag: string) => string = noText): string {
  if (!hasMarkup(text)) return text;
  if (support === 'plain') return stripMarkup(text);
  const terminal = support === '16color' ? BASIC : support === 'hilite' ? HILITE : XTERM;
  const hasEscapes = text.includes(ESCAPE);
  let state = terminal.start;
  let rendered = '';
  let end = 0;
  for (let start = nextTag(text, 0, hasEscapes); start < text.length; start = nextTag(text, end, hasEscapes)) {
    rendered += text.slice(end, start);
    const isColor = isColorAt(text, start);
    end = skipTag(text, start);
    while (isColor && isColorAt(text, end)) end = skipTag(text, end);
    const tags = text.slice(start, end);
    if (isColor) {
      const move = state.moves.get(tags) ?? terminal.learn(state, tags);
      rendered += move.sequences;
      state = move.to;
    } else rendered += otherTag(tags);
  }
  rendered += text.slice(end);
  return state.top === undefined ? rendered : rendered + RESET;
}
