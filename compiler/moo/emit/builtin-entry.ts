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

const HELPERS = [
  'builtin',
  'fallback',
  'isWizard',
  'measuresArguments',
  'checkPace',
  'noteLong',
  'settle',
  'codeOf',
  'missing',
];
const CLASSES = ['Float', 'Obj', 'Err', 'List', 'MooMap'];

/**
 * `quiet` is for verbs without the `d` flag, where an error becomes the result. `soft` is for a call whose error is
 * caught on the spot, and which may come back `undefined`.
 */
export type EntryManner = 'plain' | 'quiet' | 'soft';

export interface EntryOptions {
  readonly wizardOnly: boolean;
  readonly manner: EntryManner;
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
  { wizardOnly, manner, heavyLength, isCostly }: EntryOptions,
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
  if (manner !== 'plain' && signature.foresee) {
    const error = b.id('error');
    work.push(b.constant('error', b.call('foresee', frame, ...fixed)));
    work.push(b.guard(b.binary('!==', error, b.literal(null)), b.returns(b.call('missing', frame, place, error))));
  }
  const call = [
    b.when(
      checks.reduce((all, check) => b.logical('&&', all, check)),
      [...work, b.returns(b.call('run', frame, ...fixed, ...rest))],
    ),
    b.returns(b.call('fallback', frame, b.array([...fixed, ...rest.map(b.spread)]))),
  ];
  const body = [
    b.statement(waits ? b.call('settle', frame, place) : b.assign(b.member(frame, 'place'), place)),
    ...(manner === 'quiet' ? [b.tryCatch(call, 'thrown', [b.returns(b.call('codeOf', frame, b.id('thrown')))])] : call),
  ];
  return b.program([
    b.fixed(b.objectPattern([...HELPERS, ...CLASSES]), b.id('$runtime')),
    b.fixed(b.objectPattern(['run', 'foresee']), b.id('builtin')),
    b.returns(b.eager(b.functionExpression(`$${mangle(name)}`, [frame, place, ...fixed, ...rest], body))),
  ]);
}
