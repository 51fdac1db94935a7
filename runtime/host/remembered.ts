/**
 * The settings that change what a world's code means, and that a store, a source tree, a compiled folder or a bundle
 * therefore remembers. To add one, give it a field in `Remembered` and an entry in `REMEMBERED`: every command then has
 * its flag, the library has its option, and every form keeps it.
 */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readText } from './read-text.ts';
import type { Language } from './store/format.ts';
import { writeAtomically } from './write-atomically.ts';

export interface Remembered {
  /** The MOO server whose results the world gives. */
  readonly as?: 'toaststunt' | 'stunt' | 'lambdamoo';
  /** Whether strings are sequences of Unicode characters, and not of bytes. */
  readonly unicode?: boolean;
  /** Whether a MOO drops all but ASCII from typed lines, as ToastStunt does. */
  readonly asciiInput?: boolean;
}

interface Setting<Choice> {
  readonly languages: readonly Language[];
  /** The first is the default. A setting of `false` and `true` is a switch, with a `--no-` form. */
  readonly choices: readonly Choice[];
  /** What the help calls the flag's value. */
  readonly placeholder?: string;
  readonly summary: string;
}

export const REMEMBERED: { readonly [Name in keyof Remembered]-?: Setting<NonNullable<Remembered[Name]>> } = {
  as: {
    languages: ['moo'],
    choices: ['toaststunt', 'stunt', 'lambdamoo'],
    placeholder: 'SERVER',
    summary: 'give the results that a MOO gave on this server',
  },
  unicode: {
    languages: ['moo', 'mush'],
    choices: [false, true],
    summary: 'make strings sequences of Unicode characters',
  },
  asciiInput: {
    languages: ['moo'],
    choices: [false, true],
    summary: 'drop all but ASCII from typed lines, as ToastStunt does',
  },
};

/** Where a source tree or a compiled folder keeps them. */
export const SETTINGS_FILE = 'stampede-settings.json';

const SETTINGS: ReadonlyMap<string, Setting<unknown>> = new Map(Object.entries(REMEMBERED));

export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** The settings that are present among other options, such as a command's flags. */
export function rememberedIn(options: Remembered): Remembered {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => SETTINGS.has(name) && value !== undefined),
  );
}

/** A default is left out, so that a world that uses no setting is stored without any. */
export function worthKeeping(options: Remembered): Remembered {
  const entries = Object.entries(rememberedIn(options));
  return Object.fromEntries(entries.filter(([name, value]) => value !== SETTINGS.get(name)?.choices[0]));
}

/** Throws an `InputError` that names `place` unless each setting is known, valid and meant for `language`. */
export function checkRemembered(settings: unknown, place: string, language?: Language): Remembered {
  const refuse = (reason: string): never => {
    throw new InputError(place, null, reason);
  };
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    return refuse('the settings must be an object, such as {"as": "lambdamoo"}');
  for (const [name, value] of Object.entries(settings)) {
    const { choices, languages } =
      SETTINGS.get(name) ?? refuse(`this version of Stampede has no setting ${JSON.stringify(name)}`);
    if (!choices.includes(value))
      refuse(`the setting "${name}" is one of ${choices.join(', ')}, and not ${JSON.stringify(value)}`);
    if (language !== undefined && !languages.includes(language))
      refuse(`--${flagOf(name)} is for a ${languages[0].toUpperCase()}, and this is a ${language.toUpperCase()}`);
  }
  return settings;
}

export function rememberedByFolder(folder: string): Remembered {
  const path = join(folder, SETTINGS_FILE);
  if (!existsSync(path)) return {};
  const text = readText(path).toString();
  let settings: unknown;
  try {
    settings = JSON.parse(text);
  } catch (error) {
    throw new InputError(path, null, `it cannot be read: ${(error as Error).message}`);
  }
  return checkRemembered(settings, path);
}

export function rememberInFolder(folder: string, options: Remembered): void {
  const path = join(folder, SETTINGS_FILE);
  const settings = worthKeeping(options);
  const text = `${JSON.stringify(settings, null, 2)}\n`;
  if (Object.keys(settings).length === 0) rmSync(path, { force: true });
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text)
    writeAtomically(path, (write) => write(Buffer.from(text)));
}
