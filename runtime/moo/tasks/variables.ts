import { PREDEFINED_VARIABLES, type PredefinedVariable, TypeCode } from '../../../compiler/moo/vocabulary.ts';
import { EMPTY_LIST, type MooMap, mapOf, type Value } from '../values/index.ts';
import type { Frame } from './frame.ts';

export function callerOf(frame: Frame): Value {
  return frame.parent === null ? frame.task.caller : frame.parent.self;
}

/** The variable `verb`. */
export function verbNameOf(frame: Frame): string {
  return frame.name.charCodeAt(0) === 58 ? frame.name.slice(1) : frame.name;
}

/** It has every name, because a spread that adds fields costs V8 a new hidden class each time. */
const TEMPLATE = {
  ...(Object.fromEntries(PREDEFINED_VARIABLES.map((name) => [name, 0])) as Record<PredefinedVariable, Value>),
  ...{ ...TypeCode, NUM: TypeCode.INT, true: true, false: false },
};

export function initialValues(frame: Frame): Record<PredefinedVariable, Value> {
  const own = { player: frame.player, this: frame.self, caller: callerOf(frame), verb: verbNameOf(frame) };
  return Object.assign({ ...TEMPLATE }, { args: EMPTY_LIST }, frame.context.words, own);
}

/** Every variable of a parked frame, the predefined ones first. Compiled code keeps only those that it uses. */
export function variablesOf(frame: Frame): [name: string, value: Value | undefined][] {
  const initial = initialValues(frame);
  const variables = new Map<string, Value | undefined>(PREDEFINED_VARIABLES.map((name) => [name, initial[name]]));
  for (const [position, name] of frame.method.code.variables.entries()) {
    if (frame.saved !== null) variables.set(name, frame.saved.variables[position]);
  }
  return [...variables];
}

const watched = new WeakMap<Frame, { readonly read: () => (Value | undefined)[]; readonly args: Value | undefined }>();

/** Code compiled for `include_rt_vars` hands over a way to read its variables while it runs. */
export function watch(frame: Frame, read: () => (Value | undefined)[], args = watched.get(frame)?.args): void {
  watched.set(frame, { read, args });
}

/** Of a frame that is neither parked nor watched, only the predefined variables are known. */
export function variableMap(frame: Frame): MooMap {
  const { read, args } = watched.get(frame) ?? {};
  const variables = new Map(variablesOf(frame));
  if (args !== undefined) variables.set('args', args);
  for (const [position, value] of read?.().entries() ?? []) variables.set(frame.method.code.variables[position], value);
  return mapOf([...variables].filter((entry): entry is [string, Value] => entry[1] !== undefined));
}
