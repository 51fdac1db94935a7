import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readConfiguration } from '../../../../runtime/mush/server/index.ts';
import { readGameText } from '../../../../runtime/mush/values/encoding.ts';
import { Table } from '../commands/table.js';

const RULES = `& rules
Be kind.
& Combat
& fighting
No swords in the café.
& combat magic
Spells need consent.
& &secret
For staff.
`;

t.test('a fresh game has help made from its declarations, and empty news', async (t) => {
  const table = new Table();
  t.match(table.type('help ln()'), ['ln(number)', /logarithm/]);
  t.same(table.type('help sort*()'), ["Here are the entries which match 'sort*()':", 'SORT(), SORTBY(), SORTKEY()']);
  t.match(table.type('help/search natural logarithm'), [/^Matches: .*LN\(\)/]);
  t.same(table.type('think [textfile(news,x)]|[textfile(other,x)]'), ['#-1 NO ENTRY|#-1 NO SUCH FILE']);
});

t.test("a game's own files", async (t) => {
  const folder = t.testdir({
    'mush.cnf': 'help_command rules rules.txt\nahelp_command arules rules.txt\nhelp_command lost none.txt\n',
    'rules.txt': `\ufeff${RULES.replaceAll('\n', '\r\n')}`,
  });
  const table = new Table();
  readConfiguration(join(folder, 'mush.cnf')).apply(table.game);
  table.type('@pcreate Bob=pw');
  const replies = {
    rules: 'rules\nBe kind.',
    'rules fi': 'fighting\nNo swords in the café.',
    'rules com*': "Here are the entries which match 'com*':\nCombat, combat magic",
    'rules/search consent': 'Matches: combat magic',
    'rules secret': "No entry for 'secret'",
    'arules secret': 'Permission denied.',
    'lost x': "No entry for 'x'",
    news: 'Huh?  (Type "help" for help.)',
    'think trim(textfile(rules,combat m),%r)': 'Spells need consent.',
    'think [textentries(rules,c*,|)]/[textsearch(rules,swords)]': 'Combat|combat magic/Combat',
    'think textfile(arules,secret)': '#-1 PERMISSION DENIED',
  };
  for (const [line, reply] of Object.entries(replies)) t.equal(table.type(line, 'Bob').join('\n'), reply, line);
  t.same(table.type('arules secret'), ['secret', 'For staff.']);

  writeFileSync(join(folder, 'rules.txt'), '& rules\nBe brief.');
  utimesSync(join(folder, 'rules.txt'), 1, 1);
  t.same(table.type('rules'), ['rules', 'Be brief.'], 'a changed file is read again');
});

t.test('each line is read as UTF-8 if it can be, and otherwise as Latin-1', async (t) => {
  const mixed = Buffer.concat([Buffer.from('é\n'), Buffer.from('è', 'latin1')]);
  const folder = t.testdir({ mixed, euro: '€' });
  t.equal(readGameText(`${folder}/mixed`), 'é\nè');
  t.equal(readGameText(`${folder}/euro`), '\xe2\x82\xac');
});
