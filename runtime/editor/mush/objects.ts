/** The objects that a project's files name, their attributes, and what each mention means. */
import { upper } from '../../mush/world/text.ts';
import type { MushFile, Occurrence, Statement } from './file.ts';

/** A script names an object in its own way, such as `Dice`, `#12` or `[v(dice)]`. Each way is a key. */
const keyOf = (written: string): string =>
  upper(
    written
      .trim()
      .replace(/^\[([^[\]]*)\]$/, '$1')
      .replace(/^\*/, ''),
  );

const HELD_IN_ATTRIBUTE = /^%([VWX][A-Z])$|^[UV]\(([\w`.-]+)\)$/;

function append<Item>(table: Map<string, Item[]>, key: string, item: Item): void {
  const items = table.get(key);
  if (items) items.push(item);
  else table.set(key, [item]);
}

export const patternOf = ({ mention }: Occurrence): string | undefined =>
  /^\$((?:\\.|[^\\:])*):/s.exec(mention.value ?? '')?.[1];

export class Objects {
  /** Where each attribute is set, by its name. */
  readonly settings = new Map<string, Occurrence[]>();
  /** Where each `@function` is given its attribute, by the function's name. */
  readonly functions = new Map<string, Occurrence[]>();
  /** The `@name` command of each object. */
  readonly namings = new Map<string, { file: MushFile; statement: Statement; name: string }>();
  private readonly aliases = new Map<string, string>();
  private readonly parents = new Map<string, string>();
  private readonly holders = new Set<string>();

  constructor(readonly files: readonly MushFile[]) {
    const statements = files.flatMap((file) => file.statements.map((statement) => ({ file, statement })));
    for (const { file, statement } of statements) {
      for (const [object, name] of statement.names) {
        this.namings.set(keyOf(object), { file, statement, name });
        this.aliases.set(keyOf(name.split(';', 1)[0]), keyOf(object));
      }
    }
    for (const { file, statement } of statements) {
      for (const [object, parent] of statement.parents) this.parents.set(this.key(object), this.key(parent));
      if (statement.setting) this.holders.add(this.key(statement.setting.object ?? ''));
      for (const mention of statement.mentions) {
        if (mention.value !== undefined) append(this.settings, mention.name, { file, statement, mention });
        if (mention.defines) append(this.functions, mention.defines, { file, statement, mention });
      }
    }
  }

  private key(written: string): string {
    return this.aliases.get(keyOf(written)) ?? keyOf(written);
  }

  /** The key of the object that is `written` in a statement's code. Undefined if only running it could tell. */
  objectIn(statement: Pick<Statement, 'setting'>, written: string, depth = 0): string | undefined {
    const self = this.key(statement.setting?.object ?? 'me');
    const key = this.key(written);
    if (key === '' || key === 'ME' || key === '%!') return self;
    const [, short, long] = HELD_IN_ATTRIBUTE.exec(key) ?? [];
    const held = (short ?? long) && depth === 0 ? this.inherited(self, short ?? long)[0]?.mention.value : undefined;
    if (held !== undefined && /^#\d+$/.test(held)) return held;
    return /^#\d+$/.test(key) || (this.holders.has(key) && key[0] !== '%') ? key : undefined;
  }

  private holderOf({ statement, mention }: Occurrence, depth = 0): string | undefined {
    return mention === statement.setting
      ? this.key(mention.object ?? '')
      : this.objectIn(statement, mention.object ?? '', depth);
  }

  /** Itself first. */
  ancestry(object: string): string[] {
    const chain = new Set([object]);
    for (const each of chain) chain.add(this.parents.get(each) ?? object);
    return [...chain];
  }

  private inherited(object: string, name: string): Occurrence[] {
    const settings = this.settings.get(name) ?? [];
    for (const ancestor of this.ancestry(object)) {
      const own = settings.filter((setting) => this.holderOf(setting, 1) === ancestor);
      if (own.length > 0) return outright(own);
    }
    return [];
  }

  /** The names of the attributes that an object has or inherits; of all objects, without one. */
  attributesOf(object: string | undefined): Occurrence[] {
    return [...this.settings].flatMap(
      ([name, all]) => (object === undefined ? outright(all) : this.inherited(object, name))[0] ?? [],
    );
  }

  /** Where the attribute that a mention leads to is set. */
  settingsFor(occurrence: Occurrence): Occurrence[] {
    const { kind, name } = occurrence.mention;
    if (kind === 'function') return (this.functions.get(name) ?? []).flatMap((naming) => this.settingsFor(naming));
    if (kind === 'offer') return this.commands().filter((setting) => answersTo(setting, name));
    if (kind !== 'attribute') return [];
    const all = this.settings.get(name) ?? [];
    const object = this.holderOf(occurrence);
    const found = object === undefined ? [] : this.inherited(object, name);
    // A parent's code runs as its children too, and a script may name one object in several ways.
    return found.length > 0 || /^#\d/.test(occurrence.mention.object ?? '') ? found : outright(all);
  }

  /** Whether an occurrence leads to a setting, overrides it, or would lead to it in a child. */
  canMean(occurrence: Occurrence, setting: Occurrence): boolean {
    const { kind, name, value, object } = occurrence.mention;
    if (kind === 'attribute' && name !== setting.mention.name) return false;
    if (kind === 'offer') return answersTo(setting, name);
    if (
      this.settingsFor(occurrence).some(
        (other) => other.statement === setting.statement && other.mention === setting.mention,
      )
    )
      return true;
    const [own, holder] = kind === 'attribute' ? [this.holderOf(occurrence), this.holderOf(setting)] : [];
    if (own === undefined || holder === undefined) return false;
    if (value !== undefined) return this.ancestry(own).includes(holder);
    return /^(?:me|%!)?$/i.test(object ?? '') && this.ancestry(holder).includes(own);
  }

  /** The attributes that are $-commands. */
  commands(): Occurrence[] {
    return [...this.settings.values()].flat().filter((setting) => patternOf(setting) !== undefined);
  }
}

/** The commands that set an attribute and do nothing else, if there are any: code that changes it later is no definition. */
function outright(settings: Occurrence[]): Occurrence[] {
  const whole = settings.filter(({ statement, mention }) => mention === statement.setting);
  return whole.length > 0 ? whole : settings;
}

/** The first word of a $-command's pattern, be it a wildcard or a regular expression. */
export const firstWordOf = (setting: Occurrence): string =>
  /^(?:\(\?\w+\))?\^?\\?([@+]?[\w/+-]*)/.exec(patternOf(setting) ?? '')?.[1] ?? '';

function answersTo(setting: Occurrence, word: string): boolean {
  const first = upper(firstWordOf(setting));
  const after = patternOf(setting)?.slice(first.length)[0] ?? ' ';
  return first !== '' && (word === first || (after !== ' ' && word.startsWith(first)));
}
