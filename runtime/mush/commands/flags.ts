import { set } from '../actions/flags.ts';
import { commandGroup } from '../game/declare.ts';

export const flags = commandGroup('Building', {
  '@set': {
    usage: 'object=[!]flag, object=attribute:value, or object/attribute=[!]flag',
    summary: 'Sets flags on an object or an attribute, or sets an attribute.',
    right: 'text',
    restrict: 'nogagged noguest',
    run({ who, left, right }) {
      set(who, left, right);
    },
  },
});
