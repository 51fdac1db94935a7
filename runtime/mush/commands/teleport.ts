import { teleport } from '../actions/teleport.ts';
import { commandGroup } from '../game/declare.ts';

export const teleporting = commandGroup('Moving', {
  '@teleport': {
    usage: '[object=]destination',
    summary: 'Moves you or an object anywhere that you may.',
    switches: 'silent inside list',
    right: 'text',
    restrict: 'nogagged',
    run({ who, left, right, hasRight, switches }) {
      const options = { silent: switches.has('silent'), inside: switches.has('inside'), list: switches.has('list') };
      if (!hasRight) return teleport(who, '', left, options);
      return right === '' ? "You can't teleport to nothing!" : teleport(who, left, right, options);
    },
  },
});
