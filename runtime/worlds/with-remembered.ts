import { checkRemembered, type Remembered, rememberedByFolder, rememberedIn } from '../host/remembered.ts';
import { type Language, storeLanguageOf } from '../host/store/format.ts';
import { readStore } from '../host/store/read.ts';
import type { LoadSettings } from '../host/text/conversion.ts';
import { useUnicode } from '../host/text/world-text.ts';

function rememberedBy(path: string): Remembered {
  if (!storeLanguageOf(path)) return rememberedByFolder(path);
  return checkRemembered(
    readStore(path, (store) => store.settings()),
    path,
  );
}

/** Fills in what the WORLD at `path` remembers, wherever `options` are silent, and puts `unicode` in force. */
export function withRemembered<Options extends Remembered>(
  path: string | undefined,
  options: Options,
  language: Language,
): Options & LoadSettings {
  const remembered = path === undefined ? {} : rememberedBy(path);
  const settings = checkRemembered({ ...remembered, ...rememberedIn(options) }, path ?? 'the default world', language);
  useUnicode(settings.unicode ?? false);
  return { ...options, ...settings, isConverting: settings.unicode === true && remembered.unicode !== true };
}
