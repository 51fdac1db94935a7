import {
  type EmitOptions,
  type Emitted,
  emitSoftcode,
  parseSkeleton,
  parseSoftcode,
  printScript,
} from '../../../compiler/softcode/compile.ts';
import type { Filling } from '../../../compiler/softcode/holes.ts';
import { skeletonOf } from '../../../compiler/softcode/parse/skeleton.ts';
import type { ParseOptions } from '../../../compiler/softcode/parse/state.ts';
import { fingerprint, type SignatureLookup } from '../../../compiler/softcode/signature.ts';
import { isInspected, loadCode, wantsMaps } from '../../host/load-code.ts';
import type { Value } from '../values/value.ts';
import type { MushObject } from '../world/object.ts';
import * as abi from './abi.ts';
import type { Frame } from './frame.ts';
import type { FunctionTable } from './function-table.ts';
import { Linker } from './linker.ts';
import { SourcePlaces } from './source-places.ts';
import { TextCache } from './text-cache.ts';

/** Code of its own binds attributes, patterns and numbers directly, which pays for a text that is run this often. */
const RUNS_BEFORE_OWN_CODE = 300;

/** What must hold for compiled code to run as it is. */
export interface Demands {
  /** The most that it adds to the nesting of expressions, and of running functions. */
  readonly depth: number;
  readonly recursion: number;
  /** The version of the function table that it was compiled for. */
  readonly epoch: number;
}

/** One text, compiled for one mode. */
export interface Code extends Demands {
  readonly source: string;
  readonly mode: number;
  /** Code that is shared between the texts of one skeleton is given the `texts` of this one. */
  run: (frame: Frame, texts?: readonly string[]) => Value;
  texts: readonly string[] | undefined;
  /** How often it has run in shared code. */
  runs: number;
}

/** Code as a compiled module holds it. */
export interface CompiledText<Link = unknown> extends Pick<Code, 'source' | 'mode' | 'depth' | 'recursion'> {
  /** Function names, each with the fingerprint of what it meant to the compiler. */
  readonly assumes: readonly (readonly [name: string, fingerprint: string])[];
  /** For the body of a loop. */
  readonly filling?: Filling;
  readonly link: Link;
}

type LinkExpression = (linker: Linker) => Code['run'];

type Variation = Required<Pick<ParseOptions, 'depthLeft' | 'recursionLeft' | 'trace'>>;

/** Compiles text on first use, and keeps what was used lately. */
export class CodeStore {
  /** How many texts have been turned into JavaScript while running. */
  compilations = 0;
  /** Set for a compiled folder. It is called before anything is compiled, to `preload` the executor's modules. */
  loadModulesOf: ((executor: MushObject) => void) | undefined = undefined;
  private readonly texts = new TextCache<Code>();
  /** Null for a skeleton that has been met only once. */
  private readonly skeletons = new TextCache<Code | null>();
  /** The version of the function table that the caches hold code for. */
  private cachedEpoch = 0;
  private readonly precompiled = new Map<string, CompiledText[]>();
  readonly places = new SourcePlaces();
  readonly linker: Linker;
  readonly lookUp: SignatureLookup;

  constructor(private readonly functions: FunctionTable) {
    this.linker = new Linker(functions);
    this.lookUp = (name, builtinOnly) => functions.signature(name, builtinOnly);
  }

  /** Code that was compiled at any other is stale. */
  get epoch(): number {
    return this.functions.epoch;
  }

  /** Offers code that was compiled ahead of time. It is used for the same text, while its assumptions hold. */
  preload(texts: Iterable<CompiledText>): void {
    for (const text of texts) {
      const others = this.precompiled.get(text.source)?.filter(({ mode }) => mode !== text.mode) ?? [];
      this.precompiled.set(text.source, [...others, text]);
    }
  }

