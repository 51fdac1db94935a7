/** What an editor shows about a name. */
import type { MarkupContent } from 'vscode-languageserver/node.js';
import type { Datum, VerbDefinition } from '../../../compiler/moo/objdef/index.ts';
import { flatText } from '../../../compiler/moo/objdef/write-values.ts';
import { BUILTIN_PROPERTIES } from '../../../compiler/moo/vocabulary.ts';
import { summaryOf, usageOf } from '../../moo/builtins/help.ts';
import { knownBuiltins } from '../../moo/builtins/registry.ts';
import { explanation, shortened } from '../language.ts';
import type { Mention } from './mentions.ts';
import { membersOf, objectOf } from './navigation.ts';
import { type Member, type Objects, propertyValue, type TreeObject } from './objects.ts';

const MOST_MEMBERS = 5;
const MOST_COMMENT_LINES = 20;

/** A comment in either dialect, or the line that takes the arguments apart. */
const OPENING_LINE = /^\s*(?:".*";?|\/\/.*|\/\*.*|(?:\{.*\}\s*=\s*args|\w+\s*=\s*args\[\d+\]);?)\s*$/;

const valueText = (value: Datum): string => shortened(flatText(value, undefined, true, 500));

export function describeObject(objects: Objects, object: TreeObject): string {
  const name = object.parts.findLast(({ definition }) => definition.name !== '')?.definition.name ?? '';
  const lineage = object
    .ancestry()
    .slice(1)
    .map((ancestor) => objects.title(ancestor));
  return `${object.label} ${valueText(name)}${lineage.length > 0 ? `\n// Inherits from ${lineage.join(', ')}` : ''}`;
}

export function openingOf({ source }: VerbDefinition): string[] {
  const lines = (source ?? '').split('\n', MOST_COMMENT_LINES);
  const end = lines.findIndex((line) => !OPENING_LINE.test(line));
  return end < 0 ? lines : lines.slice(0, end);
}

function describeMember(objects: Objects, { file, object, definition }: Member, asked: TreeObject | undefined): string {
  const heading = file.lines[(definition.at?.line ?? 1) - 1].trim();
  const origin = `// On ${objects.title(object)}`;
  if ('names' in definition) return [origin, heading, ...openingOf(definition).map((line) => `  ${line}`)].join('\n');
  const value = propertyValue(asked?.ancestry().includes(object) ? asked : object, definition.name);
  const declared = /^.*?\)(?=\s*[=;])/.exec(heading)?.[0] ?? `property ${definition.name}`;
  return `${origin}\n${declared}${value === undefined ? '' : ` = ${valueText(value)}`};`;
}

export function hoverOn(objects: Objects, mention: Mention): MarkupContent | undefined {
  const { kind, name } = mention;
  const key = name.toLowerCase();
  const builtin = kind === 'builtin' ? knownBuiltins().get(key) : undefined;
  if (builtin) return explanation('moo', usageOf(builtin), summaryOf(builtin));
  const asked = objects.reached(mention.reach, mention);
  const object = kind === 'variable' ? asked : objectOf(objects, mention);
  if (object) return explanation('moo', describeObject(objects, object));
  const value = kind === 'constant' ? objects.constants.get(name.toUpperCase()) : undefined;
  if (value !== undefined) return explanation('moo', `define ${name} = ${valueText(value)};`);
  if (kind === 'property' && BUILTIN_PROPERTIES.some((own) => own === key))
    return explanation('moo', `.${key}`, 'A built-in property, which every object has.');
  const members = membersOf(objects, mention);
  if (members.length === 0) return undefined;
  const shown = members.slice(0, MOST_MEMBERS).map((member) => describeMember(objects, member, asked));
  const rest = members.length - shown.length;
  return explanation('moo', shown.join('\n\n'), rest > 0 ? `And ${rest} more of this name.` : '');
}
