/** The expected listings and addresses agree with ToastStunt 2.7.3; test/tools/compare-front-end.js compares more. */
import t from 'tap';
import { disassemble } from '../../../compiler/moo/bytecode/disassemble.ts';
import { layOut } from '../../../compiler/moo/bytecode/layout.ts';
import { parse } from '../../../compiler/moo/parse/index.ts';

const compile = (source) => parse(source, { isBuiltin: () => true }).program;
const instructions = (source, version) =>
  disassemble(compile(source), version)
    .filter((line) => /^ *\d+:/.test(line))
    .map((line) =>
      line
        .replace(/ \d{3}(?= )/g, '')
        .replace(/ +/g, ' ')
        .trim(),
    );

t.test('a whole listing', async (t) => {
  t.same(disassemble(compile('{a, ?b = "x"} = args; fork (0) return a; endfork')), [
    'Language version number: 17',
    'First line number: 1',
    '',
    'Main code vector:',
    '=================',
    '[Bytes for labels = 1, literals = 1, forks = 1, variables = 1, stack refs = 1]',
    '[Maximum stack size = 2]',
    '  0: 076                   PUSH args',
    '  1: 145 015 002 001 003',
    '     024 000 025 011 015 * SCATTER 2/1/3: a/0 b/11 15',
    ' 11: 133 000               PUSH_LITERAL "x"',
    ' 13: 059                 * PUT b',
    ' 14: 144                   POP',
    ' 15: 144                   POP',
    ' 16: 158                   NUM 0',
    ' 17: 003 000             * FORK 0',
    ' 19: 143                   DONE',
    '',
    'Forked code vector 0:',
    '=====================',
    '[Bytes for labels = 1, literals = 1, forks = 1, variables = 1, stack refs = 1]',
    '[Maximum stack size = 1]',
    '  0: 124                   PUSH_CLEAR a',
    '  1: 141                   RETURN',
    '  2: 143                   DONE',
  ]);
});

t.test('where parked tasks stand', async (t) => {
  const program = compile(`
    for x in (args)
      try
        try
          1 + suspend(0);
          break;
        except (E_DIV)
          \`x:v() ! ANY';
        endtry
      finally
        x[1][2] = 3;
      endtry
    endfor
    fork (0) fork (0) read(); endfork endfork`);
  const { main, forks } = layOut(program);
  const listing = disassemble(program);
  const at = (pc) => listing.find((line) => line.startsWith(`${pc}:`.padStart(4))).slice(27);

  t.same(
    Array.from(main.resumePoints, ([{ kind }, { pc, errorPc, depth }]) => [kind, at(errorPc), pc - errorPc, depth]),
    [
      ['builtinCall', 'CALL_FUNC suspend', 2, 7],
      ['verbCall', 'CALL_VERB', 1, 6],
      ['index', 'PUSH_INDEX', 1, 6],
      ['assignment', 'INDEXSET', 1, 6],
    ],
  );
  t.same(
    Array.from(main.storePoints.values(), ({ errorPc, depth }) => [at(errorPc), depth]),
    [
      ['INDEXSET', 6],
      ['INDEXSET', 4],
    ],
  );
  t.same(Array.from(main.handlers.values(), at), ['PUSH_CLEAR x', 'POP', 'NUM 1']);
  t.same(
    Array.from(main.exits.values(), ({ depth, pc }) => [depth, at(pc)]),
    [[0, 'NUM 0']],
  );
  t.same(
    Array.from(forks.values(), ({ index, resumePoints }) => [index, ...resumePoints.values()]),
    [[0, { pc: 3, errorPc: 1, depth: 0 }], [1]],
    'the inner fork is numbered first',
  );
});

t.test('operands widen', async (t) => {
  const literals = Array.from({ length: 257 }, (_, index) => `"${index}";`).join('');
  t.match(disassemble(compile(literals))[5], 'labels = 2, literals = 2, forks = 1, variables = 1');
  t.match(disassemble(compile(`a;b;c;d;e;f;g;h;${'i;'.repeat(257)}`))[5], 'literals = 1, forks = 1, variables = 2');
});

t.test('older language versions have fewer predefined variables, so more short opcodes', async (t) => {
  t.equal(instructions('a;b;c;d;e;f;g;h;i;').at(-1), '19: DONE');
  t.equal(instructions('a;b;c;d;e;f;g;h;i;', 4).at(-1), '18: DONE');
});
