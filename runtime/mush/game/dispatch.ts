/** From one line of an action list to the command that it names. */

import { evaluate } from '../eval/evaluate.ts';
import { logCommand } from '../world/logs.ts';
import { notify, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { splitOnce, upper } from '../world/text.ts';
import type { Call } from './declare.ts';
import { matchExit } from './exits.ts';
import { fallBack } from './fallback.ts';
import type { Game } from './game.ts';
import { runHooked, runPlainly } from './hooks.ts';
import { Head, Invocation, Line, type Request, UNCALLED } from './line.ts';
import type { Task } from './queue/task.ts';
import type { Command } from './table.ts';

export const TOKENS = new Map(Object.entries({ '"': 'SAY', ':': 'POSE', ';': 'SEMIPOSE', '\\': '@EMIT' }));

/** Keeps passwords out of logs and traces. */
const masked = (line: string): string =>
  line.replace(
    /^(@pass\S*\s|@(?:newp|pcr)[^=]*=)(.*)/is,
    (_, head: string, secret: string) => head + secret.replace(/[^=]/g, '*'),
  );

/** Gives the line as evaluated if a hook declines the command. */
function invoke(game: Game, task: Task, command: Command, request: Request, origin?: Line): string | undefined {
  const { frame } = task;
  const who = frame.executor;
  if (!command.allows(who, true)) return undefined;
  const { declaration, name } = command;
  const isTypedValue = request.attribute !== undefined && task.entry.typed === true;
  let invocation = origin?.invocation;
  if (!invocation?.serves(command, request, isTypedValue)) invocation = new Invocation(command, request, isTypedValue);
  if (origin) origin.invocation = invocation;
  const { switches, unknownSwitches: unknown, source } = invocation;
  const { left, right, hasRight, lefts, rights } = invocation.arguments.evaluate(frame);
  if (frame.evaluation.timedOut) return undefined;
  const qualifier = request.attribute ?? (unknown.length > 0 ? unknown.join(' ') : '');
  const call: Call = {
    game,
    task,
    who,
    name,
    switches,
    qualifier,
    source,
    left,
    right,
    hasRight,
    lefts,
    rights,
  };
  const suffix = request.attribute ?? request.switches;
  const head = suffix === undefined ? name : `${name}/${suffix}`;
  const line =
    declaration.internal && request.attribute === undefined
      ? name
      : `${head}${request.source === '' ? '' : ' '}${left}${hasRight ? '=' : ''}${right}`;
  frame.evaluation.evaluatedCommand = line;
  const complaint =
    unknown.length > 0 && !declaration.anySwitch ? `${name} doesn't know switch ${upper(unknown[0])}.` : '';
  if (declaration.deprecated) notify(who.owner, `Deprecated command ${name} being used on object ${who}.`);
  if (command.hooks.size > 0) {
    if (!runHooked(command, call, line, complaint)) return line;
  } else if (complaint === '') runPlainly(command, call);
  else notify(who, complaint);
  if (command.logging && complaint === '')
    logCommand(who, command.logging === 'LogArgs' ? masked(line) : name, task.enactor);
  return undefined;
}

/** Runs a built-in command with arguments that need no evaluation. */
export function invokeByName(game: Game, task: Task, name: string, source: string): void {
  const command = game.commands.get(name);
  if (command) invoke(game, task, command, { source, literal: true });
}

/** The command that a line means without naming it: a token, a channel, `#12 command`, or an exit. */
function implied(game: Game, who: MushObject, line: string): [string, Request] | undefined {
  const token = TOKENS.get(line[0]);
  if (token) return [line.startsWith('; ') ? 'POSE' : token, { source: line.slice(1) }];
  if (line[0] === '#' && who.isMobile && /^#\d*\s/.test(line))
    return ['@FORCE', { source: line.replace(/\s/, '='), literal: true }];
  for (const group of game.shorthands) {
    const found = group.shorthand?.(who, line);
    if (found) {
      const [name, switches] = splitOnce(found.name, '/');
      return [upper(name), { source: found.source, switches, literal: true }];
    }
  }
  if (line[0] === '[' && game.commands.get('WARN_ON_MISSING')?.disabled === false)
    return ['WARN_ON_MISSING', { source: line }];
  return matchExit(who, line) && line.toLowerCase() !== 'home' ? ['GOTO', { source: line, literal: true }] : undefined;
}

/** The attribute that `&name`, `@_name` or `@standard` sets. */
export function attributeSetBy(game: Game, word: string, name: string): string | undefined {
  if (word[0] === '&') return word.slice(1) || undefined;
  if (word.startsWith('@_') && word.length > 2) return word.slice(2);
  return word[0] === '@' && !game.commands.find(name)
    ? game.world.standardAttributes.resolve(name.slice(1))?.name
    : undefined;
}

/** Runs the line if it is a built-in command; otherwise gives it back evaluated. */
function tryBuiltIn(game: Game, task: Task, line: Line): string | undefined {
  const { frame } = task;
  const { isLiteral: literal, body, rest } = line;
  if (literal) frame.evaluation.rawCommand = body;
  if (body === '') return undefined;
  const implication = implied(game, frame.executor, body);
  const meant = implication && game.commands.get(implication[0]);
  if (meant && !meant.disabled)
    return invoke(game, task, meant, literal ? { ...implication[1], literal } : implication[1], line);

  const word = line.word.evaluate(frame);
  if (line.head?.word !== word) line.head = new Head(word);
  const { capitals, name, switches } = line.head;
  const attribute = attributeSetBy(game, capitals, name);
  const command = game.commands.find(attribute ? 'ATTRIB_SET' : name);
  if (!command || command.disabled || (command.declaration.internal && !attribute))
    return rest === '' ? word : `${word} ${literal ? rest.slice(1) : evaluate(frame, rest.slice(1), UNCALLED)}`;
  const request = { source: rest, switches: attribute ? undefined : switches, attribute, literal };
  return invoke(game, task, command, request, line);
}

/** What players type is not kept: it seldom comes again, and may hold a password. */
function lineOf({ lines }: Game, task: Task, command: string): Line {
  return task.entry.typed ? new Line(command) : (lines.get(command, 0) ?? lines.set(command, 0, new Line(command)));
}

export function interpret(game: Game, task: Task, command: string): void {
  const { frame } = task;
  const who = frame.executor;
  const { world } = who;
  if (who.type === 'garbage') return;
  if (who.halted && !task.session) {
    notify(who.owner, `Attempt to execute command by halted object ${who}`);
    return;
  }
  world.orator = who;
  const parsed = lineOf(game, task, command);
  const line = parsed.text;
  if (line === '') return;
  if ((world.config.log_commands || who.is('SUSPECT')) && !task.entry.isEvent) logCommand(who, masked(line));
  if (who.is('VERBOSE')) notifyRaw(who.owner, `${who}] ${masked(line)}`);
  const { debug } = frame;
  if (parsed.isTraced) frame.debug = true;
  const unclaimed = tryBuiltIn(game, task, parsed);
  if (unclaimed !== undefined) {
    frame.evaluation.evaluatedCommand = unclaimed;
    const meant = fallBack(game, task, unclaimed);
    if (meant) invokeByName(game, task, ...meant);
    // The $-commands that run in place start without a %u.
    else if (task.session) frame.evaluation.evaluatedCommand = '';
  }
  frame.debug = debug;
}
