import { isContainer, type Json, type JsonContainer, MAX_JSON_DEPTH, memberIndex, unquote } from './tree.ts';

/** Paths such as `$.items[2].name`, in SQLite's notation, and changes made through them. */

/** A member's name, or an index, which `[#-1]` counts from the end. */
type Step = string | { index: number; fromEnd: boolean };

export type JsonPath = Step[];

export function parsePath(text: string): JsonPath | undefined {
  if (text[0] !== '$') return undefined;
  const step = /\."([^"]*)"|\.([^.["][^.[]*)|\[(\d+)\]|\[#(?:-(\d+))?\]/y;
  const path: JsonPath = [];
  for (step.lastIndex = 1; step.lastIndex < text.length; ) {
    const match = step.exec(text);
    if (!match || path.length >= MAX_JSON_DEPTH) return undefined;
    const [, quoted, bare, index, back] = match;
    path.push(quoted ?? bare ?? { index: Number(index ?? back ?? 0), fromEnd: index === undefined });
  }
  return path;
}

/** Where the step leads: an existing item, the free place after the last one, or -1. */
function placeOf(parent: JsonContainer, step: Step): number {
  const size = parent.items.length;
  if (typeof step === 'string') {
    if (parent.type !== 'object') return -1;
    const index = memberIndex(parent, step);
    return index < 0 ? size : index;
  }
  const index = step.fromEnd ? size - step.index : step.index;
  return parent.type === 'array' && index >= 0 && index <= size ? index : -1;
}

export function follow(root: Json, path: JsonPath): Json | undefined {
  let json: Json | undefined = root;
  for (const step of path) json = json && isContainer(json) ? json.items[placeOf(json, step)] : undefined;
  return json;
}

export interface StoreMode {
  creates: boolean;
  replaces: boolean;
}

/** Puts the value at the path, making the containers on the way, and returns the new root. */
export function store(root: Json | undefined, path: JsonPath, value: Json, mode: StoreMode): Json | undefined {
  if (path.length === 0) return (root ? mode.replaces : mode.creates) ? value : root;
  const [step, ...rest] = path;
  const parent = root ?? { type: typeof step === 'string' ? 'object' : 'array', keys: [], items: [] };
  if (!isContainer(parent)) return root;
  const index = placeOf(parent, step);
  const item = index < 0 ? undefined : store(parent.items[index], rest, value, mode);
  if (!item) return root;
  if (typeof step === 'string') parent.keys[index] ??= `"${step}"`;
  parent.items[index] = item;
  return parent;
}

function removeAt(parent: JsonContainer, index: number): void {
  if (index < 0) return;
  parent.keys.splice(index, 1);
  parent.items.splice(index, 1);
}

export function remove(root: Json, path: JsonPath): Json | undefined {
  if (path.length === 0) return undefined;
  const parent = follow(root, path.slice(0, -1));
  if (parent && isContainer(parent)) removeAt(parent, placeOf(parent, path[path.length - 1]));
  return root;
}

/** RFC 7396's merge patch. */
export function mergePatch(target: Json | undefined, patch: Json): Json {
  if (patch.type !== 'object') return patch;
  const result: JsonContainer = target?.type === 'object' ? target : { type: 'object', keys: [], items: [] };
  for (const [position, change] of patch.items.entries()) {
    const index = placeOf(result, unquote(patch.keys[position]));
    if (change.type === 'null') {
      removeAt(result, index);
    } else {
      result.keys[index] ??= patch.keys[position];
      result.items[index] = mergePatch(result.items[index], change);
    }
  }
  return result;
}
