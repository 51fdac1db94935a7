import { callTargets } from './call-targets.js';
import { mooTargets } from './moo-targets.js';
import { mushTargets } from './mush-targets.js';
import { streamTargets } from './stream-targets.js';
import { textTargets } from './text-targets.js';

/** By name: `inputs`, an arbitrary of texts, and `run`, which says in a word how one fared, or throws at a defect. */
export const fuzzTargets = (doublings) => ({
  ...mooTargets,
  ...mushTargets,
  ...textTargets,
  ...streamTargets,
  ...callTargets(doublings),
});
