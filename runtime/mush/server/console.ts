/** Acting as God from outside the game: scripts, `eval` and the library. */
import type { Game } from '../game/game.ts';
import { noticeOfBytes, toGameText } from '../values/encoding.ts';
import { stripMarkup } from '../values/markup.ts';
import type { Session } from '../world/session.ts';
import { now } from '../world/text.ts';
import type { World } from '../world/world.ts';

/** Runs `action`, and gives the lines that God was told meanwhile. */
export function overhearGod({ world }: Game, action: () => void): string[] {
  const lines: string[] = [];
  const session: Session = {
    ...{ descriptor: 0, host: 'console', address: '', secure: false, hidden: true, telnet: false, terminal: 'unknown' },
    ...{
      connectedAt: now(),
      lastActive: now(),
      commandCount: 0,
      bytesReceived: 0,
      bytesSent: 0,
      width: 78,
      height: 24,
    },
    options: { stripAccents: false, promptNewlines: false },
    player: world.god,
    colorStyle: 'plain',
    configure: () => '',
    send: (text) => lines.push(...stripMarkup(text).split('\n')),
    close: () => {},
  };
  world.sessions = [session, ...world.sessions];
  try {
    action();
  } finally {
    world.sessions = world.sessions.filter((other) => other !== session);
  }
  return lines;
}

/** Code that queues itself again never comes to rest. */
const MOST_ROUNDS = 100;

/** Runs what is queued, and what that queues, without waiting for anything. */
export function settle({ queue }: Game): void {
  for (let round = 0; round < MOST_ROUNDS; round++) if (queue.hurry(MOST_ROUNDS) === 0) break;
}

/** Types a line as God and lets it finish. Gives what God was told. */
export function typeAsGod(game: Game, line: string): string[] {
  return overhearGod(game, () => {
    game.type(game.world.god, line);
    settle(game);
  });
}

/** What an operator or a program gives, as the game's text. The log is told if the game cannot hold it as characters. */
export function admitText(world: World, text: string): string {
  world.enter();
  const notice = noticeOfBytes(text);
  if (notice) world.log(`### ${notice}`);
  return toGameText(text);
}
