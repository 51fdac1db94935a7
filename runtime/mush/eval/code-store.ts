import { emitSoftcode, parseSoftcode, printScript } from '../../../compiler/softcode/compile.ts';
import type { ParseOptions } from '../../../compiler/softcode/parse-state.ts';
import { fingerprint, type SignatureLookup } from '../../../compiler/softcode/signature.ts';
import { loadCode } from '../../host/load-code.ts';
import * as abi from '../abi.ts';
import type { Value } from '../values/value.ts';
import type { Evaluation } from './evaluation.ts';
import type { Frame } from './frame.ts';
import type { FunctionTable } from './function-table.ts';
import { Linker } from './linker.ts';

/** Each generation of the cache holds at most this many characters of source, an entry counting for some more. */
const GENERATION_SIZE = 2_000_000;
const ENTRY_SIZE = 500;

/** One text, compiled for one mode. */
export interface Code {
  readonly source: string;
  readonly mode: number;
  /** The most that it adds to the nesting of expressions, and of running functions. */
  readonly depth: number;
  readonly recursion: number;
  /** The version of the function table that it was compiled for. */
  readonly epoch: number;
  readonly run: (frame: Frame) => Value;
}

/** Code as a compiled module holds it. */
export interface CompiledText extends Omit<Code, 'epoch' | 'run'> {
  /** Function names, each with the fingerprint of what it meant to the compiler. */
  readonly assumes: readonly (readonly [name: string, fingerprint: string])[];
  readonly link: (linker: Linker) => Code['run'];
}

type Variation = Required<Pick<ParseOptions, 'depthLeft' | 'recursionLeft' | 'trace'>>;

/** By source, then by mode and variation. */
type Generation = Map<string, Map<number | string, Code>>;

/** Compiles text on first use, and keeps what was used lately. */
export class CodeStore {
  /** How many texts have been turned into JavaScript while running. */
  compilations = 0;
  private young: Generation = new Map();
  private old: Generation = new Map();
  private youngSize = 0;
  private readonly precompiled = new Map<string, CompiledText[]>();
  private readonly linker: Linker;
  private readonly lookUp: SignatureLookup;

  constructor(private readonly functions: FunctionTable) {
    this.linker = new Linker(functions);
    this.lookUp = (name, builtinOnly) => functions.signature(name, builtinOnly);
  }

  /** Offers code that was compiled ahead of time. It is used for the same text, while its assumptions hold. */
  preload(texts: Iterable<CompiledText>): void {
    for (const text of texts) {
      const others = this.precompiled.get(text.source)?.filter(({ mode }) => mode !== text.mode) ?? [];
      this.precompiled.set(text.source, [...others, text]);
    }
  }

  /** Compiling counts against the time of `evaluation`. */
  get(source: string, mode: number, evaluation?: Evaluation, name = 'softcode'): Code {
    const cached = this.cached(source, mode);
    if (cached) return cached;
    evaluation?.checkClock();
    return this.keep(mode, this.adopt(source, mode) ?? this.compile(source, mode, name));
  }

  /** The same text, compiled to stop at a limit or to trace itself. */
  variant({ source, mode }: Code, variation: Variation): Code {
    const key = `${mode} ${variation.depthLeft} ${variation.recursionLeft} ${variation.trace}`;
    return this.cached(source, key) ?? this.keep(key, this.compile(source, mode, 'softcode', variation));
  }

  private cached(source: string, key: number | string): Code | undefined {
    const { epoch } = this.functions;
    const recent = this.young.get(source)?.get(key);
    if (recent?.epoch === epoch) return recent;
    const earlier = this.old.get(source)?.get(key);
    return earlier?.epoch === epoch ? this.keep(key, earlier) : undefined;
  }

  private keep(key: number | string, code: Code): Code {
    if (this.youngSize > GENERATION_SIZE) {
      this.old = this.young;
      this.young = new Map();
      this.youngSize = 0;
    }
    this.youngSize += code.source.length + ENTRY_SIZE;
    this.young.set(code.source, (this.young.get(code.source) ?? new Map()).set(key, code));
    return code;
  }

  private adopt(source: string, mode: number): Code | undefined {
    const text = this.precompiled.get(source)?.find((each) => each.mode === mode);
    if (!text?.assumes.every(([name, meaning]) => fingerprint(this.lookUp(name, false)) === meaning)) return undefined;
    const { depth, recursion } = text;
    return { source, mode, depth, recursion, epoch: this.functions.epoch, run: text.link(this.linker) };
  }

  private compile(source: string, mode: number, name: string, variation?: Variation): Code {
    const parsed = parseSoftcode(source, mode, { functions: this.lookUp, ...variation });
    const { constant, state } = parsed;
    let run: Code['run'];
    if (constant === undefined) {
      this.compilations++;
      const code = printScript(emitSoftcode(parsed, name));
      run = loadCode<CompiledText['link']>({ code }, 'softcode', abi)(this.linker);
    } else {
      run = () => constant;
    }
    return { source, mode, depth: state.depth, recursion: state.recursion, epoch: this.functions.epoch, run };
  }
}
