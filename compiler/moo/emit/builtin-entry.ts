import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mangle } from '../../emit/names.ts';
import type { BuiltinSignature, ParameterType } from '../signature.ts';

const isOfType = (value: js.Expression, type: string): js.Expression =>
  b.binary('===', b.unary('typeof', value), b.literal(type));
const isOfClass = (value: js.Expression, name: string): js.Expression => b.binary('instanceof', value, b.id(name));
const isInteger = (value: js.Expression): js.Expression =>
  b.logical('||', isOfType(value, 'number'), isOfType(value, 'bigint'));

const TESTS: Record<Exclude<ParameterType, 'any'>, (value: js.Expression) => js.Expression> = {
  int: isInteger,
  float: (value) => isOfClass(value, 'Float'),
  number: (value) => b.logical('||', isInteger(value), isOfClass(value, 'Float')),
  str: (value) => isOfType(value, 'string'),
  obj: (value) => isOfClass(value, 'Obj'),
  err: (value) => isOfClass(value, 'Err'),
  list: (value) => isOfClass(value, 'List'),
  map: (value) => isOfClass(value, 'MooMap'),
};

const HELPERS = ['builtin', 'fallback', 'isWizard', 'measuresArguments', 'checkPace', 'noteLong', 'settle', 'codeOf'];
const CLASSES = ['Float', 'Obj', 'Err', 'List', 'MooMap'];

export interface EntryOptions {
  readonly wizardOnly: boolean;
  /** For verbs without the `d` flag, where an error becomes the result. */
  readonly quiet: boolean;
  /** A string or a list that is longer than this is worth a look at the clock. */
  readonly heavyLength: number;
  /** Every call is worth one. */
  readonly isCostly?: boolean;
}

/**
 * The function through which compiled code calls one builtin. It checks protection and types, and leaves
 * anything unusual to `fallback`. Each builtin gets code of its own so that V8 can inline it. It is not made from
 * a template, so that a server never has to load a JavaScript parser.
 */
export function emitBuiltinEntry(
  signature: BuiltinSignature,
  { wizardOnly, quiet, heavyLength, isCostly }: EntryOptions,
): js.Program {
  const { name, minArgs, maxArgs, types, waits } = signature;
  const [frame, place] = [b.id('frame'), b.id('place')];
  const fixed = types.map((_, position) => b.id(`a${position}`));
  const rest = maxArgs < 0 ? [b.id('rest')] : [];
  const checks: js.Expression[] = [b.binary('===', b.member('builtin', 'guarded'), b.literal(false))];
  const work: js.Statement[] = isCostly ? [b.statement(b.call('checkPace'))] : [];
  for (const [position, type] of types.entries()) {
    if (type === 'any') continue;
    const value = fixed[position];
    const isOptional = position >= minArgs;
    const fits = TESTS[type](value);
    checks.push(isOptional ? b.logical('||', b.binary('===', value, b.undefinedValue()), fits) : fits);
    if (isOptional || (type !== 'str' && type !== 'list')) continue;
    const isLong = b.binary('>', b.member(value, 'length'), b.literal(heavyLength));
    work.push(b.guard(isLong, b.statement(b.call('noteLong', value))));
  }
  if (maxArgs !== 1 && (types.includes('list') || types.includes('map')))
    checks.push(b.not(b.call('measuresArguments')));
  if (wizardOnly) checks.push(b.call('isWizard', b.member(frame, 'programmer')));
  const call = [
    b.when(
      checks.reduce((all, check) => b.logical('&&', all, check)),
      [...work, b.returns(b.call('run', frame, ...fixed, ...rest))],
    ),
    b.returns(b.call('fallback', frame, b.array([...fixed, ...rest.map(b.spread)]))),
  ];
  const body = [
    b.statement(waits ? b.call('settle', frame, place) : b.assign(b.member(frame, 'place'), place)),
    ...(quiet ? [b.tryCatch(call, 'thrown', [b.returns(b.call('codeOf', frame, b.id('thrown')))])] : call),
  ];
  return b.program([
    b.fixed(b.objectPattern([...HELPERS, ...CLASSES]), b.id('$runtime')),
    b.fixed('run', b.member('builtin', 'run')),
    b.returns(b.eager(b.functionExpression(`$${mangle(name)}`, [frame, place, ...fixed, ...rest], body))),
  ]);
}
