import { E_QUOTA, type Int, intFromBig, listOf, raise, toByteString, type Value } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { fromCell } from './cells.ts';
import type { Connection } from './connection.ts';
import type { Reply } from './engine.ts';
import { type Binding, SqlRefusal, type Statement, statementsOf } from './statements.ts';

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

export interface Query {
  readonly sql: string;
  /** Given for `sqlite_execute`, which runs only the first statement. */
  readonly values?: Binding[];
  readonly namesColumns?: boolean;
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
  async run({ sql, values, namesColumns }: Query): Promise<Value> {
    const rows: Value[] = [];
    let mostBytes = this.world.options.listBytes;
    try {
      for (const statement of statementsOf(sql, values ?? [], this.world.settings.filesFolder)) {
        this.enforceLimits(statement, {});
        const reply = await this.connection.ask({ kind: 'run', statement, mostBytes });
        if (reply.error !== undefined) throw new SqlRefusal(reply.error);
        this.enforceLimits(statement, reply);
        this.lastRowId = intFromBig(reply.lastRowId ?? BigInt(this.lastRowId));
        mostBytes -= reply.bytes ?? 0;
        const names = reply.columns?.map(toByteString) ?? [];
        for (const row of reply.rows ?? raise(E_QUOTA)) {
          const cells = row.map((cell) => fromCell(this.world, cell, this.reading));
          rows.push(listOf(namesColumns ? cells.map((cell, column) => listOf([names[column], cell])) : cells));
        }
        if (values !== undefined) break;
      }
    } catch (thrown) {
      if (thrown instanceof SqlRefusal) return toByteString(thrown.message);
      throw thrown;
    }
    return listOf(rows);
  }

  /** better-sqlite3 cannot pass limits on, so those that can be seen from outside are applied here. */
  private enforceLimits({ tokens, bindings }: Statement, { columns = [], rows = [] }: Reply): void {
    const { LIMIT_LENGTH, LIMIT_SQL_LENGTH, LIMIT_COLUMN, LIMIT_VARIABLE_NUMBER } = this.limits;
    const isLong = (cell: Binding) =>
      (typeof cell === 'string' || cell instanceof Uint8Array) && cell.length > LIMIT_LENGTH;
    if (tokens.join('').length > LIMIT_SQL_LENGTH) throw new SqlRefusal('statement too long');
    if (bindings.length > LIMIT_VARIABLE_NUMBER) throw new SqlRefusal('too many SQL variables');
    if (columns.length > LIMIT_COLUMN) throw new SqlRefusal('too many columns in result set');
    if (bindings.some(isLong) || rows.some((row) => row.some(isLong))) throw new SqlRefusal('string or blob too big');
  }
}
