/** Reading a saved world's strings with `--unicode`, when some may have been stored without it. */
import type { Remembered } from '../remembered.ts';
import { decodeMixed, decodeUtf8, decodeWindows1252, isAscii } from './utf8.ts';
import { useUnicode } from './world-text.ts';

const MOST_LISTED = 200;
const SHOWN_AROUND = 30;

/** What the report says of a string, and where the string is. Counting lines is slow, so that waits until it is needed. */
type Note = () => string;

/** The stretch around the first character beyond ASCII, safe to show on a terminal. */
export function excerpt(text: string): string {
  const first = text.search(/[^\0-\x7f]/);
  const shown = text.slice(Math.max(first - SHOWN_AROUND, 0), first + SHOWN_AROUND);
  return `"${shown.replace(/[\p{Cc}\p{Surrogate}]/gu, '?')}"`;
}

/** Counts notes, and keeps the first. */
class Notes {
  count = 0;
  readonly kept: Note[] = [];

  add(note: Note): void {
    if (++this.count <= MOST_LISTED) this.kept.push(note);
  }
}

class Conversion {
  readonly utf8 = new Notes();
  readonly latin1 = new Notes();
  readonly doubts = new Notes();

  /** A world is mostly in one encoding, so the strings in the other are worth a look. */
  report(): string[] {
    const { utf8, latin1, doubts } = this;
    const rarer = latin1.count <= utf8.count ? latin1 : utf8;
    const count = doubts.count + rarer.count;
    if (count + latin1.count === 0) return [];
    const listed = [...doubts.kept, ...rarer.kept].map((note) => note());
    return [
      `strings beyond ASCII: ${utf8.count} read as UTF-8, ${latin1.count} as Latin-1; doubtful: ${count}`,
      ...listed,
      ...(count > listed.length ? [`and ${count - listed.length} more`] : []),
    ];
  }
}

/** Set while a world is being converted. */
let conversion: Conversion | undefined;

export const isConverting = (): boolean => conversion !== undefined;

/** Reports what the conversion could not be sure of, or had to change. */
export function noteDoubt(place: string, doubt: string): void {
  conversion?.doubts.add(() => `${place}: ${doubt}`);
}

/** The text of a saved string. `place` is asked only for a string that is reported. */
export function convertedText(bytes: string, place: () => string): string {
  if (isAscii(bytes)) return bytes;
  const utf8 = decodeUtf8(bytes);
  const text = utf8 ?? decodeMixed(bytes);
  if (conversion === undefined) return text;
  const note = (reading: string) => () => `${place()}: ${excerpt(text)} ${reading}`;
  if (utf8 !== null) conversion.utf8.add(note('was read as UTF-8'));
  else if (text !== decodeWindows1252(bytes)) conversion.doubts.add(note('was read as partly UTF-8, partly Latin-1'));
  else if (text !== bytes) conversion.doubts.add(note('was read as Windows-1252'));
  else if (/[\x80-\x9f]/.test(text)) conversion.doubts.add(note('has bytes that are not text in any usual encoding'));
  else conversion.latin1.add(note('was read as Latin-1'));
  return text;
}

export interface LoadSettings extends Remembered {
  /** Set when `unicode` is new to the world, as far as its form can tell. */
  readonly isConverting?: boolean;
  readonly log?: (line: string) => void;
}

/** What the lines of the report start with. */
export const CONVERSION_MARK = '*** UNICODE: ';

const tellOperator = (line: string): unknown => process.stderr.write(`${line}\n`);

/** Runs what reads a world, which must not wait, under that world's setting. The report goes to its log. */
export function loading<Loaded>(settings: LoadSettings, load: () => Loaded): Loaded {
  const { unicode = false, log } = settings;
  useUnicode(unicode);
  if (!settings.isConverting || conversion !== undefined) return load();
  conversion = new Conversion();
  try {
    const loaded = load();
    for (const line of conversion.report()) (log ?? tellOperator)(CONVERSION_MARK + line);
    return loaded;
  } finally {
    conversion = undefined;
  }
}
