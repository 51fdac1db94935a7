import { lock, setLockFlags, unlock } from '../actions/locks.ts';
import { commandGroup, type Declaration } from '../game/declare.ts';

function oldForm(type: string, locking: boolean): Declaration {
  return {
    usage: locking ? 'object=key' : 'object',
    summary: `An old name for @${locking ? '' : 'un'}lock/${type}.`,
    right: locking ? 'text' : undefined,
    restrict: 'nogagged noguest',
    deprecated: true,
    run: ({ who, left, right }) => lock(who, left, right, type),
  };
}

export const locks = commandGroup('Building', {
  '@lock': {
    usage: 'object=key',
    summary: 'Sets the lock that the switch names, by default the basic one.',
    anySwitch: true,
    right: 'text',
    restrict: 'nogagged noguest',
    run: ({ who, left, right, qualifier }) => lock(who, left, right, qualifier),
  },
  '@unlock': {
    usage: 'object',
    summary: 'Removes the lock that the switch names.',
    anySwitch: true,
    right: 'text',
    restrict: 'nogagged noguest',
    run: ({ who, left, qualifier }) => unlock(who, left, qualifier),
  },
  '@lset': {
    usage: 'object/lock=[!]flag',
    summary: 'Sets flags on a lock.',
    right: 'text',
    restrict: 'nogagged',
    run: ({ who, left, right }) => setLockFlags(who, left, right),
  },
  '@elock': oldForm('enter', true),
  '@eunlock': oldForm('enter', false),
  '@ulock': oldForm('use', true),
  '@uunlock': oldForm('use', false),
});
