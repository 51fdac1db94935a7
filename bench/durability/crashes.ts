/** Kills a server again and again in the middle of a bank's transfers, and audits the bank after each restart. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BenchFailure } from '../failure.ts';
import type { LineClient } from '../line-client.ts';
import { freePort, ServerProcess, stampedeCommand } from '../server-process.ts';
import { ACCOUNTS, type Bank, type Books, expectedBalances, OPENING_BALANCE } from './banks.ts';
import { seeded } from './random.ts';

export interface CrashPlan {
  readonly kills: number;
  readonly seed: number;
  /** The longest that transfers go on before a kill. */
  readonly longestMs: number;
  /** A transfer that ended this long before a kill must be there after it. */
  readonly promiseMs: number;
  readonly folder: string;
  /** 0 for any. */
  readonly port: number;
}

export interface CrashReport {
  readonly transfers: number;
  readonly killsAtStartUp: number;
  /** The most time between a lost transfer and its kill. */
  readonly oldestLostMs: number;
}

/** One in this many kills comes while the server starts. */
const START_UP_KILLS = 10;

function check(books: Books, before: Books | undefined): void {
  const total = books.balances.reduce((sum, balance) => sum + balance, 0);
  const faults = Object.entries({
    'the total is wrong': total !== ACCOUNTS * OPENING_BALANCE,
    'a balance is wrong': `${books.balances}` !== `${expectedBalances(books.transfers)}`,
    'a waiting task is lost or doubled': books.coinsOut !== books.waitingTasks,
    "the clerk's own count is wrong": books.wakings !== books.clerkCount,
    'the clerk has stopped': before && books.transfers > before.transfers + 2 && books.wakings <= before.wakings,
  }).flatMap(([fault, isFound]) => (isFound ? fault : []));
  if (faults.length > 0) throw new BenchFailure(`${faults.join('; ')}: ${JSON.stringify(books)}`);
}

/** Until the server goes away. Gives the time at which each was confirmed. */
async function transferAll(bank: Bank, client: LineClient): Promise<Map<number, number>> {
  const confirmed = new Map<number, number>();
  for (;;) {
    const lines = await client.ask([bank.transfer], (line) => line.startsWith('paid ')).catch(() => null);
    if (lines === null) return confirmed;
    confirmed.set(Number(lines.at(-1)?.slice('paid '.length)), performance.now());
    await sleep(1);
  }
}

export async function crashRepeatedly(bank: Bank, plan: CrashPlan): Promise<CrashReport> {
  const random = seeded(plan.seed);
  const port = await freePort(plan.port);
  const store = join(plan.folder, 'bank.store');
  const command = stampedeCommand(
    'serve',
    '-O',
    '--no-ipv6',
    '-p',
    `${port}`,
    '--store',
    store,
    ...bank.world(plan.folder),
  );
  const launch = (): ServerProcess => new ServerProcess(command, { log: join(plan.folder, 'bank.log') });
  const logIn = async (server: ServerProcess): Promise<LineClient> => {
    const client = await server.connect(port);
    await bank.dialect.logIn(client, [bank.login]);
    return client;
  };

  let server = launch();
  const opener = await logIn(server);
  let startUpMs = performance.now() - server.startedAt;
  await bank.open(opener);
  await server.stop('SIGTERM');

  let [killsAtStartUp, oldestLostMs, killedAt] = [0, 0, 0];
  let confirmed = new Map<number, number>();
  let books: Books | undefined;
  for (let kills = 0; ; kills++) {
    server = launch();
    try {
      if (kills < plan.kills && random() * START_UP_KILLS < 1) {
        killsAtStartUp++;
        await sleep(startUpMs * (0.5 + 0.6 * random()));
        continue;
      }
      const client = await logIn(server);
      startUpMs = performance.now() - server.startedAt;
      const before = books;
      books = await bank.audit(client);
      check(books, before);
      if (books.transfers < (before?.transfers ?? 0))
        throw new BenchFailure('transfers that had survived a kill are gone');
      const lostMs = killedAt - (confirmed.get(books.transfers + 1) ?? killedAt);
      if (lostMs > plan.promiseMs)
        throw new BenchFailure(`a transfer from ${Math.round(lostMs)} ms before a kill is lost`);
      oldestLostMs = Math.max(oldestLostMs, lostMs);
      if (kills === plan.kills) return { transfers: books.transfers, killsAtStartUp, oldestLostMs };
      const transferring = transferAll(bank, client);
      await sleep(random() * plan.longestMs);
      server.signal('SIGKILL');
      killedAt = performance.now();
      confirmed = await transferring;
    } catch (error) {
      throw error instanceof BenchFailure ? new BenchFailure(`after ${kills} kills: ${error.message}`) : error;
    } finally {
      await server.stop();
    }
  }
}
