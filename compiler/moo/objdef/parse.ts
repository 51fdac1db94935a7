/** Reads mooR's objdef format, with the extensions of docs/source-trees.md. */
import type { Diagnostic, Position } from '../../emit/diagnostics.ts';
import type { Integer } from '../ast.ts';
import type { Dialect } from '../parse/index.ts';
import {
  type Datum,
  emptyFile,
  OBJDEF_VERSION,
  type ObjdefFile,
  type ObjdefResult,
  type ObjectDefinition,
  type Permissions,
  type PropertyOverride,
  type VerbDefinition,
  type WaifDefinition,
} from './description.ts';
import { ValueReader } from './read-values.ts';
import { ObjdefFault } from './scanner.ts';
import { cleanText, END_LINE, OUTSIDE_LINE, removeMargin } from './verb-text.ts';
import {
  ARGUMENT_WORDS,
  FIRST_PREPOSITION,
  isConstantName,
  OBJECT_FLAGS,
  PREPOSITION_WORDS,
  PROPERTY_LETTERS,
  VERB_LETTERS,
} from './words.ts';
import { flatText } from './write-values.ts';

/** `text` is the file's bytes, one to a character. `constants` are those of files read before it. */
export function parseObjdef(
  text: string,
  constants: ReadonlyMap<string, Datum> = new Map(),
  isUnicode = false,
): ObjdefResult {
  try {
    return { file: new ObjdefReader(cleanText(text), isUnicode).file(constants), diagnostics: [] };
  } catch (thrown) {
    if (thrown instanceof ObjdefFault) return { file: null, diagnostics: [thrown.diagnostic] };
    throw thrown;
  }
}

/** For an editor: all the faults, and as much of the file as can be read around them. `text` is characters. */
export function parseObjdefLeniently(
  text: string,
  constants: ReadonlyMap<string, Datum>,
): { file: ObjdefFile; diagnostics: Diagnostic[] } {
  const reader = new ObjdefReader(cleanText(text), true);
  const diagnostics: Diagnostic[] = [];
  reader.faults = diagnostics;
  return { file: reader.file(constants), diagnostics };
}

