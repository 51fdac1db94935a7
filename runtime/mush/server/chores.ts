/** What a served game does by the clock, and the events that tell softcode of it. */
import { IAC, NO_OPERATION } from '../../host/net/telnet.ts';
import type { Timer } from '../../host/scheduler.ts';
import { checkDatabase } from '../actions/consistency.ts';
import { saveGame } from '../actions/saving.ts';
import { purge } from '../commands/destruction.ts';
import { checkAllBuilding } from '../commands/warnings.ts';
import type { Game } from '../game/game.ts';
import { logConnection } from '../world/logs.ts';
import { broadcast } from '../world/notify.ts';
import { wields } from '../world/permissions.ts';
import { now } from '../world/text.ts';
import type { Chore } from '../world/timeline.ts';
import type { PlayerSession } from './player-session.ts';

/** How often idlers are looked for, and a chore that is turned off is looked at again. */
const MINUTE = 60;

export class Chores {
  private readonly timers = new Set<Timer>();

  constructor(
    private readonly game: Game,
    private readonly sessions: ReadonlySet<PlayerSession>,
  ) {}

  /** Starts every clock from now. */
  start(): void {
    const { game } = this;
    const { world } = game;
    for (const timer of this.timers) game.scheduler.cancel(timer);
    this.timers.clear();
    const announced = (chore: () => void, event: string) => (): void => {
      chore();
      world.engine.event(event, undefined);
    };
    this.repeat(
      'purge',
      announced(() => purge(world), 'DB`PURGE'),
    );
    this.repeat(
      'dbck',
      announced(() => checkDatabase(world), 'DB`DBCK'),
    );
    this.repeat(
      'warnings',
      announced(() => checkAllBuilding(world), 'DB`WCHECK'),
    );
    this.repeat('nextsave', () => this.save());
    this.watchIdlers();
  }

  private after(seconds: number, action: () => void): void {
    const timer = this.game.scheduler.schedule(Date.now() + seconds * 1000, () => {
      this.timers.delete(timer);
      action();
    });
    this.timers.add(timer);
  }

  private repeat(chore: Chore, action: () => void): void {
    const { timeline } = this.game.world;
    const seconds = timeline.plan(chore);
    if (chore === 'nextsave') this.planWarnings(seconds);
    this.after(seconds > 0 ? seconds : MINUTE, () => {
      this.repeat(chore, action);
      if (seconds > 0 && timeline.intervalOf(chore) > 0) action();
    });
  }

  private planWarnings(secondsToSave: number): void {
    const { world } = this.game;
    for (const [lead, event, option] of [
      [5 * MINUTE, 'DUMP`5MIN', 'dump_warning_5min'],
      [MINUTE, 'DUMP`1MIN', 'dump_warning_1min'],
    ] as const) {
      if (secondsToSave <= lead) continue;
      this.after(secondsToSave - lead, () => {
        const { forking_dump, dump_interval, [option]: warning } = world.config;
        if (!this.game.keeper.save || dump_interval <= 0) return;
        world.engine.event(event, undefined, warning, forking_dump ? '1' : '0');
        if (!forking_dump) broadcast(world, warning);
      });
    }
  }

  private save(): void {
    const { game } = this;
    if (game.keeper.save) saveGame(game);
    broadcast(game.world, "Your ON-VACATION flag is set! If you're back, clear it.", (who) => who.is('ON-VACATION'));
  }

  private watchIdlers(): void {
    this.after(MINUTE, () => {
      this.watchIdlers();
      const affected = [...this.sessions].filter((session) => this.dealWithIdler(session));
      if (affected.length > 0) this.game.world.engine.event('PLAYER`INACTIVITY', undefined);
    });
  }

  /** Says whether the connection was closed or hidden. */
  private dealWithIdler(session: PlayerSession): boolean {
    const { world } = this.game;
    const { player } = session;
    const idle = now() - session.lastActive;
    const limit = player ? world.config.idle_timeout : world.config.unconnected_idle_timeout;
    if (idle >= MINUTE && session.telnet && player?.is('KEEPALIVE')) session.writeBytes(IAC + NO_OPERATION);
    if (limit === 0 || idle <= limit) return false;
    if (player && wields(player, 'IDLE')) {
      if (session.hidden || !player.is('UNFINDABLE') || !wields(player, 'HIDE')) return false;
      session.send('\n*** Inactivity limit reached. You are now HIDDEN. ***');
      session.hidden = true;
      return true;
    }
    session.send('\n*** Inactivity timeout ***');
    if (player) logConnection(world, session, `Logout by ${player.name}(${player}) <Inactivity Timeout>`);
    session.close('idle');
    return true;
  }
}
