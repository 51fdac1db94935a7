/** One way to make, change and read a small world, for tests that run in both languages. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIALECTS } from '../../bench/dialects.ts';
import { FIRST_THING, generateMoo } from '../../bench/durability/generated-moo.ts';
import { LineClient } from '../../bench/line-client.ts';
import { openMoo, openMush } from '../../dist/index.js';
import { writeFlatfile } from '../../runtime/mush/formats/flatfile/write.ts';
import { freshWorld } from '../../runtime/mush/world/fresh.ts';
import { STAMPEDE } from './command.js';
import { launch, SERVE_FLAGS } from './serve.js';

/** Each world has two notes, `a` and `b`, on different objects. */
export const LANGUAGES = {
  moo: {
    dialect: DIALECTS.moo,
    login: 'connect wizard',
    open: openMoo,
    generate: (path) => generateMoo(path, FIRST_THING + 40),
    setting: (note, text) => `${note === 'a' ? '#1' : `#${FIRST_THING + 39}`}.note = "${text}";`,
    notes: `tostr(#1.note || "", ",", #${FIRST_THING + 39}.note || "")`,
    run: (world, code) => world.evaluate(code),
  },
  mush: {
    dialect: DIALECTS.softcode,
    login: 'connect one',
    open: openMush,
    generate: (path) => writeFlatfile(path, freshWorld()),
    setting: (note, text) => `&NOTE ${note === 'a' ? '#0' : '#2'}=${text}`,
    notes: '[get(#0/NOTE)],[get(#2/NOTE)]',
    run: async (world, code) => world.type(code),
  },
};

/** A folder with `world.db` in it, and the ways to use what is there. */
export function workshop(t, language, files = {}) {
  const { dialect, login, open, generate, setting, notes, run } = LANGUAGES[language];
  const cwd = t.testdir();
  const at = (name) => name && join(cwd, name);
  generate(at('world.db'));
  for (const [name, content] of Object.entries(files)) writeFileSync(at(name), content);
  const log = [];

  async function opened(path, { store, output } = {}) {
    const world = await open(at(path), { store: at(store), output: at(output), log: (line) => log.push(line) });
    const read = async () => world.evaluate(notes);
    return { world, set: (note, text) => run(world, setting(note, text)), read, close: () => world.close() };
  }

  return {
    cwd,
    at,
    log,
    opened,
    /** Opens a world, sets notes such as `{ a: 1 }`, and closes it. Gives both notes. */
    async session(path, places, changes = {}) {
      const { set, read, close } = await opened(path, places);
      for (const [note, text] of Object.entries(changes)) await set(note, text);
      return read().finally(close);
    },
    /** Starts `stampede serve` and logs in. */
    async serve(...words) {
      const server = launch(t, [STAMPEDE, 'serve', ...SERVE_FLAGS, ...words], { cwd });
      const client = await LineClient.connect(await server.port());
      t.teardown(() => client.close());
      await dialect.logIn(client, [login]);
      return { ...server, client, set: (note, text) => dialect.evaluate(client, setting(note, text)) };
    },
  };
}
