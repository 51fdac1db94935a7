import { fileURLToPath } from 'node:url';

/** The first argument of `openMoo` or `openMush`, which plain JavaScript may give in any form. */
export function worldPath(given: unknown): string | undefined {
  if (given === undefined || typeof given === 'string') return given;
  if (given instanceof URL) return fileURLToPath(given);
  throw new TypeError("the first argument is the world's path, or undefined for a new world; the options come second");
}
