/** Functions that look at the loops and switches around them. */

import { valueGroup } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { levelAt, levelCount } from '../../eval/substitutions.ts';
import { Errors } from '../../values/errors.ts';
import { strictInteger } from '../../values/numbers.ts';
import { plain, type Value } from '../../values/value.ts';

/** The level that a number or `L` names, or the error. */
function levelArgument<T extends { outer: T | undefined }>(innermost: T | undefined, argument: Value): T | string {
  if (argument === 0 && innermost) return innermost;
  const written = plain(argument);
  const steps = written === 'l' || written === 'L' ? levelCount(innermost) - 1 : strictInteger(written);
  return steps === undefined ? Errors.integer : (levelAt(innermost, steps) ?? Errors.argumentRange);
}

function breakLoops(frame: Frame, argument: Value = ''): Value {
  const count = strictInteger(plain(argument) || '1');
  if (count === undefined) return Errors.integer;
  if (count < 0 || count > levelCount(frame.loop)) return Errors.range;
  for (let loop = frame.loop, left = count; loop && left > 0; loop = loop.outer, left--) loop.broken = true;
  return '';
}

export const levelFunctions = valueGroup('Control flow', {
  itext: {
    args: [1, 1],
    usage: 'level',
    summary: 'The item of a loop: 0 is the innermost and `L` the outermost.',
    run(frame, level: Value) {
      const loop = levelArgument(frame.loop, level);
      return typeof loop === 'string' ? loop : loop.item;
    },
  },
  inum: {
    args: [1, 1],
    usage: 'level',
    summary: "The position of a loop's item, from 1.",
    run(frame, level: Value) {
      const loop = levelArgument(frame.loop, level);
      return typeof loop === 'string' ? loop : loop.position;
    },
  },
  stext: {
    args: [1, 1],
    usage: 'level',
    summary: 'The subject of a switch: 0 is the innermost and `L` the outermost.',
    run(frame, level: Value) {
      const switched = levelArgument(frame.switched, level);
      return typeof switched === 'string' ? switched : switched.subject;
    },
  },
  ilev: {
    args: [0, 0],
    usage: '',
    summary: 'The level of the outermost loop, or -1.',
    run: (frame) => levelCount(frame.loop) - 1,
  },
  slev: {
    args: [0, 0],
    usage: '',
    summary: 'The level of the outermost switch, or -1.',
    run: (frame) => levelCount(frame.switched) - 1,
  },
  ibreak: {
    args: [0, 1],
    usage: '[count]',
    summary: 'Ends this many loops once their current items are done.',
    run: breakLoops,
  },
});
