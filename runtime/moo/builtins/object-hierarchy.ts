/** Builtins about validity, parents and children. */

import { checkPace } from '../tasks/budget.ts';
import type { Frame } from '../tasks/frame.ts';
import {
  Anon,
  E_INVARG,
  E_RECMOVE,
  isTrue,
  listOf,
  NOTHING,
  Obj,
  pace,
  raise,
  type Value,
  Waif,
} from '../values/index.ts';
import { claimBytes, inheritedBytes } from '../world/holdings.ts';
import { descendantsOf, heirsOf, inherits } from '../world/inheritance.ts';
import { ancestorList, childList, objectList } from '../world/listings.ts';
import { setParents } from '../world/objects.ts';
import { lineage, ObjectFlag, type ObjectRecord, WORK_PER_OBJECT } from '../world/record.ts';
import { builtin } from './declare.ts';
import { checkAllowed, foreseeInvalid, objectsOf, parentageOf, recordOrNull, validRecord } from './object-arguments.ts';

function changeParents(frame: Frame, object: Value, parents: Value): number {
  const found = recordOrNull(object);
  const parentage = parentageOf(parents);
  const record = found ?? raise(E_INVARG);
  checkAllowed(frame, record);
  for (const parent of parentage.parents) checkAllowed(frame, parent, ObjectFlag.FERTILE);
  const growth = inheritedBytes(parentage.parents) - inheritedBytes(record.parents);
  if (growth > 0) claimBytes(frame, growth * heirsOf([record]).size);
  const refusal = setParents(frame.world, record, parentage);
  return refusal === null ? 0 : raise(refusal === 'cycle' ? E_RECMOVE : E_INVARG);
}

function isKindOf(record: ObjectRecord | null, kind: Obj | Anon): boolean {
  return record !== null && kind.record !== null && inherits(record, kind.record);
}

/** As `isKindOf`, for one of many such questions in a call. Each may walk a deep hierarchy. */
export function isKindOfPaced(record: ObjectRecord | null, kind: Obj | Anon): boolean {
  checkPace();
  pace(WORK_PER_OBJECT);
  return isKindOf(record, kind);
}

export const objectHierarchyBuiltins = [
  builtin({
    name: 'valid',
    params: ['any object'],
    returns: 'count',
    summary: 'Whether the object exists.',
    run: (_frame, object) => (recordOrNull(object) === null ? 0 : 1),
  }),
  builtin({
    name: 'parent',
    params: ['any object'],
    returns: 'obj',
    summary: "The first of the object's parents, or `#-1`.",
    foresee: foreseeInvalid,
    run(_frame, object) {
      const { parents } = validRecord(object);
      return parents.length === 0 ? NOTHING : (parents[0].self as Obj);
    },
  }),
  builtin({
    name: 'parents',
    params: ['any object'],
    returns: 'list',
    summary: "The object's parents.",
    run: (_frame, object) => objectList(validRecord(object).parents),
  }),
  builtin({
    name: 'children',
    params: ['any object'],
    returns: 'list',
    summary: "The object's children, without anonymous ones.",
    foresee: foreseeInvalid,
    run: (_frame, object) => childList(validRecord(object)),
  }),
  builtin({
    name: 'ancestors',
    params: ['any object', 'any withSelf?'],
    returns: 'list',
    summary: 'All that the object inherits from, in the order in which verbs are looked for.',
    run(_frame, object, withSelf) {
      const record = validRecord(object);
      return isTrue(withSelf ?? 0) ? objectList(lineage(record)) : ancestorList(record);
    },
  }),
  builtin({
    name: 'descendants',
    params: ['any object', 'any withSelf?'],
    returns: 'list',
    summary: 'All the numbered objects that inherit from the object, depth first.',
    run(_frame, object, withSelf) {
      const all = objectList(descendantsOf(validRecord(object)));
      return isTrue(withSelf ?? 0) ? all : listOf(all.items.slice(1));
    },
  }),
  builtin({
    name: 'isa',
    params: ['any object', 'any kinds', 'int returnKind?'],
    returns: 'any',
    summary: 'Whether the object is, or inherits from, that object or one of that list. Can give which, or `#-1`.',
    run(_frame, object, kinds, returnKind) {
      const record = object instanceof Waif ? object.classObject.record : recordOrNull(object);
      let found: Obj | Anon | undefined;
      if (kinds instanceof Obj || kinds instanceof Anon) found = isKindOf(record, kinds) ? kinds : undefined;
      else found = objectsOf(kinds).find((kind) => isKindOfPaced(record, kind));
      if (returnKind) return found ?? NOTHING;
      return found === undefined ? 0 : 1;
    },
  }),
  builtin({
    name: 'chparent',
    params: ['any object', 'obj parent'],
    returns: 'count',
    summary: 'Gives the object a new parent. Properties that it no longer inherits are lost.',
    run: changeParents,
  }),
  builtin({
    name: 'chparents',
    params: ['any object', 'list parents'],
    returns: 'count',
    summary: 'Gives the object new parents. Properties that it no longer inherits are lost.',
    run: changeParents,
  }),
];
