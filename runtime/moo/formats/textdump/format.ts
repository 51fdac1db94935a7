/** What the reader and the writer of textdumps agree on. */

/** The formats that changed the layout of the file, by what they added. */
export const Version = {
  LANGUAGE_VERSIONS: 3,
  HIERARCHY_LISTS: 5,
  TASK_LOCAL: 6,
  INTERRUPTED_TASKS: 10,
  THIS_VALUE: 11,
  ANONYMOUS: 13,
  LAST_MOVE: 15,
  THREAD_MODE: 16,
  LATEST: 17,
} as const;

/** The older server that writes a format. Those after Stunt's last are ToastStunt's. */
export function serverOfFormat(version: number): 'lambdamoo' | 'stunt' | undefined {
  return version < Version.HIERARCHY_LISTS ? 'lambdamoo' : version <= Version.ANONYMOUS ? 'stunt' : undefined;
}

/** Type codes that no program sees. */
export const HiddenType = { CLEAR: 5, NONE: 6, CATCH: 7, FINALLY: 8, ITERATOR: 11 } as const;

/** The bits of a verb's permissions that hold its argument specifiers. */
export const DOBJ_SHIFT = 4;
export const IOBJ_SHIFT = 6;

/**
 * A string is one line, so the format cannot hold a line feed or a NUL. We write this pair of control bytes and
 * a letter instead; other servers load that as ordinary text and save it unchanged.
 */
export const ESCAPE = '\x10\x1e';
const LETTERS = new Map([
  ['\n', 'n'],
  ['\0', '0'],
  [ESCAPE, 'e'],
]);
const MEANINGS = new Map([...LETTERS].map(([meaning, letter]) => [letter, meaning]));
const UNWRITABLE = /[\n\0]|\x10\x1e/;

export function escapeLine(text: string): string {
  return UNWRITABLE.test(text) ? text.replace(/[\n\0]|\x10\x1e/g, (found) => ESCAPE + LETTERS.get(found)) : text;
}

export function unescapeLine(line: string): string {
  return line.replace(/\x10\x1e([n0e])/g, (_found, letter: string) => MEANINGS.get(letter) as string);
}
