/** How to log in to each kind of server, and have it run code, whatever core it has. */
import { BenchFailure, shortened } from './failure.ts';
import { type LineClient, NoReply } from './line-client.ts';
import type { Language } from './suite.ts';

export interface Dialect {
  /** How many commands a connection may send before the server starts to ration them. */
  readonly burst: number;
  /** Resolves once the connection takes commands: with false if that could not be seen, and was only waited for. */
  logIn(client: LineClient, lines: readonly string[]): Promise<boolean>;
  evaluate(client: LineClient, code: string): Promise<string>;
  isFailure(result: string): boolean;
  isTrue(result: string): boolean;
}

const REPLY_START = '<<bench';
const REPLY_END = 'bench>>';
const RESULT = '=bench= ';
const GREETING_PATIENCE_MS = 3000;
const LOGIN_PATIENCE_MS = 60_000;

/** Both kinds of server then put these lines around the output of each command. */
export const MARK_REPLIES = [`OUTPUTPREFIX ${REPLY_START}`, `OUTPUTSUFFIX ${REPLY_END}`];

export const UNMARK_REPLIES = ['OUTPUTPREFIX', 'OUTPUTSUFFIX'];

/** The lines that one command prints, on a connection that has been sent `MARK_REPLIES`. */
export async function replyTo(client: LineClient, command: string, patienceMs?: number): Promise<string[]> {
  const lines = await client.ask([command], (line) => line === REPLY_END, patienceMs);
  return lines.slice(lines.lastIndexOf(REPLY_START) + 1, -1);
}

export const mooString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

const moo: Dialect = {
  burst: Number.POSITIVE_INFINITY,

  // A core may suspend while it logs us in, and would take commands sent meanwhile for more attempts.
  async logIn(client, lines) {
    const isGreeting = (line: string): boolean => /\*\*\* (Connected|Created|Redirecting)/.test(line);
    try {
      await client.ask(lines, isGreeting, GREETING_PATIENCE_MS);
      return true;
    } catch (error) {
      // A core may also reword the greeting; if the login failed, the first command will show it.
      if (error instanceof NoReply) return false;
      throw error;
    }
  },

  // One call is the only form that every core's `;` takes, and no two cores print its value alike.
  async evaluate(client, code) {
    const guarded = `try return eval(${mooString(code)}); except e (ANY) return {2, e[1], e[2]}; endtry`;
    const command = `;notify(player, ${mooString(RESULT)} + toliteral(eval(${mooString(guarded)})[2]));`;
    const isLast = (line: string): boolean => line.startsWith(RESULT) || line === '(End of traceback)';
    const lines = await client.ask([command], isLast, code === PING ? LOGIN_PATIENCE_MS : undefined);
    const last = lines[lines.length - 1];
    if (last.startsWith(RESULT)) return last.slice(RESULT.length);
    throw new BenchFailure(
      `the task was aborted: ${shortened(lines.filter((line) => /, line \d/.test(line))[0] ?? '')}`,
    );
  },

  isFailure: (result) => !result.startsWith('{1, '),
  isTrue: (result) => result === '{1, 1}',
};

const softcode: Dialect = {
  // PennMUSH answers 100 at once, and then one a second.
  burst: 90,

  async logIn(client, lines) {
    const isEcho = (line: string): boolean => line === RESULT.trim();
    await client.ask([...lines, `think ${RESULT.trim()}`, ...MARK_REPLIES], isEcho, LOGIN_PATIENCE_MS);
    return true;
  },

  evaluate: async (client, code) => (await replyTo(client, code)).join('\n'),
  isFailure: (result) => /^(#-1|Huh\?|Permission denied|I (can't|don't))/.test(result),
  isTrue: (result) => result === '1',
};

/** Code that any MOO answers at once, if we are logged in as a programmer. */
export const PING = 'return 1;';

export const DIALECTS: Record<Language, Dialect> = { moo, softcode };
