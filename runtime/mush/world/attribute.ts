import { worldText } from '../../host/text/world-text.ts';
import { effort } from '../values/effort.ts';
import { BitNames } from './bit-names.ts';
import type { MushObject } from './object.ts';

/** An attribute's flags are a sum of these. */
export const Attr = {
  noCommand: 1 << 0,
  noInherit: 1 << 1,
  noClone: 1 << 2,
  wizard: 1 << 3,
  visual: 1 << 4,
  mortalDark: 1 << 5,
  regexp: 1 << 6,
  case: 1 << 7,
  locked: 1 << 8,
  safe: 1 << 9,
  internal: 1 << 10,
  prefixMatch: 1 << 11,
  veiled: 1 << 12,
  debug: 1 << 13,
  noDebug: 1 << 14,
  public: 1 << 15,
  nearby: 1 << 16,
  noName: 1 << 17,
  noSpace: 1 << 18,
  amHear: 1 << 19,
  aaHear: 1 << 20,
  quiet: 1 << 21,
  /** Has children; the world keeps this up to date. */
  branch: 1 << 22,
  /** Lives only while the game runs: QUEUE and SEMAPHORE. */
  noDump: 1 << 23,
} as const;

export const attributeFlagNames = new BitNames([
  [Attr.noCommand, '$', 'no_command'],
  [Attr.noInherit, 'i', 'no_inherit', 'private'],
  [Attr.noClone, 'c', 'no_clone'],
  [Attr.wizard, 'w', 'wizard'],
  [Attr.visual, 'v', 'visual'],
  [Attr.mortalDark, 'm', 'mortal_dark', 'hidden'],
  [Attr.regexp, 'R', 'regexp'],
  [Attr.case, 'C', 'case'],
  [Attr.locked, '+', 'locked'],
  [Attr.safe, 'S', 'safe'],
  [Attr.internal, '', 'internal'],
  [Attr.prefixMatch, '', 'prefixmatch'],
  [Attr.veiled, 'V', 'veiled'],
  [Attr.debug, 'b', 'debug'],
  [Attr.noDebug, 'B', 'no_debug'],
  [Attr.public, 'p', 'public'],
  [Attr.nearby, 'n', 'nearby'],
  [Attr.noName, 'N', 'noname', 'no_name'],
  [Attr.noSpace, 's', 'nospace', 'no_space'],
  [Attr.amHear, 'M', 'amhear'],
  [Attr.aaHear, 'A', 'aahear'],
  [Attr.quiet, 'Q', 'quiet'],
  [Attr.branch, '`', 'branch'],
]);

/** The two halves of a `$command:action` or `^listen:action` attribute. */
export interface Trigger {
  readonly kind: '$' | '^';
  readonly pattern: string;
  readonly action: string;
}

const TRIGGER = /^[$^]((?:\\.|[^\\:])*):/s;

export const mayBeTrigger = (value: string): boolean => value !== '' && (value[0] === '$' || value[0] === '^');

export class Attribute {
  /** Whatever the evaluator compiled from `value`. The world clears it when the value changes. */
  code: unknown = undefined;
  /** The same, for `value` read as an action list. */
  listCode: unknown = undefined;
  private parsed: Trigger | null | undefined = undefined;

  constructor(
    readonly name: string,
    public value: string,
    public flags: number,
    public owner: MushObject,
  ) {}

  /** Whether any of `flags` is set. */
  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  get trigger(): Trigger | null {
    if (this.parsed === undefined) {
      const head = mayBeTrigger(this.value) ? TRIGGER.exec(this.value) : null;
      this.parsed = head && {
        kind: this.value[0] as '$' | '^',
        pattern: head[1].replace(/\\./gs, (pair) => (pair === '\\:' ? ':' : pair)),
        action: this.value.slice(head[0].length),
      };
    }
    return this.parsed;
  }

  /** For `World` only. */
  assign(value: string): void {
    if (value === this.value) return;
    this.value = value;
    this.code = undefined;
    this.listCode = undefined;
    this.parsed = undefined;
  }
}

/** The attributes of one object, by name in capitals. */
export class AttributeMap extends Map<string, Attribute> {
  /** Moves whenever the $-commands and ^-listens that it offers, or hides from a parent, may have changed. */
  version = 0;
  /** The same, leaving aside what it hides. Most attributes that come and go do not move it. */
  offerVersion = 0;
  private inOrder: Attribute[] | undefined = undefined;
  /** How many attributes lie directly under each branch. */
  private children: Map<string, number> | undefined = undefined;

  override set(name: string, attribute: Attribute): this {
    if (mayBeTrigger(attribute.value)) this.offerVersion++;
    this.changed(name, this.has(name) ? 0 : 1);
    return super.set(name, attribute);
  }

  override delete(name: string): boolean {
    this.changed(name, this.has(name) ? -1 : 0);
    return super.delete(name);
  }

  override clear(): void {
    this.changed('', 0);
    this.offerVersion++;
    this.children = undefined;
    super.clear();
  }

  noteTriggerChange(): void {
    this.version++;
    this.offerVersion++;
  }

  get hasBranches(): boolean {
    return this.children !== undefined && this.children.size > 0;
  }

  hasChildren(branch: string): boolean {
    return this.children?.has(branch) ?? false;
  }

  private changed(name: string, growth: number): void {
    this.version++;
    if (mayBeTrigger(this.get(name)?.value ?? '') || this.hasChildren(name)) this.offerVersion++;
    this.inOrder = undefined;
    if (!name.includes('`')) return;
    const branch = name.slice(0, name.lastIndexOf('`'));
    this.children ??= new Map();
    const count = (this.children.get(branch) ?? 0) + growth;
    if (count > 0) this.children.set(branch, count);
    else this.children.delete(branch);
  }

  /** Whether `sorted` would cost nothing. */
  get isSorted(): boolean {
    return this.inOrder !== undefined;
  }

  /** In byte order of names. The array is never changed once it is handed out. */
  sorted(): readonly Attribute[] {
    this.inOrder ??= [...this.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    return this.inOrder;
  }

  /** The $-commands and ^-listens, in byte order of names. */
  triggers(): Attribute[] {
    const found: Attribute[] = [];
    for (const attribute of this.values()) if (attribute.trigger) found.push(attribute);
    return found.sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}

const NAME = /^[!-$&'*-/0-9;-Z_|~]+(?:`[!-$&'*-/0-9;-Z_|~]+)*$/;
const LONGEST_NAME = 1024;

/** Whether `name`, already in capitals, can name an attribute. */
export const isAttributeName = (name: string): boolean =>
  name.length <= LONGEST_NAME &&
  (NAME.test(name) || (worldText.isUnicode && NAME.test(name.replace(/[\p{L}\p{M}](?<![a-z])/gu, 'A'))));

const NO_BRANCHES: readonly string[] = [];

/** The branches above an attribute, from the root down: A and A`B for A`B`C. */
export function branchesOf(name: string): readonly string[] {
  let tick = name.indexOf('`');
  // Only a damaged file has so long a name, and its branches would take the cube of its length to make.
  if (tick < 0 || name.length > LONGEST_NAME) return NO_BRANCHES;
  const branches: string[] = [];
  for (; tick >= 0; tick = name.indexOf('`', tick + 1)) branches.push(name.slice(0, tick));
  // The caller goes on to look each of them up.
  effort.spend(branches.length * name.length);
  return branches;
}
