/** The first line of a flatfile is `+V` and a number, which holds these bits. */
export const Feature = {
  noChannelBits: 1 << 0,
  warnings: 1 << 1,
  times: 1 << 2,
  /** The mail and the channels follow the objects, as in PennMUSH's crash dumps. */
  withMailAndChat: 1 << 14,
  namedFlags: 1 << 17,
  namedPowers: 1 << 18,
  labels: 1 << 20,
  hearConnect: 1 << 22,
  versioned: 1 << 23,
} as const;

/** What PennMUSH 1.8.8 writes. */
export const CURRENT_FEATURES = 0xffbfe7;
export const CURRENT_VERSION = 6;

/** The number wraps at 32 bits. */
export const headerNumber = (features: number): number => ((features + 5) << 8) + 2;
export const featuresOf = (header: number): number => ((header >>> 8) - 5) & 0xffffff;
