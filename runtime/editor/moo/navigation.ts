/** Where a name is defined, and where it is used. */
import type { Position } from 'vscode-languageserver/node.js';
import { itemAt, type Place } from '../language.ts';
import type { MooFile } from './file.ts';
import { type Mention, mentionsIn } from './mentions.ts';
import {
  isCallable,
  isNamed,
  type Member,
  type Objects,
  propertiesNamed,
  propertyValue,
  type TreeObject,
  verbsNamed,
} from './objects.ts';

export const mentionAt = (file: MooFile, position: Position): Mention | undefined => itemAt(mentionsIn(file), position);

/** The name by which a verb with these names is called. */
export const firstName = (names: string): string => names.trim().split(' ', 1)[0].replaceAll('*', '');

/** `this` and `player` may be any descendant of the object that they are taken for. */
const mayBeHeir = ({ reach }: Mention): boolean => reach?.through.length === 0 && reach.start[0] !== '#';

function membersAmong(objects: readonly TreeObject[], { kind, name, code }: Mention): Member[] {
  if (kind === 'property') return propertiesNamed(objects, name);
  const verbs = verbsNamed(objects, kind === 'pass' ? firstName(code?.names ?? '') : name);
  return verbs.some(isCallable) ? verbs.filter(isCallable) : verbs;
}

/** The definitions that a mention stands for. Where the code does not show the object, all of that name. */
export function membersOf(objects: Objects, mention: Mention): Member[] {
  const { kind, reach, declares, name } = mention;
  if (kind === 'pass') return membersAmong(objects.selfOf(mention)?.ancestry().slice(1) ?? [], mention).slice(0, 1);
  if (kind !== 'verb' && kind !== 'property') return [];
  const object = objects.reached(reach, mention);
  if (!object) return membersAmong(reach?.start === '#0' && reach.through.length === 0 ? [] : objects.all(), mention);
  if (declares && kind === 'verb') {
    const line = mention.range.start.line + 1;
    return object.own('verbs').filter(({ definition }) => definition.names === name && definition.at?.line === line);
  }
  const inherited = membersAmong(object.ancestry(), mention).slice(0, 1);
  return inherited.length === 0 && mayBeHeir(mention) ? membersAmong(object.descendants(), mention) : inherited;
}

/** The object that a mention names: `#12`, a constant, or `$name`. */
export function objectOf(objects: Objects, { kind, name, reach, declares }: Mention): TreeObject | undefined {
  if (kind === 'object') return objects.labelled(name);
  if (kind === 'constant') return objects.in(objects.constants.get(name.toUpperCase()));
  const system = objects.labelled('#0');
  const isSystemName = kind === 'property' && !declares && reach?.start === '#0' && reach.through.length === 0;
  return isSystemName && system ? objects.in(propertyValue(system, name)) : undefined;
}

const placeOf = ({
  file,
  definition,
}: Pick<Member, 'file'> & { definition: Pick<Member['definition'], 'at'> }): Place => ({
  path: file.path,
  range: file.nameAfter(definition.at),
});

function usesOfVariable(file: MooFile, { code, name }: Mention): Mention[] {
  const key = name.toLowerCase();
  return mentionsIn(file).filter(
    (other) => other.code === code && other.kind === 'variable' && other.name.toLowerCase() === key,
  );
}

export function definitionsOf(objects: Objects, file: MooFile, mention: Mention): Place[] {
  const object = objectOf(objects, mention);
  if (object) return object.parts.map(placeOf);
  if (mention.kind === 'constant') {
    return objects.files.flatMap((other) => {
      const range = other.defines().get(mention.name.toUpperCase());
      return range ? { path: other.path, range } : [];
    });
  }
  if (mention.kind !== 'variable') return membersOf(objects, mention).map(placeOf);
  const first = usesOfVariable(file, mention).find(({ declares }) => declares);
  return first
    ? [{ path: file.path, range: first.range }]
    : (objects.reached(mention.reach, mention)?.parts.map(placeOf) ?? []);
}

function answersTo({ definition }: Member, { kind, name, code, declares }: Mention): boolean {
  if (!('names' in definition)) return kind === 'property' && definition.name.toLowerCase() === name.toLowerCase();
  if (kind !== 'verb' && kind !== 'pass') return false;
  const names = kind === 'pass' ? (code?.names ?? '') : name;
  const called = kind === 'pass' || declares ? names.split(' ').map(firstName) : [name];
  return called.some((each) => isNamed(definition, each.toLowerCase()));
}

/** Whether a mention can come to a member when the code runs, or overrides it. */
function canMean(objects: Objects, mention: Mention, member: Member): boolean {
  if (!answersTo(member, mention)) return false;
  const object = objects.reached(mention.reach, mention);
  // Code names the properties of #0 outright.
  if (!object && mention.kind === 'property') return member.object.label !== '#0';
  if (!object && mention.kind === 'verb') return true;
  if (membersOf(objects, mention).some(({ definition }) => definition === member.definition)) return true;
  if (!object || object === member.object) return false;
  if (mention.declares) return object.ancestry().includes(member.object);
  return mayBeHeir(mention) && member.object.ancestry().includes(object);
}

function testFor(objects: Objects, file: MooFile, mention: Mention): (other: Mention) => boolean {
  const { kind, name } = mention;
  if (kind === 'variable') {
    const uses = new Set(usesOfVariable(file, mention));
    return (other) => uses.has(other);
  }
  const object = objectOf(objects, mention);
  const members = membersOf(objects, mention);
  const isMember = (other: Mention): boolean => members.some((member) => canMean(objects, other, member));
  if (kind === 'property' || kind === 'verb' || kind === 'pass') return isMember;
  if (!object) return (other) => other.kind === kind && other.name.toLowerCase() === name.toLowerCase();
  return (other) => objectOf(objects, other) === object;
}

export function referencesTo(objects: Objects, file: MooFile, mention: Mention, withDeclarations: boolean): Place[] {
  const isReference = testFor(objects, file, mention);
  return (mention.kind === 'variable' ? [file] : objects.files).flatMap((each) =>
    mentionsIn(each)
      .filter((other) => (withDeclarations || !other.declares || other.kind === 'variable') && isReference(other))
      .map(({ range }) => ({ path: each.path, range })),
  );
}
