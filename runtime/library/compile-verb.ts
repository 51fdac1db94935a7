import '../moo/builtins/all.ts';
import { type LocatedDiagnostic, locate } from '../../compiler/emit/diagnostics.ts';
import { printWithMap } from '../../compiler/emit/print.ts';
import { emitModules } from '../../compiler/moo/emit/module.ts';
import type { Remembered } from '../host/remembered.ts';
import { encodeUtf8 } from '../host/text/utf8.ts';
import { builtins } from '../moo/builtins/registry.ts';
import { digestOf } from '../moo/code/precompiled.ts';
import { Program } from '../moo/world/program.ts';

export interface VerbSettings {
  /** The verb's name, for the functions and the map. */
  readonly name?: string;
  readonly dialect?: 'classic' | 'extended';
  /** The `d` flag, which is set unless this is false. */
  readonly debug?: boolean;
  /** Whether the verb is for a world with `--unicode`. */
  readonly unicode?: boolean;
  /** The server whose results it is to give. */
  readonly as?: Remembered['as'];
}

export interface CompiledVerb {
  /** An ES module like those of a compiled folder; null when there are errors. */
  readonly code: string | null;
  /** Its source map, as JSON. */
  readonly map: string | null;
  readonly diagnostics: LocatedDiagnostic[];
}

/** Compiles the text of one verb, without touching the disk. */
export function compileVerb(
  source: string,
  { name = 'verb', dialect, debug = true, unicode = false, as }: VerbSettings = {},
): CompiledVerb {
  const program = new Program((unicode ? source : encodeUtf8(source)).replaceAll('\r\n', '\n'), { dialect });
  program.follow(as === 'toaststunt' ? undefined : as);
  const parsed = program.parse();
  const diagnostics = parsed.diagnostics.map((diagnostic) => locate(diagnostic, name, source));
  if (parsed.program === null) return { code: null, map: null, diagnostics };
  const verb = { program: parsed.program, digest: digestOf(program), names: name, debug };
  const module = emitModules([verb], { builtins, overridable: new Set() }).direct;
  return { ...printWithMap(module, { name: `${name}.moo`, content: source }), diagnostics };
}
