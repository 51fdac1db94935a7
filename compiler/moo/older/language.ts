/** What MOOcode lacked on the servers that came before ToastStunt. */
import type { Integer } from '../ast.ts';

export type OlderServer = 'lambdamoo' | 'stunt';

const SINCE_STUNT = ['waif', 'bool', 'true', 'false', 'last_move'];

/** Predefined variables, error names and built-in properties that are free for a world's own use, in lower case. */
export const FREE_NAMES: Readonly<Record<OlderServer, ReadonlySet<string>>> = {
  stunt: new Set(SINCE_STUNT),
  lambdamoo: new Set([...SINCE_STUNT, 'map', 'anon', 'e_file', 'e_exec', 'e_intrpt', 'a']),
};

export function isFreeName(folded: string, server: OlderServer | undefined): boolean {
  return server !== undefined && FREE_NAMES[server].has(folded);
}

/** The textdump format that each writes, which is also the version of its language. */
export const OLDER_FORMATS: Readonly<Record<OlderServer, number>> = { lambdamoo: 4, stunt: 13 };

export const LEAST_INT32 = -(2 ** 31);
export const MOST_INT32 = 2 ** 31 - 1;

export function wrapTo32(value: Integer): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}
