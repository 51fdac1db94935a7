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
  generate(path: string, count: number): void | Promise<void>;
  /** Code that changes every object in one task, if there is such. */
  readonly changeAll?: string;
  /** Resolves when the file is written. The client may be used meanwhile. */
  checkpoint(client: LineClient): Promise<void>;
}

function checkpointBy(client: LineClient, command: string, success: RegExp, failure: RegExp): Promise<void> {
  return new Promise<void>((resolve, reject) => {
    client.overhear = (line) => {
      if (success.test(line)) resolve();
      else if (failure.test(line)) reject(new BenchFailure(`the checkpoint failed: ${line}`));
    };
    client.send(command);
  }).finally(() => {
    client.overhear = undefined;
  });
}

const moo: LargeWorld = {
  dialect: DIALECTS.moo,
  login: 'connect wizard',
  firstAccount: FIRST_THING,
  generate: generateMoo,
  changeAll: 'add_property(#1, tostr("added", length(properties(#1))), 0, {player, "r"});',
  checkpoint: (client) => checkpointBy(client, ';dump_database();', /^checkpoint 1/, /^checkpoint 0/),
};

const mush: LargeWorld = {
  dialect: DIALECTS.softcode,
  login: 'connect one',
  firstAccount: 3,
  generate: generateMush,
  checkpoint: (client) => checkpointBy(client, '@dump', /Dump complete/, /save failed/),
};

export const LARGE_WORLDS = { moo, mush };
