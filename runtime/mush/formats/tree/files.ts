/** Where things are in a source tree. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isHidden } from '../../../host/hidden-names.ts';
import { readText } from '../../../host/read-text.ts';
import { sourceText } from '../../../host/text/source-text.ts';
import { heldFile } from './utf8-lines.ts';

/** These three are in PennMUSH's formats. The first is a database without objects. */
export const TABLES_FILE = 'tables.db';
export const MAIL_FILE = 'mail.db';
export const CHAT_FILE = 'chat.db';

/** Editors keep their drafts under names that start with a dot or a `#`. */
export const isSourceName = (name: string): boolean => /^[^.#].*\.mush(?:\.gz)?$/i.test(name);

/** The paths of the `.mush` files at any depth, in order of name. */
export function sourcePaths(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return isHidden(entry.name) ? [] : sourcePaths(path);
      return isSourceName(entry.name) ? path : [];
    });
}

export interface Source {
  readonly path: string;
  readonly text: string;
  /** For the log, if the game cannot hold the text as it was written. */
  readonly notice?: string;
}

export const readSource = (path: string): Source => ({ path, ...heldFile(sourceText(readText(path), path), path) });
