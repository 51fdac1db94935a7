/**
 * Every operation that can fail or call is passed its *place*, a constant such as 1203: line 12, with 3 ticks used
 * since ticks were last charged. Code that runs smoothly therefore never stores its line, and seldom its ticks.
 */
export const PLACES_PER_LINE = 100;

export const MOST_OWED_TICKS = PLACES_PER_LINE - 1;

/** Up to this many arguments are passed to a verb one by one. More travel in a list. */
export const PASSED_ARGUMENTS = 4;
