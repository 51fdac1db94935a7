/** The standard library's REPL in the terminal. This file only carries lines to it. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CommandError } from '../../host/command-error.ts';
import type { Remembered } from '../../host/remembered.ts';
import { worldEncoding } from '../../host/text/world-text.ts';
import { addHiddenRepl } from '../../moo/formats/tree/packages.ts';
import { findWizard, invocationOf } from '../../moo/server/console.ts';
import { serverOf } from '../../moo/server/server.ts';
import { failureLines } from '../../moo/tasks/reports.ts';
import {
  type Anon,
  EMPTY_MAP,
  listOf,
  type MooMap,
  mapGet,
  type Obj,
  toByteString,
  type Value,
} from '../../moo/values/index.ts';
import { Program } from '../../moo/world/program.ts';
import { peekProperty } from '../../moo/world/record.ts';
import type { World } from '../../moo/world/world.ts';
import { openWorld } from '../../worlds/open-world.ts';
import { complete } from './completion.ts';

const HISTORY_SIZE = 1000;
const CALL = new Program('return args[1]:(args[2])(args[3]);');

const print = (line: string): unknown => process.stdout.write(`${line}\n`, worldEncoding());

class Conversation {
  /** The lines of code that is not complete yet. */
  pending: string[] = [];
  isOver = false;
  /** Set while code runs: stops waiting for it. */
  abandon: (() => void) | null = null;
  private readonly repl: Anon;

  constructor(
    private readonly world: World,
    private readonly wizard: Obj,
  ) {
    this.repl = addHiddenRepl(world, wizard);
  }

  get variables(): MooMap {
    return (mapGet(peekProperty(this.repl.record, 'remembered') as MooMap, this.wizard) as MooMap) ?? EMPTY_MAP;
  }

  async take(line: string): Promise<void> {
    const isFirst = this.pending.length === 0;
    const inspected = /^@ins(?:p|pe|pec|pect)?(?: +|$)(.*)/i.exec(line);
    if (isFirst && line.trim() === '') return;
    const word = isFirst ? await this.call('obey', line.replace(/^;;?|;$/g, '')) : '';
    this.isOver = word === 'exit';
    if (word) return;
    if (isFirst && inspected) {
      await this.call('inspect', inspected[1]);
    } else if (!isFirst && line === '.') {
      this.pending = [];
      print('(aborted)');
    } else {
      const lines = [...this.pending, isFirst ? line.replace(/^;;?/, '') : line];
      this.pending = (await this.call('attempt', listOf([...lines]))) === 0 ? lines : [];
    }
  }

  /** Null when the verb does not return. */
  private async call(name: string, argument: Value): Promise<Value | null> {
    const { world } = this;
    const invocation = { ...invocationOf(world, CALL, this.wizard, 'REPL'), args: listOf([this.repl, name, argument]) };
    const abandoned = new Promise<null>((resolve) => {
      this.abandon = () => resolve(null);
    });
    const result = await Promise.race([world.tasks.complete(invocation), abandoned]);
    this.abandon = null;
    if (result?.kind === 'returned') return result.value;
    for (const text of result ? failureLines(result) : ['(left waiting: see queued_tasks())']) print(text);
    return null;
  }
}

/** Newest first, as `readline` keeps it. An empty `STAMPEDE_HISTORY` turns it off. */
function historyFile(): { lines: string[]; save: (lines: string[]) => void } {
  const path = process.env.STAMPEDE_HISTORY ?? join(homedir(), '.stampede_history');
  let isUsable = path !== '';
  const attempt = <Result>(action: () => Result): Result | undefined => {
    try {
      return isUsable ? action() : undefined;
    } catch (error) {
      isUsable = false;
      process.stderr.write(`History is not kept: ${(error as Error).message}\n`);
    }
  };
  const text = attempt(() => (existsSync(path) ? readFileSync(path, 'utf8') : '')) ?? '';
  return {
    lines: text.split('\n').filter(Boolean).reverse().slice(0, HISTORY_SIZE),
    save: (lines) => attempt(() => writeFileSync(path, `${lines.toReversed().join('\n')}\n`, { mode: 0o600 })),
  };
}

/** The world is not saved, and the tasks that were saved with it do not run. */
export async function repl(path: string | undefined, settings: Remembered): Promise<void> {
  const opened = await openWorld(path, settings);
  const { world } = opened;
  const wizard = findWizard(world);
  if (wizard === undefined) throw new CommandError('the world has no wizard to run the code as');
  const server = serverOf(world);
  server.onUndelivered = (player, line) => player === wizard && print(line);
  const conversation = new Conversation(world, wizard);

  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const history = terminal ? historyFile() : null;
  const reader = createInterface({
    input: process.stdin,
    output: terminal ? process.stdout : undefined,
    terminal,
    history: history?.lines,
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete(world, wizard, conversation.variables, line),
  });
  let isOpen = true;
  const prompt = (): void => {
    reader.setPrompt(conversation.pending.length > 0 ? '... ' : '; ');
    if (terminal && isOpen) reader.prompt();
  };
  reader.on('close', () => (isOpen = false));
  reader.on('history', (lines) => history?.save(lines));
  reader.on('SIGINT', () => {
    if (conversation.abandon) return conversation.abandon();
    conversation.pending = [];
    reader.write(null, { ctrl: true, name: 'e' });
    reader.write(null, { ctrl: true, name: 'u' });
    print('\n(aborted; Ctrl-D or exit leaves)');
    prompt();
  });
  // With no more input and nothing that could resume it, suspended code would end the process without a word.
  process.on('beforeExit', () => conversation.abandon?.());
  server.lifecycle.ended.then(() => reader.close());

  if (terminal) print('Type MOOcode, help or exit. Tab completes. Changes are not saved.');
  prompt();
  for await (const line of reader) {
    if (line === '@quit') break;
    await conversation.take(toByteString(line));
    if (conversation.isOver || server.lifecycle.isStopping) break;
    prompt();
  }
  reader.close();
  server.lifecycle.halt();
  if (conversation.pending.length > 0 && !terminal) throw new CommandError('the input ended inside unfinished code');
}
