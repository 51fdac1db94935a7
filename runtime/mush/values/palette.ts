import { NAMED_COLORS } from './color-names.ts';

/** Colours as 24-bit numbers, and their stand-ins on terminals with 256 or 16 colours. */

/** The letters of the eight basic colours, in the order of their ANSI codes. */
export const BASIC_LETTERS = 'xrgybmcw';

/** What the basic colours look like: eight normal, then eight highlighted. */
export const BASIC_RGB = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
  0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

const SYSTEM_RGB = [
  0x000000, 0x800000, 0x008000, 0x808000, 0x000080, 0x800080, 0x008080, 0xc0c0c0, 0x808080, 0xff0000, 0x00ff00,
  0xffff00, 0x0000ff, 0xff00ff, 0x00ffff, 0xffffff,
];

const CUBE_LEVELS = [0, 0x5f, 0x87, 0xaf, 0xd7, 0xff];

/** Black, highlighted black, white and highlighted white. */
const BASIC_GRAYS = [0, 8, 7, 15];

/**
 * What a 16-colour client of PennMUSH is seen to get for the cube, which follows no formula. A row is a level of red, a
 * word one of green and a letter one of blue; capitals are highlighted.
 */
const CUBE_STAND_INS = [
  'xbbbBB gcbBBB GgcBBB GGCCBB GGGCCC GGGCCC',
  'rmmBBB ggcBBB gggccB GggcCC GGGCCC GGGGCC',
  'rrmmMM grmmMM gggcBB gggcCC GGGGCC GGGGWW',
  'rmmMMM RRRMMM yyMMMM yyyMMM YYYWWW YYYYWW',
  'rRMMMM RRRMMM yyyMMM yyYMMM yyYWWW YYYWWW',
  'RRRMMM RRRMMM RRMMMM YYWWWW YYYWWW YYYYWW',
];

/** The red, green and blue of a colour in xterm's cube, each from 0 to 5. */
const cubeLevels = (index: number): number[] => [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);

const XTERM_RGB = Array.from({ length: 256 }, (_, index) => {
  if (index < 16) return SYSTEM_RGB[index];
  if (index >= 232) return (8 + 10 * (index - 232)) * 0x010101;
  return cubeLevels(index).reduce((rgb, level) => (rgb << 8) | CUBE_LEVELS[level], 0);
});

/** The pure colours occur twice among the 256. These names mean the one in the cube, which no theme changes. */
const CUBE_NAMES = /^(?:black|white|gr[ae]y(?:0|100)|(?:red|green|blue|cyan|magenta|yellow)1?)$/;

export interface NamedColor {
  name: string;
  rgb: number;
}

let table: { byName: Map<string, NamedColor>; byRgb: Map<number, NamedColor> } | undefined;

function colorTable(): NonNullable<typeof table> {
  if (table) return table;
  const colors: NamedColor[] = XTERM_RGB.map((rgb, index) => ({ name: `xterm${index}`, rgb }));
  const add = (name: string, rgb: number) => {
    colors.push({ name, rgb });
    if (name.includes('gray')) colors.push({ name: name.replace('gray', 'grey'), rgb });
  };
  for (const entry of NAMED_COLORS.trim().split(/\s+/)) {
    const [name, shades] = entry.split(':');
    for (const [shade, hex] of shades.split(',').entries()) add(name + (shade || ''), Number.parseInt(hex, 16));
  }
  for (let percent = 0; percent <= 100; percent++) add(`gray${percent}`, Math.floor(percent * 2.55 + 0.5) * 0x010101);
  const sortKey = (name: string) => name.replace(/\d+/, (digits) => digits.padStart(3, '0'));
  colors.sort((a, b) => (sortKey(a.name) < sortKey(b.name) ? -1 : 1));
  table = {
    byName: new Map(colors.map((color) => [color.name, color])),
    byRgb: new Map(colors.toReversed().map((color) => [color.rgb, color])),
  };
  return table;
}

/** Every name, `xterm0` to `xterm255` included, in alphabetical order. */
export function allColors(): NamedColor[] {
  return [...colorTable().byName.values()];
}

/** The colour with a name such as `DeepPink2` or `xterm17`. */
export function colorByName(name: string): number | undefined {
  return colorTable().byName.get(name.replace(/\s/g, '').toLowerCase())?.rgb;
}

function nearest(palette: number[], rgb: number, from: number, to: number): number {
  let best = from;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (let index = from; index < to; index++) {
    const other = palette[index];
    const distance =
      ((rgb >> 16) - (other >> 16)) ** 2 +
      (((rgb >> 8) & 255) - ((other >> 8) & 255)) ** 2 +
      ((rgb & 255) - (other & 255)) ** 2;
    if (distance < bestDistance) {
      best = index;
      bestDistance = distance;
    }
  }
  return best;
}

/** The closest of xterm's 256 colours. */
export function nearestXterm(rgb: number): number {
  const name = colorTable().byRgb.get(rgb)?.name;
  return nearest(XTERM_RGB, rgb, name !== undefined && CUBE_NAMES.test(name) ? 16 : 0, 256);
}

/** The basic colour that stands in for an xterm colour: 0 to 7, plus 8 when highlighted. */
export function xtermToBasic(index: number): number {
  if (index < 16) return index;
  if (index >= 232) return BASIC_GRAYS[Math.min(3, Math.floor((index - 227) / 7))];
  const [red, green, blue] = cubeLevels(index);
  return (BASIC_LETTERS + BASIC_LETTERS.toUpperCase()).indexOf(CUBE_STAND_INS[red][green * 7 + blue]);
}

/** The closest basic colour: 0 to 7, plus 8 when highlighted, which only colours with a name can be. */
export function nearestBasic(rgb: number): number {
  return colorTable().byRgb.has(rgb) ? xtermToBasic(nearestXterm(rgb)) : nearest(BASIC_RGB, rgb, 0, 8);
}
