/** What an objdef file says, as plain data. Text is held as bytes, one to a character, as it is in a running world. */
import type { Diagnostic, Position } from '../../emit/diagnostics.ts';
import type { Integer } from '../ast.ts';
import type { Dialect } from '../parse/index.ts';

export const OBJDEF_VERSION = 1;

export interface NumberedObject {
  readonly kind: 'object';
  readonly id: Integer;
}

/** `#anon_ID` or `#waif_ID`. An id is letters, digits and hyphens, and only links references to a definition. */
export interface Unnumbered<Kind extends 'anonymous' | 'waif'> {
  readonly kind: Kind;
  readonly id: string;
}

export type Datum =
  | Integer
  | string
  | boolean
  | Datum[]
  | NumberedObject
  | Unnumbered<'anonymous'>
  | Unnumbered<'waif'>
  | { readonly kind: 'float'; readonly value: number }
  /** The value indexes `ERROR_NAMES`. */
  | { readonly kind: 'error'; readonly value: number }
  | { readonly kind: 'map'; readonly entries: [key: Datum, value: Datum][] };

/** Set by the parser and ignored by the printer. */
interface Located {
  readonly at?: Position;
}

/** Here and below, flags and argument specifiers are the numbers of a textdump. */
export interface Permissions {
  readonly owner: Integer;
  readonly flags: number;
}

export interface PropertyDefinition extends Located {
  readonly name: string;
  readonly permissions: Permissions;
  /** Null is clear. */
  readonly value: Datum | null;
}

export interface PropertyOverride extends Located {
  readonly name: string;
  /** Only needed when two ancestors define the name. */
  readonly definer?: Integer;
  /** Null when they are the ones that inheriting gives. */
  readonly permissions: Permissions | null;
  readonly value: Datum | null;
}

export interface VerbDefinition extends Located, Permissions {
  readonly names: string;
  readonly dobj: number;
  readonly preposition: number;
  readonly iobj: number;
  readonly dialect: Dialect;
  /** Lines joined by line feeds, without their common margin, and not yet parsed. Null: never programmed. */
  readonly source: string | null;
  /** Add these to a position in `source` to get its position in the file. */
  readonly lineOffset?: number;
  readonly columnOffset?: number;
}

/** A verb's code, and where it is in its file. */
export type WrittenCode = Pick<VerbDefinition, 'dialect' | 'source' | 'lineOffset' | 'columnOffset'>;

export interface ObjectDefinition extends Located {
  readonly self: NumberedObject | Unnumbered<'anonymous'>;
  name: string;
  /** A list stays a list, even of one or none. -1 is no parent. */
  parent: Integer | Integer[];
  owner: Integer;
  location: Integer;
  flags: number;
  lastMove?: Datum;
  /** These two only give an order. Without them it is by number. */
  contents?: Integer[];
  children?: Integer[];
  readonly properties: PropertyDefinition[];
  readonly overrides: PropertyOverride[];
  readonly verbs: VerbDefinition[];
}

export interface WaifDefinition extends Located {
  readonly id: string;
  readonly classObject: Integer;
  readonly owner: Integer;
  /** The properties that are not clear. */
  readonly values: [name: string, value: Datum][];
}

export interface ObjdefFile {
  /** By name as written. */
  readonly constants: Map<string, Datum>;
  /** What belongs to no object, such as the tasks. Whoever builds the world gives the names their meaning. */
  readonly world: Map<string, Datum>;
  readonly objects: ObjectDefinition[];
  readonly waifs: WaifDefinition[];
}

/** Reading stops at the first error, so there is either a file or one diagnostic. */
export interface ObjdefResult {
  readonly file: ObjdefFile | null;
  readonly diagnostics: Diagnostic[];
}

export function emptyFile(): ObjdefFile {
  return { constants: new Map(), world: new Map(), objects: [], waifs: [] };
}

/** The values in a list, or the keys and values of a map in turn. Null for anything else. */
export function membersOf(datum: Datum): Datum[] | null {
  if (typeof datum !== 'object') return null;
  if (Array.isArray(datum)) return datum;
  return datum.kind === 'map' ? datum.entries.flat() : null;
}
