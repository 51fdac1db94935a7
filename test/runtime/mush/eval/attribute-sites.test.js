// A path whose slash is written out goes through a site. It must give what the same path gives as one computed text.
import t from 'tap';
import { Table } from '../commands/table.js';

const SETUP = [
  '@pcreate Mortal=pw',
  ...['@create Box', '@create Crate', '@parent Crate=Box', '@create Own', '@chown Own=*Mortal', '@set Own=!halt'],
  ...['&CODE Box=[setq(9,set)]box %0 %!', '&CODE Own=own %0', '&CODE me=god', '&SHOWN Box=shown', '&A`B Box=leaf'],
  ...['@set Box/SHOWN=visual', '&SECRET Box=secret', '@set Box/SECRET=no_inherit', '@desc Box=A box.', '&EMPTY Box='],
  '&CODE *Mortal=mortal',
];
const OBJECTS = [
  '#4',
  '#5',
  '#4',
  '#6',
  'me',
  'ME',
  'Box',
  '#99',
  '#-1',
  '#',
  '',
  '#4/CODE',
  '[objid(#4)]',
  '[ansi(r,#4)]',
  '#04',
];
const NAMES = ['CODE', 'shown', 'SECRET', 'a`b', 'desc', 'NONE', 'EMPTY', 'XYXXY', '[ansi(r,CODE)]'];
const CALLS = ['get(PATH)', 'u(PATH,x)', 'ulocal(PATH,x)', 'default(PATH,add(1,2))'];

function freshTable() {
  const table = new Table();
  for (const line of SETUP) table.type(line);
  table.connect('Mortal');
  return table;
}

for (const who of ['One', 'Mortal']) {
  t.test(`${who} gets the same however a path is written`, async (t) => {
    const table = freshTable();
    const differing = [];
    for (const call of CALLS) {
      for (const name of NAMES) {
        // A name that is a call cannot be written out.
        const forms = { WHOLE: '%2', NAMED: `%0/${name.replace(/^\[.*/, '%1')}`, SPLIT: '%0/%1' };
        for (const [form, path] of Object.entries(forms))
          table.type(`&${form} me=[${call.replace('PATH', path)}]:%q9:%?`, who);
        for (const object of OBJECTS) {
          const [whole, ...others] = Object.keys(forms).map((form) =>
            table.type(`think u(${form},${object},${name},${object}/${name})`, who).join('\n'),
          );
          if (others.some((other) => other !== whole)) differing.push([call, object, name, whole, others]);
        }
      }
    }
    t.same(differing, []);
  });
}

t.test('a site follows changes to the attribute and to the right to use it', async (t) => {
  const table = freshTable();
  table.type('&TRY me=[u(%0/CODE,x)]|[get(%0/CODE)]|[default(%0/CODE,none)]', 'Mortal');
  const tried = () => table.type('think u(TRY,#6)', 'Mortal');
  t.same(tried(), ['own x|own %0|own %0']);
  table.type('&CODE #6=new %0', 'Mortal');
  t.same(tried(), ['new x|new %0|new %0']);
  table.type('&CODE #6', 'Mortal');
  t.same(tried(), ['||none']);
  table.type('&CODE #6=back', 'Mortal');
  t.same(tried(), ['back|back|back']);
  for (const line of ['@chown #6=me', '@atrchown #6/CODE=me']) table.type(line);
  t.same(tried(), ['#-1 NO PERMISSION TO GET ATTRIBUTE|#-1 NO PERMISSION TO GET ATTRIBUTE|none']);
});

t.test('a function that is logged or deprecated takes no shortcut', async (t) => {
  const table = freshTable();
  table.type('&TRY me=[u(%0/SHOWN)][get(%0/SHOWN)][default(%0/SHOWN,x)][v(CODE)]');
  for (const name of ['ufun', 'get', 'default', 'v']) table.type(`@function/restrict ${name}=deprecated`);
  const warned = table
    .type('think ulambda(TRY,#4)')
    .flatMap((line) => /^Deprecated function (\w+)/.exec(line)?.[1] ?? []);
  t.same(warned, ['UFUN', 'GET', 'DEFAULT', 'V']);
});
