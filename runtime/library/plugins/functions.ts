/** A plugin's JavaScript functions as functions of softcode. */
import { withUnicode, worldText } from '../../host/text/world-text.ts';
import { type EagerFunction, group, MANY, type Result } from '../../mush/eval/declare.ts';
import type { Frame } from '../../mush/eval/frame.ts';
import type { Feature } from '../../mush/features/feature.ts';
import { awaitCommands, offerToAwait } from '../../mush/features/plugins/await.ts';
import { objectArgument } from '../../mush/functions/object-arguments.ts';
import { createGame } from '../../mush/server/index.ts';
import { fromGameText, toGameText } from '../../mush/values/encoding.ts';
import { Errors } from '../../mush/values/errors.ts';
import { formatNumber, integerArgument, numberArgument } from '../../mush/values/numbers.ts';
import { isTrue } from '../../mush/values/value.ts';
import { type Definition, definitionsOf, isPromise, messageOf, type PluginEntries } from './definition.ts';

/** What a function has as `this`: the numbers of `%!` and `%#`. */
export interface MushCaller {
  readonly executor: { readonly object: number };
  readonly enactor: { readonly object: number };
}

const READERS = {
  any: (text: string) => fromGameText(text),
  str: (text: string) => fromGameText(text),
  int: (text: string) => integerArgument(text, Errors.integer),
  number: (text: string) => numberArgument(text),
  bool: (text: string) => isTrue(text),
  obj: (text: string, frame: Frame) => ({ object: objectArgument(frame, text).id }),
};

export type MushFunctions = PluginEntries<keyof typeof READERS, MushCaller>;

/** These would be taken for markup, which only some may make. */
const CONTROLS = /[^\P{Cc}\t\n]/gu;

function textOf(result: unknown): string {
  if (result === undefined || result === null) return '';
  if (typeof result === 'string') return toGameText(result.replace(CONTROLS, ''));
  if (typeof result === 'boolean') return result ? '1' : '0';
  if (typeof result === 'bigint') return String(result);
  if (typeof result === 'number' && Number.isFinite(result)) return formatNumber(result);
  if (Array.isArray(result)) return result.map(textOf).join(' ');
  const { object } = result as { object?: unknown };
  if (Number.isInteger(object)) return `#${object}`;
  throw new TypeError('the result is not text, a number, a boolean, a dbref or a list');
}

/** As the game's own errors are written. */
const errorOf = (thrown: unknown): string => toGameText(`#-1 ${messageOf(thrown).toUpperCase()}`);

function call({ params, run }: Definition<MushCaller>, frame: Frame, texts: string[]): Result {
  const args = texts.map((text, position) => READERS[(params[position]?.type ?? 'any') as 'any' | 'obj'](text, frame));
  const caller = { executor: { object: frame.executor.id }, enactor: { object: frame.enactor.id } };
  const { isUnicode } = worldText;
  const inGame =
    <Given>(convert: (given: Given) => string) =>
    (given: Given) =>
      withUnicode(isUnicode, () => convert(given));
  const finish = (result: unknown): Promise<string> =>
    Promise.resolve(result).then(inGame(textOf)).catch(inGame(errorOf));
  // One that is known to be async is started only if @await is there to take its result.
  if (run.constructor.name === 'AsyncFunction') return offerToAwait(() => finish(run.apply(caller, args)));
  try {
    const result = withUnicode(isUnicode, () => run.apply(caller, args));
    if (!isPromise(result)) return textOf(result);
    const outcome = finish(result);
    return offerToAwait(() => outcome);
  } catch (thrown) {
    return errorOf(thrown);
  }
}

function declare(definition: Definition<MushCaller>): EagerFunction {
  const { params, takesRest, isForWizards, summary } = definition;
  return {
    args: [params.filter(({ isOptional }) => !isOptional).length, takesRest ? MANY : params.length],
    usage: [
      ...params.map(({ type, isOptional }) => (isOptional ? `[${type}]` : type)),
      ...(takesRest ? ['...'] : []),
    ].join(', '),
    summary,
    plain: true,
    restrictions: isForWizards ? ['wizard'] : [],
    run: (frame, ...texts) => call(definition, frame, texts),
  };
}

export function featureOf(entries: MushFunctions): Feature {
  const { functions } = createGame().softcode;
  const definitions = definitionsOf(entries, Object.keys(READERS), (name) => functions.find(name) !== undefined);
  const declared = Object.fromEntries(definitions.map((definition) => [definition.name, declare(definition)]));
  return { functions: [group('Plugins', declared)], commands: [awaitCommands] };
}
