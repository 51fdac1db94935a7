import type {
  CommandLookup,
  CommandSignature,
  Control,
  Meaning,
  Side,
} from '../../../compiler/softcode/command-signature.ts';
import { TOKENS } from '../../../compiler/softcode/parse/line.ts';
import { parseStoredKey } from '../world/lock-keys.ts';
import type { Key } from '../world/lock-types.ts';
import { passesKey } from '../world/locks.ts';
import { NameTable } from '../world/name-table.ts';
import { notify } from '../world/notify.ts';
import { GOD, type MushObject } from '../world/object.ts';
import { splitOnce, upper, words } from '../world/text.ts';
import type { World } from '../world/world.ts';
import type { CommandGroup, Declaration } from './declare.ts';
import type { Nesting } from './queue/task.ts';

export type HookKind = 'before' | 'after' | 'ignore' | 'override' | 'extend';

export interface Hook {
  readonly object: MushObject;
  /** Without one, `override` and `extend` try all the object's $-commands. */
  readonly attribute?: string;
  /** Present if the $-command runs in place. */
  readonly nesting?: Nesting;
}

const TYPES = ['player', 'thing', 'room', 'exit'];
const LOGGING = { logargs: 'LogArgs', logname: 'LogName' } as const;
const BARS = new Map(
  Object.entries({ god: `=#${GOD}`, noguest: '!POWER^GUEST', nogagged: '!FLAG^GAGGED', nofixed: '!FLAG^FIXED' }),
);

/** A command as one game has it: wizards can restrict, disable and hook it. */
export class Command implements CommandSignature {
  readonly left: Side;
  readonly right: Side | undefined;
  readonly anySwitch: boolean;
  readonly control: Control | undefined;
  readonly deprecated: boolean;
  /** In lower case, sorted. */
  readonly switches: readonly string[];
  lock: Key | undefined = undefined;
  /** Shown in place of "Permission denied." */
  refusal = '';
  disabled = false;
  /** What the command log is told of each use. */
  logging: 'LogArgs' | 'LogName' | undefined = undefined;
  readonly hooks = new Map<HookKind, Hook>();
  /** The types of object that may use it, and the words of `BARS` that apply. They outlast a change of lock. */
  private conditions: Set<string>;
  /** The flags and powers of which one is needed, as keys. Only a restriction that names some, or `any`, replaces them. */
  private ranks: string[] = [];
  /** The lock, if it bars only guests and the gagged or fixed, as most do. */
  private lenientLock: Key | undefined = undefined;

  constructor(
    readonly name: string,
    readonly declaration: Declaration,
    world: World,
    /** Made by @command/add, so that it does nothing until it is hooked. */
    readonly added = false,
  ) {
    this.left = declaration.left ?? 'text';
    this.right = declaration.right;
    this.anySwitch = declaration.anySwitch ?? false;
    this.control = declaration.control;
    this.deprecated = declaration.deprecated ?? false;
    this.switches = words(declaration.switches ?? '').sort();
    const restriction = declaration.restrict ?? '';
    const named = words(restriction).filter((word) => TYPES.includes(word));
    this.conditions = new Set(named.length > 0 ? named : TYPES);
    if (restriction !== '') this.restrict(world, restriction);
  }

  /** Whether a use of it does nothing besides what it is declared to do. */
  get isUnadorned(): boolean {
    return !this.disabled && this.hooks.size === 0 && this.logging === undefined && !this.deprecated;
  }

  /** For `@switch` and `@select`: whether the first match is the last. Only `@switch` has a /first to choose by. */
  choosesOne(switches: ReadonlySet<string>): boolean {
    return switches.has('first') || !this.switches.includes('first');
  }

