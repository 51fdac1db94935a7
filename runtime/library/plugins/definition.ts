/** What a plugin declares, in either language. Its author may not use TypeScript, so all of it is checked. */

// biome-ignore lint/suspicious/noExplicitAny: The declared `params` decide the types, which a plugin's author then names.
export type PluginFunction<Caller> = (this: Caller, ...args: any[]) => unknown;

export interface PluginDeclaration<Type extends string, Caller> {
  /** The type of each argument, with `?` after an optional one. A last `any...` takes the rest. By default, anything. */
  readonly params?: readonly (Type | `${Type}?` | 'any...')[];
  /** By default, only wizards may call it. */
  readonly access?: 'wizards' | 'anyone';
  /** One sentence for help. */
  readonly summary?: string;
  readonly run: PluginFunction<Caller>;
}

export type PluginEntries<Type extends string, Caller> = Readonly<
  Record<string, PluginFunction<Caller> | PluginDeclaration<Type, Caller>>
>;

export interface Parameter {
  readonly type: string;
  readonly isOptional: boolean;
}

/** A declaration with its defaults filled in. */
export interface Definition<Caller> {
  /** In lower case. */
  readonly name: string;
  readonly params: readonly Parameter[];
  readonly takesRest: boolean;
  readonly isForWizards: boolean;
  readonly summary: string;
  readonly run: PluginFunction<Caller>;
}

/** A mistake in a plugin's declarations. */
export class PluginError extends TypeError {}

const FIELDS = ['params', 'access', 'summary', 'run'];
const REST = 'any...';

function parametersOf(given: unknown, types: readonly string[], refuse: (reason: string) => never): Parameter[] {
  if (!Array.isArray(given)) refuse('params must be an array');
  const params = (given.at(-1) === REST ? given.slice(0, -1) : given).map((param: unknown) => {
    const type = String(param).replace(/\?$/, '');
    if (!types.includes(type)) refuse(`"${param}" is not one of ${types.join(', ')}, or a last ${REST}`);
    return { type, isOptional: type !== param };
  });
  if (params.some(({ isOptional }, position) => !isOptional && params[position - 1]?.isOptional))
    refuse('a required argument follows an optional one');
  return params;
}

/** `isTaken` says whether the language already has a name. */
export function definitionsOf<Caller>(
  entries: PluginEntries<string, Caller>,
  types: readonly string[],
  isTaken: (name: string) => boolean,
): Definition<Caller>[] {
  if (typeof entries !== 'object' || entries === null || Array.isArray(entries) || entries instanceof Map)
    throw new PluginError('a plugin gives its builtins or functions as an object, by name');
  const seen = new Set<string>();
  return Object.entries(entries).map(([written, entry]) => {
    const refuse = (reason: string): never => {
      throw new PluginError(`${written}(): ${reason}`);
    };
    const name = written.toLowerCase();
    if (!/^[a-z_]\w{0,63}$/.test(name)) refuse('a name has letters, digits and underscores, and no digit first');
    if (isTaken(name) || seen.has(name)) refuse('that name is taken');
    seen.add(name);
    const declared = typeof entry === 'function' ? { run: entry } : entry;
    if (typeof declared?.run !== 'function') refuse('expected a function, or an object with one as run');
    const stray = Object.keys(declared).find((field) => !FIELDS.includes(field));
    if (stray !== undefined) refuse(`"${stray}" is not one of ${FIELDS.join(', ')}`);
    const { params = [REST], access = 'wizards', summary = 'Comes from a plugin.', run } = declared;
    if (access !== 'wizards' && access !== 'anyone') refuse('access is "wizards" or "anyone"');
    const fixed = parametersOf(params, types, refuse);
    return { name, params: fixed, takesRest: params.at(-1) === REST, isForWizards: access === 'wizards', summary, run };
  });
}

export const isPromise = (result: unknown): result is PromiseLike<unknown> =>
  typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';

/** One line for a player. A stack would show the server's files. */
export function messageOf(thrown: unknown): string {
  const text = thrown instanceof Error ? thrown.message : typeof thrown === 'string' ? thrown : '';
  return text.replace(/\p{Cc}+/gu, ' ').slice(0, 1000) || 'The plugin failed';
}
