/**
 * V8 runs the server's own code slowly until it has seen it used. So a server that has nothing to do plays for a
 * moment in a tiny world of its own, which is then thrown away. That world has no port, no files and no link to the
 * real one.
 */

import { performance } from 'node:perf_hooks';
import { Connection } from '../../host/net/connection.ts';
import type { Receiver, Transport } from '../../host/net/transport.ts';
import { optimiserIdle } from '../../host/optimiser.ts';
import { newWorld } from '../../moo/code/new-world.ts';
import { serverOf } from '../../moo/server/server.ts';
import { NOTHING, type Obj } from '../../moo/values/index.ts';
import { createObject, setPlayerFlag } from '../../moo/world/objects.ts';
import { Program } from '../../moo/world/program.ts';
import { ObjectFlag } from '../../moo/world/record.ts';
import { ArgumentSpec, PREPOSITION_ANY, type Verb, VerbFlag, verbLookups } from '../../moo/world/verb.ts';
import { addVerb, setProgram } from '../../moo/world/verbs.ts';
import type { World } from '../../moo/world/world.ts';
import { COMMANDS, LAST_WORDS, OPENING, VERBS } from './script.ts';

/** V8 learns what each operation meets in the first rounds, and optimises in the rest. */
const LEARNING_ROUNDS = 4;
const ROUNDS = 12;
const LONGEST_MS = 4000;

/** The first name of every rehearsed verb, and so that of its JavaScript function. */
export const REHEARSED = 'rehearsed';

/** 0 while V8 is learning, and then the number of the round in which it optimises. Null when the real world may run. */
export type Stage = number | null;

export interface Audience {
  /** Told before and after each turn of the rehearsed world, so that V8 can be tuned for that turn alone. */
  onStage?(stage: Stage): void;
  /** Hears what each group of commands printed. */
  onOutput?(output: string): void;
}

const NOWHERE = { name: 'rehearsal', address: '127.0.0.1', port: 0 };

/** The far end of the one connection. */
class Prompter implements Transport {
  readonly kind = 'memory';
  readonly local = NOWHERE;
  readonly remote = NOWHERE;
  readonly socket = null;
  readonly unsentBytes = 0;
  private receiver: Receiver | null = null;
  private heard = '';
  private onAnswered: (output: string) => void = () => {};

  /** Gives all that is printed, up to the answer to the last line. */
  type(lines: string): Promise<string> {
    this.heard = '';
    return new Promise((resolve) => {
      this.onAnswered = resolve;
      this.receiver?.received(`${lines}\nbow\n`.replaceAll('\n', '\r\n'));
    });
  }

  start(receiver: Receiver): void {
    this.receiver = receiver;
  }

  send(bytes: string): void {
    this.heard += bytes;
    if (bytes.includes(LAST_WORDS)) this.onAnswered(this.heard);
  }

  pause(): void {}
  resume(): void {}
  end(): void {}
  destroy(): void {}
}

/** `#0`, and a wizard who is its child. They have all the verbs. */
function buildStage(): World {
  const world = newWorld();
  const system = createObject(world, { parents: [], parentsAreList: false, owner: NOTHING });
  const wizard = createObject(world, { parents: [system], parentsAreList: false, owner: NOTHING });
  wizard.flags |= ObjectFlag.WIZARD | ObjectFlag.PROGRAMMER;
  setPlayerFlag(world, wizard, true);
  const takesAnything = { dobj: ArgumentSpec.ANY, preposition: PREPOSITION_ANY, iobj: ArgumentSpec.ANY };
  for (const { names, host, isQuiet, code } of VERBS) {
    const flags = VerbFlag.READ | VerbFlag.EXECUTE | (isQuiet ? 0 : VerbFlag.DEBUG);
    const info = { owner: wizard.self as Obj, flags, names: `${REHEARSED} ${names}` };
    const program = new Program(code);
    program.isHot = true;
    setProgram(world, addVerb(world, host === 'wizard' ? wizard : system, info, takesAnything), program);
  }
  world.options.load();
  return world;
}

/** Cores have verbs with and without the `d` flag, which take different paths, so rounds use each in turn. */
function flipDebugFlags(setAside: Map<Verb, Verb['method']>): void {
  for (const [verb, method] of setAside) {
    setAside.set(verb, verb.method);
    verb.flags ^= VerbFlag.DEBUG;
    verb.method = method;
  }
}

/** Each step must be waited for. */
export function* rehearse({ onStage, onOutput }: Audience = {}): Generator<Promise<void>> {
  const world = buildStage();
  const server = serverOf(world);
  const prompter = new Prompter();
  const deadline = performance.now() + LONGEST_MS;
  const verbs = [...world.records()].flatMap((record) => record.verbs);
  const flipped = new Map(verbs.filter(({ flags }) => flags & VerbFlag.DEBUG).map((verb) => [verb, null]));
  const play = async (lines: string): Promise<void> => {
    // `verb_cache_stats()` counts for the whole process.
    const counted = { ...verbLookups };
    const output = await prompter.type(lines);
    Object.assign(verbLookups, counted);
    onOutput?.(output);
  };
  let round = 0;
  world.tasks.scheduler.beforeTurn(() => onStage?.(Math.max(round - LEARNING_ROUNDS, 0)));
  world.tasks.scheduler.afterTurn(() => onStage?.(null));
  try {
    world.tasks.start();
    const origin = { listener: world.system, printsMessages: true, outbound: false, local: NOWHERE, remote: NOWHERE };
    server.admit(new Connection(prompter), origin, false);
    yield play(OPENING);
    for (round = 1; round <= ROUNDS && performance.now() < deadline; round++) {
      for (const lines of COMMANDS) {
        yield play(lines.replaceAll('{n}', `${round}`));
        if (round > LEARNING_ROUNDS) yield optimiserIdle(deadline);
      }
      flipDebugFlags(flipped);
    }
  } finally {
    server.lifecycle.halt();
  }
}
