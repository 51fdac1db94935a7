/** What a served game does on the signals that do not stop it. */
import { saveGame } from '../actions/saving.ts';
import { reconfigure } from './restarting.ts';
import type { MushServer } from './server.ts';

/** An event handler that has SIGNAL`USR1 or SIGNAL`USR2 takes the place of the usual answer. */
export function answerSignal(server: MushServer, signal: 'SIGHUP' | 'SIGUSR1' | 'SIGUSR2'): void {
  const { game } = server;
  if (signal !== 'SIGHUP' && game.event(signal.replace('SIG', 'SIGNAL`'), undefined)) return;
  game.world.log(`${signal} received.`);
  if (signal === 'SIGUSR1') {
    server.reboot();
    return;
  }
  if (signal === 'SIGHUP') reconfigure(game);
  if (game.keeper.save) saveGame(game);
}
