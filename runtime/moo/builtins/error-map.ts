import { type Err, type MooMap, mapOf } from '../values/index.ts';

/** How builtins that ToastStunt runs on a thread report a failure: as their result. */
export function errorMap(error: Err, message: string): MooMap {
  return mapOf([
    ['error', error],
    ['message', message],
  ]);
}