/** The lines at which reading can go on after a fault. */
const NEXT_PART = /^[ \t]*(?:(?:object|define|waif|dialect)[ \t]+[#\w]|world\b)/gim;
const NEXT_MEMBER = /^[ \t]*(?:(?:verb|property|override)[ \t]+[\w"]|\w+:[ \t]|endobject\b|object[ \t]+[#\w])/gim;
const NEXT_OBJECT = /object[ \t]+[#\w]/iy;

type Tagged = Extract<Datum, { kind: string }>;

function tagged(value: Datum): Tagged | null {
  return typeof value === 'object' && !Array.isArray(value) ? value : null;
}

function asObject(value: Datum): Integer | null {
  const datum = tagged(value);
  return datum?.kind === 'object' ? datum.id : null;
}

function asObjects(value: Datum): Integer[] | null {
  const ids = Array.isArray(value) ? value.map(asObject) : [null];
  return ids.every((id) => id !== null) ? ids : null;
}

function asBits(value: Datum): number | null {
  return typeof value === 'number' && value === (value | 0) ? value : null;
}

function asLines(value: Datum): string[] | null {
  return Array.isArray(value) && value.every((line) => typeof line === 'string') ? value : null;
}

class ObjdefReader extends ValueReader {
  private defaultDialect: Dialect = 'classic';

  file(known: ReadonlyMap<string, Datum>): ObjdefFile {
    const version = /^\/\/ objdef (\d+)/.exec(this.text)?.[1];
    if (Number(version) > OBJDEF_VERSION) {
      const message = `this file is in format ${version}; this Stampede reads up to ${OBJDEF_VERSION}`;
      this.complain('newer-format', message, this.position());
    }
    if (this.text.slice(0, 4).includes('\0'))
      this.complain('bad-encoding', 'this file is UTF-16 or binary, not UTF-8', this.position());
    for (const [name, value] of known) this.constants.set(name.toUpperCase(), value);

    const file = emptyFile();
    while (this.peek() !== '') this.attempt(() => this.part(file), NEXT_PART);
    return file;
  }

  private part(file: ObjdefFile): void {
    const at = this.here();
    if (this.acceptWord('object')) file.objects.push(this.object(at));
    else if (this.acceptWord('define')) this.define(file);
    else if (this.acceptWord('waif')) file.waifs.push(this.waif(at));
    else if (this.acceptWord('world')) this.world(file);
    else if (this.acceptWord('dialect')) this.defaultDialect = this.dialect();
    else this.unexpected("`object' or `define'");
    this.accept(';');
  }

  private define(file: ObjdefFile): void {
    const at = this.here();
    const name = this.token() ?? this.unexpected("a constant's name");
    if (!isConstantName(name)) this.fail('bad-constant', `${name} cannot be the name of a constant`, at);
    this.expect('=');
    const value = this.value();
    const earlier = this.constants.get(name.toUpperCase());
    if (earlier !== undefined && flatText(earlier) !== flatText(value)) {
      this.fail('bad-constant', `the constant ${name} already has another value`, at);
    }
    this.constants.set(name.toUpperCase(), value);
    file.constants.set(name, value);
  }

  private dialect(): Dialect {
    if (this.acceptWord('classic')) return 'classic';
    return this.acceptWord('extended') ? 'extended' : this.unexpected("`classic' or `extended'");
  }

  private world(file: ObjdefFile): void {
    while (!this.acceptWord('endworld')) {
      const name = this.name("a name or `endworld'");
      this.expect(':');
      file.world.set(name, this.value());
    }
  }

  private name(wanted: string): string {
    return this.peek() === '"' ? this.string() : (this.token() ?? this.unexpected(wanted));
  }

  private label(word: string): void {
    if (!this.acceptWord(word)) this.unexpected(`\`${word}:'`);
    this.expect(':');
  }

  private objectNumber(): Integer {
    return this.typed('a numbered object', asObject);
  }

  private labelledObject(word: string): Integer {
    this.label(word);
    return this.objectNumber();
  }

  private waif(at: Position): WaifDefinition {
    const id = this.typed('a waif, such as #waif_1', (value) => {
      const datum = tagged(value);
      return datum?.kind === 'waif' ? datum.id : null;
    });
    const classObject = this.labelledObject('class');
    const waif: WaifDefinition = { at, id, classObject, owner: this.labelledObject('owner'), values: [] };
    while (!this.acceptWord('endwaif')) {
      if (!this.acceptWord('override')) this.unexpected("`override' or `endwaif'");
      const name = this.name("a property's name");
      this.expect('=');
      waif.values.push([name, this.value()]);
      this.expect(';');
    }
    return waif;
  }

  /** An object whose number cannot be read still has members to check, under an id that no file can give. */
  private self({ line }: Position): ObjectDefinition['self'] {
    let self: ObjectDefinition['self'] = { kind: 'anonymous', id: `line ${line}` };
    this.attempt(() => {
      self = this.typed('an object', (value) => {
        const datum = tagged(value);
        return datum?.kind === 'object' || datum?.kind === 'anonymous' ? datum : null;
      });
    }, NEXT_MEMBER);
    return self;
  }

  private object(at: Position): ObjectDefinition {
    const object: ObjectDefinition = {
      at,
      self: this.self(at),
      name: '',
      parent: -1,
      owner: -1,
      location: -1,
      flags: 0,
      properties: [],
      overrides: [],
      verbs: [],
    };
    while (!this.acceptWord('endobject')) {
      if (this.peek() === '' || this.sees(NEXT_OBJECT)) {
        const message = `the object that starts on line ${at.line} has no \`endobject'`;
        this.complain('objdef-syntax', message, this.here());
        break;
      }
      this.attempt(() => this.member(object), NEXT_MEMBER);
    }
    return object;
  }

  private member(object: ObjectDefinition): void {
    const at = this.here();
    if (this.acceptWord('override')) object.overrides.push(this.override(at));
    else if (this.acceptWord('verb')) object.verbs.push(this.verb(at));
    else if (this.acceptWord('property')) {
      const name = this.name("a property's name");
      object.properties.push({ at, name, permissions: this.permissions(), value: this.propertyValue() });
    } else this.attribute(object, at);
  }

  private attribute(object: ObjectDefinition, at: Position): void {
    const word = this.token(/\w+(?=\s*:)/y)?.toLowerCase();
    if (word === undefined) this.unexpected("an attribute, `property', `override', `verb' or `endobject'");
    this.expect(':');
    switch (word) {
      case 'name':
        object.name = this.typed('a string', (value) => (typeof value === 'string' ? value : null));
        break;
      case 'parent':
        object.parent = this.typed('an object or a list of objects', (value) => asObject(value) ?? asObjects(value));
        break;
      case 'owner':
      case 'location':
        object[word] = this.objectNumber();
        break;
      case 'contents':
      case 'children':
        object[word] = this.typed('a list of objects', asObjects);
        break;
      case 'last_move':
        object.lastMove = this.value();
        break;
      case 'other_flags':
        object.flags |= this.typed('a 32-bit integer', asBits);
        break;
      default: {
        const bit =
          OBJECT_FLAGS.get(word) ?? this.fail('unknown-attribute', `objects have no attribute \`${word}'`, at);
        const isSet = this.typed("`true' or `false'", (value) => (typeof value === 'boolean' ? value : null));
        object.flags = isSet ? object.flags | bit : object.flags & ~bit;
      }
    }
  }

  private flags(letters: string): number {
    this.label('flags');
    return this.typed(`a string of the letters \`${letters}'`, (value) => {
      if (typeof value !== 'string') return asBits(value);
      const bits = Array.from(value.toLowerCase(), (letter) => letters.indexOf(letter));
      return bits.includes(-1) ? null : bits.reduce((flags, bit) => flags | (1 << bit), 0);
    });
  }

  private permissions(): Permissions {
    this.expect('(', '`(owner: OBJECT, flags: "rc")\'');
    const owner = this.labelledObject('owner');
    this.expect(',');
    const flags = this.flags(PROPERTY_LETTERS);
    this.expect(')');
    return { owner, flags };
  }

  private propertyValue(): Datum | null {
    const value = this.accept('=') ? this.value() : null;
    this.expect(';');
    return value;
  }

  private override(at: Position): PropertyOverride {
    const name = this.name("a property's name");
    const origin = this.acceptWord('from') ? { definer: this.objectNumber() } : {};
    const permissions = this.peek() === '(' ? this.permissions() : null;
    return { at, name, ...origin, permissions, value: this.propertyValue() };
  }

  private argumentSpecifiers(): Pick<VerbDefinition, 'dobj' | 'preposition' | 'iobj'> {
    this.expect('(', "arguments such as `(this none this)'");
    const at = this.here();
    const words = (this.match(/[\w/ \t-]+/y) ?? '').trim().toLowerCase().split(/\s+/);
    const number = (word: string): number | null => (/^-?\d{1,9}$/.test(word) ? Number(word) : null);
    const [dobj, iobj] = [words[0], words[words.length - 1]].map((word) =>
      ARGUMENT_WORDS.includes(word) ? ARGUMENT_WORDS.indexOf(word) : number(word),
    );
    if (words.length < 3 || dobj === null || iobj === null) {
      this.fail('bad-arguments', "a verb's arguments are a preposition between two of `this', `none' and `any'", at);
    }
    const [word] = words.slice(1, -1).join('-').split('/');
    if (word === 'named' || word === 'called') this.refuseExtension("the prepositions `named' and `called'", at);
    const index = PREPOSITION_WORDS.findIndex((spellings) => spellings.includes(word));
    const preposition = index < 0 ? number(word) : FIRST_PREPOSITION + index;
    if (preposition === null) this.fail('bad-arguments', `\`${word}' is not a preposition`, at);
    this.expect(')');
    return { dobj, preposition, iobj };
  }

  private verb(at: Position): VerbDefinition {
    const names = this.name("a verb's name");
    const specifiers = this.argumentSpecifiers();
    const owner = this.labelledObject('owner');
    const flags = this.flags(VERB_LETTERS);
    // From here on the line break matters: the code starts after it.
    const dialect = this.match(/[ \t]+dialect[ \t]*:/iy) ? this.dialect() : this.defaultDialect;
    return { at, names, ...specifiers, owner, flags, dialect, ...this.code(at) };
  }

  private code(verbAt: Position): Pick<VerbDefinition, 'source' | 'lineOffset' | 'columnOffset'> {
    const { line, column } = this.position();
    if (this.match(/[ \t]*;/y)) return { source: null, lineOffset: line, columnOffset: 0 };
    if (this.match(/[ \t]*=/y)) {
      const source = this.typed('a list of strings', asLines).join('\n');
      this.expect(';');
      return { source, lineOffset: line, columnOffset: 0 };
    }
    const heading = this.restOfLine()?.trimEnd() ?? '';
    if (!/^\s*(?:\/\/|$)/.test(heading)) {
      if (!/\bendverb$/i.test(heading)) {
        this.fail('objdef-syntax', "a verb's code must start on the line after its heading", { line, column });
      }
      return { source: heading.slice(0, -'endverb'.length), lineOffset: line - 1, columnOffset: column - 1 };
    }
    const lines: string[] = [];
    for (;;) {
      const start = this.offset;
      const text = this.restOfLine();
      if (text !== null && END_LINE.test(text)) break;
      if (text === null || OUTSIDE_LINE.test(text)) {
        this.complain('missing-endverb', "this verb has no `endverb' on a line of its own", verbAt);
        this.offset = start;
        break;
      }
      lines.push(text);
    }
    const { source, margin } = removeMargin(lines);
    return { source, lineOffset: line, columnOffset: margin };
  }
}
