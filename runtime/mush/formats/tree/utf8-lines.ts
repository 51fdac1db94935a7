/**
 * A game without `--unicode` holds UTF-8 wherever a client sent that unannounced. Its files show such text as it was
 * typed. A line that would then be read as Latin-1 goes under a note, which has it read back as the same bytes.
 */
import { decodeUtf8, encodeUtf8, isAscii, isLatin1 } from '../../../host/text/utf8.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { noticeOfBytes, toGameText } from '../../values/encoding.ts';

const NOTE = '@@ .utf8';
const COMMENT = /^\s*(?:@@(?! \.)|\/\/|#)/;
const FORMAT_WITH_NOTES = 2;

/** What a game's text would look like in its file. */
export const asWritten = (text: string): string => (worldText.isUnicode ? text : (decodeUtf8(text) ?? text));

/** An object's file, from the game's text to JavaScript's. */
export function writtenFile(text: string): string {
  if (isAscii(text)) return text;
  const lines = text.split('\n').flatMap((line) => {
    const written = asWritten(line);
    return written !== line && isLatin1(written) ? [NOTE, written] : written;
  });
  const file = lines.join('\n');
  return lines.includes(NOTE) ? file.replace(/\d+/, `${FORMAT_WITH_NOTES}`) : file;
}

/** The inverse, for any `.mush` file. The notice is of the lines without a note that had to be kept as bytes. */
export function heldFile(written: string, path: string): { text: string; notice?: string } {
  if (worldText.isUnicode || isAscii(written)) return { text: written };
  const lines = written.split('\n');
  const isNoted = (index: number): boolean => lines[index - 1]?.trim() === NOTE;
  const text = lines.map((line, index) => (isNoted(index) ? encodeUtf8(line) : toGameText(line))).join('\n');
  const isReported = (line: string, index: number) => !isNoted(index) && !COMMENT.test(line) && noticeOfBytes(line);
  const [first, ...others] = lines.flatMap((line, index) => (isReported(line, index) ? index : []));
  if (first === undefined) return { text };
  const more = others.length > 0 ? ` (lines like it: ${others.length} more)` : '';
  return { text, notice: `### ${path}:${first + 1}: ${noticeOfBytes(lines[first])}${more}` };
}
