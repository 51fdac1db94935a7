import { BUILTIN_PROPERTIES, type BuiltinProperty } from '../../../../compiler/moo/vocabulary.ts';
import type { Frame } from '../../tasks/frame.ts';
import { captureTrace, tracebackLines } from '../../tasks/traceback.ts';
import { E_INVARG, E_PERM, E_TYPE, isTrue, Obj, raise, type Value } from '../../values/index.ts';
import { claimChange } from '../../world/holdings.ts';
import { isWizard, ObjectFlag, type ObjectRecord } from '../../world/record.ts';

const NAMES: ReadonlySet<string> = new Set(BUILTIN_PROPERTIES);

export function isBuiltinProperty(key: string): key is BuiltinProperty {
  return NAMES.has(key);
}

/** Set once any world protects a built-in property, which sends reads down the path that looks. */
export const builtinPropertyGuard = { isSet: false };

function isProtected(frame: Frame, key: BuiltinProperty): boolean {
  return builtinPropertyGuard.isSet && !isWizard(frame.programmer) && frame.world.options.protectedNames.has(key);
}

function flagOf(key: BuiltinProperty): number {
  const { PROGRAMMER, WIZARD, READ, WRITE, FERTILE, ANONYMOUS } = ObjectFlag;
  if (key === 'programmer' || key === 'wizard') return key === 'wizard' ? WIZARD : PROGRAMMER;
  return key === 'r' ? READ : key === 'w' ? WRITE : key === 'f' ? FERTILE : ANONYMOUS;
}

export function readBuiltinProperty(frame: Frame, record: ObjectRecord, key: BuiltinProperty): Value {
  if (isProtected(frame, key)) raise(E_PERM);
  switch (key) {
    case 'name':
    case 'owner':
    case 'location':
    case 'contents':
      return record[key];
    case 'last_move':
      return record.lastMove;
    default:
      return record.flags & flagOf(key) ? 1 : 0;
  }
}

export function writeBuiltinProperty(frame: Frame, record: ObjectRecord, key: BuiltinProperty, value: Value): Value {
  const byWizard = isWizard(frame.programmer);
  const byOwner = record.owner === frame.programmer && !isProtected(frame, key);
  switch (key) {
    case 'name':
      if (typeof value !== 'string') raise(E_TYPE);
      if (!byWizard && (!byOwner || record.flags & ObjectFlag.PLAYER)) raise(E_PERM);
      claimChange(frame, record.name, value);
      record.name = value;
      break;
    case 'owner':
      if (!(value instanceof Obj)) raise(E_TYPE);
      if (!byWizard) raise(E_PERM);
      record.owner = value;
      break;
    case 'location':
    case 'contents':
    case 'last_move':
      return raise(E_PERM);
    default: {
      const isPrivilege = key === 'programmer' || key === 'wizard';
      if (!byWizard && (isPrivilege || !byOwner)) raise(E_PERM);
      if (isPrivilege && !(record.self instanceof Obj)) raise(E_INVARG);
      if (key === 'wizard') logWizardChange(frame, record.self as Obj, isTrue(value));
      record.flags = isTrue(value) ? record.flags | flagOf(key) : record.flags & ~flagOf(key);
    }
  }
  frame.world.touch(record);
  return value;
}

function logWizardChange(frame: Frame, object: Obj, isSet: boolean): void {
  if (isSet === isWizard(object)) return;
  frame.world.log(`${isSet ? '' : 'DE'}WIZARDED: #${object.id} by programmer #${frame.programmer.id}`);
  for (const line of tracebackLines(captureTrace(frame), isSet ? 'Wizard bit set.' : 'Wizard bit unset.'))
    frame.world.log(line);
}
