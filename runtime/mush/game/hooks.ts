/** Running a command with the softcode that @hook has attached to it. */
import { attributeUfun, callUfun } from '../eval/ufun.ts';
import { isTrue } from '../values/value.ts';
import { findAttribute } from '../world/attributes.ts';
import { notify } from '../world/notify.ts';
import type { Call } from './declare.ts';
import type { Command, Hook } from './table.ts';
import { entryFor, findTriggered, passesUseLocks } from './triggers.ts';

/** What hooks read with `r(name, args)`. */
function namedArguments({ declaration }: Command, call: Call): Map<string, string> {
  const side = (
    prefix: string,
    isList: boolean | undefined,
    whole: string,
    items: readonly string[],
  ): [string, string][] =>
    isList
      ? [
          ...items.map((item, index): [string, string] => [`${prefix}A${index + 1}`, item]),
          [`${prefix}AC`, items.length > 0 ? String(items.length) : ''],
        ]
      : [[prefix, whole]];
  const all: [string, string][] = [
    ['ARGS', call.source],
    ['SWITCHES', call.qualifier],
    ['EQUALS', call.hasRight ? '=' : ''],
    ...side('LS', declaration.left?.endsWith('list'), call.left, call.lefts),
    ...side('RS', declaration.right?.endsWith('list'), call.right, call.rights),
  ];
  return new Map(all.filter(([, value]) => value !== ''));
}

export function runPlainly({ declaration }: Command, call: Call): void {
  const reply = declaration.run(call);
  if (reply !== undefined) notify(call.who, reply);
}

/** False if an `ignore` hook says to treat the line as no built-in command. `complaint` is about an unknown switch. */
export function runHooked(command: Command, call: Call, line: string, complaint: string | undefined): boolean {
  const { game, task, who } = call;
  const namedArgs = namedArguments(command, call);
  const evaluated = (hook: Hook | undefined): boolean => {
    const attribute = hook?.attribute && findAttribute(hook.object, hook.attribute);
    return (
      !attribute ||
      isTrue(
        callUfun(task.frame, attributeUfun(hook.object, attribute), [], {
          enactor: who,
          caller: task.enactor,
          namedArgs,
        }),
      )
    );
  };
  const matched = (hook: Hook | undefined, text: string): boolean => {
    if (!hook?.object.takesCommands) return false;
    const found = findTriggered(hook.object, '$', text).filter(
      ({ attribute }) => !hook.attribute || attribute.name === hook.attribute,
    );
    if (found.length === 0 || !passesUseLocks(who, hook.object, '$')) return false;
    for (const triggered of found) {
      const entry = entryFor(hook.object, who, triggered);
      const scope = { ...entry.scope, namedArgs: new Map([...namedArgs, ...(entry.scope.namedArgs ?? [])]) };
      if (hook.nesting) task.inline([{ ...entry, scope }], hook.nesting);
      else game.queue.add({ ...entry, scope });
    }
    return true;
  };
  const { hooks, declaration } = command;
  const overridden = (text: string): boolean => matched(hooks.get('override'), text);
  const { evaluation } = task.frame;
  const outer = evaluation.registers;
  const hooked = outer.copy();
  // Hooks share registers with each other, not with the command.
  const step = (kind: 'ignore' | 'before' | 'after'): boolean => {
    const own = evaluation.registers;
    evaluation.registers = hooked;
    const result = evaluated(hooks.get(kind));
    evaluation.registers = own;
    return result;
  };
  if (!step('ignore')) return false;
  if (overridden(line) || (declaration.internal && call.source !== '' && overridden(`${command.name} ${call.source}`)))
    return true;
  if (complaint !== undefined) {
    if (!matched(hooks.get('extend'), line)) notify(who, complaint);
    return true;
  }
  step('before');
  runPlainly(command, call);
  step('after');
  return true;
}
