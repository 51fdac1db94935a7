/** Lets Node import our TypeScript: `node --import ./test/harness/typescript.js FILE`. */
import module from 'node:module';
import { load, resolve } from './typescript-hooks.js';

/** Node 20's own loader, which is within reach under `--expose-internals`. */
function innerLoader() {
  try {
    return module
      .createRequire(import.meta.url)('internal/modules/esm/loader')
      .getOrInitializeCascadedLoader();
  } catch {
    return undefined;
  }
}

/** The public hooks of Node 20 run on another thread, and a message for every import doubles the time of a test. */
function hookInto(loader) {
  const [nextResolve, nextLoad] = [loader.resolve.bind(loader), loader.load.bind(loader)];
  loader.resolve = (specifier, parentURL, attributes) =>
    resolve(specifier, { parentURL }, () => nextResolve(specifier, parentURL, attributes));
  loader.load = async (url, context) => ({ responseURL: url, ...(await load(url, context, nextLoad)) });
}

if (module.registerHooks) module.registerHooks({ load, resolve });
else if (innerLoader()) hookInto(innerLoader());
else module.register('./typescript-hooks.js', import.meta.url);
