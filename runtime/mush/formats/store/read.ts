import { appliedFilesOf } from '../../../host/applied-files.ts';
import { checkRemembered } from '../../../host/remembered.ts';
import type { StoreReader } from '../../../host/store/read.ts';
import { notePairs } from '../../../host/text/code-points.ts';
import { convertedText, isConverting } from '../../../host/text/conversion.ts';
import { isAscii, isLatin1 } from '../../../host/text/utf8.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { type Message, postOfficeOf } from '../../features/mail/post-office.ts';
import { backlogOf } from '../../game/queue/backlog.ts';
import { toGameText } from '../../values/encoding.ts';
import type { World } from '../../world/world.ts';
import { converting } from '../converted.ts';
import { assemble } from '../flatfile/assemble.ts';
import { readChat } from '../flatfile/chat-file.ts';
import { readJob } from '../flatfile/queue-file.ts';
import { readDatabase } from '../flatfile/read.ts';
import { Scanner } from '../flatfile/scanner.ts';
import { type StoredAlias, type StoredObject, WorldRow } from './format.ts';

/** A row holds strings as the game did when it was saved, perhaps with the other setting of `--unicode`. */
function parsed<Data>(data: Buffer, place: string): Data {
  const json = notePairs(data.toString());
  const isStale = isConverting() ? !isAscii(json) : !worldText.isUnicode && !isLatin1(json);
  const convert = (_key: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    return isConverting() && isLatin1(value) ? convertedText(value, () => place) : toGameText(value);
  };
  try {
    return JSON.parse(json, isStale ? convert : undefined);
  } catch (error) {
    throw new Error(`it is damaged: ${(error as Error).message}`);
  }
}

function readMail(store: StoreReader, world: World): void {
  const office = postOfficeOf(world);
  office.aliases = parsed<StoredAlias[]>(store.row('world', WorldRow.MAIL_ALIASES), 'the mail aliases').map(
    (alias) => ({
      ...alias,
      owner: world.object(alias.owner) ?? world.god,
      members: alias.members.flatMap((id) => world.object(id) ?? []),
    }),
  );
  for (const [id, data] of store.rows('mailboxes')) {
    const player = world.object(id);
    if (player) for (const message of parsed<Message[]>(data, `the mail of #${id}`)) office.add(player, message);
  }
}

/** Fills an empty world. */
export function readMushStore(store: StoreReader, file: string, world: World): void {
  const isUnicode = world.isUnicode && checkRemembered(store.settings(), file).unicode;
  converting(world, () => readRows(store, file, world), isUnicode);
}

function readRows(store: StoreReader, file: string, world: World): void {
  readDatabase(new Scanner(store.row('world', WorldRow.TABLES), file), world);
  const records = Array.from(store.rows('objects'), ([id, data]) =>
    Object.assign(parsed<StoredObject>(data, `#${id}`), { file, line: id }),
  );
  assemble(world, records, file);
  readMail(store, world);
  appliedFilesOf(world).read(store);
  readChat(new Scanner(store.row('world', WorldRow.CHANNELS), file), world);
  const backlog = backlogOf(world);
  for (const { id, surpluses } of records) for (const each of surpluses) backlog.addSurplus(world.objects[id], each);
  const turns = Array.from(store.rows('queue'), ([, data]) => {
    const scanner = new Scanner(data, file);
    return { turn: scanner.numberField('turn'), job: readJob(scanner, world) };
  });
  backlog.jobs = turns.sort((a, b) => a.turn - b.turn).map(({ job }) => job);
}
