import { FULL_SHARE, heap } from '../../../host/heap.ts';
import type { Binding, Cell, SqliteReply, Statement } from '../../../host/sql/sqlite-program.ts';
import { withinBudget } from '../../tasks/wait-for.ts';
import { E_QUOTA, type Int, intFromBig, listOf, pace, raise, toByteString, type Value } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { fromCell, textIn } from './cells.ts';
import type { Connection } from './connection.ts';
import { eachStatement, SqlRefusal } from './statements.ts';

/** SQLite's limits in the order of their numbers, each at the most that it can be. */
export const LIMITS = {
  LIMIT_LENGTH: 1_000_000_000,
  LIMIT_SQL_LENGTH: 1_000_000_000,
  LIMIT_COLUMN: 2000,
  LIMIT_EXPR_DEPTH: 1000,
  LIMIT_COMPOUND_SELECT: 500,
  LIMIT_VDBE_OP: 250_000_000,
  LIMIT_FUNCTION_ARG: 1000,
  LIMIT_ATTACHED: 10,
  LIMIT_LIKE_PATTERN_LENGTH: 50000,
  LIMIT_VARIABLE_NUMBER: 32766,
  LIMIT_TRIGGER_DEPTH: 1000,
  LIMIT_WORKER_THREADS: 8,
};

const TOO_BIG = 'string or blob too big';

export interface Query {
  readonly sql: string;
  /** Given for `sqlite_execute`, which runs only the first statement. */
  readonly values?: Binding[];
  readonly namesColumns?: boolean;
}

const lengthOf = (value: Binding | Cell): number => textIn(value).length;

/** A request travels as one string of JSON, and V8 has none much longer than this. */
const LONGEST_REQUEST = 5e8;

/** The most that JSON can make of a value. */
function encodedLengthOf(value: Binding): number {
  const text = textIn(value);
  return 32 + text.length * (/[\0-\b\v\x0e-\x1f]/.test(text) ? 6 : 2);
}

/** Ends the task unless the heap has room for the request. A value that many parameters share is sent for each. */
function makeRoomFor(statements: readonly Statement[]): void {
  let length = 0;
  for (const statement of statements) {
    for (const value of statement) {
      length += encodedLengthOf(value);
      if (length > LONGEST_REQUEST) raise(E_QUOTA);
    }
  }
  pace(length, length);
}

/** One handle of `sqlite_open`. */
export class Database {
  lastRowId: Int = 0;
  readonly limits = { ...LIMITS, LIMIT_WORKER_THREADS: 0 };

  constructor(
    private readonly world: World,
    readonly connection: Connection,
    /** As `sqlite_info` shows it. */
    readonly name: string,
    readonly reading: number,
  ) {}

  /** The rows of all the statements, or the message of the first that fails. */
  run({ sql, values, namesColumns }: Query): Value | Promise<Value> {
    const statements: Statement[] = [];
    let refusal: string | undefined;
    try {
      eachStatement(sql, values, this.world.settings.filesFolder, (one) => statements.push(this.withinLimits(one)));
    } catch (thrown) {
      if (!(thrown instanceof SqlRefusal)) throw thrown;
      refusal = thrown.message;
    }
    makeRoomFor(statements);
    const mostBytes = this.world.options.listBytes;
    // The reply is decoded in one step, so it must fit in the part of the heap that running code is kept out of.
    const mostHeapBytes = heap.roomFor(0) * (1 - FULL_SHARE);
    const reply = this.connection.ask({ run: statements, mostBytes, mostHeapBytes, namesColumns });
    if (!(reply instanceof Promise)) return this.resultOf(reply, refusal);
    return reply.then((late) => withinBudget(this.world, () => this.resultOf(late, refusal)));
  }

  /** The libraries cannot pass limits on, so those that can be seen from outside are applied here. */
  private withinLimits(statement: Statement): Statement {
    const { LIMIT_LENGTH, LIMIT_SQL_LENGTH, LIMIT_VARIABLE_NUMBER } = this.limits;
    if (statement[0].length > LIMIT_SQL_LENGTH) throw new SqlRefusal('statement too long');
    if (statement.length - 1 > LIMIT_VARIABLE_NUMBER) throw new SqlRefusal('too many SQL variables');
    if (statement.some((value, at) => at > 0 && lengthOf(value) > LIMIT_LENGTH)) throw new SqlRefusal(TOO_BIG);
    return statement;
  }

  private resultOf({ error, results = [], isCut, lastRowId }: SqliteReply, refusal: string | undefined): Value {
    this.world.enter();
    if (lastRowId !== undefined) this.lastRowId = intFromBig(BigInt(lastRowId));
    if (isCut) raise(E_QUOTA);
    const message = error ?? refusal;
    if (message !== undefined) return toByteString(message);
    const values: Value[] = [];
    for (const { columns, rows } of results) {
      const names = columns?.map(toByteString);
      for (const row of rows) {
        if (row.length > this.limits.LIMIT_COLUMN) return 'too many columns in result set';
        if (row.some((cell) => lengthOf(cell) > this.limits.LIMIT_LENGTH)) return TOO_BIG;
        const cells = row.map((cell) => fromCell(this.world, cell, this.reading));
        values.push(listOf(names ? cells.map((cell, column) => listOf([names[column], cell])) : cells));
      }
    }
    return listOf(values);
  }
}
