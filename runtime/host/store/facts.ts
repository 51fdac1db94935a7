/** What a store knows about itself, apart from its world: one row of JSON, by name. */
import type { Remembered } from '../remembered.ts';
import type { Row } from './format.ts';

export const FACTS_TABLE = 'facts';

/** The WORLD that a store was made from. */
export interface Origin {
  /** Its real path; none for the default world. */
  readonly path?: string;
  /** Of its database, if it has one. */
  readonly digest?: string;
}

export interface Facts {
  readonly settings?: Remembered;
  readonly origin?: Origin;
  /** The real path of the OUTPUT that has been written as a copy of this store. */
  readonly output?: string;
}

export const factsRow = (facts: Facts): Row => ({
  table: FACTS_TABLE,
  id: 1,
  data: Buffer.from(JSON.stringify(facts)),
});
