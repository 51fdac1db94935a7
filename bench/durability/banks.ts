/**
 * A bank in each language. Transfer number n always moves the same sum between the same accounts, so every balance
 * follows from how many there have been. Some transfers also leave a coin with a task that waits before it pays it back.
 */
import { join } from 'node:path';
import { DIALECTS, type Dialect, mooString } from '../dialects.ts';
import type { LineClient } from '../line-client.ts';
import { FIRST_THING, generateMoo } from './generated-moo.ts';

export const ACCOUNTS = 30;
export const OPENING_BALANCE = 1000;

export interface Books {
  readonly transfers: number;
  readonly balances: number[];
  /** The coins that have been handed to waiting tasks, and how many such tasks there are. */
  readonly coinsOut: number;
  readonly waitingTasks: number;
  /** How often the clerk, a task that waits between transfers, has woken; and the count that it keeps itself. */
  readonly wakings: number;
  readonly clerkCount: number;
}

export interface Bank {
  readonly dialect: Dialect;
  readonly login: string;
  /** The words for `serve` that give the world to start from. */
  world(folder: string): string[];
  open(client: LineClient): Promise<void>;
  /** The command that makes the next transfer, and prints `paid N`. */
  readonly transfer: string;
  /** In one task. */
  audit(client: LineClient): Promise<Books>;
}

export function expectedBalances(transfers: number): number[] {
  const balances = new Array<number>(ACCOUNTS).fill(OPENING_BALANCE);
  for (let n = 1; n <= transfers; n++) {
    balances[(n * 7) % ACCOUNTS] -= n % 97;
    balances[(n * n + 3) % ACCOUNTS] += n % 97;
  }
  return balances;
}

function booksIn(text: string): Books {
  const [transfers, coinsOut, waitingTasks, wakings, clerkCount, ...balances] = (text.match(/-?\d+/g) ?? []).map(
    Number,
  );
  return { transfers, coinsOut, waitingTasks, wakings, clerkCount, balances };
}

/** The accounts are objects, waifs and anonymous objects, in turn. */
const MOO_SETUP = `
  for p in ({"transfers", "coins", "wakings", "count", "clerk", "accounts"}) add_property(#0, p, 0, {player, "r"}); endfor
  add_property(#1, ":balance", 0, {player, "r"});
  add_verb(#1, {player, "rxd", "new"}, {"this", "none", "this"});
  set_verb_code(#1, "new", {"return new_waif();"});
  $accounts = {};
  for i in [1..${ACCOUNTS}]
    a = i % 3 == 0 ? create(#1) | (i % 3 == 1 ? #1:new() | create(#1, 1));
    a.balance = ${OPENING_BALANCE};
    $accounts = {@$accounts, a};
  endfor
  fork clerk (0) count = {0}; while (1) suspend(); count[1] = count[1] + 1; $count = count[1]; $wakings = $wakings + 1; endwhile endfork
  $clerk = clerk;
  add_verb(player, {player, "rd", "pay"}, {"none", "none", "none"});
  return set_verb_code(player, "pay", {${mooString(`
    n = $transfers = $transfers + 1;
    from = $accounts[n * 7 % ${ACCOUNTS} + 1]; from.balance = from.balance - n % 97;
    to = $accounts[(n * n + 3) % ${ACCOUNTS} + 1]; to.balance = to.balance + n % 97;
    if (n % 20 == 0) $coins = $coins + 1; fork (0.2) suspend(0.3); $coins = $coins - 1; endfork endif
    \`resume($clerk) ! E_INVARG';
    notify(player, tostr("paid ", n));`)}});`;

const MOO_AUDIT = `b = {}; for a in ($accounts) b = {@b, a.balance}; endfor
  return {$transfers, $coins, length(queued_tasks()) - 1, $wakings, $count, b};`;

const oneLine = (code: string): string => code.replace(/\s*\n\s*/g, ' ');

const moo: Bank = {
  dialect: DIALECTS.moo,
  login: 'connect wizard',
  world(folder) {
    generateMoo(join(folder, 'bank.db'), FIRST_THING);
    return [join(folder, 'bank.db')];
  },
  async open(client) {
    await DIALECTS.moo.evaluate(client, oneLine(MOO_SETUP));
  },
  transfer: 'pay',
  audit: async (client) => booksIn((await DIALECTS.moo.evaluate(client, oneLine(MOO_AUDIT))).replace('{1, ', '')),
};

/** The accounts are #3 and on. The clerk waits on a semaphore, and keeps its count in a register. */
const MUSH_SETUP = [
  `think iter(lnum(${ACCOUNTS}),set(create(Account##),BALANCE:${OPENING_BALANCE}))`,
  'think iter(TRANSFERS COINS WAKINGS COUNT,set(me,##:0))',
  '&CLERK me=think setq(c,%0); @wait me={&COUNT me=inc(%qc); &WAKINGS me=inc(v(WAKINGS)); @include me/CLERK=inc(%qc)}',
  oneLine(`&PAY me=&TRANSFERS me=[setr(n,inc(v(TRANSFERS)))];
    think setq(f,#[add(3,mod(mul(%qn,7),${ACCOUNTS}))],t,#[add(3,mod(add(mul(%qn,%qn),3),${ACCOUNTS}))]);
    &BALANCE %qf=sub(get(%qf/BALANCE),mod(%qn,97)); &BALANCE %qt=add(get(%qt/BALANCE),mod(%qn,97));
    @notify me; think paid %qn; @assert eq(mod(%qn,20),0); &COINS me=inc(v(COINS)); @wait 1=&COINS me=dec(v(COINS))`),
  oneLine(`&AUDIT me=@ps/summary;
    think v(TRANSFERS) [v(COINS)] 0 [v(WAKINGS)] [v(COUNT)] [iter(lnum(3,${ACCOUNTS + 2}),get(#%i0/BALANCE))]`),
  '@include me/CLERK=0',
];

async function auditMush(client: LineClient): Promise<Books> {
  const [totals, , figures] = (await DIALECTS.softcode.evaluate(client, '@include me/AUDIT')).split('\n');
  const queued = (totals.match(/(?<=\/)\d+/g) ?? []).reduce((sum, count) => sum + Number(count), 0);
  return { ...booksIn(figures), waitingTasks: queued - 1 };
}

const mush: Bank = {
  dialect: DIALECTS.softcode,
  login: 'connect one',
  world: () => ['--mush'],
  async open(client) {
    for (const line of MUSH_SETUP) await DIALECTS.softcode.evaluate(client, line);
  },
  transfer: '@include me/PAY',
  audit: auditMush,
};

export const BANKS = { moo, mush };
