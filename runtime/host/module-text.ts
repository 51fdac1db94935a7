/**
 * Runs a compiled module from its text. Node would look for the runtime beside the folder, which may have been moved
 * anywhere. As the body of a function the code is also faster: V8 folds a function's variables into optimised code as
 * constants, and never a module's imports.
 */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadCode } from './load-code.ts';

/** The compiler prints each of these on a line of its own, and escapes the line feeds in a player's text. */
const IMPORT = /^import (?:(\{[\w$, ]*\}) from )?"[\w/-]+";/;
const EXPORT = /\nexport (\{[\w, ]*\});\n(\/\/# sourceMappingURL=\S*\n)?$/;

/** A module that needs no helper imports no names. */
const binding = ([, names = '{}']: RegExpExecArray): string => `var ${names} = $runtime;`;

/** Gives the module's exports. Every statement keeps its line, so the module's source map still holds. */
export function runModuleText<Exports>(text: string, url: string, runtime: object): Exports {
  const imported = IMPORT.exec(text);
  const end = text.lastIndexOf('\nexport ');
  const exported = EXPORT.exec(text.slice(end));
  if (imported === null || exported === null) throw new Error('it is not a whole module of ours');
  const [, names, mapLink = ''] = exported;
  const code = `${binding(imported)}${text.slice(imported[0].length, end)}\nreturn ${names};\n${mapLink}`;
  return loadCode({ code }, url, runtime);
}

/** Gives one of a module's functions, without decoding or parsing the others. Null if it has none of that name. */
export function runModuleFunction<Declared>(path: string, name: string, runtime: object): Declared | null {
  const bytes = readFileSync(path);
  const imported = IMPORT.exec(bytes.toString('utf8', 0, bytes.indexOf('\n')));
  const start = bytes.indexOf(`\nfunction ${name}(`);
  const end = bytes.indexOf('\n}\n', start);
  if (imported === null || start < 0 || end < 0) return null;
  const code = `${binding(imported)} return (${bytes.toString('utf8', start, end)}});`;
  return loadCode({ code }, pathToFileURL(path).href, runtime);
}

export type ModuleLoader<Module> = (name: string) => Module | null;

/** Loads each module when it is first asked for. `giveUp` is told why one cannot be loaded. */
export function lazyModules<Module>(
  read: (name: string) => [text: string, url: string] | null,
  runtime: object,
  giveUp: (name: string, reason: string) => void,
): ModuleLoader<Module> {
  const loaded = new Map<string, Module | null>();
  const load = (name: string): Module | null => {
    try {
      const file = read(name);
      return file && runModuleText<Module>(...file, runtime);
    } catch (error) {
      giveUp(name, String(error).split('\n')[0]);
      return null;
    }
  };
  return (name) => {
    if (!loaded.has(name)) loaded.set(name, load(name));
    return loaded.get(name) ?? null;
  };
}

export function readModule(folder: string, name: string): [text: string, url: string] {
  const path = resolve(folder, `${name}.mjs`);
  return [readFileSync(path, 'utf8'), pathToFileURL(path).href];
}
