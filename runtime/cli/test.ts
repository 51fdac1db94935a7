/** Runs a tree's Mettle suites, each test as a task of its own, and prints TAP. */
import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { formatDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { numberLines } from '../../compiler/moo/lines.ts';
import { CommandError } from '../host/command-error.ts';
import { isCompiledFolder } from '../host/compiled-folder.ts';
import { type Remembered, rememberedIn } from '../host/remembered.ts';
import { worldEncoding } from '../host/text/world-text.ts';
import { codeDiagnostics } from '../moo/formats/tree/definitions.ts';
import { readTree } from '../moo/formats/tree/files.ts';
import { findWizard, invocationOf } from '../moo/server/console.ts';
import { serverOf } from '../moo/server/server.ts';
import { failureLines } from '../moo/tasks/reports.ts';
import type { TaskResult } from '../moo/tasks/task.ts';
import { type List, listOf, Obj, recordOf, toArray, toByteString, type Value } from '../moo/values/index.ts';
import { findOwnVerb } from '../moo/world/listings.ts';
import { Program } from '../moo/world/program.ts';
import { peekProperty } from '../moo/world/record.ts';
import { findCallableVerb } from '../moo/world/verb.ts';
import type { World } from '../moo/world/world.ts';
import { openParsedTree } from '../worlds/open-tree.ts';
import { withRemembered } from '../worlds/with-remembered.ts';

export interface TestFlags extends Remembered {
  /** In seconds. */
  readonly timeout: string;
}

interface Place {
  readonly file: string;
  readonly line: number;
}

interface Verdict {
  readonly outcome: string;
  readonly message: string;
  /** Innermost first. */
  readonly places: Place[];
}

/** `line` counts the lines of the canonical listing, as tracebacks do; 0 is the verb's heading. */
function placeIn(program: Program | null | undefined, line: number): Place[] {
  const [origin, tree] = [program?.options.origin, program?.tree()];
  if (!origin || !tree) return [];
  const node = [...numberLines(tree)].findLast(([, number]) => number <= line)?.[0];
  return [{ file: toByteString(relative('.', origin.file)), line: origin.line - 1 + (node?.at.line ?? 0) }];
}

function placesOf(stack: Value): Place[] {
  return toArray(stack as List).flatMap((frame) => {
    const [, name, , definer, , line] = toArray(frame as List);
    return placeIn(findCallableVerb(recordOf(definer), name as string)?.program, line as number);
  });
}

function verdictOf(result: TaskResult | null, seconds: number): Verdict {
  if (result?.kind === 'returned') {
    const [outcome, message, stack] = toArray(result.value as List);
    return { outcome: outcome as string, message: message as string, places: placesOf(stack) };
  }
  const message = result ? failureLines(result)[0] : `The test was still waiting after ${seconds} seconds`;
  const trace = result && 'trace' in result ? result.trace : [];
  const places = trace.flatMap(({ method, line }) => placeIn(method.program, line));
  return { outcome: 'error', message: message ?? 'The task was killed', places };
}

const print = (line: string): unknown => process.stdout.write(`${line}\n`, worldEncoding());
const oneLine = (text: string): string => text.replace(/[\0-\x1f]/g, ' ');
const escaped = (text: string): string => oneLine(text).replace(/[\\#]/g, '\\$&');

/** Gives whether the test is ok. Strings in JSON are also YAML. */
function printResult(number: number, title: string, { outcome, message, places }: Verdict): boolean {
  const isOk = outcome === 'passed' || outcome === 'skipped';
  const directive = outcome === 'skipped' ? ` # SKIP ${escaped(message)}` : '';
  print(`${isOk ? 'ok' : 'not ok'} ${number} - ${escaped(title)}${directive}`);
  if (isOk) return true;
  const [first] = places;
  print('  ---');
  print(`  message: ${JSON.stringify(message)}`);
  if (first) print(`  at:\n    file: ${JSON.stringify(first.file)}\n    line: ${first.line}`);
  if (places.length > 1) print('  stack:');
  if (places.length > 1) for (const { file, line } of places) print(`    - ${JSON.stringify(`${file}:${line}`)}`);
  print('  ...');
  return false;
}

/** Null when the time runs out. */
function runWithin(
  world: World,
  wizard: Obj,
  seconds: number,
  source: string,
  args: Value[],
): Promise<TaskResult | null> {
  const invocation = { ...invocationOf(world, new Program(source), wizard), args: listOf(args) };
  return new Promise<TaskResult | null>((resolve) => {
    const timer = setTimeout(resolve, seconds * 1000, null);
    world.tasks.complete(invocation).then((result) => {
      clearTimeout(timer);
      resolve(result);
    });
  });
}

/** Gives how many tests failed. */
async function runSuites(world: World, wizard: Obj, pattern: string, seconds: number): Promise<number> {
  const listed = await runWithin(world, wizard, seconds, 'return $stdlib.mettle:all_tests(@args);', [
    toByteString(pattern),
  ]);
  if (listed?.kind !== 'returned') {
    const isPatternBad = pattern !== '' && listed?.kind === 'raised';
    throw new CommandError(
      isPatternBad ? `"${pattern}" is not a pattern of match()` : verdictOf(listed, seconds).message,
    );
  }
  const tests = toArray(listed.value as List).map((pair) => toArray(pair as List) as [Obj, string]);
  if (tests.length === 0) throw new CommandError(pattern ? `no test matches "${pattern}"` : 'the tree has no tests');
  print(`TAP version 14\n1..${tests.length}`);
  let failures = 0;
  for (const [position, [suite, name]] of tests.entries()) {
    const result = await runWithin(world, wizard, seconds, 'return $stdlib.mettle:run_test(@args);', [suite, name]);
    const verdict = verdictOf(result, seconds);
    const verb = suite.record && (findCallableVerb(suite.record, name) ?? findOwnVerb(suite.record, name));
    // An uncalled mock fails after the test has returned.
    if (verdict.places.length === 0) verdict.places.push(...placeIn(verb?.program, 0));
    if (!printResult(position + 1, `${suite.record?.name || `#${suite.id}`}: ${name}`, verdict)) failures++;
  }
  print(`# ${tests.length - failures} ok, ${failures} failed`);
  return failures;
}

export async function test(folder: string, pattern: string | undefined, flags: TestFlags): Promise<void> {
  const seconds = Number(flags.timeout);
  if (!(seconds > 0 && seconds <= 1e6)) throw new CommandError('--timeout takes a number of seconds up to 1000000');
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new CommandError(`${folder} is not a folder`);
  if (isCompiledFolder(folder)) throw new CommandError(`${folder} is a compiled folder; give its source tree`);
  const settings = withRemembered(folder, rememberedIn(flags), 'moo');
  const tree = readTree(folder, true);
  const problems = tree.files.flatMap(codeDiagnostics);
  for (const problem of problems) process.stderr.write(`${formatDiagnostic(problem)}\n`);
  if (problems.some(({ severity }) => severity === 'error')) throw new CommandError(`${folder} does not compile`);

  const { world } = openParsedTree(tree, settings);
  const wizard = findWizard(world);
  if (wizard === undefined || !(peekProperty(world.system.record, 'stdlib') instanceof Obj)) {
    throw new CommandError(
      `${folder} has no $stdlib or no wizard: build on the standard library (world base: "stdlib" endworld), or add it with export --add-stdlib`,
    );
  }
  const server = serverOf(world);
  server.onUndelivered = (player, line) => player === wizard && print(`# ${oneLine(line)}`);
  try {
    if ((await runSuites(world, wizard, pattern ?? '', seconds)) > 0) process.exitCode = 1;
  } finally {
    server.lifecycle.halt();
  }
}
