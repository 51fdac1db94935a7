/// <reference types="node" preserve="true" />
/** The library. What is exported here keeps working in later releases. */
export { type Diagnostic, formatDiagnostic, type LocatedDiagnostic } from '../compiler/emit/diagnostics.ts';
export { InputError } from './host/read-text.ts';
export { VERSION } from './host/version.ts';
export { type CheckOptions, checkWorld } from './library/check.ts';
export { type CompiledSoftcode, compileSoftcode } from './library/compile-softcode.ts';
export { type CompiledVerb, compileVerb, type VerbSettings } from './library/compile-verb.ts';
export type { MooData } from './library/data.ts';
export { type Moo, type MooOptions, openMoo } from './library/moo.ts';
export { MooError } from './library/moo-error.ts';
export type { MooObjectName } from './library/moo-objects.ts';
export { type Mush, type MushOptions, openMush } from './library/mush.ts';
export type { MushObjectName } from './library/mush-objects.ts';
export type { ConnectOptions, Player } from './library/player.ts';
export type { MooBuiltins, MooCaller } from './library/plugins/builtins.ts';
export type { MushCaller, MushFunctions } from './library/plugins/functions.ts';
export type { CompileReport } from './moo/formats/folder/write.ts';
export type { ReloadReport as MooReloadReport } from './moo/reload/report.ts';
export type { ReloadReport as MushReloadReport } from './mush/reload/reload.ts';
export { type CompileOptions, compileWorld } from './worlds/compile/compile-world.ts';
