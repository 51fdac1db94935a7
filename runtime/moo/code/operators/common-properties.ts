/** Fast paths for the built-in properties that real code reads all the time. Each is written out so that V8 keeps them apart. */
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { Obj, type Value } from '../../values/index.ts';
import { ObjectFlag, type ObjectRecord } from '../../world/record.ts';
import { builtinPropertyGuard } from './builtin-properties.ts';
import { getNamed } from './properties.ts';

function unguarded(target: Value): ObjectRecord | null {
  return target instanceof Obj && !builtinPropertyGuard.isSet ? target.record : null;
}

export function nameOf(frame: Frame, place: number, target: Value): Outcome {
  return unguarded(target)?.name ?? getNamed(frame, place, target, 'name');
}

export function ownerOf(frame: Frame, place: number, target: Value): Outcome {
  return unguarded(target)?.owner ?? getNamed(frame, place, target, 'owner');
}

export function locationOf(frame: Frame, place: number, target: Value): Outcome {
  return unguarded(target)?.location ?? getNamed(frame, place, target, 'location');
}

export function contentsOf(frame: Frame, place: number, target: Value): Outcome {
  return unguarded(target)?.contents ?? getNamed(frame, place, target, 'contents');
}

export function wizardFlagOf(frame: Frame, place: number, target: Value): Outcome {
  const record = unguarded(target);
  return record === null ? getNamed(frame, place, target, 'wizard') : record.flags & ObjectFlag.WIZARD ? 1 : 0;
}

export function programmerFlagOf(frame: Frame, place: number, target: Value): Outcome {
  const record = unguarded(target);
  return record === null ? getNamed(frame, place, target, 'programmer') : record.flags & ObjectFlag.PROGRAMMER ? 1 : 0;
}
