import type { Claim } from '../../../host/store/claim.ts';
import { Store } from '../../../host/store/store.ts';
import type { SaveReason, Storage } from '../../server/lifecycle.ts';
import { serverOf } from '../../server/server.ts';
import type { ConnectionRecord } from '../../tasks/task-records.ts';
import type { World } from '../../world/world.ts';
import type { MooJournal } from './journal.ts';

const CONNECTIONS_INTERVAL_MS = 250;

/** Keeps a world in a store. */
export class StoreStorage implements Storage {
  /** A textdump that checkpoints write as well. */
  copy: Storage | null = null;
  readonly store: Store;
  private interval: NodeJS.Timeout | undefined;

  constructor(
    private readonly world: World,
    claim: Claim,
    private readonly journal: MooJournal,
  ) {
    this.store = new Store(claim, journal, (line) => world.log(line));
  }

  start(): void {
    const { world, store, journal } = this;
    const { turns } = world.tasks;
    store.start();
    turns.listeners.push(() => store.offer(turns.clock));
    const { lifecycle } = serverOf(world);
    const noteConnections = (): unknown => lifecycle.isStopping || journal.noteConnections(lifecycle.connected());
    this.interval = setInterval(noteConnections, CONNECTIONS_INTERVAL_MS).unref();
  }

  async save(reason: SaveReason, connected: readonly ConnectionRecord[]): Promise<void> {
    this.journal.noteConnections(connected);
    try {
      await this.store.flush();
    } finally {
      await this.copy?.save(reason, connected);
    }
  }

  async saveMeanwhile(connected: () => readonly ConnectionRecord[]): Promise<void> {
    // The failure of either must not end the checkpoint while the other goes on.
    const outcomes = await Promise.allSettled([this.store.catchUp(), this.copy?.saveMeanwhile?.(connected)]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  size(): number {
    return this.store.size();
  }

  async close(): Promise<void> {
    clearInterval(this.interval);
    await this.store.close();
    await this.copy?.close?.();
  }
}
