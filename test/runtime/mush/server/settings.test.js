// The expected texts are those that PennMUSH 1.8.8 gives.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMush } from '../../../../runtime/index.ts';
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';
import { createGame } from '../../../../runtime/mush/server/index.ts';
import { answerSignal } from '../../../../runtime/mush/server/signals.ts';
import { Client, configuredGame, serve } from './client.js';

const type = (game, ...lines) => lines.flatMap((line) => typeAsGod(game, line));

t.test('add_function', async (t) => {
  const lines = ['twice #1/twice 1 1', 'rest2 1/show 1 -2', 'add #1/twice', 'many #1/show', 'lost #999/x'];
  const { game, log } = configuredGame(t, { 'mush.cnf': lines.map((line) => `add_function ${line}\n`).join('') });
  type(game, '&twice me=%0%0', '&show me=%0|%1|%+');
  const value = (code) => type(game, `think ${code}`).at(-1);
  t.equal(value('twice(a)'), 'aa');
  t.equal(value('twice(a,b)'), '#-1 FUNCTION (TWICE) EXPECTS 1 ARGUMENTS BUT GOT 2');
  t.equal(value('rest2(a,b,c)'), 'a|b,c|2', 'a negative maximum keeps further commas in the last argument');
  t.equal(value('add(1,2)'), '11', 'it takes the place of a built-in function');
  t.equal(value('many(1,2,3,4,5,6,7,8,9,10,11,12)'), '1|2|12');
  t.match(log.join('\n'), /mush.cnf:5: add_function lost was not applied/);
});

t.test('@config sets mssp until a reboot, or saves it', async (t) => {
  for (const game of [createGame(), configuredGame(t, { 'mush.cnf': '' }).game]) {
    const { god } = await serve(t, game);
    const added = async () => (await god.lines('MSSP-REQUEST')).filter((line) => /^(CONTACT|GENRE)/.test(line)).sort();
    t.same(
      await god.lines('@config/set mssp=contact/a/b', '@config/set mssp=contact', '@config/save mssp=genre/Fantasy'),
      ['Option set.', "Couldn't set that option.", 'Option set and saved.'],
    );
    t.same(await added(), ['CONTACT\ta/b', 'GENRE\tFantasy']);
    await god.send('@shutdown/reboot');
    t.same(await added(), ['GENRE\tFantasy']);
  }
});

t.test('an event that the game causes has no enactor to name', async (t) => {
  const { god, port } = await serve(t);
  const handler = '&socket`connect #3=@pemit #1=%n|%N|%k|%~|%:|%s|%o|%p|%a|%l|%#|%@';
  await god.lines('@create Ears', '@set #3=wizard', handler, '@config/set event_handler=#3');
  await new Client(port).send('');
  t.same(await god.lines(), [`${'#-1 NO SUCH OBJECT VISIBLE|'.repeat(9)}#-1|#-1|#-1`]);
});

t.test('an unknown topic names the likeliest one, but in a fresh game an unknown flag or power does not', async (t) => {
  const { game } = configuredGame(t, {
    'mush.cnf': 'help_command help help.txt\n',
    'help.txt': '& attributes\nText\n',
  });
  t.same(type(game, '@set me=wizzard', '@power me=bilder', 'help atributes', 'help foo'), [
    "wizzard - I don't recognize that flag.",
    "bilder - I don't recognize that power.",
    "No HELP entry for 'atributes'. Did you mean 'ATTRIBUTES'?",
    "No entry for 'foo'",
  ]);
});

t.test('in a loaded game, an unknown flag or power names the likeliest one', async (t) => {
  const file = join(t.testdir(), 'game.db');
  const fresh = await openMush();
  fresh.save(file);
  await fresh.close();
  const loaded = await openMush(file);
  t.teardown(() => loaded.close());
  t.same(
    [...loaded.type('@set me=wizzard'), ...loaded.type('@power me=bilder')],
    [
      "wizzard - I don't recognize that flag. Did you mean 'WIZARD'?",
      "bilder - I don't recognize that power. Did you mean 'BUILDER'?",
    ],
  );
});

/** A game's folder, in which every file has `word` in it. */
const filesWith = (word) => ({
  'mush.cnf': `include more.cnf\naccess_file access.cnf\nnames_file names.cnf\ndict_file words\nconnect_file ${word}.txt\n`,
  'more.cnf': `mud_name ${word}\nmssp genre/${word}\nhelp_command ${word}news ${word}.txt\nadd_function ${word}fn #1/f\n`,
  'access.cnf': `*.${word}.example none\n`,
  'names.cnf': `${word}name\n`,
  words: `${word}word\n`,
  [`${word}.txt`]: `& topic\nThe ${word} text\n`,
});

t.test('a reboot reads every file again, and forgets what they no longer say', async (t) => {
  const { game, folder } = configuredGame(t, filesWith('old'));
  const { god, port, server } = await serve(t, game);
  await god.send('&f me=called', '@pcreate Ann=pw');

  async function inForce(word) {
    const told = {
      option: [`think mudname()`, word],
      mssp: ['MSSP-REQUEST', `GENRE\t${word}`],
      command: [`${word}news topic`, `The ${word} text`],
      textfile: [`think textfile(${word}news,topic)`, `The ${word} text`],
      function: [`think ${word}fn()`, 'called'],
      ban: [`@sitelock/check a.${word}.example`, `*.${word}.example`],
      name: [`think objeval(*Ann,valid(playername,${word}name))`, '0'],
      dictionary: [`think suggest(words,${word}word)`, `${word}word`.toUpperCase()],
    };
    const found = [];
    for (const [name, [command, wanted]] of Object.entries(told))
      if ((await god.send(command)).includes(wanted)) found.push(name);
    if ((await new Client(port).send('')).includes(`The ${word} text`)) found.push('screen');
    return found.join(' ');
  }

  const EVERYTHING = 'option mssp command textfile function ban name dictionary screen';
  t.equal(await inForce('old'), EVERYTHING);
  const reboots = [
    ['old', 'fresh', () => god.socket.write('@shutdown/reboot\r\n')],
    ['fresh', 'latest', () => answerSignal(server, 'SIGUSR1')],
  ];
  for (const [before, after, reboot] of reboots) {
    for (const [name, text] of Object.entries(filesWith(after))) writeFileSync(join(folder, name), text);
    reboot();
    await god.until('Reboot finished');
    t.equal(await inForce(after), EVERYTHING);
    t.equal(await inForce(before), '');
  }
});
