/** Builtins about the running task's own stack. */

import { secondsLeft, ticksLeft } from '../tasks/budget.ts';
import { callMethod, pass } from '../tasks/calls.ts';
import { Context, NO_WORDS } from '../tasks/frame.ts';
import { asCalled, indirectly } from '../tasks/indirect-calls.ts';
import { builtinRow, captureTrace, stackList } from '../tasks/traceback.ts';
import type { List } from '../values/index.ts';
import {
  checkStringLength,
  E_INVARG,
  E_PERM,
  E_TYPE,
  EMPTY_LIST,
  foldCase,
  isTrue,
  listOf,
  NOTHING,
  Raised,
  raise,
  toStr,
  type Value,
} from '../values/index.ts';
import { hasFlag, isWizard, ObjectFlag } from '../world/record.ts';
import type { Builtin } from './declare.ts';
import { builtin } from './declare.ts';
import { invokeBuiltin } from './invoke.ts';
import { findCallable, pluginsOf } from './plugins.ts';
import { builtins } from './registry.ts';

function describe({ name, minArgs, maxArgs, typeCodes }: Builtin): List {
  return listOf([name, minArgs, maxArgs, listOf([...typeCodes])]);
}

function joinLines(first: string, rest: Value[]): string {
  if (rest.some((text) => typeof text !== 'string')) raise(E_TYPE);
  checkStringLength(rest.reduce((sum: number, text) => sum + (text as string).length, first.length));
  return [first, ...rest].join('\n');
}

export const executionBuiltins = [
  builtin({
    name: 'call_function',
    params: ['str name', 'any args...'],
    returns: 'any',
    waits: true,
    summary: 'Calls the builtin of that name.',
    run(frame, name, args) {
      const target = findCallable(frame.world, foldCase(name)) ?? raise(E_INVARG, 'Unknown built-in function', name);
      if (!target.waits) return invokeBuiltin(frame, target, listOf(args));
      return indirectly(frame, 1, () => invokeBuiltin(frame, target, listOf(args)));
    },
  }),
  builtin({
    name: 'function_info',
    params: ['str name?'],
    returns: 'list',
    summary: 'Gives `{name, least arguments, most arguments, types}` for one builtin, or a list of those for all.',
    run({ world }, name) {
      if (name === undefined) return listOf([...builtins.values(), ...pluginsOf(world).values()].map(describe));
      return describe(findCallable(world, foldCase(name)) ?? raise(E_INVARG));
    },
  }),
  builtin({
    name: 'eval',
    params: ['str line', 'any lines...'],
    returns: 'any',
    waits: true,
    summary: 'Compiles and runs the lines. Gives `{1, value}`, or `{0, messages}` when they do not compile.',
    run(frame, line, lines) {
      if (!hasFlag(frame.programmer, ObjectFlag.PROGRAMMER)) raise(E_PERM);
      const method = frame.world.compiler.forEval(lines.length === 0 ? line : joinLines(line, lines));
      if (Array.isArray(method)) return listOf([0, listOf([...method])]);
      const result = callMethod(frame, method, NOTHING, '', EMPTY_LIST, (callee) => {
        callee.context = new Context(frame.task, frame.player, NO_WORDS);
        callee.player = frame.player;
        callee.programmer = frame.programmer;
        callee.via = asCalled(frame, { builtin: 'eval', step: 2, data: [] });
      });
      return result === undefined ? undefined : listOf([1, result]);
    },
    resume: (_frame, result) => listOf([1, result]),
  }),
  builtin({
    name: 'raise',
    params: ['any code', 'str message?', 'any value?'],
    returns: 'any',
    summary: 'Raises an error, whose code can be any value.',
    run(_frame, code, message, value) {
      throw new Raised(code, message ?? toStr(code), value ?? 0);
    },
  }),
  builtin({
    name: 'pass',
    params: ['any args...'],
    returns: 'any',
    waits: true,
    summary: "Calls the verb of the same name that this verb's definer inherits.",
    run: (frame, args) => pass(frame, listOf(args)),
  }),
  builtin({
    name: 'ticks_left',
    params: [],
    returns: 'int',
    summary: 'The ticks that the task may still use.',
    run: ticksLeft,
  }),
  builtin({
    name: 'seconds_left',
    params: [],
    returns: 'int',
    summary: 'The whole seconds that the task may still use.',
    run: secondsLeft,
  }),
  builtin({
    name: 'set_task_perms',
    params: ['obj who'],
    returns: 'count',
    summary: 'Makes the running verb act as `who`. Only a wizard may name another.',
    run(frame, who) {
      if (who !== frame.programmer && !isWizard(frame.programmer)) raise(E_PERM);
      frame.programmer = who;
      return 0;
    },
  }),
  builtin({
    name: 'task_perms',
    params: [],
    returns: 'obj',
    summary: 'Whom the running verb acts as.',
    run: (frame) => frame.programmer,
  }),
  builtin({
    name: 'caller_perms',
    params: [],
    returns: 'obj',
    summary: 'Whom the calling verb acts as, or `#-1`.',
    run: (frame) => (frame.parent === null ? NOTHING : frame.parent.programmer),
  }),
  builtin({
    name: 'callers',
    params: ['any withLines?'],
    returns: 'list',
    summary:
      'The verbs and builtins that wait for this one: `{this, verb, programmer, definer, player [, line]}` each.',
    run(frame, withLines) {
      const numbered = isTrue(withLines ?? 0);
      const above = stackList(captureTrace(frame.parent), frame.programmer, numbered);
      return frame.via === null ? above : listOf([builtinRow(frame.via, frame.player, numbered), ...above.items]);
    },
  }),
];
