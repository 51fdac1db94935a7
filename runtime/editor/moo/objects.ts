/** The objects of a project's files, with what they inherit. */
import type {
  Datum,
  ObjectDefinition,
  PropertyDefinition,
  PropertyOverride,
  VerbDefinition,
} from '../../../compiler/moo/objdef/index.ts';
import { labelOf } from '../../moo/formats/tree/definitions.ts';
import { namesMatch, VerbFlag } from '../../moo/world/verb.ts';
import type { MooFile } from './file.ts';
import { type Mention, type Reach, reachOfListed } from './mentions.ts';

export interface Member<Definition = VerbDefinition | PropertyDefinition | PropertyOverride> {
  readonly file: MooFile;
  readonly object: TreeObject;
  readonly definition: Definition;
}

type MemberField = 'verbs' | 'properties' | 'overrides';

export class TreeObject {
  /** Its definition, then the amendments that a tree makes to an object of its base. */
  readonly parts: { file: MooFile; definition: ObjectDefinition }[] = [];
  parents: TreeObject[] = [];
  readonly children: TreeObject[] = [];
  private readonly members: { [Field in MemberField]?: Member[] } = {};

  constructor(readonly label: string) {}

  /** Itself first, in the order in which verbs are looked for. */
  ancestry(): TreeObject[] {
    const found = new Set<TreeObject>();
    for (const pending: TreeObject[] = [this]; pending.length > 0; ) {
      const object = pending.pop() as TreeObject;
      if (!found.has(object)) pending.push(...object.parents.toReversed());
      found.add(object);
    }
    return [...found];
  }

  descendants(): TreeObject[] {
    const found = new Set(this.children);
    for (const { children } of found) for (const child of children) found.add(child);
    return [...found];
  }

  own<Field extends MemberField>(field: Field): Member<ObjectDefinition[Field][number]>[] {
    this.members[field] ??= this.parts
      .toReversed()
      .flatMap(({ file, definition: holder }) =>
        holder[field].map((definition) => ({ file, object: this, definition })),
      );
    return this.members[field] as Member<ObjectDefinition[Field][number]>[];
  }
}

export const isCallable = ({ definition }: Member<VerbDefinition>): boolean =>
  (definition.flags & VerbFlag.EXECUTE) !== 0;

/** `key` is in lower case. Most names are ruled out before their patterns are made. */
export const isNamed = ({ names }: VerbDefinition, key: string): boolean =>
  (names.includes('*') || names.toLowerCase().includes(key)) && namesMatch(names, key);

export function verbsNamed(objects: readonly TreeObject[], name: string): Member<VerbDefinition>[] {
  const key = name.toLowerCase();
  return objects.flatMap((object) => object.own('verbs').find(({ definition }) => isNamed(definition, key)) ?? []);
}

export function propertiesNamed(
  objects: readonly TreeObject[],
  name: string,
  fields: readonly ('properties' | 'overrides')[] = ['properties'],
): Member<PropertyDefinition | PropertyOverride>[] {
  const key = name.toLowerCase();
  return objects
    .flatMap((object) => fields.flatMap((field) => object.own(field)))
    .filter(({ definition }) => definition.name.toLowerCase() === key);
}

/** The value that an object has or inherits. */
export function propertyValue(object: TreeObject, name: string): Datum | undefined {
  for (const ancestor of object.ancestry()) {
    const given = propertiesNamed([ancestor], name, ['overrides', 'properties']);
    const value = given.find(({ definition }) => definition.value !== null)?.definition.value;
    if (value !== undefined && value !== null) return value;
  }
  return undefined;
}

export class Objects {
  private readonly byLabel = new Map<string, TreeObject>();
  /** By name in capitals. */
  readonly constants = new Map<string, Datum>();

  /** A base's files come first. */
  constructor(readonly files: readonly MooFile[]) {
    for (const file of files) {
      for (const [name, value] of file.content.constants) this.constants.set(name.toUpperCase(), value);
      for (const definition of file.content.objects) {
        const label = labelOf(definition);
        if (!this.byLabel.has(label)) this.byLabel.set(label, new TreeObject(label));
        this.byLabel.get(label)?.parts.push({ file, definition });
      }
    }
    for (const object of this.all()) {
      const parent = object.parts.findLast(({ definition }) => definition.parent !== -1)?.definition.parent ?? [];
      object.parents = [parent].flat().flatMap((id) => this.byLabel.get(`#${id}`) ?? []);
      for (const { children } of object.parents) children.push(object);
    }
  }

  all(): TreeObject[] {
    return [...this.byLabel.values()];
  }

  labelled(label: string): TreeObject | undefined {
    return this.byLabel.get(label);
  }

  in(value: Datum | undefined): TreeObject | undefined {
    if (typeof value !== 'object' || Array.isArray(value)) return undefined;
    if (value.kind === 'anonymous') return this.byLabel.get(`#anon_${value.id}`);
    return value.kind === 'object' ? this.byLabel.get(`#${value.id}`) : undefined;
  }

  /** What `this` is where a mention stands, or rather the ancestor of all that it can be. */
  selfOf({ holder, code }: Pick<Mention, 'holder' | 'code'>): TreeObject | undefined {
    if (holder) return this.byLabel.get(labelOf(holder));
    return code?.listed && this.reached(reachOfListed(code.listed.object), {});
  }

  /** `player` is taken for a `$player`, as it is in every core. */
  reached(reach: Reach | undefined, from: Pick<Mention, 'holder' | 'code'>): TreeObject | undefined {
    if (!reach) return undefined;
    const { start, through } = reach;
    const isPlayer = start === 'player';
    let object = start === 'this' ? this.selfOf(from) : this.byLabel.get(isPlayer ? '#0' : start);
    for (const name of isPlayer ? ['player', ...through] : through)
      object = object && this.in(propertyValue(object, name));
    return object;
  }

  /** `$name` if it has one, and otherwise its number. */
  title(object: TreeObject): string {
    const system = this.byLabel.get('#0')?.own('properties') ?? [];
    const naming = system.find(({ definition }) => this.in(definition.value ?? undefined) === object);
    return naming ? `$${naming.definition.name}` : object.label;
  }
}
