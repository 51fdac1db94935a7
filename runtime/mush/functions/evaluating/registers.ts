import type { RegisterKey } from '../../../../compiler/softcode/register-names.ts';
import { group, type Lazy, lazyGroup, MANY, valueGroup } from '../../eval/declare.ts';
import type { Captures, Frame } from '../../eval/frame.ts';
import { bind, isRegisterName, keyOf, unbind } from '../../eval/registers.ts';
import { capture, levelAt, levelCount } from '../../eval/substitutions.ts';
import { Errors } from '../../values/errors.ts';
import { splitPlain } from '../../values/lists.ts';
import { leadingInteger, smallInteger, strictNumber } from '../../values/numbers.ts';
import { plain, text, type Value } from '../../values/value.ts';
import { matchesWildcard } from '../../values/wildcard.ts';
import { abbreviates, upper } from '../../world/text.ts';

const TITLE = 'Registers';
const PAIRS = 'register, value[, register, value ...]';
const KINDS = ['qregisters', 'regexp', 'switch', 'iter', 'args', 'stack'];

/** Gives the first error, if there is one. */
function setAll(frame: Frame, called: string, pairs: Value[]): string | undefined {
  if (pairs.length % 2 === 1) return `#-1 FUNCTION (${called}) EXPECTS AN EVEN NUMBER OF ARGUMENTS`;
  let error: string | undefined;
  for (let at = 0; at < pairs.length; at += 2) {
    const name = text(pairs[at]);
    if (!isRegisterName(name)) error ??= Errors.registerName;
    else if (!frame.setRegister(name, pairs[at + 1])) error ??= Errors.tooManyRegisters;
  }
  return error;
}

function withRegisters(frame: Frame, ...args: Lazy[]): Value {
  if (args.length % 2 === 0) return '#-1 FUNCTION (LETQ) EXPECTS AN ODD NUMBER OF ARGUMENTS';
  const keys: RegisterKey[] = [];
  const values: Value[] = [];
  for (let at = 0; at + 1 < args.length; at += 2) {
    const name = text(args[at].run(frame));
    if (!isRegisterName(name)) return Errors.registerName;
    keys.push(keyOf(name));
    values.push(args[at + 1].run(frame));
  }
  return unbind(frame, bind(frame, keys, values), args[args.length - 1].run(frame));
}

function readLevel(frame: Frame, name: string, kind: string): Value {
  const isOutermost = name === 'l' || name === 'L';
  if (!isOutermost && strictNumber(name) === undefined) return Errors.registerName;
  const steps = (count: number): number => (isOutermost ? count - 1 : leadingInteger(name));
  const value =
    kind === 'iter'
      ? levelAt(frame.loop, steps(levelCount(frame.loop)))?.item
      : levelAt(frame.switched, steps(levelCount(frame.switched)))?.subject;
  return value ?? Errors.argumentRange;
}

function read(frame: Frame, written: Value, kindWritten: Value = ''): Value {
  const name = plain(written);
  const kind = kindWritten === '' ? KINDS[0] : KINDS.find((each) => abbreviates(plain(kindWritten), each));
  switch (kind) {
    case 'qregisters':
      return isRegisterName(name) ? frame.evaluation.registers.get(name) : Errors.registerName;
    case 'regexp':
      return capture(frame, name);
    case 'args':
    case 'stack':
      return (`${smallInteger(name)}` === name ? frame.args[Number(name)] : frame.namedArgs?.get(upper(name))) ?? '';
    default:
      return kind ? readLevel(frame, name, kind) : '#-1';
  }
}

function namesWithText(
  numbered: readonly (Value | undefined)[],
  named: ReadonlyMap<string, string> | undefined,
): string[] {
  const entries = [...numbered.entries(), ...(named ?? [])];
  return entries.filter(([, value]) => (value ?? '') !== '').map(([name]) => `${name}`);
}

function captureNames(captures: Captures | undefined): string[] {
  return captures ? [...namesWithText(captures.numbered, captures.named), ...captureNames(captures.outer)] : [];
}

function listNames(frame: Frame, pattern: string, kinds: string[], separator: string): string {
  const { loop, switched } = frame;
  const has = (kind: string): boolean => kinds.length === 0 || kinds.includes(kind);
  const groups = [
    has('args') || has('stack') ? namesWithText(frame.args, frame.namedArgs) : [],
    has('iter') && loop ? ['0'] : [],
    has('qregisters') ? frame.evaluation.registers.entries().map(([name]) => name) : [],
    has('regexp') ? captureNames(frame.captures) : [],
    has('switch') && switched && switched.subject !== '' ? ['0'] : [],
    has('iter') && loop && loop.item !== '' ? ['0'] : [],
  ];
  return groups
    .flatMap((names) => [...new Set(names)].sort())
    .filter((name) => pattern === '' || matchesWildcard(pattern, name))
    .join(separator);
}

function unset(frame: Frame, patterns = ''): string {
  const { registers } = frame.evaluation;
  const wanted = splitPlain(patterns);
  if (patterns === '' || wanted.includes('*')) registers.clear();
  for (const [name] of registers.entries()) {
    if (wanted.some((pattern) => matchesWildcard(pattern, name))) registers.delete(name);
  }
  return '';
}

export const registerFunctions = [
  valueGroup(TITLE, {
    setq: {
      args: [2, MANY],
      usage: PAIRS,
      summary: 'Sets registers.',
      run: (frame, ...pairs: Value[]) => setAll(frame, 'SETQ', pairs) ?? '',
    },
    setr: {
      args: [2, MANY],
      usage: PAIRS,
      summary: 'Sets registers and gives the first value.',
      run: (frame, ...pairs: Value[]) => setAll(frame, 'SETR', pairs) ?? pairs[1],
    },
    r: {
      args: [1, 2],
      usage: 'name[, kind]',
      summary: 'A register, or with a kind (`regexp`, `args`, `iter`, `switch`) one of those.',
      run: read,
    },
  }),
  lazyGroup(TITLE, {
    letq: {
      args: [1, MANY],
      usage: '[register, value, ...]expression',
      summary: 'Evaluates the expression with these registers set for its length.',
      run: withRegisters,
    },
  }),
  group(TITLE, {
    unsetq: { args: [0, 1], usage: '[patterns]', summary: 'Clears the registers that match, or all.', run: unset },
    listq: {
      args: [0, 1],
      plain: true,
      usage: '[pattern]',
      summary: 'The names of the registers that are set.',
      run: (frame, pattern = '') => listNames(frame, pattern, ['qregisters'], ' '),
    },
    registers: {
      args: [0, 3],
      plain: true,
      usage: '[pattern[, kinds[, separator]]]',
      summary: 'The names of the registers, arguments and captures that are set.',
      run(frame, pattern = '', written = '', separator = ' ') {
        const kinds = splitPlain(written.toLowerCase()).filter((kind) => kind !== '');
        return kinds.every((kind) => KINDS.includes(kind)) ? listNames(frame, pattern, kinds, separator) : '#-1';
      },
    },
  }),
];
