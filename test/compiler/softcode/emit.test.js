import { parse, tokenizer, tokTypes } from 'acorn';
import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import { print, printWithMap } from '../../../compiler/emit/print.ts';
import { emitModule, locator } from '../../../compiler/softcode/emit/module.ts';
import { Mode } from '../../../compiler/softcode/modes.ts';
import { runModuleText } from '../../../runtime/host/module-text.ts';
import * as abi from '../../../runtime/mush/eval/abi.ts';
import { useModule } from '../../../runtime/mush/formats/folder/attach.ts';
import { Table } from '../../runtime/mush/commands/table.js';
import { randomSoftcode } from '../../tools/random-softcode.js';
import { functions } from './signatures.js';

const SYNTAX = { ecmaVersion: 2022, sourceType: 'module' };

/** A module for a file with one attribute on each line. */
function moduleOf(lines) {
  let offset = 0;
  const pieces = lines.map((source, index) => {
    offset += source.length + 1;
    return { name: `LINE_${index + 1}`, source, mode: Mode.attribute, offset: offset - source.length - 1 };
  });
  return emitModule(locator(lines.join('\n')), pieces, { functions });
}

t.test('random softcode makes a module that parses, and takes from the runtime only what it has', async (t) => {
  const { module, count } = moduleOf(Array.from({ length: 500 }, randomSoftcode(1)));
  t.ok(count > 300);
  const [{ specifiers }] = parse(print(module), SYNTAX).body;
  const taken = specifiers.map(({ imported }) => imported.name);
  t.ok(taken.length > 15);
  t.same(
    taken.filter((name) => !(name in abi)),
    [],
  );
});

t.test('the longest and the deepest texts still parse', async (t) => {
  const lines = [
    '%0'.repeat(4000),
    `cand(${'%0,'.repeat(2500)}1)`,
    `cond(${'%0,a,'.repeat(1500)}b)`,
    'not('.repeat(2000),
  ];
  t.equal(parse(print(moduleOf(lines).module), SYNTAX).type, 'Program');
});

t.test("a player's text is only ever in strings and mangled names", async (t) => {
  const text = '"+escaped+\'`$\\{escaped\\}`*/escaped//\u2028escaped';
  const code = print(
    moduleOf([`%0${text}`, `u(${text})`, `switch(%0,${text},1)`, `setq(${text},1)%q<${text}>`]).module,
  );
  const names = [...tokenizer(code, SYNTAX)].filter(({ type }) => type === tokTypes.name).map(({ value }) => value);
  t.match(code, 'escaped');
  t.notOk(names.includes('escaped'));
});

t.test('a constant needs no code, and calls that must all happen are counted at once', async (t) => {
  t.equal(moduleOf(['plain %b text', '{a}']).count, 0);
  t.same(print(moduleOf(['add(mul(%0,2),inc(%1))']).module).match(/allowance -= \d+/g), [
    'allowance -= 1',
    'allowance -= 2',
  ]);
});

t.test('each call maps to its place in the source', async (t) => {
  const { module } = moduleOf(['ucstr(%0)', 'text [iter(%0,  strlen(%i0))] [u(OTHER)]']);
  const { code, map } = printWithMap(module, { name: 'x.mush' });
  const lines = code.split('\n');
  await SourceMapConsumer.with(map, null, (reader) => {
    for (const [marker, line, column] of [
      ['ucstr($', 1, 0],
      ['function iter(', 2, 6],
      ['strlen($', 2, 16],
      ['u_OTHER.call', 2, 31],
    ]) {
      const at = lines.findIndex((each) => each.includes(marker));
      const found = reader.originalPositionFor({ line: at + 1, column: lines[at].indexOf(marker) });
      t.match(found, { source: 'x.mush', line, column }, marker);
    }
  });
});

t.test('a game runs a compiled module, until a function that it calls is replaced', async (t) => {
  const source = 'iter(%0,add(##,1))';
  const module = runModuleText(print(moduleOf([source]).module), 'module.mjs', abi);
  const table = new Table();
  useModule(table.game, module);
  for (const command of [`&main me=${source}`, '&other me=other', 'think u(missing)']) table.type(command);
  const { code } = table.game.softcode;
  const before = code.compilations;
  t.same(table.type('think u(main,1 2)'), ['2 3']);
  t.equal(code.compilations - before, 1, 'only the command is compiled');
  for (const command of ['@function/delete add', '@function add=me,other']) table.type(command);
  t.same(table.type('think u(main,1 2)'), ['other other']);
});

t.test('a module that needs no helper loads too', async (t) => {
  t.same(runModuleText(print(moduleOf(['plain']).module), 'module.mjs', abi).texts, []);
});
