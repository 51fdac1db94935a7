import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { printed } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { printFlatfile, writeFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';
import { openMushWorld } from '../../../../runtime/worlds/open-mush.ts';
import { CHAT, DATABASE, FACTS, FILES, factsOf, latin1, MAIL, think } from './sample.js';

async function open(t, files, name = 'outdb') {
  const log = [];
  const { game } = await openMushWorld(join(t.testdir(files), name), { log: (line) => log.push(line) });
  game.scheduler.stop();
  return { game, log };
}

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;
const each = (change) => ({ outdb: change(DATABASE), maildb: change(MAIL), chatdb: change(CHAT) });

const FORMS = {
  'as PennMUSH writes it': latin1,
  gzipped: (text) => gzipSync(latin1(text)),
  'with CRLF': (text) => latin1(text.replaceAll('\n', '\r\n')),
  'without a final newline': (text) => latin1(text.trimEnd()),
  'in UTF-8 with a byte order mark': (text) => Buffer.from(`\ufeff${text}`),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
};
for (const [form, change] of Object.entries(FORMS)) {
  t.test(`a game opens ${form}`, async (t) => t.same(factsOf((await open(t, each(change))).game), FACTS));
}

t.test('a saved game holds its mail, channels and tables, and saves again to the same bytes', async (t) => {
  const { game } = await open(t, FILES);
  for (const line of [
    '@flag/add SHINY=k,thing',
    '@set Box=shiny',
    '@attribute/access MOOD=visual',
    '@attribute/enum MOOD=glad sad',
  ])
    typeAsGod(game, line);
  const path = join(t.testdirName, 'saved.gz');
  writeFlatfile(path, game.world);
  t.match(
    gunzipSync(readFileSync(path)).toString('latin1'),
    /^\+V-5118\ndbversion 6\n/,
    "the header of PennMUSH's crash dumps",
  );
  const { game: again } = await openMushWorld(path);
  again.scheduler.stop();
  const bytesOf = ({ world }) => printed((out) => printFlatfile(out, world, 0)).toString('latin1');
  t.equal(bytesOf(again), bytesOf(game));
  t.same(factsOf(again), FACTS);
  t.equal(think(again, '[flags(Box)] [set(me,MOOD:gl)][v(MOOD)]').split('\n').at(-1), 'TWk glad');
  await t.rejects(openMushWorld(path, { mail: path }), /holds its own mail/);
});

const DAMAGE = [
  ['outdb', 'name "Box"', 'name "Box', /followed by .* is a quote missing/],
  ['outdb', 'contents #1', 'contents one', /contents should be a number, not "one"/],
  ['outdb', 'type 4', 'type 3', /3 is not a type of object/],
  ['outdb', 'name "Up;u"', 'colour "Up;u"', /#6 has a field called "colour"/],
  ['outdb', '!6', '!5', /#5 is defined twice/],
  ['outdb', '!6', '!99999999', /cannot be the number of one of 6 objects/],
  ['outdb', 'dbversion 6', 'dbversion 7', /dbversion 7 is newer/],
  ['maildb', '1000000000', 'soon', /creation time should be a number/],
  ['chatdb', '  lock "speak"', '  lock "shout"', /not a lock that channels have/],
];
for (const [name, part, replacement, reason] of DAMAGE) {
  t.test(`${name} with ${replacement} is refused at that line`, async (t) => {
    const text = FILES[name].toString('latin1');
    const files = { ...FILES, [name]: latin1(text.replace(part, replacement)) };
    await t.rejects(open(t, files), { file: new RegExp(`${name}$`), line: lineOf(text, part), reason });
  });
}

t.test('a file that is cut short anywhere is refused', async (t) => {
  const cuts = Array.from({ length: 40 }, (_, step) => 12 + Math.floor((step * (DATABASE.length - 14)) / 40));
  const folder = t.testdir(Object.fromEntries(cuts.map((cut) => [cut, latin1(DATABASE.slice(0, cut))])));
  const refusal = { line: Number, reason: /the file ends|cut short/ };
  for (const cut of cuts) await t.rejects(openMushWorld(join(folder, String(cut))), refusal);
});

t.test('references that lead nowhere are mended and logged, and what is not understood is kept', async (t) => {
  const damaged = DATABASE.replace('location #0\ncontents #-1\nexits #2', 'location #44\ncontents #-1\nexits #2')
    .replace('=#3|SEX:f*', '((#3')
    .replace('flags "visual"', 'flags "visual future"');
  const { game, log } = await open(t, { outdb: latin1(damaged) });
  t.match(log.join('\n'), new RegExp(`outdb:${lineOf(DATABASE, '!5')}: #5 has #44 as its location.* it is now #0`));
  t.match(log.join('\n'), /Basic lock that cannot be read.*No maildb was found.*No chatdb was found/s);
  t.equal(think(game, '[loc(#5)] [elock(#5,Bob)]'), '#0 0');
  t.match(printed((out) => printFlatfile(out, game.world)).toString('latin1'), /key "\(\(#3".*flags "visual future"/s);
});
