import { pathToFileURL } from 'node:url';
import { LRUCache } from 'lru-cache';
import { formatDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { print, printWithMap } from '../../../compiler/emit/print.ts';
import { type VerbOptions, WAIF_INDEXING } from '../../../compiler/moo/analyse/options.ts';
import type { Program as Tree } from '../../../compiler/moo/ast.ts';
import { type EmittedVerb, emitVerb, type Forms, verbScript } from '../../../compiler/moo/emit/verb.ts';
import { serverMessages } from '../../../compiler/moo/parse/index.ts';
import { type Shape, shapeOf } from '../../../compiler/moo/shape.ts';
import { isInspected, loadCode, wantsMaps } from '../../host/load-code.ts';
import { builtins, findBuiltin } from '../builtins/registry.ts';
import { type Code, Method, type MethodFacts, type MethodMaker } from '../tasks/method.ts';
import { E_INVARG, fromByteString, NOTHING, noteWork, raise, toLiteral } from '../values/index.ts';
import { Program } from '../world/program.ts';
import { isIndexHandler, type Verb, VerbFlag } from '../world/verb.ts';
import type { CodeKeeper, World } from '../world/world.ts';
import * as abi from './abi.ts';
import { builtinPropertyGuard, isBuiltinProperty } from './operators/builtin-properties.ts';
import { type CodeFactory, findPrecompiled, findPrecompiledResumable } from './precompiled.ts';
import { constantCode, Shapes } from './shared-code.ts';

type Lifted = VerbOptions['lifted'];

const IS_DEBUGGED = isInspected();
const UNPROGRAMMED = new Program('');
const EVAL: MethodFacts = { definer: NOTHING, names: 'Input to EVAL', owner: NOTHING, debug: true };
const MOST_CACHED_EVAL_BYTES = 1 << 20;
const MOST_CACHED_EVALS = 500;
const SHARING_SLOTS = 64;
const LONGEST_CHEAP_EVAL = 256;
/** Roughly how much slower compiling a byte is than copying it. */
const COMPILE_WORK = 1000;

/** Compiles a world's verbs as they are first called, unless a compiled folder already has. */
export class WorldCompiler implements MethodMaker, CodeKeeper {
  /** The protected builtins. */
  overridable: ReadonlySet<string> = new Set();
  /** How many programs have been compiled while running. */
  compilations = 0;
  private readonly evals = new LRUCache<string, Method>({
    max: MOST_CACHED_EVALS,
    maxSize: MOST_CACHED_EVAL_BYTES,
    sizeCalculation: (_method, source) => source.length + 1,
  });
  /** Short texts that share a shape's code come by the thousand, so only the latest of each length is kept. */
  private readonly sharingEvals: (Method | null)[] = new Array(SHARING_SLOTS).fill(null);
  /** For code with the `d` flag, and for code without it. */
  private readonly shapes: Shapes;
  private readonly quietShapes: Shapes;
  /** Set for good once `include_rt_vars` is. */
  private watched = false;
  private hasSoughtHandlers = false;
  private readonly resumables = new WeakMap<Code, NonNullable<Code['resumable']>>();

  constructor(private readonly world: World) {
    this.shapes = new Shapes(world);
    this.quietShapes = new Shapes(world);
  }

  /** Binds a verb that nobody has called yet. False if it does not compile. */
  prepare(verb: Verb): boolean {
    const program = (verb.program ?? UNPROGRAMMED).follow(this.world.older);
    const isReady = findPrecompiled(program, (verb.flags & VerbFlag.DEBUG) !== 0, this.overridable) !== null;
    const tree = isReady ? undefined : program.tree();
    if (tree !== null) this.bind(verb, tree);
    return tree !== null;
  }

  bind(verb: Verb, tree?: Tree): Method {
    const facts = {
      definer: verb.definer.self,
      names: verb.names,
      owner: verb.owner,
      debug: (verb.flags & VerbFlag.DEBUG) !== 0,
    };
    verb.method = this.detached(verb.program ?? UNPROGRAMMED, facts, tree);
    return verb.method;
  }

  forEval(source: string): Method | string[] {
    const slot = source.length % SHARING_SLOTS;
    const latest = this.sharingEvals[slot];
    const known = latest?.program.source === source ? latest : this.evals.get(source);
    if (known !== undefined && (!known.program.isHot || !('literals' in known.code))) return known;
    const program = known?.program ?? new Program(source).follow(this.world.older);
    const shape = this.shapeOf(program);
    let code: Code | null = shape && this.shapes.find(shape);
    if (code === null) {
      const parsed = program.parse();
      if (parsed.program === null || parsed.diagnostics.length > 0) return serverMessages(parsed);
      code = constantCode(this.world, parsed.program) ?? this.compile(program, EVAL, parsed.program);
    }
    const method = new Method(code, program, this.overridable, NOTHING, EVAL.names, NOTHING, true);
    const isCheap = 'literals' in code && source.length <= LONGEST_CHEAP_EVAL;
    this.sharingEvals[slot] = isCheap ? method : null;
    if (!isCheap) this.evals.set(source, method);
    return method;
  }

  detached(program: Program, facts: MethodFacts, tree?: Tree): Method {
    const { definer, names, owner, debug } = facts;
    program.follow(this.world.older);
    const ready = this.watched ? null : findPrecompiled(program, debug, this.overridable);
    const overridable = ready?.overridable ?? this.overridable;
    const code = ready?.create(this.world) ?? this.compile(program, facts, tree);
    return new Method(code, program, overridable, definer, names, owner, debug);
  }

  resumableOf(method: Method): NonNullable<Code['resumable']> {
    const { code } = method;
    let resumable = code.resumable ?? this.resumables.get(code);
    if (resumable === undefined) {
      const ready = this.watched || wantsMaps() ? null : findPrecompiledResumable(method);
      const whole =
        ready?.(this.world) ??
        this.load(method.program, method, emit({ ...method, watched: this.watched }), 'resumable');
      resumable = (code.fork === undefined ? whole : whole.forks?.[code.fork])?.resumable as NonNullable<
        Code['resumable']
      >;
      this.resumables.set(code, resumable);
    }
    return resumable;
  }

  /** Code that took a builtin for granted is dropped when that builtin becomes protected. */
  optionsChanged(): void {
    const names = [...this.world.options.protectedNames];
    if (names.some(isBuiltinProperty)) builtinPropertyGuard.isSet = true;
    this.expectOverrides(names);
    if (!this.hasSoughtHandlers) this.seekHandlers();
    if (this.watched || !this.world.options.includesVariables) return;
    this.watched = true;
    this.dropCode();
  }

  /** From now on, compiles calls of these builtins so that they can wait in a verb. */
  expectOverrides(names: readonly string[]): void {
    const added = names.flatMap((name) => (this.overridable.has(name) ? [] : (findBuiltin(name) ?? [])));
    if (added.length === 0) return;
    for (const builtin of added.flatMap((usual) => [usual, ...Object.values(usual.variants)])) builtin.guarded = true;
    // The set only grows: code for a builtin that is no longer protected is slower, but right.
    this.overridable = new Set([...this.overridable, ...added.map(({ name }) => name)]);
    this.dropCode();
  }

  /** From now on, compiles every index so that it can wait in a waif's `:_index` or `:_set_index`. */
  expectWaifIndexing(): void {
    if (this.overridable.has(WAIF_INDEXING)) return;
    this.overridable = new Set([...this.overridable, WAIF_INDEXING]);
    this.dropCode();
  }

  /** Once, for the verbs that the world was loaded with. Later ones are reported as they are named. */
  private seekHandlers(): void {
    this.hasSoughtHandlers = true;
    for (const { verbs } of this.world.records()) if (verbs.some(isIndexHandler)) this.expectWaifIndexing();
  }

  private dropCode(): void {
    this.evals.clear();
    this.sharingEvals.fill(null);
    this.shapes.clear();
    this.quietShapes.clear();
    for (const record of [...this.world.records(), ...this.world.anonymous])
      for (const verb of record.verbs) verb.method = null;
  }

  /** Null unless the program was written in the running world, and may share its code. */
  private shapeOf({ source, options, isHot }: Program): Shape | null {
    const isFromElsewhere = options.dialect ?? options.version ?? options.origin ?? options.forkLine;
    if (isFromElsewhere !== undefined || options.as !== this.world.older) return null;
    return isHot || this.watched || IS_DEBUGGED ? null : shapeOf(source);
  }

  private compile(program: Program, facts: MethodFacts, known?: Tree): Code {
    const shapes = facts.debug ? this.shapes : this.quietShapes;
    const shape = this.shapeOf(program);
    const ready = shape && shapes.find(shape);
    if (ready !== null) return ready;
    const tree = known ?? program.tree();
    if (tree === null) {
      const place = `${toLiteral(facts.definer)}:${facts.names}`;
      for (const problem of program.errors(place))
        for (const line of formatDiagnostic(problem).split('\n')) this.world.log(`*** ${line}`);
      raise(E_INVARG, `Verb does not compile: ${place}`);
    }
    const method = { ...facts, program, overridable: this.overridable, watched: this.watched };
    const build = (from: Tree, lifted?: Lifted): Code => {
      this.compilations++;
      return this.load(program, facts, emit({ ...method, lifted }, from), isInspected() ? 'both' : 'direct');
    };
    const parse = (pattern: string): Tree | null => new Program(pattern, program.options).tree();
    return (shape && shapes.share(shape, { parse, compile: build })) ?? build(tree);
  }

  private load(program: Program, { definer, names }: MethodFacts, emitted: EmittedVerb, forms: Forms): Code {
    noteWork(program.source.length * COMPILE_WORK);
    const tree = verbScript(emitted, forms);
    const url = `moo:///${encodeURIComponent(toLiteral(definer).replace('#', ''))}/${encodeURIComponent(names.split(' ', 1)[0])}`;
    const { origin } = program.options;
    const source = origin
      ? { name: pathToFileURL(origin.file).href }
      : { name: `${url}.moo`, content: fromByteString(program.source) };
    const script = wantsMaps() ? printWithMap(tree, source) : { code: print(tree) };
    return loadCode<CodeFactory>(script, `${url}.js`, abi)(this.world);
  }
}

/** Lowers a method's program just as its code was, or would be. */
export function emit(
  method: Omit<Method, 'code' | 'direct'> & { readonly watched?: boolean; readonly lifted?: Lifted },
  tree = method.program.tree() as Tree,
): EmittedVerb {
  const { program, overridable, debug, names, watched, lifted } = method;
  const { forkLine, origin } = program.options;
  return emitVerb(tree, {
    builtins,
    debug,
    overridable,
    names,
    watched,
    lifted,
    forkLine,
    lineOffset: origin ? origin.line - 1 : 0,
    columnOffset: (origin?.column ?? 1) - 1,
  });
}

declare module '../values/attachments.ts' {
  interface Attachments {
    compiler: WorldCompiler;
  }
}
