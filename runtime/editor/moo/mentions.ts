/** Finds the names in a file, and what each is a name of. It reads tokens, so the code need not parse. */
import type { Range } from 'vscode-languageserver/node.js';
import type { ObjectDefinition } from '../../../compiler/moo/objdef/index.ts';
import { rangeOn } from '../language.ts';
import type { Code, MooFile } from './file.ts';
import { type Token, tokensOf } from './tokens.ts';

/** How code reaches an object: from `this`, `player` or a number such as `#0`, through some properties. */
export interface Reach {
  readonly start: string;
  readonly through: readonly string[];
}

export interface Mention {
  readonly kind: 'builtin' | 'variable' | 'object' | 'constant' | 'property' | 'verb' | 'pass';
  /** As written. For a verb's heading, all its names. */
  readonly name: string;
  readonly range: Range;
  /** For a property or a verb, what it is asked of, if the code shows that. For a variable, what it holds. */
  readonly reach?: Reach;
  /** It defines or overrides the name, or assigns to the variable. */
  readonly declares?: boolean;
  readonly code?: Code;
  /** The object in whose definition it stands. */
  readonly holder?: ObjectDefinition;
}

const SYSTEM: Reach = { start: '#0', through: [] };
const THIS: Reach = { start: 'this', through: [] };
const further = (reach: Reach | undefined, name: string): Reach | undefined =>
  reach && { start: reach.start, through: [...reach.through, name] };

/** After these, a name before a parenthesis is a variable and not a builtin. */
const NAMING_KEYWORDS = new Set(['while', 'until', 'fork', 'except', 'for']);
/** These would make a value part of a larger one. */
const EXTENDING = new Set(['.', ':', '[', '(', '?', '==', '!=', 'in', '&&', '+']);

/** A core has a hundred thousand of these, so each works out its range only when asked. */
class MentionInCode implements Mention {
  constructor(
    readonly kind: Mention['kind'],
    readonly name: string,
    readonly reach: Reach | undefined,
    readonly declares: boolean,
    readonly code: Code,
    private readonly line: number,
    private readonly column: number,
  ) {}

  get range(): Range {
    return rangeOn(this.line + this.code.lineOffset, this.column + this.code.columnOffset, this.name.length);
  }

  get holder(): ObjectDefinition | undefined {
    return this.code.holder;
  }
}

class CodeReader {
  readonly mentions: Mention[] = [];
  /** The variables that hold a known object, as `su` does after `su = $string_utils`. */
  private readonly held = new Map<string, Reach | undefined>([
    ['this', THIS],
    ['player', { start: 'player', through: [] }],
  ]);
  private readonly imported = new Map<string, Reach | undefined>();
  private readonly tokens: Token[];
  private at = 0;

  constructor(private readonly code: Code) {
    this.tokens = tokensOf(code.source, code.dialect);
    while (this.at < this.tokens.length) this.chain();
  }

  private type(ahead = 0): string {
    return this.tokens[this.at + ahead]?.type ?? 'eof';
  }

  private take(kind: Mention['kind'], reach?: Reach, declares = false): string {
    const { code } = this;
    const { spelling: name, line, column } = this.tokens[this.at++];
    this.mentions.push(new MentionInCode(kind, name, reach, declares, code, line, column));
    return name;
  }

  /** Reads at least one token: an operand with the properties and the verb that follow it. */
  private chain(): Reach | undefined {
    let reach = this.operand();
    while ((this.type() === '.' || this.type() === ':') && this.type(1) === 'name') {
      const isVerb = this.type() === ':';
      this.at++;
      const name = this.take(isVerb ? 'verb' : 'property', reach);
      reach = isVerb ? undefined : further(reach, name);
    }
    return reach;
  }

  private operand(): Reach | undefined {
    const type = this.type();
    if (type === 'object') return { start: this.take('object'), through: [] };
    if (type === 'name') return this.named();
    // The rest of a chain whose start shows nothing, such as a call.
    if ((type === '.' || type === ':') && this.type(1) === 'name') return undefined;
    this.at++;
    return type === '$' && this.type() === 'name' ? this.member(SYSTEM) : undefined;
  }

  private member(reach: Reach | undefined): Reach | undefined {
    if (this.type(1) !== '(') return further(reach, this.take('property', reach));
    this.take('verb', reach);
    return undefined;
  }

  private named(): Reach | undefined {
    const name = this.tokens[this.at].spelling.toLowerCase();
    const isImport = this.code.dialect === 'extended' && (name === 'import' || name === 'from');
    if (isImport && ['$', 'name', 'string'].includes(this.type(1))) return this.imports();
    if (this.imported.has(name)) return this.member(this.imported.get(name));
    const isNamed = NAMING_KEYWORDS.has(this.type(-1));
    if (this.type(1) === '(' && !isNamed) {
      this.take(name === 'pass' ? 'pass' : 'builtin');
      return undefined;
    }
    const isAssigned = this.type(1) === '=';
    this.take('variable', this.held.get(name), isAssigned || isNamed || this.isTarget());
    if (isNamed && this.type() !== '(') this.held.delete(name);
    if (!isAssigned) return this.held.get(name);
    this.at++;
    // A further assignment is left to the main loop, so that a long chain of them needs no recursion.
    const value = this.type() === 'eof' || this.type(1) === '=' ? undefined : this.chain();
    this.held.set(name, EXTENDING.has(this.type()) ? undefined : value);
    return undefined;
  }

