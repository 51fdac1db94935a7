/** How many columns of a terminal text takes. Only a game with `--unicode` has characters that take other than one. */
import { eastAsianWidth } from 'get-east-asian-width';
import { SECOND_COLUMN, StandIns, TooManyCharacters } from '../../host/text/stand-ins.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import { Errors } from './errors.ts';

/** What a reader takes for one character: a flag, or a character with its marks and whatever is joined to it. */
const CLUSTER =
  /\p{RI}{2}|[^\0-\x1f](?:\u200d\p{Extended_Pictographic}|[\p{Mn}\p{Me}\p{Emoji_Modifier}\p{Cf}\u1160-\u11ff](?<!\xad))*/gu;
const SHOWN_AS_EMOJI = /^\p{RI}{2}|^\p{Emoji}[\ufe0f\p{Emoji_Modifier}]/u;
const PRIVATE_USE = /[\ue000-\uf8ff]/;

const isWide = (cluster: string): boolean =>
  eastAsianWidth(cluster.codePointAt(0) as number) === 2 || SHOWN_AS_EMOJI.test(cluster);

/** Turns texts into ones with a code unit for each column, which is what the functions for layout count, and back. */
class Columns {
  private readonly standIns = new StandIns();
  private readonly wideUnits = new Set<string>();

  spread(text: string): string {
    if (isLatin1(text)) return text;
    return text.replace(CLUSTER, (cluster) => {
      if (cluster.length === 1 && cluster <= '\xff') return cluster;
      const unit = cluster.length === 1 && !PRIVATE_USE.test(cluster) ? cluster : this.standIns.unitFor(cluster);
      if (!isWide(cluster)) return unit;
      this.wideUnits.add(unit);
      return unit + SECOND_COLUMN;
    });
  }

  /** Half of a wide character becomes a space, so that what follows stays in its column. */
  gather(columns: string): string {
    const whole = columns.replace(/([^\0-\xff\uf8ff])(\uf8ff)?|\uf8ff/g, (_all, unit?: string, second?: string) => {
      if (unit === undefined) return ' ';
      if (this.wideUnits.has(unit)) return second ? unit : ' ';
      return second ? `${unit} ` : unit;
    });
    return this.standIns.restore(whole);
  }
}

/** Runs `layOut` on the texts as columns. */
export function inColumns(texts: readonly string[], layOut: (columns: string[]) => string): string {
  const columns = new Columns();
  try {
    return columns.gather(layOut(texts.map((text) => columns.spread(text))));
  } catch (error) {
    if (error instanceof TooManyCharacters) return Errors.characters;
    throw error;
  }
}

/** `text` has no markup. */
export function displayWidth(text: string): number {
  if (isLatin1(text)) return text.length;
  return text.replace(CLUSTER, (cluster) => (isWide(cluster) ? '--' : '-')).length;
}

/** The spaces that bring text without markup to a width. */
export const spacesAfter = (text: string, width: number): string => ' '.repeat(Math.max(width - displayWidth(text), 0));

/** Text without markup, cut to `most` columns and then padded to `width`. */
export const fitted = (text: string, width: number, most = Number.POSITIVE_INFINITY): string =>
  isLatin1(text)
    ? text.slice(0, most).padEnd(width)
    : inColumns([text], ([columns]) => columns.slice(0, most).padEnd(width));
