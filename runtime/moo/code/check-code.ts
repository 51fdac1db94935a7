import type { Diagnostic } from '../../../compiler/emit/diagnostics.ts';
import { check } from '../../../compiler/moo/check/index.ts';
import { diagnosticsInFile, type WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import type { Remembered } from '../../host/remembered.ts';
import { knownBuiltins } from '../builtins/registry.ts';

/** What `check` finds in one verb, at its places in the file. */
export function checkCode(verb: WrittenCode, server?: Remembered['as']): Diagnostic[] {
  const as = server === 'toaststunt' ? undefined : server;
  return diagnosticsInFile(verb, check(verb.source ?? '', knownBuiltins(), { dialect: verb.dialect, as }));
}