  /** Whether the name is the second variable of a loop, or the target of a scatter. */
  private isTarget(): boolean {
    if (this.type(-3) === 'for') return this.type(-1) === ',' || this.type(-1) === '->';
    if (!['{', ',', '?', '@'].includes(this.type(-1)) || ![',', '}'].includes(this.type(1))) return false;
    let depth = 0;
    for (let ahead = 1; depth >= 0 && ahead < 200; ahead++) {
      const type = this.type(ahead);
      if (type === '}' && depth === 0) return this.type(ahead + 1) === '=';
      if ('([{'.includes(type)) depth++;
      if (')]}'.includes(type)) depth--;
    }
    return false;
  }

  private imports(): undefined {
    this.at++;
    const isNested = /^(?:import|from)$/i.test(this.tokens[this.at].spelling);
    const reach = isNested ? undefined : this.chain();
    if (this.tokens[this.at]?.spelling.toLowerCase() !== 'use') return;
    do {
      this.at++;
      if (this.type() !== 'name') return;
      const name = this.tokens[this.at].spelling.toLowerCase();
      const isCalled = this.tokens.some(
        ({ spelling }, index) => spelling.toLowerCase() === name && this.tokens[index + 1]?.type === '(',
      );
      this.imported.set(name, reach);
      this.take(isCalled ? 'verb' : 'property', reach);
    } while (this.type() === ',');
  }
}

export const mentionsInCode = (code: Code): Mention[] => new CodeReader(code).mentions;

/** Strings and comments are matched only to be passed over, and so are labels such as `owner:`. */
const OUTSIDE_CODE = /"(?:\\.|[^"\\])*"|\/\/.*|\w+\s*:|(#\d+)\b|\b([a-z_]\w*)/gi;

function declarations(file: MooFile): Mention[] {
  return file.content.objects.flatMap((holder) => {
    const shared = { reach: THIS, declares: true, holder };
    return [
      ...holder.verbs.map(
        ({ names, at }): Mention => ({ ...shared, kind: 'verb', name: names, range: file.nameAfter(at) }),
      ),
      ...[...holder.properties, ...holder.overrides].map(
        ({ name, at }): Mention => ({ ...shared, kind: 'property', name, range: file.nameAfter(at) }),
      ),
    ];
  });
}

/** The constants and the numbers of objects, in headings and values. */
function valuesIn(file: MooFile, declared: readonly Mention[]): Mention[] {
  const constants = new Set(
    [...file.constants.keys(), ...file.content.constants.keys()].map((key) => key.toUpperCase()),
  );
  const taken = new Set(declared.map(({ range: { start } }) => `${start.line} ${start.character}`));
  const isCode = new Uint8Array(file.lines.length);
  for (const { lineOffset, lineCount } of file.codes) isCode.fill(1, lineOffset, lineOffset + lineCount);
  const mentions: Mention[] = [];
  for (const [line, text] of file.lines.entries()) {
    for (const { 0: name, 1: number, 2: word, index } of isCode[line] ? [] : text.matchAll(OUTSIDE_CODE)) {
      if (!number && !(word && constants.has(word.toUpperCase()))) continue;
      const before = text.slice(0, index);
      // A constant may be spelled like a keyword or a verb's argument, as `PLAYER` and `THIS` are.
      if (
        taken.has(`${line} ${index}`) ||
        (word && /^\s*$|\((?![^)]*:)[^)]*$/.test(before) && word !== word.toUpperCase())
      )
        continue;
      const declares = /^\s*(?:object|define)\s+$/i.test(before);
      mentions.push({ kind: number ? 'object' : 'constant', name, range: rangeOn(line, index, name.length), declares });
    }
  }
  return mentions;
}

/** The object and the verb that each `@program` names. */
function listedIn(file: MooFile): Mention[] {
  return file.codes.flatMap(({ listed }): Mention[] => {
    if (!listed) return [];
    const line = listed.lineOffset - 1;
    const start = file.lines[line].indexOf(listed.name, file.lines[line].indexOf(':'));
    const range = rangeOn(line, start, listed.name.length);
    return [{ kind: 'verb', name: listed.name, range, reach: reachOfListed(listed.object) }];
  });
}

export function reachOfListed(object: string): Reach | undefined {
  if (object[0] === '$') return { start: '#0', through: object.slice(1).split('.') };
  return object[0] === '#' ? { start: object, through: [] } : undefined;
}

const known = new WeakMap<MooFile, Mention[]>();

export function mentionsIn(file: MooFile): Mention[] {
  let mentions = known.get(file);
  if (!mentions) {
    const declared = declarations(file);
    const outside = file.isObjdef ? valuesIn(file, declared) : listedIn(file);
    const inCode = file.codes.filter(({ lineCount }) => lineCount > 0).flatMap(mentionsInCode);
    mentions = [...declared, ...outside, ...inCode];
    known.set(file, mentions);
  }
  return mentions;
}
