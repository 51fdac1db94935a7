import type { Signature } from '../../../compiler/softcode/signature.ts';
import { worldText } from '../../host/text/world-text.ts';
import { likeliest, type Word, wordOf } from '../values/spelling.ts';
import type { MushObject } from '../world/object.ts';
import { upper } from '../world/text.ts';
import type { Declaration, FunctionGroup, Restriction } from './declare.ts';
import { FAST_PATHS } from './fast-paths.ts';

export interface FunctionEntry {
  /** In capitals. */
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** Change them through `FunctionTable.restrict`. */
  readonly restrictions: Set<Restriction>;
  /** For a built-in function or a clone of one: the name that it is declared under, and its declaration. */
  readonly builtin?: string;
  readonly declaration?: Declaration;
  /** For an `@function`: where its code is. */
  readonly user?: { readonly thing: MushObject; readonly attribute: string };
}

/** The restrictions that keep someone from calling a function. */
const GUARDS: readonly Restriction[] = ['nobody', 'god', 'wizard', 'admin', 'nogagged', 'nofixed', 'noguest', 'userfn'];

const REPORTS: readonly Restriction[] = ['deprecated', 'logname', 'logargs'];

const userPassing = (restrictions: ReadonlySet<Restriction>): Signature['passing'] =>
  restrictions.has('literal') ? 'literal' : restrictions.has('noparse') ? 'lazy' : 'values';

/** The functions of one game. Every method takes names in any case, and none checks permissions. */
export class FunctionTable {
  /** Moves with every change, which makes compiled code stale. */
  epoch = 0;
  private readonly builtins = new Map<string, FunctionEntry>();
  private readonly users = new Map<string, FunctionEntry>();
  /** Built-in functions that were deleted, so that an `@function` can take their name. */
  private readonly hidden = new Set<FunctionEntry>();
  private vocabulary: { readonly epoch: number; readonly words: readonly Word[] } | undefined = undefined;

  constructor(private readonly groups: readonly FunctionGroup[]) {
    this.declareBuiltins();
  }

  /** Undoes every change, as a reboot does. */
  reset(): void {
    for (const table of [this.builtins, this.users, this.hidden]) table.clear();
    this.declareBuiltins();
    this.epoch++;
  }

  private declareBuiltins(): void {
    for (const { functions } of this.groups) {
      for (const [builtin, declared] of Object.entries(functions)) {
        const run = worldText.isUnicode && !declared.passing && declared.runInUnicode;
        const declaration = run ? ({ ...declared, run } as Declaration) : declared;
        const [min, max] = declaration.args;
        const name = builtin.toUpperCase();
        const entry = { name, min, max, restrictions: new Set(declaration.restrictions), builtin, declaration };
        this.builtins.set(name, entry);
        for (const alias of declaration.aliases ?? []) this.builtins.set(alias.toUpperCase(), entry);
      }
    }
  }

  /** What a call to `name` runs. */
  find(name: string): FunctionEntry | undefined {
    const builtin = this.findBuiltin(name);
    return builtin && !this.hidden.has(builtin) ? builtin : this.findUser(name);
  }

  /** Finds deleted ones too. */
  findBuiltin(name: string): FunctionEntry | undefined {
    return this.builtins.get(upper(name));
  }

  findUser(name: string): FunctionEntry | undefined {
    return this.users.get(upper(name));
  }

  /** The function that someone who wrote the unknown `name` may have meant. */
  likeliestFor(name: string): string | undefined {
    if (this.vocabulary?.epoch !== this.epoch) {
      const names = [...this.builtins.keys(), ...this.users.keys()].filter((known) => this.find(known));
      this.vocabulary = { epoch: this.epoch, words: names.sort().map(wordOf) };
    }
    return likeliest(this.vocabulary.words, name);
  }

  isDeleted(entry: FunctionEntry): boolean {
    return this.hidden.has(entry);
  }

  /** Each function that can be called, once. */
  all(): FunctionEntry[] {
    return [...new Set([...this.builtins.values(), ...this.users.values()])].filter((entry) => !this.hidden.has(entry));
  }

  /** Adds or replaces an `@function`. A negative `max` makes the last argument take in further commas. */
  define(
    name: string,
    thing: MushObject,
    attribute: string,
    min = 0,
    max = 10,
    restrictions: Iterable<Restriction> = [],
  ): FunctionEntry {
    const user = { thing, attribute: upper(attribute) };
    const entry = { name: upper(name), min, max, restrictions: new Set(restrictions), user };
    this.users.set(entry.name, entry);
    this.epoch++;
    return entry;
  }

  /** Removes an `@function` or a clone, or hides a built-in function. */
  remove(name: string): void {
    const entry = this.find(name);
    if (entry?.user) this.users.delete(entry.name);
    else if (entry && entry.name !== entry.builtin?.toUpperCase()) this.forget(entry);
    else if (entry) this.hidden.add(entry);
    this.epoch++;
  }

  /** Brings back a deleted built-in function, in place of any `@function` of its name. */
  restore(name: string): void {
    const entry = this.findBuiltin(name);
    if (entry && this.hidden.delete(entry)) this.users.delete(entry.name);
    this.epoch++;
  }

  /** Gives a built-in function another name. False if there is no such function, or the name is taken. */
  alias(name: string, alias: string): boolean {
    return this.addBuiltin(alias, this.findBuiltin(name));
  }

  removeAlias(alias: string): void {
    this.builtins.delete(upper(alias));
    this.epoch++;
  }

  /** Like `alias`, but the copy has restrictions of its own. */
  clone(name: string, copy: string): boolean {
    const entry = this.findBuiltin(name);
    return this.addBuiltin(copy, entry && { ...entry, name: upper(copy), restrictions: new Set(entry.restrictions) });
  }

  restrict(entry: FunctionEntry, restriction: Restriction, on = true): void {
    entry.restrictions[on ? 'add' : 'delete'](restriction);
    this.epoch++;
  }

  signature(name: string, builtinOnly = false): Signature | undefined {
    const entry = builtinOnly ? this.findBuiltin(name) : this.find(name);
    if (!entry) return undefined;
    const { builtin, declaration, restrictions } = entry;
    const fastPath = FAST_PATHS.get(builtin ?? '');
    const lists: { listArgument?: number; givesList?: boolean; passing?: string } = fastPath ?? declaration ?? {};
    return {
      name: entry.name,
      builtin,
      min: entry.min,
      max: Math.abs(entry.max),
      greedy: declaration?.greedy ?? entry.max < 0,
      passing: declaration?.passing ?? (declaration ? (fastPath ? 'values' : 'text') : userPassing(restrictions)),
      guarded: GUARDS.some((restriction) => restrictions.has(restriction)),
      reported: REPORTS.some((restriction) => restrictions.has(restriction)),
      localizes: restrictions.has('localize'),
      evaluates: !declaration || declaration.passing === 'lazy' || declaration.evaluates === true,
      listArgument: lists.listArgument ?? -1,
      givesList: lists.givesList ?? false,
    };
  }

  private addBuiltin(name: string, entry: FunctionEntry | undefined): boolean {
    if (!entry || this.findBuiltin(name) || this.findUser(name)) return false;
    this.builtins.set(upper(name), entry);
    this.epoch++;
    return true;
  }

  private forget(clone: FunctionEntry): void {
    for (const [name, entry] of this.builtins) if (entry === clone) this.builtins.delete(name);
  }
}
