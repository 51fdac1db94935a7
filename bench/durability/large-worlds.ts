/** What the scale benchmark asks of a generated world in each language. */
import { DIALECTS, type Dialect } from '../dialects.ts';
import { BenchFailure } from '../failure.ts';
import type { LineClient } from '../line-client.ts';
import { FIRST_THING, generateMoo } from './generated-moo.ts';
import { generateMush } from './generated-mush.ts';

export interface LargeWorld {
  readonly dialect: Dialect;
  readonly login: string;
  /** Objects from this number on have a balance. */
  readonly firstAccount: number;
  generate(path: string, count: number): void;
  /** Code that changes every object in one task, if there is such. */
  readonly changeAll?: string;
  /** Resolves when the file is written. */
  checkpoint(client: LineClient): Promise<void>;
}

const moo: LargeWorld = {
  dialect: DIALECTS.moo,
  login: 'connect wizard',
  firstAccount: FIRST_THING,
  generate: generateMoo,
  changeAll: 'add_property(#1, tostr("added", length(properties(#1))), 0, {player, "r"});',
  async checkpoint(client) {
    const lines = await client.ask([';dump_database();'], (line) => line.startsWith('checkpoint '));
    if (lines.at(-1) !== 'checkpoint 1') throw new BenchFailure('the checkpoint failed');
  },
};

const mush: LargeWorld = {
  dialect: DIALECTS.softcode,
  login: 'connect one',
  firstAccount: 3,
  generate: generateMush,
  async checkpoint(client) {
    const reply = await DIALECTS.softcode.evaluate(client, '@dump/nofork');
    if (!reply.includes('Dump complete')) throw new BenchFailure(`the checkpoint failed: ${reply}`);
  },
};

export const LARGE_WORLDS = { moo, mush };
