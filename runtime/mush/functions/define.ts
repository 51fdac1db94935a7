import { type EagerFunction, MANY } from '../eval/declare.ts';

type Options = Pick<EagerFunction, 'aliases' | 'evaluates' | 'greedy' | 'plain' | 'restrictions'>;

const count = (parameters: string): number => parameters.match(/\w[^,]*/g)?.length ?? 0;

/** Declares a function whose usage, such as `list[, delimiter]` or `number[, ...]`, also says how many arguments it takes. */
export function define(usage: string, summary: string, run: EagerFunction['run'], options?: Options): EagerFunction {
  const args = [count(usage.split('[', 1)[0]), usage.includes('...') ? MANY : count(usage)] as const;
  return { args, usage, summary, run, ...options };
}

/** Declares a function that is given its arguments without their markup. */
export const definePlain: typeof define = (usage, summary, run, options) =>
  define(usage, summary, run, { ...options, plain: true });

export const GREEDY: Options = { greedy: true };

/** For a function that runs softcode, which the limits on depth must know. */
export const EVALUATES: Options = { evaluates: true };
