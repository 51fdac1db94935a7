/** Loads, serves and checkpoints generated worlds of several sizes: `node --import tsx bench/scale.ts --help`. */
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, Option } from 'commander';
import { type Launched, type Places, parsePeers } from './contestants.ts';
import { LARGE_WORLDS, type LargeWorld } from './durability/large-worlds.ts';
import { seeded } from './durability/random.ts';
import { longestStall, type Stall } from './durability/stalls.ts';
import { BenchFailure } from './failure.ts';
import { scratchFolder } from './scratch.ts';
import { freePort, ServerProcess, stampedeCommand } from './server-process.ts';
import { runTool } from './tool.ts';
import { cpuTimeMs, peakMemoryMb } from './usage.ts';

const COMMANDS = 5000;
const SWEEP_STEP = 200;
/** Long enough for a store to write the largest world again. */
const SETTLING_MS = 4000;

interface Entrant extends Pick<Launched, 'name' | 'command'> {
  readonly hasStore?: boolean;
}

const serving = (port: number, ...words: string[]): string[] =>
  stampedeCommand('serve', '-O', '--no-ipv6', '-p', `${port}`, ...words);

const withStore = ({ port, world, dir }: Places): string[] => serving(port, `${world}`, '--store', join(dir, 'store'));

const OURS: Entrant[] = [
  { name: 'Stampede', command: ({ port, world, output }) => serving(port, `${world}`, output) },
  { name: 'Stampede, new store', command: withStore, hasStore: true },
  { name: 'Stampede, from the store', command: withStore, hasStore: true },
];

const pair = ({ wallMs, cpuMs }: Stall): string => `${Math.round(wallMs)} (${Math.round(cpuMs)})`;

/** Gives the cells of its row. */
async function measure(entrant: Entrant, kind: LargeWorld, count: number, places: Places): Promise<string[]> {
  const server = new ServerProcess(entrant.command(places), { log: join(places.dir, 'log'), cwd: places.dir });
  const timed = async (work: () => Promise<unknown>, wall = performance.now(), cpu = cpuTimeMs(server.pid)) => {
    await work();
    return pair({ wallMs: performance.now() - wall, cpuMs: (cpuTimeMs(server.pid) ?? 0) - (cpu ?? 0) });
  };
  try {
    const client = await server.connect(places.port);
    const raise = (first = kind.firstAccount, last = first): Promise<unknown> =>
      client.ask([`raise ${first} ${last}`], (line) => line === 'raised');
    const load = await timed(() => kind.dialect.logIn(client, [kind.login]).then(() => raise()), server.startedAt, 0);
    const random = seeded(1);
    const serve = await timed(async () => {
      for (let done = 0; done < COMMANDS; done++) {
        await raise(kind.firstAccount + Math.floor(random() * (count - kind.firstAccount)));
      }
    });
    // A command's wait is its own short time, and whatever the machine, collecting garbage or saving adds.
    let next = kind.firstAccount;
    const sweep = (): Promise<unknown> => {
      const first = next;
      next = first + 2 * SWEEP_STEP > count ? kind.firstAccount : first + SWEEP_STEP;
      return raise(first, first + SWEEP_STEP - 1);
    };
    // This comes first, so that the checkpoint is not charged for code that has never run.
    const sweeping = await longestStall(server.pid, sweep, sleep(SETTLING_MS));
    const checkpointing = timed(() => kind.checkpoint(client));
    const meanwhile = await longestStall(server.pid, sweep, checkpointing);
    const cells = [load, serve, await checkpointing, pair(meanwhile), `${Math.round(peakMemoryMb(server.pid) ?? 0)}`];
    cells.push(pair(sweeping));
    if (kind.changeAll && kind.dialect.isFailure(await kind.dialect.evaluate(client, kind.changeAll)))
      throw new BenchFailure(`${kind.changeAll} failed`);
    const afterwards = await longestStall(server.pid, raise, sleep(SETTLING_MS));
    return [...cells, kind.changeAll ? pair(afterwards) : '', `${Math.round(peakMemoryMb(server.pid) ?? 0)}`];
  } finally {
    await server.stop(entrant.hasStore ? 'SIGTERM' : 'SIGKILL');
  }
}

interface Flags {
  readonly language: keyof typeof LARGE_WORLDS;
  readonly objects: string[];
  readonly peer?: string[];
  readonly port: string;
  readonly store: boolean;
}

async function main({ language, objects, peer = [], port, store }: Flags): Promise<void> {
  const kind = LARGE_WORLDS[language];
  const peers = parsePeers(peer).map((each) => {
    if ('command' in each) return each;
    throw new BenchFailure(`${each.name} must be started here, to load the world: give its program or command`);
  });
  const counts = objects.map(Number);
  if (!counts.every((count) => Number.isInteger(count) && count >= 1000))
    throw new BenchFailure('--objects takes whole numbers from 1000');
  const print = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
  const headings = [
    'Objects',
    'Server',
    'Load',
    `${COMMANDS} commands`,
    'Checkpoint',
    'Longest wait, during it',
    'Peak MB',
  ];
  headings.push('Longest wait, sweeping', 'Longest wait, after changing all', 'Peak MB by then');
  console.log('Times are in milliseconds: wall (CPU).\n');
  print(headings);
  print(headings.map(() => '---'));
  const scratch = scratchFolder();
  for (const count of counts) {
    const dir = join(scratch, `${count}`);
    const places = {
      dir,
      world: join(dir, 'world.db'),
      output: join(dir, 'out.db'),
      port: await freePort(Number(port)),
    };
    mkdirSync(dir);
    await kind.generate(places.world, count);
    const size = `${count} (${Math.round(statSync(places.world).size / 1e6)} MB)`;
    for (const entrant of [...OURS.filter(({ hasStore }) => store || !hasStore), ...peers])
      print([size, entrant.name, ...(await measure(entrant, kind, count, places))]);
    rmSync(dir, { recursive: true });
  }
}

const program = new Command('scale')
  .description('Loads, serves and checkpoints generated worlds, and times the waits that saving causes.')
  .addOption(new Option('--language <LANGUAGE>').choices(Object.keys(LARGE_WORLDS)).default('moo'))
  .option('--objects <COUNT...>', 'the sizes of the worlds', ['10000', '100000'])
  .option('--peer <PEER...>', 'as for stampede bench, such as toaststunt=PROGRAM')
  .option('--no-store', 'leave out the servers that keep a store')
  .option('--port <PORT>', '0 for any', '0');
await runTool(program.action(main));
