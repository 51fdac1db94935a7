import { join } from 'node:path';
import t from 'tap';
import { builtInSuites, readSuite } from '../../bench/suite.ts';

const read = (t, content, others = {}) => {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  return readSuite(join(t.testdir({ 'mine.json': text, ...others }), 'mine.json'));
};
const one = { name: 'one', run: 'return 1;' };

t.test('a file with a core is MOOcode, and finds the core beside it', async (t) => {
  const suite = read(t, { core: 'my.db', workloads: [one] }, { 'my.db': '' });
  t.match(suite, { name: 'mine', language: 'moo', login: ['connect wizard'] });
  t.equal(suite.world, join(t.testdirName, 'my.db'));
});

t.test('a file with neither a core nor a login is softcode', async (t) => {
  t.match(read(t, { workloads: [one] }), { language: 'softcode', login: ['connect one'], world: undefined });
});

t.test('a byte order mark, CRLF and code in pieces are accepted', async (t) => {
  const suite = read(t, '\ufeff{\r\n"workloads": [{"name": "a", "run": ["x = 1;", "return x;"]}]}\r\n');
  t.equal(suite.workloads[0].run, 'x = 1; return x;');
});

const crowd = { name: 'c', login: ['connect p{n}'], commands: [{ send: 'look', expect: 'Hall' }] };
const REFUSALS = [
  ['{\n"workloads": [\n1 2]}', /mine.json:3: this is not JSON/],
  [[], /the file must be an object/],
  [{ version: 2, workloads: [one] }, /version is newer than this Stampede/],
  [{ language: 'lpc', workloads: [one] }, /language must be "moo" or "softcode"/],
  [{ workloads: [] }, /workloads must not be empty/],
  [{ workloads: [one, one] }, /has two named "one"/],
  [{ workloads: [one, { name: 'two' }] }, /workloads\[1\].run must be a string/],
  [{ workloads: [{ ...one, setup: ['a', 'b\nc'] }] }, /workloads\[0\].setup\[1\] .* line break/],
  [{ workloads: [{ ...one, setup: [{ verb: 'nameless' }] }] }, /setup\[0\].verb must be OBJECT:NAME/],
  [{ workloads: [{ ...crowd, connections: 0 }] }, /connections must be a positive integer/],
  [{ workloads: [{ ...crowd, login: undefined }] }, /login must say how/],
  [{ workloads: [{ ...crowd, commands: [{ send: 'look' }] }] }, /commands\[0\].expect must be a string/],
];
for (const [content, message] of REFUSALS) {
  t.test(`refuses with ${message}`, async (t) => t.throws(() => read(t, content), message));
}

t.test('the built-in files are valid, and find their world unless it is a real core', async (t) => {
  const suites = [...builtInSuites().values()].map(readSuite);
  const homeless = suites.filter(({ core, world }) => core !== undefined && world === undefined);
  t.same(homeless.map(({ name }) => name).sort(), ['core', 'core-commands', 'core-play']);
});
