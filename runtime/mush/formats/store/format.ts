/** How a MUSH lies in a store. */

import type { Alias } from '../../features/mail/post-office.ts';
import type { Surplus } from '../../game/queue/backlog.ts';
import type { ObjectRecord } from '../flatfile/records.ts';

/** `objects` and `mailboxes` are JSON, by dbref. `queue` is in the notation of a flatfile, by process id. */
export const TABLES = ['world', 'objects', 'mailboxes', 'queue', 'sources'] as const;

/** The rows of the table `world`. The aliases are JSON; the others are as in a flatfile. */
export const WorldRow = { TABLES: 1, MAIL_ALIASES: 2, CHANNELS: 3 } as const;

export interface StoredObject extends ObjectRecord {
  readonly surpluses: readonly Surplus[];
}

export interface StoredAlias extends Omit<Alias, 'owner' | 'members'> {
  readonly owner: number;
  readonly members: readonly number[];
}
