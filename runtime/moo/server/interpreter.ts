import type { Job } from '../tasks/lanes.ts';
import { foldCase } from '../values/index.ts';
import { hasFlag, ObjectFlag } from '../world/record.ts';
import { namesMatch } from '../world/verb.ts';
import { dispatch } from './commands/dispatch.ts';
import { type Command, parseCommand } from './commands/parse.ts';
import { Programming } from './commands/programming.ts';
import type { Inbox } from './inbox.ts';

export const INTRINSIC_COMMANDS: readonly string[] = ['.program', 'PREFIX', 'SUFFIX', 'OUTPUTPREFIX', 'OUTPUTSUFFIX'];

/** Which of the server's own commands a word is. */
export function intrinsicNamed(word: string): string | undefined {
  if (word[0] === '.') return namesMatch('.pr*ogram', foldCase(word)) ? '.program' : undefined;
  return INTRINSIC_COMMANDS.includes(word) ? word : undefined;
}

/** Acts on the lines of a player who has logged in. */
export class Interpreter {
  intrinsics = INTRINSIC_COMMANDS;
  /** Printed before and after each command, unless empty. */
  prefix = '';
  suffix = '';
  private programming: Programming | null = null;

  constructor(private readonly inbox: Inbox) {}

  *handle(line: string): Job {
    if (this.programming !== null) return this.continueProgramming(this.programming, line);
    const command = parseCommand(line);
    if (command === null || this.runIntrinsic(command)) return;
    const { inbox } = this;
    const { player, handler, server } = inbox;
    if (this.prefix !== '') this.tell(this.prefix);
    inbox.lastTaskId = server.world.tasks.newId();
    if (!(yield* dispatch(server.world, { player, handler, line, command, taskId: inbox.lastTaskId }))) {
      this.tell("I couldn't understand that.");
      inbox.lastTaskId = 0;
    }
    if (this.suffix !== '') this.tell(this.suffix);
  }

  private runIntrinsic({ verb, args, argstr }: Command): boolean {
    const name = intrinsicNamed(verb);
    if (name === undefined || !this.intrinsics.includes(name)) return false;
    if (name.endsWith('PREFIX')) this.prefix = argstr;
    else if (name.endsWith('SUFFIX')) this.suffix = argstr;
    else if (hasFlag(this.inbox.player, ObjectFlag.PROGRAMMER)) this.startProgramming(args);
    else return false;
    return true;
  }

  private startProgramming(args: string[]): void {
    const { server, player } = this.inbox;
    const begun = args.length === 1 ? Programming.begin(server.world, player, args[0]) : 'Usage:  .program object:verb';
    if (typeof begun !== 'string') this.programming = begun;
    this.tell(typeof begun === 'string' ? begun : begun.greeting);
  }

  private continueProgramming(programming: Programming, line: string): void {
    if (line !== '.') {
      programming.add(line);
      return;
    }
    this.programming = null;
    const errors = programming.finish();
    const verdict = errors.length === 0 ? 'Verb programmed.' : 'Verb not programmed.';
    const report = typeof errors === 'string' ? [errors] : [...errors, `${errors.length} error(s).`, verdict];
    for (const text of report) this.tell(text);
  }

  private tell(line: string): void {
    this.inbox.server.notify(this.inbox.player, line);
  }
}
