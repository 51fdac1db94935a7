import { lock, setLockFlags } from '../actions/locks.ts';
import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { fail } from '../values/errors.ts';
import { delimiterArgument, splitPlain } from '../values/lists.ts';
import { parseKey, showKey } from '../world/lock-keys.ts';
import { type Key, type Lock, lockFlagNames, STANDARD_LOCKS } from '../world/lock-types.ts';
import { canReadLock, findLock, passesKey, passesLock, sortedLocks } from '../world/locks.ts';
import { Match, matchOrTell } from '../world/match.ts';
import { dbref, type MushObject } from '../world/object.ts';
import { canLocate } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import { definePlain } from './define.ts';
import { findObject, objectArgument, requireCommand } from './object-arguments.ts';

const NO_SUCH_LOCK = '#-1 NO SUCH LOCK';

/** Reads `object[/lock]`, or ends the function if there is no such object or the executor may not see the lock. */
function lockArgument(frame: Frame, path: string, missing?: string, secret = missing): [MushObject, string] {
  const [name, type] = splitOnce(path, '/');
  const object = objectArgument(frame, name, missing);
  const lockName = type ? type.replace(/^user:/i, '') : 'Basic';
  return canReadLock(frame.executor, object, lockName) ? [object, lockName] : fail(secret ?? NO_SUCH_LOCK);
}

const existingLock = (frame: Frame, path: string): Lock => findLock(...lockArgument(frame, path)) ?? fail(NO_SUCH_LOCK);

const lockFlags = (form: 'letters' | 'names'): EagerFunction =>
  definePlain('[object/lock]', `The ${form} of a lock's flags, or of all lock flags.`, (frame, path) =>
    lockFlagNames[form](path === undefined ? ~0 : existingLock(frame, path).flags),
  );

function listLocks(frame: Frame, name?: string): string {
  if (name === undefined) return [...STANDARD_LOCKS.values()].join(' ');
  return sortedLocks(objectArgument(frame, name))
    .map((each) => (STANDARD_LOCKS.has(upper(each.name)) ? each.name : `USER:${each.name}`))
    .join(' ');
}

const keyArgument = (frame: Frame, text: string): Key =>
  parseKey(frame.executor, text, 'Search') ?? fail('#-1 INVALID BOOLEXP');

export const locks = group('Locks', {
  lock: definePlain('object/lock[, new key]', "A lock's key, after changing it as @lock does.", (frame, path, key) => {
    const [name, type] = splitOnce(path, '/');
    if (key !== undefined) lock(requireCommand(frame, '@LOCK'), name, key, type);
    return showKey(findLock(...lockArgument(frame, path, '#-1'))?.key);
  }),
  elock: definePlain('object/lock, candidate', 'Whether an object passes a lock.', (frame, path, name) => {
    const candidate = findObject(frame, name);
    const [object, lockName] = lockArgument(frame, path, '#-1');
    return candidate ? passesLock(candidate, object, lockName) : '#-1';
  }),
  locks: definePlain('object', 'The locks that an object has.', listLocks),
  llocks: definePlain('[object]', 'The locks that an object has, or all standard locks.', listLocks),
  lockflags: lockFlags('letters'),
  llockflags: lockFlags('names'),
  lockowner: definePlain('object/lock', 'Who set a lock.', (frame, path) => dbref(existingLock(frame, path).creator)),
  lset: definePlain('object/lock, flag', "Changes a lock's flags as @lset does.", (frame, path, flag) => {
    setLockFlags(requireCommand(frame, '@LSET'), path, flag);
    return '';
  }),
  testlock: definePlain('key, candidate', 'Whether an object passes a key.', (frame, text, name) => {
    const candidate = findObject(frame, name);
    const key = keyArgument(frame, text);
    return candidate && canLocate(frame.executor, candidate) ? passesKey(candidate, key, frame.executor) : '#-1';
  }),
  lockfilter: definePlain(
    'key, dbrefs[, delimiter]',
    'Those of some objects that pass a key.',
    (frame, text, list, delimiterText) => {
      const { executor } = frame;
      const key = keyArgument(frame, text);
      const delimiter = delimiterArgument(delimiterText);
      return (list === '' ? [''] : splitPlain(list, delimiter))
        .map((name) => matchOrTell(executor, name, Match.dbref))
        .filter((candidate) => candidate && canLocate(executor, candidate) && passesKey(candidate, key, executor))
        .join(delimiter);
    },
  ),
});
