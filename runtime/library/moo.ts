import { formatDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { logText } from '../host/log-text.ts';
import type { FolderWatch } from '../host/watch.ts';
import { pluginsOf } from '../moo/builtins/plugins.ts';
import { worldPlugins } from '../moo/builtins/registry.ts';
import { compileForDebugger } from '../moo/code/debugging.ts';
import { writeTextdump } from '../moo/formats/textdump/write.ts';
import type { ReloadReport } from '../moo/reload/report.ts';
import { trackTree, watchTree } from '../moo/reload/watch.ts';
import { findWizard, invocationOf, programOf } from '../moo/server/console.ts';
import { type Server, serverOf } from '../moo/server/server.ts';
import { NO_WORDS } from '../moo/tasks/frame.ts';
import { failureLines } from '../moo/tasks/reports.ts';
import type { Invocation } from '../moo/tasks/task.ts';
import { fromByteString, listOf, NOTHING, type Obj, recordOf, toByteString, toLiteral } from '../moo/values/index.ts';
import { Program } from '../moo/world/program.ts';
import { isWizard } from '../moo/world/record.ts';
import { findCallableVerb } from '../moo/world/verb.ts';
import type { Settings } from '../moo/world/world.ts';
import { openKept, storageFor } from '../worlds/moo-keeping.ts';
import type { MooWorld } from '../worlds/open-world.ts';
import { fromData, type MooData, toData } from './data.ts';
import { MooError } from './moo-error.ts';
import { type MooObjectName, objectNamed, playerNamed } from './moo-objects.ts';
import { type ConnectOptions, Player } from './player.ts';
import { builtinsOf, type MooBuiltins } from './plugins/builtins.ts';
import { PluginError } from './plugins/definition.ts';
import { seatInMoo } from './seats.ts';
import { worldPath } from './world-path.ts';

export interface MooOptions extends Partial<Settings> {
  /** The textdump that checkpoints and `close()` write. Without it or `store`, only `save()` stores anything. */
  readonly output?: string;
  /** A store that keeps the world as it changes. The path is opened only when this is new. */
  readonly store?: string;
  /** Has `watch` and `track` apply a tree even if it seems to be of another world. */
  readonly sameWorld?: boolean;
  /** JavaScript functions that MOOcode can call, by name. */
  readonly builtins?: MooBuiltins;
}

const READ_PROPERTY = new Program('return args[1].(args[2]);');
const WRITE_PROPERTY = new Program('args[1].(args[2]) = args[3];');

/** A MOO world inside this process. Its tasks run from the first call of a method until `close()`. */
export class Moo {
  private readonly server: Server;
  private readonly watches: FolderWatch[] = [];
  private readonly accessors = new Map<Program, Invocation>();
  private started: Promise<void> | null = null;

  /** Use `openMoo`. */
  constructor(private readonly opened: MooWorld) {
    this.server = serverOf(opened.world);
    this.server.lifecycle.storage ??= storageFor(opened);
  }

  /** Runs an expression or statements as the world's first wizard. The code may suspend. */
  async evaluate(code: string): Promise<MooData> {
    this.opened.world.enter();
    const program = programOf(toByteString(code));
    const errors = program.errors('code');
    if (errors.length > 0) throw new SyntaxError(errors.map(formatDiagnostic).join('\n'));
    return this.run(invocationOf(this.opened.world, program, this.wizard()));
  }

  /** Calls a verb as the server would, with the first wizard as `player`. */
  async call(object: MooObjectName, verb: string, ...args: MooData[]): Promise<MooData> {
    const { world } = this.opened;
    world.enter();
    const self = objectNamed(world, object);
    const name = toByteString(verb);
    const found = findCallableVerb(recordOf(self), name);
    if (found === null) throw new MooError(`Verb not found: ${toLiteral(self)}:${verb}()`, { error: 'E_VERBNF' });
    const errors = found.method ? [] : (found.program?.errors(`${toLiteral(self)}:${verb}`) ?? []);
    if (errors.length > 0) throw new SyntaxError(errors.map(formatDiagnostic).join('\n'));
    const method = found.method ?? world.compiler.bind(found);
    const values = listOf(args.map((arg) => fromData(world, arg)));
    return this.run({ method, self, name, args: values, player: this.wizard(), caller: NOTHING, words: NO_WORDS });
  }

  /** Reads a property, as the first wizard. */
  async get(object: MooObjectName, property: string): Promise<MooData> {
    return this.access(READ_PROPERTY, object, property);
  }

  /** Writes a property that exists, as the first wizard. */
  async set(object: MooObjectName, property: string, value: MooData): Promise<void> {
    await this.access(WRITE_PROPERTY, object, property, value);
  }

  /** Connects without a socket: as a player, who needs no password, or else to the login screen. */
  async connect(player?: MooObjectName, options: ConnectOptions = {}): Promise<Player> {
    const { world } = this.opened;
    await this.running();
    world.enter();
    const object = player === undefined ? undefined : playerNamed(world, player);
    const connected = new Player((connection) => seatInMoo(this.server, connection, object), options);
    await connected.settled();
    return connected;
  }

  /** Accepts players, and gives the port; 0 picks a free one. */
  async listen(port: number, address = '127.0.0.1'): Promise<number> {
    const { lifecycle, network } = this.server;
    network.ipv4 = address;
    const [opened] = await lifecycle.open({ ports: [port] });
    if (this.started) lifecycle.proceed();
    await this.start();
    return opened;
  }

  /** Notes a source tree as it is now, and gives a function that applies what has changed in it since. */
  track(folder: string): () => Promise<ReloadReport> {
    const { world } = this.opened;
    world.enter();
    const reloader = trackTree(world, folder);
    return async () => {
      await this.running();
      return new Promise((resolve, reject) =>
        world.tasks.later(() => {
          try {
            resolve(reloader.reload());
          } catch (fault) {
            reject(fault);
          }
          return undefined;
        }),
      );
    };
  }

  /** Like `track`, and applies each save as it happens. Reports go to `log`, and to `onReload`. */
  async watch(folder: string, onReload?: (report: ReloadReport) => void): Promise<void> {
    await this.running();
    this.opened.world.enter();
    this.watches.push(await watchTree(this.opened.world, folder, onReload));
  }

  /** Writes the world, with its waiting tasks, as a textdump. */
  save(path: string): void {
    this.opened.world.enter();
    writeTextdump(path, this.opened.world, { ...this.opened.capture(), connections: [] });
  }

  /** Disconnects everyone, writes `output` and `store` if they were given, and stops all tasks. */
  async close(): Promise<void> {
    await Promise.all(this.watches.splice(0).map((watch) => watch.close()));
    if ((await this.server.lifecycle.shutDown('the embedding program closed the world')) !== 'saved') {
      throw new Error('the world could not be saved; the log has the cause');
    }
  }

  /** It runs as a task, so that built-in properties and the store behave as they do for MOOcode. */
  private async access(
    program: Program,
    object: MooObjectName,
    property: string,
    ...more: MooData[]
  ): Promise<MooData> {
    const { world } = this.opened;
    world.enter();
    const self = objectNamed(world, object);
    const args = listOf([self, ...[property, ...more].map((data) => fromData(world, data))]);
    const known = this.accessors.get(program);
    const invocation = known && isWizard(known.player) ? known : invocationOf(world, program, this.wizard());
    this.accessors.set(program, invocation);
    return this.run({ ...invocation, args }).catch((error) => {
      if (!(error instanceof MooError)) throw error;
      const reason = error.message.split('\n')[0].replace(/^.*?line \d+: +/, '');
      throw new MooError(`${typeof object === 'string' ? object : toLiteral(self)}.${property}: ${reason}`, error.code);
    });
  }

  private start(): Promise<void> {
    this.started ??= this.server.lifecycle.start(this.opened.connections);
    return this.started;
  }

  private wizard(): Obj {
    const wizard = findWizard(this.opened.world);
    if (wizard === undefined) throw new Error('the world has no wizard to run code as');
    return wizard;
  }

  private async running(): Promise<void> {
    if (this.server.lifecycle.isStopping) throw new Error('the world is closed');
    await this.start();
  }

  private async run(invocation: Invocation): Promise<MooData> {
    await this.running();
    const result = await this.opened.world.tasks.complete(invocation);
    this.opened.world.enter();
    if (result.kind === 'returned') return toData(result.value);
    const isKilled = result.kind === 'aborted' && result.reason === 'killed';
    const message = isKilled ? 'The task was killed.' : fromByteString(failureLines(result).join('\n'));
    throw new MooError(message, result.kind === 'raised' ? toData(result.error.code) : undefined);
  }
}

/** Opens a textdump, a source tree, a compiled folder or a store; without a path, the default core. */
export async function openMoo(path?: string | URL, options: MooOptions = {}): Promise<Moo> {
  const { output, store, sameWorld, log, builtins = {}, ...settings } = options;
  if ('functions' in options) throw new PluginError('a MOO takes `builtins`, and `functions` are for a MUSH');
  const decoded = (line: string): void => log?.(logText(line));
  const added = builtinsOf(builtins);
  const forget = (): void => void worldPlugins.delete(added);
  // Loading a source tree parses its verbs, so the names must be known first.
  if (added.length > 0) worldPlugins.add(added);
  try {
    const opened = await openKept(worldPath(path), log ? { ...settings, log: decoded } : settings, {
      output,
      store,
      sameWorld,
    });
    const { world } = opened;
    world.enter();
    for (const builtin of added) pluginsOf(world).set(builtin.name, builtin);
    serverOf(world).lifecycle.ended.then(forget);
    compileForDebugger(world);
    return new Moo(opened);
  } catch (error) {
    forget();
    throw error;
  }
}