  /** Compiling counts against the time of `frame`'s evaluation. Only an attribute has a `name`. */
  get(source: string, mode: number, frame: Frame, name?: string): Code {
    if (this.cachedEpoch !== this.functions.epoch) {
      this.cachedEpoch = this.functions.epoch;
      this.texts.clear();
      this.skeletons.clear();
    }
    const cached = this.texts.get(source, mode);
    if (cached) return cached;
    frame.evaluation.checkClock();
    // Shared code has no one source for a debugger to show.
    const mayShare = name === undefined && !isInspected();
    const code = this.adopt(source, mode, frame.executor) ?? (mayShare ? this.share(source, mode) : undefined);
    return this.texts.set(source, mode, code ?? this.compile(source, mode, name));
  }

  /** The same text, compiled to stop at a limit or to trace itself. */
  variant({ source, mode }: Code, variation: Variation): Code {
    const key = `${mode} ${this.functions.epoch} ${variation.depthLeft} ${variation.recursionLeft} ${variation.trace}`;
    return this.texts.get(source, key) ?? this.texts.set(source, key, this.compile(source, mode, undefined, variation));
  }

  /** Runs code that has `texts`. */
  runShared(frame: Frame, code: Code): Value {
    if (++code.runs >= RUNS_BEFORE_OWN_CODE) {
      code.run = this.compile(code.source, code.mode).run;
      code.texts = undefined;
    }
    return code.run(frame, code.texts);
  }

  /** What a compiled folder has for this text, if the functions that it calls are still what they were. */
  precompiledFor<Link>(source: string, mode: number, executor: MushObject): CompiledText<Link> | undefined {
    this.loadModulesOf?.(executor);
    const text = this.precompiled.get(source)?.find((each) => each.mode === mode);
    const holds = text?.assumes.every(([name, meaning]) => fingerprint(this.lookUp(name, false)) === meaning);
    return holds ? (text as CompiledText<Link>) : undefined;
  }

  /** Prints and loads the code that `emit` makes of `source`, and gives its `link` function. */
  load<Link>(source: string, name: string | undefined, emit: (options: EmitOptions) => Emitted): Link {
    this.compilations++;
    if (!wantsMaps()) return loadCode(printScript(emit({ name })), 'softcode', abi);
    const url = `mush:///${this.compilations}/${encodeURIComponent(name ?? 'softcode')}`;
    const { file, locate } = this.places.of(source, `${url}.mush`);
    return loadCode(printScript(emit({ name, locate }), file), `${url}.js`, abi);
  }

  private code(
    source: string,
    mode: number,
    { depth, recursion }: Pick<Code, 'depth' | 'recursion'>,
    run: Code['run'],
    texts?: readonly string[],
  ): Code {
    return { source, mode, depth, recursion, epoch: this.functions.epoch, run, texts, runs: 0 };
  }

  private adopt(source: string, mode: number, executor: MushObject): Code | undefined {
    const text = this.precompiledFor<LinkExpression>(source, mode, executor);
    return text && this.code(source, mode, text, text.link(this.linker));
  }

  /** The code of the text's skeleton, from the second time that the skeleton is met. */
  private share(source: string, mode: number): Code | undefined {
    const skeleton = skeletonOf(source);
    if (!skeleton) return undefined;
    let shared = this.skeletons.get(skeleton.source, mode);
    if (shared === undefined) {
      this.skeletons.set(skeleton.source, mode, null);
      return undefined;
    }
    if (shared === null) {
      const { expression, state } = parseSkeleton(skeleton.source, mode, { functions: this.lookUp });
      const link = this.load<LinkExpression>(skeleton.source, undefined, () =>
        emitSoftcode(expression, { isSkeleton: true }),
      );
      shared = this.code(skeleton.source, mode, state, link(this.linker));
      this.skeletons.set(skeleton.source, mode, shared);
    }
    return this.code(source, mode, shared, shared.run, skeleton.texts);
  }

  private compile(source: string, mode: number, name?: string, variation?: Variation): Code {
    const { expression, constant, state } = parseSoftcode(source, mode, { functions: this.lookUp, ...variation });
    if (constant !== undefined) return this.code(source, mode, state, () => constant);
    const link = this.load<LinkExpression>(source, name, (options) => emitSoftcode(expression, options));
    return this.code(source, mode, state, link(this.linker));
  }
}
