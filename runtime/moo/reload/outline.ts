/** What a tree says of one numbered object, with the parts that amend it folded in. */
import type { Integer } from '../../../compiler/moo/ast.ts';
import type { ObjectDefinition, PropertyOverride, VerbDefinition } from '../../../compiler/moo/objdef/index.ts';
import { deciding, labelOf, nameOf, type Parts } from '../formats/tree/definitions.ts';
import { refuse, type TreeFile } from '../formats/tree/files.ts';
import { foldCase } from '../values/index.ts';
import type { ObjectRecord } from '../world/record.ts';

export type InFile<Item> = Item & { readonly file: TreeFile };

/** A `property` or an `override`. */
export interface Slot extends InFile<PropertyOverride> {
  readonly isOwn: boolean;
}

export interface Outline {
  readonly id: Integer;
  readonly file: TreeFile;
  readonly definition: ObjectDefinition;
  readonly name: string;
  readonly parent: Integer | Integer[];
  readonly owner: Integer;
  readonly location: Integer;
  readonly flags: number;
  /** By folded name, and then the definer's number where an override gives one. */
  readonly slots: ReadonlyMap<string, Slot>;
  readonly verbs: readonly InFile<VerbDefinition>[];
}

/** One object as its files were, as they are, and as it is in the world. */
export interface Edit {
  readonly was: Outline;
  readonly now: Outline;
  readonly record: ObjectRecord;
}

export function outlineOf(parts: Parts): Outline {
  const slots = new Map<string, Slot>();
  const verbs: InFile<VerbDefinition>[] = [];
  for (const { file, definition } of parts) {
    for (const property of definition.properties) {
      const key = foldCase(property.name);
      if (slots.has(key)) {
        refuse(file, property.at, 'property-clash', `${labelOf(definition)} defines "${property.name}" twice`);
      }
      slots.set(key, { ...property, value: property.value ?? 0, file, isOwn: true });
    }
    for (const override of definition.overrides) {
      const key = foldCase(override.name) + (override.definer === undefined ? '' : `\n${override.definer}`);
      const earlier = slots.get(key);
      const value = override.value ?? earlier?.value ?? null;
      const permissions = override.permissions ?? earlier?.permissions ?? null;
      slots.set(key, { ...override, value, permissions, file, isOwn: earlier?.isOwn ?? false });
    }
    const earlier = verbs.map(({ names }) => foldCase(names));
    for (const verb of definition.verbs) {
      const replaced = earlier.indexOf(foldCase(verb.names));
      verbs[replaced < 0 ? verbs.length : replaced] = { ...verb, file };
    }
  }
  const { file, definition } = parts[parts.length - 1];
  return {
    id: definition.self.id as Integer,
    file,
    definition,
    name: nameOf(parts),
    parent: deciding(parts, 'parent').definition.parent,
    owner: deciding(parts, 'owner').definition.owner,
    location: deciding(parts, 'location').definition.location,
    flags: parts.reduce((flags, part) => flags | part.definition.flags, 0),
    slots,
    verbs,
  };
}

export function refuseObject({ id, file, definition }: Outline, code: string, message: string): never {
  return refuse(file, definition.at, code, `#${id} ${message}`);
}
