import t from 'tap';
import { readScript, squash } from '../../../compiler/softcode/script/index.ts';

const read = (...lines) => readScript(lines.join('\n')).commands.map(({ text }) => text);

t.test('indented lines are squashed as formatters do', async (t) => {
  const code = ['&CMD Lamp=$rub *:', '\t@switch %0=', '@@ The genie.', '', '\t\tlamp,{say Hi; ', '\t\tgo},', '\t\t{}'];
  t.same(read(...code, 'think next'), ['&CMD Lamp=$rub *:@switch %0=lamp,{say Hi; go},{}', 'think next']);
  t.same(read('&F me=[add(', '  1,', '  /* a', '  b */', '  // c', '  2', ')]', 'look'), ['&F me=[add(1,2)]', 'look']);
  t.same(read('&A\t me=1\t2'), ['&A  me=1\t2']);
  t.same(read('&F me=[a()]', '  [b()]', '  @@(c)'), ['&F me=[a()][b()]@@(c)']);
  t.same(read('@startup me=', '  &A me=1;', '  &B me=2'), ['@startup me=&A me=1;&B me=2']);
  t.same(read('@if 1={', '  @switch', '    %0=1,{@halt', '  }', '}'), ['@if 1={@switch %0=1,{@halt}}']);
  t.same(read('&A me=\r', '  1\r', '&B me=one \r', '  two\r'), ['&A me=1', '&B me=one two']);
});

t.test('a dash ends a command, whose lines then need no indentation', async (t) => {
  const code = ['# A comment', '&CMD me=', '$go:', '@emit 1;', '@emit 2', '-', '', 'think a', 'b', '-'];
  t.same(read(...code), ['&CMD me=$go:@emit 1;@emit 2', 'think ab']);
  t.same(read('@create A', 'drop A', '-'), ['@create A', 'drop A']);
  t.same(read('@create A', '&B A=1', 'drop A', '-'), ['@create A', '&B A=1', 'drop A']);
});

t.test('lines that start with > are text to be shown as it is', async (t) => {
  t.same(read('@desc me=', '> /[a]\\', '>\t5%'), ['@desc me=%b/\\[a\\]\\\\%r%t5\\%']);
});

t.test('files of one command to a line mean what they did', async (t) => {
  const plain = [
    ['@create Lamp', '  &A Lamp=1', '  @set Lamp=dark', '  drop Lamp', '    north'],
    ['  think a', '  think b'],
    ['&A Lamp=', '  &B Lamp=2'],
    ['&A Lamp=x;', '  &B Lamp=2'],
    ['think :(', '  think b'],
    ['&A me=', '[b()]', '> c'],
    ['@desc here=Signs say:', '  greet bob'],
    ['#12 look', '#include more.mush', '/* not closed', 'think a'],
  ];
  for (const lines of plain)
    t.same(
      read(...lines),
      lines.map((line) => line.trim()),
    );
  t.same(read('@create A', '  &F A=', '    [b()]', '  &G A=1'), ['@create A', '&F A=[b()]', '&G A=1']);
});

t.test('every character is traced to its line and column, and back', async (t) => {
  const source = 'think 0\n&F me=\n  @@ c\n\tadd(1,\n\n    mul(2,3))\n';
  const { commands } = readScript(source);
  const { text, locate } = squash(commands);
  for (const { 0: character, index } of text.matchAll(/./g)) {
    const { line, column } = locate(index);
    t.equal(source.split('\n')[line - 1][column - 1], character);
  }
  t.equal(commands[1].offsetOf({ line: 6, column: 5 }), '&F me=add(1,'.length);
});
