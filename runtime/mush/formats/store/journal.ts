/** Hears of every change to a MUSH, and gives a store images of what has changed. */
import { appliedFilesOf } from '../../../host/applied-files.ts';
import type { Batch, Image, Journal } from '../../../host/store/store.ts';
import { postOfficeOf } from '../../features/mail/post-office.ts';
import type { Game } from '../../game/game.ts';
import { surplusesOf } from '../../game/queue/backlog.ts';
import type { MushObject } from '../../world/object.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { wasConverted } from '../converted.ts';
import { printChat } from '../flatfile/chat-file.ts';
import { type Printer, printed } from '../flatfile/printer.ts';
import { recordOf } from '../flatfile/records.ts';
import { END_OF_DUMP } from '../flatfile/scanner.ts';
import { printHead } from '../flatfile/write.ts';
import { type StoredAlias, type StoredObject, TABLES, WorldRow } from './format.ts';
import { type Lookout, watchAliases, watchChannels } from './lookouts.ts';
import { QueueJournal } from './queue-journal.ts';

/** Null deletes the row. */
function* jsonRow(table: string, id: number, data: object | null): Image {
  yield { table, id, data: data && Buffer.from(JSON.stringify(data)) };
}

const printedRow = (id: number, print: (out: Printer) => void): Image => [{ table: 'world', id, data: printed(print) }];

function objectImage(object: MushObject): Image {
  const stored: StoredObject | null =
    object.type === 'garbage' ? null : Object.assign(recordOf(object), { surpluses: surplusesOf(object) });
  return jsonRow('objects', object.id, stored);
}

function mailboxImage(player: MushObject): Image {
  const box = postOfficeOf(player.world).box(player);
  return jsonRow('mailboxes', player.id, box.length === 0 ? null : box.map((message) => ({ ...message })));
}

export class MushJournal implements Journal {
  readonly tables = TABLES;
  /** No command lets the event loop run. */
  readonly isAtRest = true;
  private readonly world: World;
  private readonly objects: Set<MushObject>;
  private readonly mailboxes: Set<MushObject>;
  private readonly queue: QueueJournal;
  private readonly channels: Lookout;
  private readonly aliases: Lookout;
  private haveTablesChanged = true;

  /** With `isNew`, everything counts as changed. */
  constructor(game: Game, isNew: boolean) {
    const { world } = game;
    const office = postOfficeOf(world);
    this.world = world;
    const savesAll = isNew || wasConverted(world);
    this.objects = new Set(savesAll ? world.objects : []);
    this.mailboxes = new Set(savesAll ? office.everyBox().map(([player]) => player) : []);
    this.queue = new QueueJournal(game, isNew);
    this.channels = watchChannels(world);
    this.aliases = watchAliases(world);
    world.events.on('touch', (object) => this.objects.add(object));
    world.events.on('tables', () => {
      this.haveTablesChanged = true;
    });
    appliedFilesOf(world).keepInStore(isNew);
    world.events.on('destroy', ({ id }) => appliedFilesOf(world).noteDestroyed(id));
    office.onChange = (player) => this.mailboxes.add(player);
  }

  capture(batch: Batch, isLate: () => boolean): number {
    const { objects, mailboxes } = this;
    this.world.enter();
    for (const object of objects) {
      objects.delete(object);
      batch.set(object, objectImage(object));
      if (objects.size > 0 && isLate()) return objects.size + mailboxes.size;
    }
    for (const player of mailboxes) {
      mailboxes.delete(player);
      batch.set(`mail ${player.id}`, mailboxImage(player));
      if (mailboxes.size > 0 && isLate()) return mailboxes.size;
    }
    const lacking = this.queue.capture(batch, isLate);
    if (lacking === 0) this.captureWorld(batch);
    return lacking;
  }

  private captureWorld(batch: Batch): void {
    const { world } = this;
    appliedFilesOf(world).capture(batch);
    if (this.haveTablesChanged) {
      const printTables = (out: Printer): void => {
        printHead(out, world, now());
        out.line(END_OF_DUMP);
      };
      batch.set('tables', printedRow(WorldRow.TABLES, printTables));
    }
    this.haveTablesChanged = false;
    if (this.channels.hasChanged()) {
      const printChannels = (out: Printer): void => printChat(out, world, now());
      batch.set('channels', printedRow(WorldRow.CHANNELS, printChannels));
    }
    if (this.aliases.hasChanged()) {
      const aliases = postOfficeOf(world).aliases.map(
        (alias): StoredAlias => ({ ...alias, owner: alias.owner.id, members: alias.members.map(({ id }) => id) }),
      );
      batch.set('aliases', jsonRow('world', WorldRow.MAIL_ALIASES, aliases));
    }
  }
}
