import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import { Holdings } from '../../host/holdings.ts';
import type { Remembered } from '../../host/remembered.ts';
import type { Scheduler } from '../../host/scheduler.ts';
import { useUnicode } from '../../host/text/world-text.ts';
import type { Attached } from '../values/attachments.ts';
import { type Anon, EMPTY_LIST, errorStyle, type Int, type List, type Obj, type Waif } from '../values/index.ts';
import { storedBytes } from './holdings.ts';
import { ObjectTable } from './object-table.ts';
import { ServerOptions } from './options.ts';
import type { ObjectRecord } from './record.ts';

/** What the operator chooses on the command line. */
export interface Settings extends Remembered {
  /** Where the `file_*` and `sqlite_*` builtins are confined. */
  readonly filesFolder: string;
  readonly executablesFolder: string;
  readonly allowsOutbound: boolean;
  /** Where LambdaMOO and Stunt conflict with ToastStunt, behave as they do. */
  readonly legacy: boolean;
  /** Takes one line, without a time stamp. */
  readonly log: (line: string) => void;
}

const DEFAULT_SETTINGS: Settings = {
  filesFolder: 'files',
  executablesFolder: 'executables',
  allowsOutbound: false,
  legacy: false,
  log: () => {},
};

/** Hears of the changes that make compiled code out of date. */
export interface CodeKeeper {
  optionsChanged(): void;
  expectWaifIndexing(): void;
}

/** What runs a world. The higher layers make it, and this layer uses only what is spelt out here. */
export interface Machinery {
  readonly compiler: Attached<'compiler'> & CodeKeeper;
  readonly tasks: Attached<'tasks'> & { readonly scheduler: Scheduler };
  readonly collector: Attached<'collector'> & { noteCreated(mortal: Anon | Waif): void };
}

/** One MOO database and the tasks that run in it. */
export class World {
  readonly settings: Settings;
  /** The server that it follows, unless that is ToastStunt. */
  readonly older: OlderServer | undefined;
  readonly objects = new ObjectTable();
  /** `#0`. */
  readonly system: Obj = this.objects.get(0);
  maxObject = -1;
  /** What `players()` gives. */
  players: List = EMPTY_LIST;
  /** Every valid anonymous object. */
  readonly anonymous = new Set<ObjectRecord>();
  /** The waifs that the collector has not found dead. */
  waifs: Waif[] = [];
  /** Whether `move()` keeps `last_move` up to date. */
  recordsLastMove = true;
  readonly options: ServerOptions = new ServerOptions(this);
  readonly compiler: Machinery['compiler'];
  readonly tasks: Machinery['tasks'];
  readonly collector: Machinery['collector'];
  readonly holdings: Holdings = new Holdings(
    () => storedBytes(this),
    (line) => this.log(line),
  );
  /** Counts the changes that can alter which verb a call finds. */
  verbGeneration = 0;
  /**
   * Set by a store, which clears `dirty` on whatever it has saved. A record that is not its `self`'s own any more
   * says that the object was recycled, or that its number was left by `renumber()`.
   */
  onChange: ((changed: ObjectRecord | Waif) => void) | null = null;

  /** Make one with `newWorld`. */
  constructor(settings: Partial<Settings>, equip: (world: World) => Machinery) {
    this.older = settings.as === 'toaststunt' ? undefined : settings.as;
    this.settings = { ...DEFAULT_SETTINGS, ...settings, ...(this.older && { legacy: true }) };
    ({ compiler: this.compiler, tasks: this.tasks, collector: this.collector } = equip(this));
    this.tasks.scheduler.isUnicode = settings.unicode ?? false;
    this.enter();
  }

  /** Call it before working on the world's strings or maps outside a turn of its scheduler, as after an `await`. */
  enter(): void {
    useUnicode(this.tasks.scheduler.isUnicode);
    errorStyle.server = this.older;
  }

  obj(id: Int): Obj {
    return this.objects.get(id);
  }

  /** The valid numbered objects, in order. */
  *records(): Generator<ObjectRecord> {
    for (let id = 0; id <= this.maxObject; id++) {
      const { record } = this.objects.get(id);
      if (record !== null) yield record;
    }
  }

  /** Reports a change to an object, once until it is saved. */
  touch(record: ObjectRecord): void {
    if (record.dirty) return;
    record.dirty = true;
    this.onChange?.(record);
  }

  log(line: string): void {
    this.settings.log(line);
  }
}
