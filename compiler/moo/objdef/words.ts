/** The words of the format, shared by its parser and its printer. */

/** With their bits, in the order in which they are printed. */
export const OBJECT_FLAGS: ReadonlyMap<string, number> = new Map([
  ['player', 1],
  ['wizard', 4],
  ['programmer', 2],
  ['fertile', 128],
  ['readable', 16],
  ['writeable', 32],
]);

/** From the lowest bit. */
export const PROPERTY_LETTERS = 'rwc';
export const VERB_LETTERS = 'rwxd';

export const ARGUMENT_WORDS = ['none', 'any', 'this'];

export const FIRST_PREPOSITION = -2;

/** By number, from `FIRST_PREPOSITION`. The first spelling is the one that is printed. */
export const PREPOSITION_WORDS = [
  ['any'],
  ['none'],
  ['with', 'using'],
  ['at', 'to'],
  ['in-front-of'],
  ['in', 'inside', 'into'],
  ['on', 'on-top-of', 'onto', 'upon'],
  ['from', 'out-of', 'from-inside'],
  ['over'],
  ['through'],
  ['under', 'underneath', 'beneath'],
  ['behind'],
  ['beside'],
  ['for', 'about'],
  ['is'],
  ['as'],
  ['off', 'off-of'],
];

/** Constants ignore case. */
export function isConstantName(name: string): boolean {
  return /^(?!e_|true$|false$)[a-z_]\w*$/i.test(name);
}
