/** Reads a terminal's escape sequences. Those for colour and emphasis are followed, and all others dropped. */

/** A number is one of xterm's 256, and a string is CSS. */
type Color = number | string | undefined;

export interface Style {
  readonly foreground?: Color;
  readonly background?: Color;
  readonly bold?: boolean;
  readonly faint?: boolean;
  readonly italic?: boolean;
  readonly underlined?: boolean;
  readonly inverse?: boolean;
  readonly struck?: boolean;
}

export interface Run {
  readonly text: string;
  readonly style: Style;
}

/** A sequence that the line's end cuts short is dropped too. */
const CONTROL =
  /\x1b\[([\d;:]*)m|\x1b\[[0-?]*[ -/]*[@-~]?|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b[ -/]*[0-~]?|[\0-\x08\x0a-\x1f\x7f-\x9f]/g;

const EFFECTS = new Map<number, Style>([
  [1, { bold: true }],
  [2, { faint: true }],
  [3, { italic: true }],
  [4, { underlined: true }],
  [7, { inverse: true }],
  [9, { struck: true }],
  [22, { bold: false, faint: false }],
  [23, { italic: false }],
  [24, { underlined: false }],
  [27, { inverse: false }],
  [29, { struck: false }],
  [39, { foreground: undefined }],
  [49, { background: undefined }],
]);

/** The usual sixteen, chosen to be legible on the page's dark paper. */
const BASIC_COLORS = [
  ...['#000000', '#e5605c', '#5fb865', '#cfa93f', '#5f8fe8', '#c173d6', '#45b3bd', '#c4c8d0'],
  ...['#7f8796', '#ff8580', '#8be68f', '#ffe066', '#8fb6ff', '#eb9cff', '#73e6f0', '#ffffff'],
];

const asByte = (value = 0): number => Math.min(value, 255);
const rgb = (channels: number[]): string => `rgb(${[0, 1, 2].map((at) => asByte(channels[at])).join(', ')})`;

function cssColor(color: Color): string | undefined {
  if (typeof color !== 'number') return color;
  if (color < 16) return BASIC_COLORS[color];
  if (color >= 232) return rgb(new Array(3).fill(8 + (color - 232) * 10));
  const levels = [36, 6, 1].map((place) => Math.floor((color - 16) / place) % 6);
  return rgb(levels.map((level) => level && 55 + level * 40));
}

/** Takes `5;N` or `2;R;G;B` from the front of `codes`. */
function takeColor(codes: number[]): Color {
  return codes.shift() === 5 ? asByte(codes.shift()) : rgb(codes.splice(0, 3));
}

function changeFor(code: number, rest: number[]): Style | undefined {
  const layer = Math.floor(code / 10) % 2 === 1 ? 'foreground' : 'background';
  if (code === 38 || code === 48) return { [layer]: takeColor(rest) };
  const isBasic = code >= 30 && code < 48 && code % 10 < 8;
  const isBright = code >= 90 && code < 108 && code % 10 < 8;
  return isBasic || isBright ? { [layer]: (code % 10) + (isBright ? 8 : 0) } : EFFECTS.get(code);
}

function restyle(before: Style, parameters: string): Style {
  // Written with colons, true colour may have a colour space before its three channels.
  const codes = parameters
    .replace(/\b([34]8:2):\d*((?::\d*){3})/g, '$1$2')
    .split(/[;:]/)
    .map(Number);
  let style = before;
  for (let code = codes.shift(); code !== undefined; code = codes.shift())
    style = code === 0 ? {} : { ...style, ...changeFor(code, codes) };
  return style;
}

/** Cuts a line into runs of one style. The style at its end carries on into the next line. */
export function parseLine(line: string, start: Style): { runs: Run[]; end: Style } {
  const runs: Run[] = [];
  let style = start;
  let from = 0;
  for (const { 0: control, 1: parameters, index } of line.matchAll(CONTROL)) {
    if (index > from) runs.push({ text: line.slice(from, index), style });
    if (parameters !== undefined) style = restyle(style, parameters);
    from = index + control.length;
  }
  if (from < line.length) runs.push({ text: line.slice(from), style });
  return { runs, end: style };
}

/** The CSS properties of a style. As on a terminal, bold also brightens the first eight colours. */
export function cssOf(style: Style): Record<string, string> {
  const { foreground, bold, inverse } = style;
  const ink = cssColor(bold && typeof foreground === 'number' && foreground < 8 ? foreground + 8 : foreground);
  const paper = cssColor(style.background);
  const properties = {
    color: inverse ? (paper ?? 'var(--paper)') : ink,
    backgroundColor: inverse ? (ink ?? 'var(--ink)') : paper,
    fontWeight: bold && 'bold',
    fontStyle: style.italic && 'italic',
    opacity: style.faint && '0.7',
    textDecoration: [style.underlined && 'underline', style.struck && 'line-through'].filter(Boolean).join(' '),
  };
  return Object.fromEntries(Object.entries(properties).filter((entry): entry is [string, string] => Boolean(entry[1])));
}
