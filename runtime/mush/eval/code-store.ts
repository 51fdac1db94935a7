import type { Expression } from '../../../compiler/softcode/ast.ts';
import { emitSoftcode, parseSoftcode, printScript } from '../../../compiler/softcode/compile.ts';
import type { ParseOptions } from '../../../compiler/softcode/parse-state.ts';
import { shapeOf } from '../../../compiler/softcode/shape.ts';
import { fingerprint, type SignatureLookup } from '../../../compiler/softcode/signature.ts';
import { loadCode } from '../../host/load-code.ts';
import * as abi from '../abi.ts';
import type { Value } from '../values/value.ts';
import type { MushObject } from '../world/object.ts';
import type { Frame } from './frame.ts';
import type { FunctionTable } from './function-table.ts';
import { Linker } from './linker.ts';

/** Each generation of the cache holds at most this many characters of source, an entry counting for some more. */
const GENERATION_SIZE = 2_000_000;
const ENTRY_SIZE = 500;
const MOST_SHAPES = 2000;
const RUNS_BEFORE_OWN_CODE = 300;

/** One text, compiled for one mode. */
export interface Code {
  readonly source: string;
  readonly mode: number;
  /** The most that it adds to the nesting of expressions, and of running functions. */
  readonly depth: number;
  readonly recursion: number;
  /** The version of the function table that it was compiled for. */
  readonly epoch: number;
  run: (frame: Frame) => Value;
}

/** Code as a compiled module holds it. */
export interface CompiledText extends Omit<Code, 'epoch' | 'run'> {
  /** Function names, each with the fingerprint of what it meant to the compiler. */
  readonly assumes: readonly (readonly [name: string, fingerprint: string])[];
  readonly link: (linker: Linker, texts?: readonly string[]) => Code['run'];
}

type Variation = Required<Pick<ParseOptions, 'depthLeft' | 'recursionLeft' | 'trace'>>;

/** By source, then by mode and variation. */
type Generation = Map<string, Map<number | string, Code>>;

/** Compiles text on first use, and keeps what was used lately. */
export class CodeStore {
  /** How many texts have been turned into JavaScript while running. */
  compilations = 0;
  /** Its chance to `preload` what the executor may need. */
  beforeCompiling: ((executor: MushObject) => void) | undefined;
  private readonly shapes = new Map<string, CompiledText['link'] | undefined>();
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

  /** Compiling counts against the time of `frame`'s evaluation. Only an attribute has a `name`. */
  get(source: string, mode: number, frame: Frame, name?: string): Code {
    const cached = this.cached(source, mode);
    if (cached) return cached;
    frame.evaluation.checkClock();
    this.beforeCompiling?.(frame.executor);
    return this.keep(mode, this.adopt(source, mode) ?? this.compile(source, mode, name));
  }

  /** The same text, compiled to stop at a limit or to trace itself. */
  variant({ source, mode }: Code, variation: Variation): Code {
    const key = `${mode} ${variation.depthLeft} ${variation.recursionLeft} ${variation.trace}`;
    return this.cached(source, key) ?? this.keep(key, this.compile(source, mode, undefined, variation));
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

  private compile(source: string, mode: number, name?: string, variation?: Variation): Code {
    const { expression, constant, state } = parseSoftcode(source, mode, { functions: this.lookUp, ...variation });
    const { depth, recursion } = state;
    const code: Code = { source, mode, depth, recursion, epoch: this.functions.epoch, run: () => constant as string };
    if (constant !== undefined) return code;
    const shared = name === undefined ? this.shared(expression) : undefined;
    let runs = 0;
    code.run = shared
      ? (frame) => {
          // Code of its own binds attributes and patterns directly.
          if (++runs === RUNS_BEFORE_OWN_CODE) code.run = this.load(expression)(this.linker);
          return shared(frame);
        }
      : this.load(expression, name)(this.linker);
    return code;
  }

  /** The code of an expression's shape, from the second time that the shape is met. */
  private shared(expression: Expression): Code['run'] | undefined {
    const shape = shapeOf(expression);
    if (!shape) return undefined;
    const key = `${this.functions.epoch} ${shape.key}`;
    if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
    const link = this.shapes.has(key) ? (this.shapes.get(key) ?? this.load(shape.expression)) : undefined;
    this.shapes.set(key, link);
    return link?.(this.linker, shape.texts);
  }

  private load(expression: Expression, name = 'softcode'): CompiledText['link'] {
    this.compilations++;
    return loadCode({ code: printScript(emitSoftcode(expression, name)) }, 'softcode', abi);
  }
}
