/** Builtins of our own for the extended dialect. The standard library's REPL and editing commands rest on them. */
import { type Dialect, type ParseResult, parse, serverMessages } from '../../../compiler/moo/parse/index.ts';
import { unparse } from '../../../compiler/moo/unparse.ts';
import { PREDEFINED_VARIABLES } from '../../../compiler/moo/vocabulary.ts';
import type { Frame } from '../tasks/frame.ts';
import {
  E_INVARG,
  E_PERM,
  E_TYPE,
  foldCase,
  type List,
  listOf,
  mapOf,
  noteWork,
  raise,
  toArray,
  toByteString,
} from '../values/index.ts';
import { Program } from '../world/program.ts';
import { hasFlag, ObjectFlag } from '../world/record.ts';
import { VerbFlag } from '../world/verb.ts';
import { setProgram, WORK_PER_BYTE } from '../world/verbs.ts';
import { writtenSource } from '../world/written-source.ts';
import { builtin } from './declare.ts';
import { summaryOf, usageOf } from './help.ts';
import { checkAccess, checkWizard } from './object-arguments.ts';
import { builtins, isPlugin } from './registry.ts';
import { namedVerb } from './verbs.ts';

interface Reading {
  readonly program: Program;
  readonly parsed: ParseResult;
}

function sourceOf(frame: Frame, code: List): string {
  const lines = toArray(code);
  if (!lines.every((line) => typeof line === 'string')) raise(E_TYPE);
  if (!hasFlag(frame.programmer, ObjectFlag.PROGRAMMER)) raise(E_PERM);
  return lines.join('\n');
}

function read(source: string, dialect: Dialect): Reading {
  noteWork(source.length * WORK_PER_BYTE);
  const program = new Program(source, { dialect });
  return { program, parsed: program.parse() };
}

/** A reading without faults, or else the one that the author most likely meant: that whose first error comes last. */
function likeliest<Kind extends Pick<Reading, 'parsed'>>(readings: Kind[]): Kind {
  const progress = ({ parsed }: Kind): number => {
    if (parsed.diagnostics.length === 0) return Number.MAX_SAFE_INTEGER;
    const error = parsed.diagnostics.find(({ severity }) => severity === 'error');
    return error === undefined ? 2 ** 52 : parsed.incomplete ? 2 ** 51 : error.line * 2 ** 26 + error.column;
  };
  const sound = readings.find(({ parsed }) => parsed.diagnostics.length === 0);
  return sound ?? readings.reduce((best, next) => (progress(next) >= progress(best) ? next : best));
}

export const dialectBuiltins = [
  builtin({
    name: 'function_help',
    params: ['str name'],
    returns: 'list',
    origin: 'Stampede',
    summary: 'Gives two lines about a builtin: how it is called, and what it does.',
    run(_frame, name) {
      const found = builtins.get(foldCase(name)) ?? raise(E_INVARG);
      return listOf([usageOf(found), toByteString(summaryOf(found))]);
    },
  }),
  builtin({
    name: 'parse_code',
    params: ['list lines'],
    returns: 'map',
    origin: 'Stampede',
    summary:
      'Reads code in either dialect or a mixture of them, without running it. Gives a map of its `errors`, whether it is only `incomplete`, its classic `code`, its own `variables`, and whether it is a lone `expression`.',
    run(frame, lines) {
      const source = sourceOf(frame, lines);
      // At a prompt, the last semicolon of classic code may be left out.
      const ended = read(`${source}\n;`, 'classic');
      const isWhole = ended.parsed.diagnostics.every(({ code }) => code !== 'syntax-error');
      const mixed = parse(source, { dialect: 'mixed', isBuiltin: (name) => builtins.has(name), isPlugin });
      const { parsed } = likeliest([isWhole ? ended : read(source, 'classic'), { parsed: mixed }]);
      const tree = parsed.program;
      return mapOf([
        ['errors', listOf(serverMessages(parsed))],
        ['incomplete', Number(parsed.incomplete)],
        ['code', listOf(tree === null ? [] : unparse(tree))],
        ['variables', listOf(tree?.variables.slice(PREDEFINED_VARIABLES.length) ?? [])],
        ['expression', Number(tree?.body.length === 1 && tree.body[0].kind === 'expression')],
      ]);
    },
  }),
  builtin({
    name: 'verb_source',
    params: ['any object', 'any verb'],
    returns: 'list',
    origin: 'Stampede',
    summary: 'Gives `{dialect, lines}`: `"classic"` or `"extended"`, and the code of the verb in that dialect.',
    run(frame, object, which) {
      const verb = namedVerb(frame, object, which);
      checkAccess(frame, verb, VerbFlag.READ);
      const { dialect, source } = writtenSource(verb.program ?? new Program(''));
      return listOf([dialect, listOf(source === '' ? [] : source.split('\n'))]);
    },
  }),
  builtin({
    name: 'set_verb_source',
    params: ['any object', 'any verb', 'list lines', 'str dialect?'],
    returns: 'list',
    origin: 'Stampede',
    summary:
      'As `set_verb_code`, for code in the `"classic"` or the `"extended"` dialect. By default it is classic if it can be.',
    run(frame, object, which, lines, wanted) {
      const source = sourceOf(frame, lines);
      const verb = namedVerb(frame, object, which);
      checkAccess(frame, verb, VerbFlag.WRITE);
      // A core that guards its code by protecting `set_verb_code` must not be open by this way.
      if (frame.world.options.protectedNames.has('set_verb_code')) checkWizard(frame);
      const dialects = (['classic', 'extended'] as const).filter((name) => foldCase(wanted ?? name) === name);
      if (dialects.length === 0) raise(E_INVARG, 'Unknown dialect', wanted);
      const { program, parsed } = likeliest(dialects.map((dialect) => read(source, dialect)));
      if (parsed.diagnostics.length === 0) setProgram(frame.world, verb, program);
      return listOf(serverMessages(parsed));
    },
  }),
];
