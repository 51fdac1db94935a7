/** Builtins that make, move and end objects, and call the verbs that hear of it. Their steps are ToastStunt's. */

import { callFromBuiltin } from '../tasks/calls.ts';
import type { BuiltinStep, Frame } from '../tasks/frame.ts';
import type { Outcome } from '../tasks/method.ts';
import { unwinding } from '../tasks/unwinding.ts';
import {
  Anon,
  E_INVARG,
  E_INVIND,
  E_NACC,
  E_QUOTA,
  E_RECMOVE,
  E_TYPE,
  EMPTY_LIST,
  type Int,
  isInt,
  isTrue,
  List,
  listOf,
  NOTHING,
  Obj,
  raise,
  recordOf,
  type Value,
} from '../values/index.ts';
import { emptyOut, isWithin, setLocation } from '../world/containment.ts';
import { claimBytes, ITEM_BYTES, inheritedBytes } from '../world/holdings.ts';
import { canInherit, createObject, createWaif, destroyObject, type NewObject } from '../world/objects.ts';
import { adjustQuota } from '../world/ownership.ts';
import { isWizard, ObjectFlag, type ObjectRecord } from '../world/record.ts';
import { findCallableVerb } from '../world/verb.ts';
import { builtin } from './declare.ts';
import { checkActsAs, checkAllowed, objectsOf, parentageOf, validRecord } from './object-arguments.ts';

/** Calls `target:name(@args)`; gives 0 when there is no such verb. */
function callHook(frame: Frame, step: BuiltinStep, target: Obj | Anon, name: string, args: List): Outcome {
  const verb = findCallableVerb(target.record, name);
  return verb === null ? 0 : callFromBuiltin(frame, step, verb, target, name, args);
}

export function createAndInitialize(frame: Frame, builtinName: string, plan: NewObject, args: List): Outcome {
  const needed = plan.self instanceof Anon ? ObjectFlag.ANONYMOUS : ObjectFlag.FERTILE;
  checkActsAs(frame, plan.owner);
  for (const parent of plan.parents) checkAllowed(frame, parent, needed);
  if (plan.parents.length > 1 && !canInherit(plan.parents)) raise(E_INVARG);
  claimBytes(frame, ITEM_BYTES + inheritedBytes(plan.parents));
  if (!adjustQuota(frame.world, plan.owner, -1)) raise(E_QUOTA);
  const { self } = createObject(frame.world, plan);
  const step = { builtin: builtinName, step: 2, data: [self] };
  return callHook(frame, step, self, 'initialize', args) === undefined ? undefined : self;
}

/** After the owner, which must come first, `create()` tells its options apart by their types. */
function create(frame: Frame, parents: Value, ...options: (Value | undefined)[]): Outcome {
  if (!(parents instanceof Obj)) objectsOf(parents);
  const owner = options[0] instanceof Obj ? (options.shift() as Obj) : frame.programmer;
  let anonymous: Int | undefined;
  let args: List | undefined;
  for (const option of options) {
    if (isInt(option) && anonymous === undefined) anonymous = option;
    else if (option instanceof List && args === undefined) args = option;
    else if (option !== undefined) raise(E_TYPE);
  }
  if (owner.record === null && (anonymous || owner !== NOTHING)) raise(E_INVARG);
  const { parents: records, parentsAreList } = parentageOf(parents);
  const plan = { parents: records, parentsAreList, owner, self: anonymous ? new Anon() : undefined };
  return createAndInitialize(frame, 'create', plan, args ?? EMPTY_LIST);
}

/** Empties the object and takes it out of its place, again and again if an `exitfunc` undoes that; then ends it. */
function finishRecycling(frame: Frame, step: BuiltinStep): Outcome {
  const { world } = frame;
  for (;;) {
    const record = recordOf(step.data[0]);
    if (record === null) return world.older ? 0 : raise(E_INVARG);
    const mayCall = frame.headroom > 0 && !unwinding.abandoning;
    if (record.contents.length > 0 && !(mayCall && findCallableVerb(record, 'exitfunc'))) emptyOut(world, record);
    const leaver = record.contents.length > 0 ? (recordOf(record.contents.items[0]) as ObjectRecord) : record;
    const place = leaver.location;
    if (place === NOTHING) {
      destroyObject(world, record);
      return 0;
    }
    setLocation(world, leaver, NOTHING);
    if (mayCall && callHook(frame, step, place, 'exitfunc', listOf([leaver.self])) === undefined) return undefined;
  }
}

/** Stunt refuses to recycle an object from within its own recycling. */
function isBeingRecycled(frame: Frame, self: Value): boolean {
  for (let above: Frame | null = frame; above !== null; above = above.parent)
    if (above.via?.builtin === 'recycle' && above.via.data[0] === self) return true;
  return false;
}

const MoveStep = { ACCEPT: 2, EXIT: 3, ENTER: 4 } as const;

type MoveData = [what: Obj, where: Obj, position: Int];

