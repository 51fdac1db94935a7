import { MARK_REPLIES, replyTo } from './dialects.ts';
import { BenchFailure, shortened } from './failure.ts';
import type { LineClient } from './line-client.ts';
import type { Racer } from './racer.ts';
import type { CrowdWorkload, PlayerCommand } from './suite.ts';

interface Player {
  readonly client: LineClient;
  readonly commands: readonly PlayerCommand[];
}

export const numbered = (text: string, number: number): string => text.replaceAll('{n}', `${number}`);

/** Gives the reply, after checking it. */
async function perform(client: LineClient, { send, expect }: PlayerCommand): Promise<string[]> {
  const reply = await replyTo(client, send);
  if (reply.some((line) => line.includes(expect))) return reply;
  throw new BenchFailure(`the reply to "${send}" lacks "${expect}": ${shortened(reply.join(' | ')) || 'it is empty'}`);
}

/** The players of one workload on one server. */
export class Crowd {
  private players: Player[] = [];
  private commandsSent = 0;

  constructor(
    private readonly racer: Racer,
    private readonly workload: CrowdWorkload,
  ) {}

  /** Connects the players, or connects them afresh if `rounds` more would see their commands rationed. */
  async gather(rounds: number): Promise<void> {
    const { connections, login, commands } = this.workload;
    const needed = rounds * commands.length;
    this.commandsSent += needed;
    if (this.players.length > 0 && this.commandsSent <= this.racer.dialect.burst) return;
    this.disperse();
    this.commandsSent = needed;
    for (let number = 1; number <= connections; number++) {
      const client = await this.racer.connectPlayer();
      const own = commands.map(({ send, expect }) => ({
        send: numbered(send, number),
        expect: numbered(expect, number),
      }));
      this.players.push({ client, commands: own });
      const lines = login.map((line) => numbered(line, number));
      await this.racer.dialect.logIn(client, lines);
      client.send(...MARK_REPLIES);
    }
  }

  /** All that the first player sees in a round while the others stand still, which every server must agree on. */
  async transcript(): Promise<string> {
    const [{ client, commands }] = this.players;
    const lines: string[] = [];
    for (const command of commands) lines.push(...(await perform(client, command)));
    return lines.join('\n');
  }

  /** Has all of them play at once, round after round while `goesOn`, and reports each command's latency. */
  async play(goesOn: (roundsDone: number) => boolean, onAnswer: (latencyMs: number) => void): Promise<void> {
    await Promise.all(
      this.players.map(async ({ client, commands }) => {
        for (let round = 0; goesOn(round); round++) {
          for (const command of commands) {
            const start = performance.now();
            await perform(client, command);
            onAnswer(performance.now() - start);
          }
        }
      }),
    );
  }

  disperse(): void {
    for (const { client } of this.players) client.close();
    this.players = [];
  }
}
