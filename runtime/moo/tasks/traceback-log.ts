/** Tracebacks for whoever edits the world's files: the log gives each frame's file and line. */
import { numberLines } from '../../../compiler/moo/lines.ts';
import { perWorld } from '../../host/per-world.ts';
import { toByteString } from '../values/index.ts';
import type { Program } from '../world/program.ts';
import type { World } from '../world/world.ts';
import { type TraceEntry, tracebackLines } from './traceback.ts';

/** Any player can fail in a loop, and must not fill the disk by it. */
const MOST_PER_MINUTE = 60;
const LONGEST_LINE = 500;

const allowance = perWorld(() => ({ since: 0, used: 0 }));
const writtenLines = new WeakMap<Program, Map<number, number>>();

/** A frame counts the lines of the canonical listing, which has no blank lines and one statement to a line. */
function writtenLine(program: Program, listed: number): number {
  let lines = writtenLines.get(program);
  if (lines === undefined) {
    const tree = program.tree();
    lines = new Map(tree === null ? [] : Array.from(numberLines(tree), ([node, line]) => [line, node.at.line]));
    writtenLines.set(program, lines);
  }
  let line = listed;
  while (line > 1 && !lines.has(line)) line--;
  return lines.get(line) ?? 1;
}

function placeInFile({ method: { program }, line }: TraceEntry): string {
  const origin = program?.options.origin;
  return program && origin ? ` (${toByteString(origin.file)}:${origin.line + writtenLine(program, line) - 1})` : '';
}

/** Only when some frame's code came from a file. */
export function logTraceback(world: World, trace: readonly TraceEntry[], message: string): void {
  if (!trace.some(({ method }) => method.program?.options.origin)) return;
  const minute = allowance(world);
  if (Date.now() - minute.since >= 60_000) Object.assign(minute, { since: Date.now(), used: 0 });
  if (++minute.used === MOST_PER_MINUTE + 1) world.log('*** TRACEBACK: too many; the rest of this minute are left out');
  if (minute.used > MOST_PER_MINUTE) return;
  for (const line of tracebackLines(trace, message.slice(0, LONGEST_LINE), placeInFile).slice(0, -1)) {
    world.log(`*** TRACEBACK: ${line.slice(0, 4 * LONGEST_LINE).replace(/[\0-\x1f\x7f]/g, ' ')}`);
  }
}
