import { isAttributeName } from './attribute.ts';
import { type Key, type Predicate, STANDARD_LOCKS } from './lock-types.ts';
import { Match, match } from './match.ts';
import { notify } from './notify.ts';
import { type MushObject, Types } from './object.ts';
import { upper, words } from './text.ts';

const PREDICATES: ReadonlySet<string> = new Set(words('FLAG POWER TYPE NAME CHANNEL IP HOSTNAME DBREFLIST'));
const DEEPEST = 200;

const LEAF = /(?:\\.|[^\\&|)])*\\?/sy;
const OBJECT_NAME = /(?:\\.|[^\\&|)/])*\\?/sy;
const TESTS = [
  ['attribute', /^((?:\\.|[^\\:])+):(.+)$/s],
  ['evaluation', /^((?:\\.|[^\\/])+)\/(.+)$/s],
  ['predicate', /^((?:\\.|[^\\^])+)\^(.+)$/s],
] as const;

const unescaped = (text: string): string => text.replace(/\\(.?)/gs, '$1');

class BadKey {
  constructor(readonly complaint = '') {}
}

/** Turns the name of an object into its number, or throws a `BadKey`. */
type Resolver = (name: string) => number;

class KeyReader {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly lockName: string,
    private readonly resolve: Resolver,
  ) {}

  either(): Key {
    return this.series('or', '|', () => this.series('and', '&', () => this.operand()));
  }

  private series(kind: 'and' | 'or', operator: string, read: () => Key): Key {
    const parts = [read()];
    while (this.take(operator)) parts.push(read());
    const [a, b] = parts;
    const isOrCarries =
      kind === 'or' &&
      parts.length === 2 &&
      a.kind === 'object' &&
      b.kind === 'object' &&
      a.id === b.id &&
      /=\+|\+=/.test(a.sigil + b.sigil);
    if (isOrCarries) return { ...a, sigil: '' };
    return parts.length === 1 ? a : { kind, parts };
  }

  private operand(): Key {
    if (++this.depth > DEEPEST) throw new BadKey();
    const key = this.take('!') ? negate(this.operand()) : this.take('(') ? this.group() : this.leaf();
    this.depth--;
    return key;
  }

  private group(): Key {
    const key = this.either();
    if (!this.take(')')) throw new BadKey();
    return key;
  }

  private leaf(): Key {
    if (this.take('@')) {
      const id = this.objectId();
      if (!this.take('/')) return { kind: 'indirect', id, lock: this.lockName };
      const lock = upper(unescaped(this.scan(LEAF)));
      if (!isAttributeName(lock)) throw new BadKey();
      return { kind: 'indirect', id, lock: STANDARD_LOCKS.get(lock) ?? lock };
    }
    for (const sigil of ['=', '+', '$'] as const)
      if (this.take(sigil)) return { kind: 'object', sigil, id: this.objectId() };
    const start = this.at;
    const text = this.scan(LEAF);
    const test = this.test(text);
    if (test) return test;
    if (/^#[tf]/i.test(text)) return { kind: 'constant', passes: /^#t/i.test(text) };
    this.at = start;
    return { kind: 'object', sigil: '', id: this.objectId() };
  }

  private test(leaf: string): Key | undefined {
    for (const [kind, shape] of TESTS) {
      const [, head = '', text] = shape.exec(leaf) ?? [];
      const name = upper(unescaped(head));
      if (!isAttributeName(name)) continue;
      if (kind !== 'predicate') return { kind, name, text: kind === 'evaluation' ? unescaped(text) : text };
      if (name === 'OBJID') return { kind: 'object', sigil: '=', id: this.resolve(text) };
      if (!PREDICATES.has(name)) throw new BadKey(`'${name}' is not a valid flag lock name.`);
      return { kind, name: name as Predicate, text: upper(text) };
    }
    return undefined;
  }

  private objectId(): number {
    return this.resolve(unescaped(this.scan(OBJECT_NAME)));
  }

  private scan(shape: RegExp): string {
    shape.lastIndex = this.at;
    const text = shape.exec(this.text)?.[0] ?? '';
    this.at += text.length;
    return text.trimEnd();
  }

  private take(token: string): boolean {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    if (this.text[this.at] !== token) return false;
    this.at++;
    return true;
  }
}

function negate(key: Key): Key {
  if (key.kind === 'constant') return { kind: 'constant', passes: !key.passes };
  return key.kind === 'not' ? key.key : { kind: 'not', key };
}

function read(text: string, lockName: string, resolve: Resolver): Key | BadKey {
  try {
    return new KeyReader(text, lockName, resolve).either();
  } catch (problem) {
    if (problem instanceof BadKey) return problem;
    throw problem;
  }
}

/** Reads a key as `player` typed it for the lock `lockName`, telling them of names that match nothing. */
export function parseKey(player: MushObject, text: string, lockName = 'Basic'): Key | undefined {
  const key = read(text, lockName, (name) => {
    const found = match(player, name, Match.everything, Types.thing);
    if (typeof found === 'object') return found.id;
    throw new BadKey(found ? `I don't know which ${name} you mean!` : `I don't see ${name} here.`);
  });
  if (!(key instanceof BadKey)) return key;
  notify(player, key.complaint);
  return undefined;
}

/** Reads a key as databases hold it, with every object as a dbref. */
export function parseStoredKey(text: string, lockName = 'Basic'): Key | undefined {
  const key = read(text, lockName, (name) => {
    if (!/^#-?\d/.test(name)) throw new BadKey();
    return Number.parseInt(name.slice(1), 10);
  });
  return key instanceof BadKey ? undefined : key;
}

const escaped = (text: string): string => text.replace(/[\\!&|@+=$:/^)]/g, '\\$&');

/** A key as text that parses back to it. `name` shows an object; the default suits databases. */
export function showKey(key: Key | undefined, name = (id: number): string => `#${id}`): string {
  const nested = (part: Key, looser: readonly string[]): string =>
    looser.includes(part.kind) ? `(${showKey(part, name)})` : showKey(part, name);
  switch (key?.kind) {
    case undefined:
      return '*UNLOCKED*';
    case 'or':
      return key.parts.map((part) => nested(part, [])).join('|');
    case 'and':
      return key.parts.map((part) => nested(part, ['or'])).join('&');
    case 'not':
      return `!${nested(key.key, ['or', 'and'])}`;
    case 'constant':
      return key.passes ? '#TRUE' : '#FALSE';
    case 'object':
      return key.sigil + name(key.id);
    case 'indirect':
      return `@${name(key.id)}/${escaped(key.lock)}`;
    case 'attribute':
      return `${escaped(key.name)}:${key.text}`;
    case 'evaluation':
      return `${escaped(key.name)}/${escaped(key.text)}`;
    case 'predicate':
      return `${key.name}^${key.text}`;
  }
}

/** The key with every mention of object `id` turned into failure; the same key if there is none. */
export function withoutObject(key: Key, id: number): Key {
  if (key.kind === 'object' || key.kind === 'indirect')
    return key.id === id ? { kind: 'constant', passes: false } : key;
  if (key.kind === 'not') {
    const inner = withoutObject(key.key, id);
    return inner === key.key ? key : negate(inner);
  }
  if (key.kind !== 'and' && key.kind !== 'or') return key;
  const parts = key.parts.map((part) => withoutObject(part, id));
  return parts.every((part, index) => part === key.parts[index]) ? key : { kind: key.kind, parts };
}
