import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { checkWorld } from '../../../runtime/index.ts';
import { stampede } from '../../harness/command.js';
import { SAMPLE } from '../moo/tree/sample.js';

const CODE = 'x = "é" + lenght(args);\nreturn index(y);\nx = 2;\n';
const FINDINGS = ['1:11 unknown-builtin', '2:8 argument-count', '2:14 unset-variable', '3:1 unreachable-code'];
const FORMS = {
  'plain.moo': CODE,
  'bom.moo': `\ufeff${CODE}`,
  'crlf.moo': CODE.replaceAll('\n', '\r\n'),
  'cr.moo': CODE.replaceAll('\n', '\r'),
  'utf16.moo': Buffer.from(`\ufeff${CODE}`, 'utf16le'),
  'latin1.moo': Buffer.from(CODE, 'latin1'),
  'packed.moo.gz': gzipSync(CODE),
  'untidy.moo': CODE.replaceAll('\n', ' \t\n').trimEnd(),
};
const LAMP = SAMPLE['lamp.moo'].replace('"dim"', 'brightness');
const folder = t.testdir({
  ...FORMS,
  'listing.txt': '@verb #1:a\n@program #1:a\nreturn y;\n.\n',
  'decompiled.txt': '@create Abacus\n&SUM Abacus=[ad(1,2)] [mul(1,2]\n',
  'pasted.moo': 'return\u00a01;',
  sound: SAMPLE,
  doubtful: { ...SAMPLE, 'lamp.moo': '', things: { 'lamp.moo': LAMP } },
  broken: {
    ...SAMPLE,
    'lamp.moo': LAMP,
    'root.moo': 'object ROOT\n colour: 1\nendobject',
    'torch.moo': 'object TORCH',
  },
  unlinked: { ...SAMPLE, 'torch.moo': 'object TORCH\n parent: #9\nendobject' },
});
const found = async (name) =>
  (await checkWorld(join(folder, name))).map(({ line, column, code }) => `${line}:${column} ${code}`);
const check = (...args) => stampede(['check', ...args], { cwd: folder });

t.test('one file, however it was saved', async (t) => {
  for (const name of Object.keys(FORMS)) t.same(await found(name), FINDINGS, name);
  t.same(await found('pasted.moo'), []);
  t.same(await found('listing.txt'), ['3:8 unset-variable']);
  t.same(await found('doubtful/things/lamp.moo'), ['9:12 unset-variable'], "with its tree's constants");
});

t.test('a tree gives the faults of all its files', async (t) => {
  t.same(await found('broken'), ['2:2 unknown-attribute', '1:13 objdef-syntax', '9:12 unset-variable']);
  t.same(await found('unlinked'), ['1:1 unknown-object']);
});

t.test('softcode', async (t) => {
  t.match(await found('decompiled.txt'), ['2:14 unknown-function', /unbalanced-bracket/]);
});

t.test('the command', async (t) => {
  t.match(check('sound'), { status: 0, stdout: 'Nothing found\n' });
  const { status, stdout } = check('doubtful');
  t.equal(status, 1);
  t.same(stdout.split('\n'), [
    "doubtful/things/lamp.moo:9:12: warning unset-variable: the variable `brightness' is never set",
    '      return brightness;',
    '             ^',
    '0 errors, 1 warning',
    '',
  ]);
  stampede(['export', 'doubtful', '-o', 'world.db', '--format', 'textdump'], { cwd: folder });
  t.match(JSON.parse(check('--json', 'world.db', 'listing.txt').stdout), {
    format: 1,
    findings: [
      { file: '#3:shine', line: 1, column: 8, severity: 'warning', code: 'unset-variable' },
      { file: 'listing.txt', line: 3 },
    ],
  });
  t.match(check('none.moo'), { status: 1, stderr: 'none.moo: there is no such file' });
});
