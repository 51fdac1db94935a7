/** What a textdump is written from: the world itself, or images of it that stay as they are while it goes on. */
import { type Anon, EMPTY_LIST, type List, NOTHING, type Obj, type Value, type Waif } from '../../values/index.ts';
import type { Layout, PropertyDefinition } from '../../world/layout.ts';
import { childList, objectList } from '../../world/listings.ts';
import type { Program } from '../../world/program.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { VerbArguments, VerbInfo } from '../../world/verbs.ts';

export const NONE: readonly never[] = [];

export interface ObjectImage
  extends Pick<ObjectRecord, 'name' | 'flags' | 'owner' | 'location' | 'lastMove' | 'contents' | 'values' | 'access'> {
  readonly verbs: readonly (VerbInfo & VerbArguments)[];
  readonly programs: readonly (Program | null)[];
  readonly definitions: readonly PropertyDefinition[];
  readonly parents: Value;
  readonly children: Value;
  readonly layout: Layout;
}

export interface WaifImage extends Pick<Waif, 'classObject' | 'owner'> {
  readonly values: ReadonlyMap<PropertyDefinition, Value>;
}

/** What writing a value needs to know of the things that it names. */
export interface Identities {
  /** Undefined for an object that is not valid. */
  layoutOf(self: Obj | Anon): Layout | undefined;
  waif(waif: Waif): WaifImage;
}

export interface WorldView extends Identities {
  readonly maxObject: number;
  readonly players: List;
  numbered(id: number): ObjectImage | undefined;
  anonymous(self: Anon): ObjectImage;
}

export const AS_THEY_ARE: Identities = { layoutOf: (self) => self.record?.layout, waif: (waif) => waif };

function parentsOf({ parents, parentsAreList }: ObjectRecord): Value {
  return parentsAreList || parents.length > 1 ? objectList(parents) : (parents[0]?.self ?? NOTHING);
}

/** Values never change, so an image copies only what holds them. */
export function imageOf(record: ObjectRecord): ObjectImage {
  const { name, flags, owner, location, lastMove, contents, access, layout, verbs, definitions } = record;
  return {
    name,
    flags,
    owner,
    location,
    lastMove,
    contents,
    access,
    layout,
    values: record.values.slice(),
    parents: parentsOf(record),
    children: record.children.size === 0 ? EMPTY_LIST : childList(record),
    definitions: definitions.length === 0 ? NONE : definitions.slice(),
    verbs: verbs.length === 0 ? NONE : verbs.map((verb) => ({ ...verb })),
    programs: verbs.length === 0 ? NONE : verbs.map(({ program }) => program),
  };
}
