import { checkRemembered, type Remembered, rememberedByFolder, rememberedIn } from '../host/remembered.ts';
import { type Language, storeLanguageOf } from '../host/store/format.ts';
import { readStore } from '../host/store/read.ts';

function rememberedBy(path: string): Remembered {
  if (!storeLanguageOf(path)) return rememberedByFolder(path);
  return checkRemembered(
    readStore(path, (store) => store.settings()),
    path,
  );
}

/** Fills in what the WORLD at `path` remembers, wherever `options` are silent. */
export function withRemembered<Options extends Remembered>(
  path: string | undefined,
  options: Options,
  language: Language,
): Options {
  const settings = { ...(path === undefined ? {} : rememberedBy(path)), ...rememberedIn(options) };
  return { ...options, ...checkRemembered(settings, path ?? 'the default world', language) };
}