  /** `restriction` is a lock key or a list of words, and then perhaps `"` and a message. */
  restrict(world: World, restriction: string, parse: (text: string) => Key | undefined = parseStoredKey): void {
    const [rule, refusal] = splitOnce(restriction, '"');
    if (refusal !== undefined) this.refusal = refusal.trim();
    this.lock = (/[#^:/=&|*]/.test(rule) ? parse(rule) : undefined) ?? this.keyForWords(world, rule);
  }

  private keyForWords(world: World, rule: string): Key | undefined {
    let ranks: string[] | undefined;
    for (const given of words(
      rule
        .toLowerCase()
        .replace(/\bnoplayer\b/g, '!player')
        .replace(/(?<!!)\badmin\b/g, 'wizard royalty'),
    )) {
      const [word, on] = [given.replace(/^!+/, ''), !/^!(?!!)/.test(given)];
      if (word === 'nobody') this.disabled = on;
      else if (word === 'logargs' || word === 'logname') this.logging = on ? LOGGING[word] : undefined;
      else if (word === 'any' || TYPES.includes(word) || BARS.has(word)) {
        for (const condition of word === 'any' ? TYPES : [word]) this.conditions[on ? 'add' : 'delete'](condition);
        if (word === 'any') ranks ??= [];
      } else {
        const [flag, power] = [world.flags.complete(upper(word)), world.powers.complete(upper(word))];
        // HALT is both, and only the power makes sense here.
        const key = flag && flag.key !== 'HALT' ? `FLAG^${flag.key}` : power && `POWER^${power.key}`;
        if (key) ranks = [...(ranks ?? []), ...(on ? [key] : [])];
      }
    }
    this.ranks = ranks ?? this.ranks;
    const types = TYPES.filter((type) => this.conditions.has(type)).map((type) => `TYPE^${type}`);
    const clauses = [
      this.ranks.join('|'),
      types.length < TYPES.length ? types.join('|') || '#false' : '',
      ...[...BARS].map(([word, key]) => (this.conditions.has(word) ? key : '')),
    ].filter((clause) => clause !== '');
    const key = clauses.length > 0 ? parseStoredKey(clauses.map((clause) => `(${clause})`).join('&')) : undefined;
    if (clauses.every((clause) => clause.startsWith('!'))) this.lenientLock = key;
    return key;
  }

  allows(who: MushObject, noisy: boolean): boolean {
    if (this.disabled) return false;
    if (this.lock === this.lenientLock && !who.restrained && (who.powers.size === 0 || !who.hasPower('GUEST')))
      return true;
    if (!this.lock || passesKey(who, this.lock, who)) return true;
    if (noisy) notify(who, this.refusal || 'Permission denied.');
    return false;
  }

  copyAs(name: string, world: World): Command {
    const copy = new Command(name, this.declaration, world, this.added);
    for (const [kind, hook] of this.hooks) copy.hooks.set(kind, hook);
    return Object.assign(copy, {
      lock: this.lock,
      refusal: this.refusal,
      logging: this.logging,
      ranks: this.ranks,
      conditions: new Set(this.conditions),
    });
  }
}

/** The first word of a line, evaluated. */
export class Head {
  /** Its part before any slash, in capitals. */
  readonly name: string;
  readonly switches: string | undefined;
  /** For `&name` and `@_name`, that name in capitals. */
  readonly attribute: string | undefined;

  constructor(readonly word: string) {
    const slash = word.indexOf('/');
    const sign = word[0] === '&' ? 1 : word.startsWith('@_') ? 2 : 0;
    this.name = upper(slash < 0 ? word : word.slice(0, slash));
    this.switches = slash < 0 ? undefined : word.slice(slash + 1);
    this.attribute = sign > 0 && word.length > sign ? upper(word.slice(sign)) : undefined;
  }
}

export class CommandTable extends NameTable<Command> implements CommandLookup {
  /** Names that no command answers to, so that exits can have them. */
  private readonly reserved = new Set<string>();

  constructor(
    private readonly world: World,
    readonly groups: readonly CommandGroup[],
  ) {
    super();
    for (const { commands } of groups) {
      for (const [name, declaration] of Object.entries(commands)) {
        const command = new Command(upper(name), declaration, world);
        for (const alias of [name, ...(declaration.aliases ?? [])]) this.set(upper(alias), command);
      }
    }
  }

  /** Moves whenever a word could come to mean another command. */
  get meaningsVersion(): number {
    return this.version + this.world.standardAttributes.version;
  }

  reserve(name: string): void {
    this.reserved.add(name);
    this.version++;
  }

  releaseReserved(): void {
    this.reserved.clear();
    this.version++;
  }

  /** The command that a name in capitals, or an abbreviation of one, stands for. */
  find(name: string): Command | undefined {
    return this.reserved.has(name) ? undefined : this.complete(name);
  }

  /** The attribute that `&name`, `@_name` or `@standard` sets. */
  attributeSetBy({ attribute, name }: Head): string | undefined {
    if (attribute !== undefined || name[0] !== '@' || this.find(name)) return attribute;
    return this.world.standardAttributes.resolve(name.slice(1))?.name;
  }

  /** The command that answers to a line's first word. `attribute` is what `attributeSetBy` gave for it. */
  commandFor({ name }: Head, attribute: string | undefined): Command | undefined {
    const command = this.find(attribute ? 'ATTRIB_SET' : name);
    return command && !command.disabled && (attribute || !command.declaration.internal) ? command : undefined;
  }

  meaningOf(word: string): Meaning {
    const token = TOKENS.get(word);
    if (token) return { command: this.get(token), switches: undefined, attribute: undefined };
    const head = new Head(word);
    const attribute = this.attributeSetBy(head);
    return { command: this.commandFor(head, attribute), switches: attribute ? undefined : head.switches, attribute };
  }

  /** Sorted, without aliases. */
  all(): Command[] {
    return this.names().flatMap((name) => (this.get(name)?.name === name ? [this.get(name) as Command] : []));
  }
}
