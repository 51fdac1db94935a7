/** How a piece of text is read: a sum of these. Text is compiled once for each mode that it is evaluated in. */
export const Mode = {
  /** Copy the text as it is. */
  raw: 0,
  /** Drop spaces at both ends and squeeze the rest. */
  compress: 1,
  /** Remove one level of braces. */
  stripBraces: 2,
  /** Remove the braces that the text starts with, and still look for a function inside them. */
  commandBraces: 4,
  /** Perform substitutions, escapes and brackets. */
  evaluate: 8,
  /** Take the first parenthesis for a function call. */
  functionCheck: 16,
  /** An unknown function is an error, as it is between brackets. */
  mandatory: 32,
  /** Inside `lit()`: only parentheses nest. */
  literal: 64,
  /** `$1` is a capture. */
  dollar: 128,
  /** The first call ignores `@function`s. */
  builtinOnly: 256,
  /** The code belongs to an `@function`. */
  userFunction: 512,
  /** An attribute called with `u()`. */
  attribute: 1 | 2 | 8 | 16,
  /** What most functions and commands evaluate. */
  normal: 1 | 2 | 8 | 16 | 128,
  /** A command's argument. */
  argument: 1 | 2 | 4 | 8 | 16 | 128,
  /** A command's name, or a line that may be a $-command: it calls no function outside brackets. */
  uncalled: 1 | 2 | 4 | 8 | 128,
  /** Not an expression, but an action list. */
  actions: 1024,
  /** An action list that `@dolist` splices its items into. */
  loopBody: 1024 | 2048,
  /** One command as a player would type it. */
  typed: 4096,
} as const;

export const isActionList = (mode: number): boolean => (mode & Mode.actions) !== 0;
