import { readFileSync } from 'node:fs';
import t from 'tap';
import { declarations, PAGE, reference } from '../../../tools/function-reference.js';

const namesOf = (test) => declarations.filter(test).map(({ name }) => name);

t.equal(readFileSync(PAGE, 'utf8'), reference(), 'the function reference is current: run `npm run docs`');

t.same(
  namesOf(({ summary }) => !/^\S.{5,}[.]$/.test(summary)),
  [],
  'every function is described in a sentence',
);

t.same(
  namesOf(({ usage, args }) => (usage === '') !== (args[1] === 0)),
  [],
  'every function that takes arguments names them',
);

const names = declarations.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
t.same(
  names.filter((name, at) => names.indexOf(name) !== at),
  [],
  'no name is declared twice',
);
