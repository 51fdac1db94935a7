import { logText } from '../host/log-text.ts';
import type { FolderWatch } from '../host/watch.ts';
import { withPlugin } from '../mush/features/plugins/process.ts';
import { writeFlatfile } from '../mush/formats/flatfile/write.ts';
import { type ReloadReport, TreeReloader } from '../mush/reload/reload.ts';
import { watchTree } from '../mush/reload/watch.ts';
import { admitText, settle, typeAsGod } from '../mush/server/console.ts';
import { evaluateAsGod, type Game, MushServer } from '../mush/server/index.ts';
import { fromGameText } from '../mush/values/encoding.ts';
import { stripMarkup } from '../mush/values/markup.ts';
import { findAttribute } from '../mush/world/attributes.ts';
import { upper } from '../mush/world/text.ts';
import { type KeptGame, openGame } from '../worlds/mush-keeping.ts';
import type { MushSettings } from '../worlds/open-mush.ts';
import { type MushObjectName, objectNamed, storeAttribute } from './mush-objects.ts';
import { type ConnectOptions, Player } from './player.ts';
import { PluginError } from './plugins/definition.ts';
import { featureOf, type MushFunctions } from './plugins/functions.ts';
import { seatInMush } from './seats.ts';
import { worldPath } from './world-path.ts';

export interface MushOptions extends MushSettings {
  /** The flatfile that checkpoints and `close()` write. Without it or `store`, only `save()` stores anything. */
  readonly output?: string;
  /** A store that keeps the world as it changes. The path is opened only when this is new. */
  readonly store?: string;
  /** Has `watch` and `track` apply a tree even if it seems to be of another world. */
  readonly sameWorld?: boolean;
  /** JavaScript functions that softcode can call, by name. */
  readonly functions?: MushFunctions;
}

/** A MUSH inside this process. It runs from the moment it is opened until `close()`. */
export class Mush {
  private readonly game: Game;
  private readonly server: MushServer;
  private readonly watches: FolderWatch[] = [];
  private isClosed = false;

  /** Use `openMush`. */
  constructor(private readonly kept: KeptGame) {
    this.game = kept.game;
    this.server = new MushServer(kept.game);
    this.server.start();
  }

  /** The text of an expression, evaluated as God, without its colour. */
  evaluate(code: string): string {
    return fromGameText(stripMarkup(evaluateAsGod(this.running(), admitText(this.game.world, code))));
  }

  /** Types a command as God, runs what it queues, and gives the lines that God was told. */
  type(command: string): string[] {
    return typeAsGod(this.running(), admitText(this.game.world, command)).map(fromGameText);
  }

  /** An attribute's text, unevaluated and without its colour, be it the object's own or a parent's. */
  get(object: MushObjectName, attribute: string): string | undefined {
    const { world } = this.running();
    const found = findAttribute(objectNamed(world, object), upper(admitText(world, attribute)));
    return found && fromGameText(stripMarkup(found.value));
  }

  /** Sets an attribute to just this text, as God. Undefined removes it. */
  set(object: MushObjectName, attribute: string, value: string | undefined): void {
    const { world } = this.running();
    if (value !== undefined && typeof value !== 'string') throw new TypeError('the value of an attribute is a string');
    storeAttribute(objectNamed(world, object), upper(admitText(world, attribute)), value && admitText(world, value));
  }

  /** Connects without a socket: as a player, who needs no password, or else to the login screen. */
  async connect(player?: MushObjectName, options: ConnectOptions = {}): Promise<Player> {
    const { world } = this.running();
    const object = player === undefined ? undefined : objectNamed(world, player);
    if (object && object.type !== 'player') throw new RangeError(`${object} is not a player`);
    const connected = new Player((connection) => seatInMush(this.server, connection, object), options);
    await connected.settled();
    return connected;
  }

  /** Accepts players, and gives the port; 0 picks a free one. */
  async listen(port: number, address = '127.0.0.1'): Promise<number> {
    this.running();
    return this.server.listen(port, address);
  }

  /** Notes a source tree as it is now, and gives a function that applies what has changed in it since. */
  track(folder: string): () => ReloadReport {
    const reloader = new TreeReloader(this.running(), folder);
    return () => {
      this.game.world.enter();
      return reloader.reload();
    };
  }

  /** Like `track`, and applies each save as it happens. Reports go to `log`. */
  async watch(folder: string): Promise<void> {
    this.watches.push(await watchTree(this.running(), folder));
  }

  /** Writes the world, with its mail, channels and queue, as a flatfile. */
  save(path: string): void {
    this.game.world.enter();
    writeFlatfile(path, this.game.world);
  }

  /** Disconnects everyone, stops the queue, and writes `output` and `store` if they were given. */
  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.server.close();
    await Promise.all(this.watches.map((watch) => watch.close()));
    await this.kept.finish();
  }

  private running(): Game {
    if (this.isClosed) throw new Error('the world is closed');
    this.game.world.enter();
    return this.game;
  }
}

/** Opens a flatfile, a `.mush` file, a source tree, a compiled folder or a store; without a path, a fresh game. */
export async function openMush(path?: string | URL, { log, functions, ...settings }: MushOptions = {}): Promise<Mush> {
  if ('builtins' in settings) throw new PluginError('a MUSH takes `functions`, and `builtins` are for a MOO');
  const options = log ? { ...settings, log: (line: string) => log(logText(line)) } : settings;
  const kept = await withPlugin(functions && featureOf(functions), () => openGame(worldPath(path), options));
  const { game } = kept;
  const mush = new Mush(kept);
  // The @startups define the game's @functions.
  await new Promise<void>((started) => game.scheduler.defer(started));
  settle(game);
  return mush;
}
