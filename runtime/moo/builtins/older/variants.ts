import type { OlderServer } from '../../../../compiler/moo/older/language.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import type { Value } from '../../values/index.ts';
import { type Builtin, builtin } from '../declare.ts';
import { builtins, registerVariant } from '../registry.ts';

export const BOTH: readonly OlderServer[] = ['lambdamoo', 'stunt'];

/** ToastStunt's form of the builtin. */
export type Usual = (frame: Frame, ...args: unknown[]) => Outcome;

interface Change<Args extends unknown[]> {
  /** The types of its parameters, as in `obj any?`. By default, ToastStunt's. */
  readonly types?: string;
  /** Is given ToastStunt's form, and gives the one to run. By default that is the same. */
  readonly around?: (usual: Usual) => (frame: Frame, ...args: Args) => Outcome;
}

/** Declares how builtins differed on `servers`. `names` are separated by blanks. */
export function vary<Args extends unknown[] = (Value | undefined)[]>(
  servers: readonly OlderServer[],
  names: string,
  { types, around }: Change<Args>,
): void {
  for (const name of names.trim().split(/\s+/)) {
    const usual = builtins.get(name) as Builtin;
    const words = types?.split(' ').filter((word) => word !== '');
    const params = words?.map((word) => word.replace(/^\w+/, '$& argument')) ?? usual.params;
    const run = around?.(usual.run) ?? usual.run;
    const foresee = around ? undefined : usual.foresee;
    const declaration = { ...usual, params, run, foresee } as unknown as Parameters<typeof builtin>[0];
    for (const server of servers) registerVariant(server, builtin(declaration));
  }
}
