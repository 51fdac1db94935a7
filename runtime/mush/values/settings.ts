/** The options that change what a value means. They keep PennMUSH's names. */
export interface ValueSettings {
  /** The longest text, in characters, markup included. */
  readonly buffer_length: number;
  readonly float_precision: number;
  readonly null_eq_zero: boolean;
  readonly tiny_math: boolean;
  readonly tiny_booleans: boolean;
}

/** The settings of the game being evaluated, kept here so that value helpers need no context. */
export let settings: ValueSettings = {
  buffer_length: 8191,
  float_precision: 6,
  null_eq_zero: false,
  tiny_math: false,
  tiny_booleans: false,
};

export function useSettings(next: ValueSettings): void {
  settings = next;
}
