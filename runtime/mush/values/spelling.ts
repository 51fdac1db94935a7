/** Finding the words that a misspelling may stand for. */

import { effort } from './effort.ts';
import { phoneticHash } from './phonetics.ts';

/** Words are compared only if this many of their first sounds agree. */
const LEADING_SOUNDS = 3;
const VOWEL = /[aeiouy]/;
/** No word is this long, and comparing costs the square of it. */
export const LONGEST_WORD = 100;

export interface Word {
  readonly text: string;
  readonly sounds: string;
}

export const wordOf = (text: string): Word => ({ text: text.toLowerCase(), sounds: phoneticHash(text.toLowerCase()) });

const letterSounds = new Map([...'abcdefghijklmnopqrstuvwxyz'].map((letter) => [letter, phoneticHash(letter)]));

/** A doubled letter or a vowel is the likeliest to be added or left out. */
const costOfGap = (word: string, at: number): number => (word[at] === word[at - 1] ? 1 : VOWEL.test(word[at]) ? 2 : 10);

function costOfSwap(a: string, b: string): number {
  if (a === b) return 0;
  return letterSounds.has(a) && letterSounds.get(a) === letterSounds.get(b) ? 4 : 10;
}

/** An edit distance in which likely slips, and an ending that was not typed, cost less. */
function distance(typed: string, word: string): number {
  let costs = [0];
  for (let at = 0; at < word.length; at++) costs.push(costs[at] + costOfGap(word, at) / (typed === '' ? 4 : 1));
  for (let from = 0; from < typed.length; from++) {
    const next = [costs[0] + costOfGap(typed, from)];
    for (let at = 0; at < word.length; at++) {
      const added = next[at] + costOfGap(word, at) / (from === typed.length - 1 ? 4 : 1);
      const dropped = costs[at + 1] + costOfGap(typed, from);
      next.push(Math.min(added, dropped, costs[at] + costOfSwap(typed[from], word[at])));
    }
    costs = next;
  }
  return costs[word.length];
}

/** The words that start with much the same sounds, nearest first. */
export function nearest(words: readonly Word[], wanted: string, leadingSounds = LEADING_SOUNDS): string[] {
  const { text, sounds } = wordOf(wanted.replace(/\*$/, '').slice(0, LONGEST_WORD));
  // The last sound may itself be the mistake.
  const start = sounds.slice(0, Math.min(leadingSounds, sounds.length > 2 ? sounds.length - 1 : 2));
  const alike = words.filter((word) => word.sounds.startsWith(start));
  if (!effort.spend(words.length + alike.length * text.length * 10)) return [];
  return alike
    .map((word) => ({ word, cost: distance(text, word.text) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ word }) => word.text);
}

/** A hint must be surer than a suggestion that was asked for, so more sounds must agree. */
const SOUNDS_FOR_A_HINT = 5;

/** The name, in capitals, to offer in place of one that is not known. */
export function likeliest(words: readonly Word[], wanted: string): string | undefined {
  return nearest(words, wanted, SOUNDS_FOR_A_HINT)[0]?.toUpperCase();
}

/** The sentence that follows a complaint about an unknown name, if any of `names` is like it. */
export function didYouMean(names: readonly string[], wanted: string): string {
  const name = likeliest(names.map(wordOf), wanted);
  return name === undefined ? '' : ` Did you mean '${name}'?`;
}