function callMoveHook(frame: Frame, step: number, data: MoveData, place: Obj, name: string): Outcome {
  const verb = findCallableVerb(place.record, name);
  if (verb === null) return 0;
  return callFromBuiltin(frame, { builtin: 'move', step, data }, verb, place, name, listOf([data[0]]));
}

function moveIfAccepted(frame: Frame, data: MoveData, answer: Value): Outcome {
  const [what, where, position] = data;
  if (!isTrue(answer) && !isWizard(frame.programmer)) raise(E_NACC);
  const { record } = what;
  if (record === null || (where !== NOTHING && where.record === null)) return 0;
  const origin = record.location;
  if (origin === where && position === 0) return 0;
  if (isWithin(where, what)) raise(E_RECMOVE);
  setLocation(frame.world, record, where, Number(position));
  if (origin === where) return 0;
  if (callMoveHook(frame, MoveStep.EXIT, data, origin, 'exitfunc') === undefined) return undefined;
  return announceArrival(frame, data);
}

function announceArrival(frame: Frame, data: MoveData): Outcome {
  const [what, where] = data;
  if (what.record?.location !== where) return 0;
  return callMoveHook(frame, MoveStep.ENTER, data, where, 'enterfunc') === undefined ? undefined : 0;
}

export const objectLifecycleBuiltins = [
  builtin({
    name: 'create',
    params: ['any parents', 'any owner?', 'any anonymous?', 'any args?'],
    returns: 'any',
    waits: true,
    summary: 'Makes an object with that parent or those parents, and calls its `initialize` verb with `args`.',
    run: create,
    resume: (_frame, _result, step) => step.data[0],
  }),
  builtin({
    name: 'recreate',
    params: ['obj number', 'obj parent', 'obj owner?'],
    returns: 'obj',
    waits: true,
    summary: 'As `create`, but gives the object the number of one that was recycled.',
    run(frame, self, parent, owner) {
      if (self.id <= 0 || self.id > frame.world.maxObject || self.record !== null) raise(E_INVARG);
      const wanted = owner?.record ? owner : frame.programmer;
      const plan = { ...parentageOf(parent), owner: wanted.record === null ? NOTHING : wanted, self };
      return createAndInitialize(frame, 'recreate', plan, EMPTY_LIST);
    },
    resume: (_frame, _result, step) => step.data[0],
  }),
  builtin({
    name: 'recycle',
    params: ['any object'],
    returns: 'count',
    waits: true,
    summary: "Calls the object's `recycle` verb and destroys it. Its children go to its parents.",
    run(frame, object) {
      const record = validRecord(object);
      const { self } = record;
      if (self instanceof Anon && (record.flags & ObjectFlag.RECYCLED) !== 0) raise(E_INVARG);
      if (frame.world.older === 'stunt' && isBeingRecycled(frame, self)) raise(E_INVARG);
      checkAllowed(frame, record);
      if (self instanceof Anon) {
        record.flags |= ObjectFlag.RECYCLED;
        frame.world.touch(record);
      }
      const step = { builtin: 'recycle', step: 2, data: [self] };
      if (frame.headroom > 0 && callHook(frame, step, self, 'recycle', EMPTY_LIST) === undefined) return undefined;
      return finishRecycling(frame, step);
    },
    resume: (frame, _result, step) => finishRecycling(frame, step),
  }),
  builtin({
    name: 'move',
    params: ['obj what', 'obj where', 'int position?'],
    returns: 'count',
    waits: true,
    summary: 'Moves `what` if `where:accept(what)` agrees, then calls `exitfunc` and `enterfunc`.',
    run(frame, what, where, position = 0) {
      const { record } = what;
      if (record === null || (where !== NOTHING && where.record === null) || position < 0) raise(E_INVARG);
      checkAllowed(frame, record);
      const data: MoveData = [what, where, position];
      // The older servers ask a place even about what is already there.
      if (where.record === null || (where === record.location && !frame.world.older))
        return moveIfAccepted(frame, data, 1);
      if (position > 0) checkAllowed(frame, where.record);
      const answer = callMoveHook(frame, MoveStep.ACCEPT, data, where, 'accept');
      return answer === undefined ? undefined : moveIfAccepted(frame, data, answer);
    },
    resume(frame, result, { step, data }) {
      if (step === MoveStep.ACCEPT) return moveIfAccepted(frame, data as MoveData, result);
      return step === MoveStep.EXIT ? announceArrival(frame, data as MoveData) : 0;
    },
  }),
  builtin({
    name: 'new_waif',
    params: [],
    returns: 'any',
    summary: 'Makes a waif whose class is `this` and whose owner is the programmer.',
    run(frame) {
      const { self } = frame;
      if (recordOf(self) === null) raise(E_INVIND);
      claimBytes(frame, ITEM_BYTES);
      return createWaif(frame.world, self instanceof Obj ? self : raise(E_INVARG), frame.programmer);
    },
  }),
];
