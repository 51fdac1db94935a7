/** The names that can stand at the cursor. The editor picks among them by what has been typed. */
import { type CompletionItem, CompletionItemKind as Kind, type Position } from 'vscode-languageserver/node.js';
import { OBJECT_FLAGS } from '../../../compiler/moo/objdef/words.ts';
import { isIdentifier, RESERVED_WORDS } from '../../../compiler/moo/parse/tokens.ts';
import { BUILTIN_PROPERTIES, PREDEFINED_VARIABLES } from '../../../compiler/moo/vocabulary.ts';
import { summaryOf, usageOf } from '../../moo/builtins/help.ts';
import { knownBuiltins } from '../../moo/builtins/registry.ts';
import { labelOf } from '../../moo/formats/tree/definitions.ts';
import { explanation } from '../language.ts';
import type { Code, MooFile } from './file.ts';
import { openingOf } from './hover.ts';
import { type Mention, mentionsInCode } from './mentions.ts';
import { isCallable, type Objects, type TreeObject } from './objects.ts';

const FILE_WORDS = ['object', 'endobject', 'property', 'override', 'verb', 'endverb', 'define', 'dialect'];
const ATTRIBUTES = ['name', 'parent', 'location', 'owner', ...OBJECT_FLAGS.keys()];

const named = (labels: readonly string[], kind: Kind): CompletionItem[] => labels.map((label) => ({ label, kind }));

/** Keeps the first of each name, which is the one that is not overridden. */
function distinct(items: CompletionItem[]): CompletionItem[] {
  const seen = new Set<string>();
  return items.filter(({ label }) => seen.size < seen.add(label.toLowerCase()).size);
}

function verbsOf(objects: Objects, holders: readonly TreeObject[]): CompletionItem[] {
  return holders.flatMap((holder) => {
    const verbs = holder.own('verbs').filter(isCallable);
    const detail = verbs.length > 0 ? `verb of ${objects.title(holder)}` : '';
    return verbs.flatMap(({ definition }) => {
      const opening = openingOf(definition).join('\n');
      const documentation = opening === '' ? undefined : explanation('moo', opening);
      const names = definition.names.replaceAll('*', '').split(' ').filter(isIdentifier);
      return names.map((label) => ({ label, kind: Kind.Method, detail, documentation }));
    });
  });
}

function propertiesOf(objects: Objects, holders: readonly TreeObject[]): CompletionItem[] {
  return holders.flatMap((holder) => {
    const properties = holder.own('properties').filter(({ definition }) => isIdentifier(definition.name));
    const origin = properties.length > 0 ? `property of ${objects.title(holder)}` : '';
    return properties.map(({ definition: { name, value } }) => {
      const held = objects.in(value ?? undefined);
      const detail = held ? `${held.label} ${held.parts[0].definition.name}` : origin;
      return { label: name, kind: held ? Kind.Class : Kind.Property, detail };
    });
  });
}

function wordsIn(code: Code): CompletionItem[] {
  const variables = mentionsInCode(code).filter(({ kind, declares }) => kind === 'variable' && declares);
  const keywords = [...RESERVED_WORDS].map(([word, { type }]) =>
    type === 'error' || type === 'any' ? word.toUpperCase() : word,
  );
  return [
    ...named([...variables.map(({ name }) => name), ...PREDEFINED_VARIABLES], Kind.Variable),
    ...[...knownBuiltins().values()].map((builtin): CompletionItem => {
      const documentation = { kind: 'markdown', value: summaryOf(builtin) } as const;
      return { label: builtin.name, kind: Kind.Function, detail: usageOf(builtin), documentation };
    }),
    ...named([...keywords, ...(code.dialect === 'extended' ? ['end', 'until', 'import'] : [])], Kind.Keyword),
  ];
}

/** What a name at the cursor would be a name of. Undefined in a string or a comment. */
function mentionBeing(code: Code, before: string, { line }: Position): Mention | undefined {
  const above = code.source.split('\n').slice(0, line - code.lineOffset);
  const typed = `${before.replace(/\b[a-z_]\w*$/i, '')}placeholder`;
  const last = mentionsInCode({ ...code, columnOffset: 0, source: [...above, typed].join('\n') }).at(-1);
  return last?.range.end.line === line && last.range.end.character === typed.length ? last : undefined;
}

function inCode(objects: Objects, code: Code, before: string, position: Position): CompletionItem[] {
  const mention = mentionBeing(code, before, position);
  if (!mention) return [];
  // These characters ask for completion in softcode, and here begin nothing yet.
  if (mention.kind === 'variable') return /[([@&/.]$/.test(before) ? [] : wordsIn(code);
  const holders = objects.reached(mention.reach, mention)?.ancestry();
  if (mention.kind === 'verb') return verbsOf(objects, holders ?? objects.all());
  if (/\$\w*$/.test(before)) return [...propertiesOf(objects, holders ?? []), ...verbsOf(objects, holders ?? [])];
  return [...named(BUILTIN_PROPERTIES, Kind.Property), ...propertiesOf(objects, holders ?? objects.all())];
}

function outsideCode(objects: Objects, file: MooFile, before: string, position: Position): CompletionItem[] {
  if (/["/]/.test(before.replace(/"(?:\\.|[^"\\])*"/g, ''))) return [];
  const holder = file.objectAt(position);
  const ancestors = (holder && objects.labelled(labelOf(holder))?.ancestry().slice(1)) ?? [];
  if (/^\s*override\s+\w*$/i.test(before)) return propertiesOf(objects, ancestors);
  if (/^\s*verb\s+\w*$/i.test(before)) return verbsOf(objects, ancestors);
  const constants = named([...objects.constants.keys()], Kind.Constant);
  return /^\s*\w*$/.test(before) ? [...named([...FILE_WORDS, ...ATTRIBUTES], Kind.Keyword), ...constants] : constants;
}

export function completionsAt(objects: Objects, file: MooFile, position: Position): CompletionItem[] {
  const before = (file.lines[position.line] ?? '').slice(0, position.character);
  const code = file.codeAt(position);
  return distinct(code ? inCode(objects, code, before, position) : outsideCode(objects, file, before, position));
}
