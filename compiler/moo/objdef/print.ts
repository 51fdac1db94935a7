/** Writes the objdef format. Equal descriptions give equal bytes, which are always valid UTF-8. */
import type { Integer } from '../ast.ts';
import {
  type Datum,
  OBJDEF_VERSION,
  type ObjdefFile,
  type ObjectDefinition,
  type PropertyOverride,
  type VerbDefinition,
  type WaifDefinition,
} from './description.ts';
import { END_LINE, OUTSIDE_LINE, removeMargin } from './verb-text.ts';
import {
  ARGUMENT_WORDS,
  FIRST_PREPOSITION,
  OBJECT_FLAGS,
  PREPOSITION_WORDS,
  PROPERTY_LETTERS,
  VERB_LETTERS,
} from './words.ts';
import { flatText, isPlainText, type ObjectNames, objectText, quote, valueText } from './write-values.ts';

/**
 * Unless `isUnicode`, strings and the result are bytes, one to a code unit. Objects are written as their `names`, each
 * of which must pass `isConstantName` and be defined in this file or in one that is read first.
 */
export function printObjdef(file: Partial<ObjdefFile>, names: ObjectNames = new Map(), isUnicode = false): string {
  const printer = new Printer(names, isUnicode);
  const constants = Array.from(
    file.constants ?? [],
    ([name, value]) => `define ${name} = ${flatText(value, undefined, isUnicode)};`,
  );
  const world = Array.from(file.world ?? [], ([name, value]) => printer.entry(`${nameText(name, isUnicode)}: `, value));
  return `// objdef ${OBJDEF_VERSION}\n${paragraphs([
    constants,
    world.length > 0 ? ['world', ...world, 'endworld'] : [],
    ...(file.objects ?? []).map((object) => [printer.object(object)]),
    ...(file.waifs ?? []).map((waif) => printer.waif(waif)),
  ])}\n`;
}

function paragraphs(groups: string[][]): string {
  return groups
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function nameText(name: string, isUnicode: boolean): string {
  return /^\w+$/.test(name) && name.toLowerCase() !== 'endworld' ? name : quote(name, isUnicode);
}

function flagsText(flags: number, letters: string): string {
  if (flags >>> letters.length !== 0) return `flags: ${flags}`;
  return `flags: "${[...letters].filter((_, bit) => flags & (1 << bit)).join('')}"`;
}

function objectOf(id: Integer): Datum {
  return { kind: 'object', id };
}

/** Whether the code reads back the same when it is written out as it is. */
function canStandBare(source: string, lines: string[], isUnicode: boolean): boolean {
  if (!isPlainText(source, isUnicode)) return false;
  if (lines.some((line) => END_LINE.test(line) || OUTSIDE_LINE.test(line))) return false;
  return removeMargin(lines).source === source;
}

class Printer {
  constructor(
    private readonly names: ObjectNames,
    private readonly isUnicode: boolean,
  ) {}

  entry(start: string, value: Datum): string {
    return `  ${start}${valueText(value, this.names, this.isUnicode, '  ', start.length + 2)}`;
  }

  waif({ id, classObject, owner, values }: WaifDefinition): string[] {
    return [
      `waif ${flatText({ kind: 'waif', id })}`,
      this.entry('class: ', objectOf(classObject)),
      this.entry('owner: ', objectOf(owner)),
      ...values.map(([name, value]) => this.property('override', { name, permissions: null, value })),
      'endwaif',
    ];
  }

  object(object: ObjectDefinition): string {
    const body = paragraphs([
      this.attributes(object),
      object.properties.map((property) => this.property('property', property)),
      object.overrides.map((override) => this.property('override', override)),
      ...object.verbs.map((verb) => this.verb(verb)),
    ]);
    return `object ${flatText(object.self, this.names)}\n${body}\nendobject`;
  }

  private attributes({
    name,
    parent,
    owner,
    location,
    flags,
    lastMove,
    contents,
    children,
  }: ObjectDefinition): string[] {
    // A block that amends an object of a base may say neither.
    const isBlank = name === '' && owner === -1;
    const attributes: [string, Datum | undefined][] = [
      ['name', isBlank ? undefined : name],
      ['parent', Array.isArray(parent) ? parent.map(objectOf) : parent === -1 ? undefined : objectOf(parent)],
      ['location', location === -1 ? undefined : objectOf(location)],
      ['owner', isBlank ? undefined : objectOf(owner)],
    ];
    let otherFlags = flags;
    for (const [word, bit] of OBJECT_FLAGS) {
      if (flags & bit) attributes.push([word, true]);
      otherFlags &= ~bit;
    }
    attributes.push(
      ['other_flags', otherFlags || undefined],
      ['last_move', lastMove],
      ['contents', contents?.map(objectOf)],
      ['children', children?.map(objectOf)],
    );
    return attributes.flatMap(([word, value]) => (value === undefined ? [] : this.entry(`${word}: `, value)));
  }

  private property(keyword: string, { name, definer, permissions, value }: PropertyOverride): string {
    let start = `${keyword} ${nameText(name, this.isUnicode)}`;
    if (definer !== undefined) start += ` from ${objectText(definer, this.names)}`;
    if (permissions) {
      start += ` (owner: ${objectText(permissions.owner, this.names)}, ${flagsText(permissions.flags, PROPERTY_LETTERS)})`;
    }
    return value === null ? `  ${start};` : `${this.entry(`${start} = `, value)};`;
  }

  private verb({ names, dobj, preposition, iobj, owner, flags, dialect, source }: VerbDefinition): string[] {
    const word = PREPOSITION_WORDS[preposition - FIRST_PREPOSITION]?.[0] ?? preposition;
    const heading =
      `  verb ${nameText(names, this.isUnicode)} (${ARGUMENT_WORDS[dobj] ?? dobj} ${word} ${ARGUMENT_WORDS[iobj] ?? iobj}) ` +
      `owner: ${objectText(owner, this.names)} ${flagsText(flags, VERB_LETTERS)}` +
      (dialect === 'classic' ? '' : ` dialect: ${dialect}`);
    if (source === null) return [`${heading};`];
    const lines = source === '' ? [] : source.split('\n');
    if (canStandBare(source, lines, this.isUnicode))
      return [heading, ...lines.map((line) => line && `    ${line}`), '  endverb'];
    return [`${heading} = {`, lines.map((line) => `    ${quote(line, this.isUnicode)}`).join(',\n'), '  };'];
  }
}
