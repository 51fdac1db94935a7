/**
 * V8 runs the server's own code slowly until it has seen it used. So a server that has nothing to do plays for a
 * moment in a tiny world of its own, which is then thrown away. That world has no port, no files and no link to the
 * real one.
 */

import { performance } from 'node:perf_hooks';
import { Connection } from '../../host/net/connection.ts';
import type { Receiver, Transport } from '../../host/net/transport.ts';
import { newWorld } from '../../moo/code/new-world.ts';
import { serverOf } from '../../moo/server/server.ts';
import { NOTHING, type Obj } from '../../moo/values/index.ts';
import { createObject, setPlayerFlag } from '../../moo/world/objects.ts';
import { Program } from '../../moo/world/program.ts';
import { ObjectFlag } from '../../moo/world/record.ts';
import { ArgumentSpec, PREPOSITION_ANY, VerbFlag, verbLookups } from '../../moo/world/verb.ts';
import { addVerb, setProgram } from '../../moo/world/verbs.ts';
import type { World } from '../../moo/world/world.ts';
import { COMMANDS, LAST_WORDS, OPENING, VERBS } from './script.ts';

const ROUNDS = 28;
/** Code that V8 has optimised stops calling the helpers that it has absorbed, so the verbs are made anew this often. */
const ROUNDS_PER_EDITION = 8;
const LONGEST_MS = 3000;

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
  type(lines: readonly string[]): Promise<string> {
    this.heard = '';
    return new Promise((resolve) => {
      this.onAnswered = resolve;
      this.receiver?.received(`${lines.join('\r\n')}\r\nbow\r\n`);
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
    const info = { owner: wizard.self as Obj, flags, names };
    const program = new Program(code);
    program.isHot = true;
    setProgram(world, addVerb(world, host === 'wizard' ? wizard : system, info, takesAnything), program);
  }
  world.options.load();
  return world;
}

/** Each step types some lines, and must be waited for. `onOutput` hears what they printed. */
export function* rehearse(onOutput: (output: string) => void = () => {}): Generator<Promise<void>> {
  const world = buildStage();
  const server = serverOf(world);
  const prompter = new Prompter();
  const deadline = performance.now() + LONGEST_MS;
  const play = async (lines: readonly string[]): Promise<void> => {
    // `verb_cache_stats()` counts for the whole process.
    const counted = { ...verbLookups };
    onOutput(await prompter.type(lines));
    Object.assign(verbLookups, counted);
  };
  try {
    world.tasks.start();
    const origin = { listener: world.system, printsMessages: true, outbound: false, local: NOWHERE, remote: NOWHERE };
    server.admit(new Connection(prompter), origin, false);
    yield play(OPENING);
    for (let round = 1; round <= ROUNDS && performance.now() < deadline; round++) {
      for (const lines of COMMANDS) yield play(lines.map((line) => line.replaceAll('{n}', `${round}`)));
      if (round % ROUNDS_PER_EDITION > 0) continue;
      for (const { verbs } of world.records()) for (const verb of verbs) verb.method = null;
    }
  } finally {
    server.lifecycle.halt();
  }
}
