/** Starting a game's queue, and starting it afresh while its players stay connected. */
import { InputError } from '../../host/read-text.ts';
import { runStartups } from '../actions/processes.ts';
import { saveGame } from '../actions/saving.ts';
import { resetTextFiles } from '../features/text-files/text-file.ts';
import { type Game, hasStartup } from '../game/game.ts';
import { backlogOf, inSavingOrder, surplusesOf } from '../game/queue/backlog.ts';
import { adjust } from '../game/queue/semaphores.ts';
import { CommandTable } from '../game/table.ts';
import { defaultConfig } from '../world/config.ts';
import { broadcast } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { now } from '../world/text.ts';
import { configurationOf } from './configuration/configuration.ts';
import { typedMssp } from './configuration/mssp.ts';
import { settle } from './console.ts';

/** Runs the @startups, and then queues the saved jobs. */
export function startQueue(game: Game): void {
  const { world } = game;
  const backlog = backlogOf(world);
  backlog.resume(game.queue, () => {
    if (!world.config.startups) return new Set();
    const starting = new Set(world.objects.filter(hasStartup));
    runStartups(game);
    // Saved jobs may call the @functions that these define.
    if (!backlog.isEmpty) settle(game);
    return starting;
  });
}

/** Leaves the queue as it would be after saving the game and loading it. */
function moveQueueToBacklog({ world, queue }: Game): void {
  const backlog = backlogOf(world);
  for (const job of [...inSavingOrder(queue)]) {
    const { owner } = job.entry.executor;
    const { pennies } = owner;
    backlog.jobs.push({ ...job });
    queue.cancel(job);
    // A saved job keeps its deposit.
    world.update(owner, { pennies });
  }
  for (const object of world.objects) {
    for (const [name, count] of surplusesOf(object)) {
      adjust({ object, name }, count);
      backlog.addSurplus(object, [name, count]);
    }
  }
}

/** Drops what a database does not hold: whatever @function, @command, @hook, @motd and @config/set have done. */
function forgetUnsaved(game: Game): void {
  const { world, commands, softcode } = game;
  const builtIn = new CommandTable(world, commands.groups);
  commands.releaseReserved();
  for (const name of commands.names()) commands.delete(name);
  for (const command of builtIn.all()) for (const name of builtIn.namesOf(command)) commands.set(name, command);
  softcode.functions.reset();
  resetTextFiles(game);
  typedMssp(world).clear();
  Object.assign(world.config, defaultConfig(), { port: world.config.port });
  Object.assign(world.motd, { connect: '', wizard: '', down: '', full: '' });
  // A restart spares what was about to be destroyed.
  for (const object of world.objects)
    for (const flag of ['GOING', 'GOING_TWICE']) if (object.is(flag)) world.setFlag(object, flag, false);
}

/** Runs `action`. If a file is at fault, logs that, tells the wizards and gives false. */
function reportingFaults({ world }: Game, action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    world.log(`The configuration was not read again: ${error.message}`);
    broadcast(world, `GAME: The configuration was not read again: ${error.message}`, ({ wizard }) => wizard);
    return false;
  }
}

function applyConfiguration(game: Game): void {
  const { config } = game.world;
  const { port } = config;
  reportingFaults(game, () => configurationOf(game.world).apply(game));
  // Ports are opened only when the server starts.
  config.port = port;
  game.world.events.emit('configured');
}

/** Lays the configuration file, as it now is, over the options as they now are. */
export function reconfigure(game: Game): void {
  if (reportingFaults(game, () => configurationOf(game.world).reread())) applyConfiguration(game);
}

/** Nothing is changed, and the result is false, if the configuration is at fault or the game cannot be saved. */
export function reboot(game: Game, who: MushObject | undefined): boolean {
  const { world } = game;
  broadcast(world, `GAME: Reboot w/o disconnect ${who ? `by ${who.owner.name}` : 'from game account'}, please wait.`);
  world.log(`Reboot w/o disconnect triggered by ${who ? `${who.name}(${who})` : 'signal'}.`, 'wiz');
  const isReadable = reportingFaults(game, () => configurationOf(world).reread());
  const { ready } = game.queue;
  const readyBefore = new Set(ready.values());
  if (!isReadable || (game.keeper.save && !saveGame(game, false))) {
    broadcast(world, 'GAME: Reboot failed.');
    return false;
  }
  // PennMUSH is gone before the events of this save can run.
  for (const job of ready.values()) if (!readyBefore.has(job)) game.queue.cancel(job);
  moveQueueToBacklog(game);
  forgetUnsaved(game);
  applyConfiguration(game);
  world.timeline.reboots++;
  world.timeline.rebootedAt = now();
  broadcast(world, 'GAME: Reboot finished.');
  startQueue(game);
  return true;
}
