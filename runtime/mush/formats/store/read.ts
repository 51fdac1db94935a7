import type { StoreReader } from '../../../host/store/read.ts';
import { type Message, postOfficeOf } from '../../features/mail/post-office.ts';
import { backlogOf } from '../../game/queue/backlog.ts';
import type { World } from '../../world/world.ts';
import { assemble } from '../flatfile/assemble.ts';
import { readChat } from '../flatfile/chat-file.ts';
import { readJob } from '../flatfile/queue-file.ts';
import { readDatabase } from '../flatfile/read.ts';
import { Scanner } from '../flatfile/scanner.ts';
import { type StoredAlias, type StoredObject, WorldRow } from './format.ts';

function parsed<Data>(data: Buffer): Data {
  try {
    return JSON.parse(data.toString());
  } catch (error) {
    throw new Error(`it is damaged: ${(error as Error).message}`);
  }
}

function readMail(store: StoreReader, world: World): void {
  const office = postOfficeOf(world);
  office.aliases = parsed<StoredAlias[]>(store.row('world', WorldRow.MAIL_ALIASES)).map((alias) => ({
    ...alias,
    owner: world.object(alias.owner) ?? world.god,
    members: alias.members.flatMap((id) => world.object(id) ?? []),
  }));
  for (const [id, data] of store.rows('mailboxes')) {
    const player = world.object(id);
    if (player) for (const message of parsed<Message[]>(data)) office.add(player, message);
  }
}

/** Fills an empty world. */
export function readMushStore(store: StoreReader, file: string, world: World): void {
  readDatabase(new Scanner(store.row('world', WorldRow.TABLES), file), world);
  const records = Array.from(store.rows('objects'), ([id, data]) =>
    Object.assign(parsed<StoredObject>(data), { file, line: id }),
  );
  assemble(world, records, file);
  readMail(store, world);
  readChat(new Scanner(store.row('world', WorldRow.CHANNELS), file), world);
  const backlog = backlogOf(world);
  for (const { id, surpluses } of records) for (const each of surpluses) backlog.addSurplus(world.objects[id], each);
  const turns = Array.from(store.rows('queue'), ([, data]) => {
    const scanner = new Scanner(data, file);
    return { turn: scanner.numberField('turn'), job: readJob(scanner, world) };
  });
  backlog.jobs = turns.sort((a, b) => a.turn - b.turn).map(({ job }) => job);
}
