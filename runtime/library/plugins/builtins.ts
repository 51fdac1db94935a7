/** A plugin's JavaScript functions as builtins of a MOO. */
import '../../moo/builtins/all.ts';
import type { ParameterType } from '../../../compiler/moo/signature.ts';
import { withUnicode, worldText } from '../../host/text/world-text.ts';
import { type Builtin, builtin, PARAMETER_CODES } from '../../moo/builtins/declare.ts';
import { findBuiltin, processPlugins } from '../../moo/builtins/registry.ts';
import type { Frame } from '../../moo/tasks/frame.ts';
import type { Outcome } from '../../moo/tasks/method.ts';
import { waitFor } from '../../moo/tasks/wait-for.ts';
import { E_INVARG, E_TYPE, ERRORS, Float, Raised, toByteString, type Value } from '../../moo/values/index.ts';
import { Program } from '../../moo/world/program.ts';
import type { World } from '../../moo/world/world.ts';
import { fromData, type MooData, toData } from '../data.ts';
import { type Definition, definitionsOf, isPromise, messageOf, type PluginEntries } from './definition.ts';

/** What a builtin has as `this`. */
export interface MooCaller {
  readonly player: MooData;
  /** Whose permissions the calling verb has. */
  readonly programmer: MooData;
  /** Aborted when the waiting task is killed, or the world stops. */
  readonly signal: AbortSignal;
}

export type MooBuiltins = PluginEntries<ParameterType, MooCaller>;

function raisedBy(thrown: unknown): Raised {
  const code = (thrown as { code?: string | { error?: string } } | undefined)?.code;
  const wanted = typeof code === 'string' ? code : code?.error;
  return new Raised(ERRORS.find(({ name }) => name === wanted) ?? E_INVARG, toByteString(messageOf(thrown)), 0);
}

function resultOf(world: World, name: string, result: unknown): Value {
  try {
    return fromData(world, (result ?? 0) as MooData);
  } catch (error) {
    throw new Raised(E_TYPE, toByteString(`The result of ${name}() cannot be used: ${messageOf(error)}`), 0);
  }
}

function call({ name, params, run }: Definition<MooCaller>, frame: Frame, values: Value[]): Outcome {
  const { world } = frame;
  const args = values.map((value, position) => {
    const isNumeric = params[position]?.type === 'float' || params[position]?.type === 'number';
    return isNumeric && value instanceof Float ? value.value : toData(value);
  });
  const ending = new AbortController();
  const caller = {
    player: toData(frame.player),
    programmer: toData(frame.programmer),
    // Node makes the signal only when it is asked for.
    get signal() {
      return ending.signal;
    },
  };
  const { isUnicode } = worldText;
  let result: unknown;
  try {
    // The plugin may use another world, whose text is of the other kind.
    result = withUnicode(isUnicode, () => run.apply(caller, args));
  } catch (thrown) {
    throw raisedBy(thrown);
  }
  if (!isPromise(result)) return resultOf(world, name, result);
  const outcome = Promise.resolve(result).then(
    (value) => withUnicode(isUnicode, () => resultOf(world, name, value)),
    (thrown) => Promise.reject(withUnicode(isUnicode, () => raisedBy(thrown))),
  );
  // If the task may not wait, nothing else will hear of a failure.
  outcome.catch(() => {});
  return waitFor(frame, () => outcome, { description: `waiting on ${name}()`, cancel: () => ending.abort() });
}

/** Keywords and the names of errors cannot be called. */
const isTaken = (name: string): boolean =>
  findBuiltin(name) !== undefined || processPlugins.has(name) || !isCallable(name);

function isCallable(name: string): boolean {
  const [statement] = new Program(`${name}();`).tree()?.body ?? [];
  return statement?.kind === 'expression';
}

export function builtinsOf(entries: MooBuiltins): Builtin[] {
  return definitionsOf(entries, Object.keys(PARAMETER_CODES), isTaken).map((definition) => {
    const { name, params, takesRest, isForWizards: wizardOnly, summary } = definition;
    const fixed = params.map(({ type, isOptional }, position) => `${type} a${position + 1}${isOptional ? '?' : ''}`);
    const declared = builtin({
      ...{ name, wizardOnly, summary, returns: 'any', waits: true },
      params: [...fixed, ...(takesRest ? ['any rest...'] : [])] as 'any value'[],
      // The rest come as one array, which no MOO value is.
      run: (frame, ...args) => call(definition, frame, args.flat()),
    });
    // Every call takes the general way, so `protect_NAME` can always be looked at.
    declared.guarded = true;
    return declared;
  });
}
