import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mangle } from '../../emit/names.ts';
import type { BuiltinSignature, ParameterType } from '../signature.ts';

const PREDICATES: Record<Exclude<ParameterType, 'any'>, string> = {
  int: 'isInt',
  float: 'isFloat',
  number: 'isNumber',
  str: 'isStr',
  obj: 'isObj',
  err: 'isErr',
  list: 'isList',
  map: 'isMap',
};

const HELPERS = ['builtin', 'fallback', 'isWizard', 'measuresArguments', 'noteList', 'noteText'];

// Not a template, so that a server never has to load a JavaScript parser.
const prologue = (): js.Statement[] => [
  b.constant(b.objectPattern([...HELPERS, ...Object.values(PREDICATES)]), b.id('$runtime')),
  b.constant(b.objectPattern(['run']), b.id('builtin')),
];

/**
 * The function through which compiled code calls one builtin. It checks protection and types, and leaves
 * anything unusual to `fallback`. Each builtin gets code of its own so that V8 can inline it.
 */
export function emitBuiltinEntry({ name, minArgs, maxArgs, types }: BuiltinSignature, wizardOnly: boolean): js.Program {
  const frame = b.id('frame');
  const fixed = types.map((_, position) => b.id(`a${position}`));
  const rest = maxArgs < 0 ? [b.id('rest')] : [];
  const checks = [b.not(b.member('builtin', 'guarded'))];
  const work: js.Statement[] = [];
  for (const [position, type] of types.entries()) {
    if (type === 'any') continue;
    const fits = b.call(PREDICATES[type], fixed[position]);
    const isOptional = position >= minArgs;
    checks.push(isOptional ? b.logical('||', b.binary('===', fixed[position], b.undefinedValue()), fits) : fits);
    if ((type === 'str' || type === 'list') && !isOptional)
      work.push(b.statement(b.call(type === 'str' ? 'noteText' : 'noteList', b.member(fixed[position], 'length'))));
  }
  if (maxArgs !== 1 && (types.includes('list') || types.includes('map')))
    checks.push(b.not(b.call('measuresArguments')));
  if (wizardOnly) checks.push(b.call('isWizard', b.member(frame, 'programmer')));
  const fast = b.when(
    checks.reduce((all, check) => b.logical('&&', all, check)),
    [...work, b.returns(b.call('run', frame, ...fixed, ...rest))],
  );
  const slow = b.returns(b.call('fallback', frame, b.array([...fixed, ...rest.map(b.spread)])));
  return b.program([
    ...prologue(),
    b.returns(b.functionExpression(`$${mangle(name)}`, [frame, ...fixed, ...rest], [fast, slow])),
  ]);
}
