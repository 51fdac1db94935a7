/** From the text of one line to the command that it names. */

import { Mode } from '../../../compiler/softcode/modes.ts';
import { argumentsOf, TOKENS } from '../../../compiler/softcode/parse/line.ts';
import { evaluate } from '../eval/evaluate.ts';
import { stripMarkup } from '../values/markup.ts';
import { logCommand } from '../world/logs.ts';
import { notify, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { splitOnce, upper } from '../world/text.ts';
import type { World } from '../world/world.ts';
import { CommandCall, type LazyText } from './call.ts';
import { matchExit } from './exits.ts';
import { fallBack } from './fallback.ts';
import type { Game } from './game.ts';
import { runHooked, runPlainly } from './hooks.ts';
import { Invocation, ParsedLine, type Request, type SideValue, type Usage } from './line.ts';
import type { ListCode } from './queue/entry.ts';
import type { Task } from './queue/task.ts';
import { type Command, Head } from './table.ts';

/** Keeps passwords out of logs and traces. */
const masked = (line: string): string =>
  line.replace(
    /^(@pass\S*\s|@(?:newp|pcr)[^=]*=)(.*)/is,
    (_, head: string, secret: string) => head + secret.replace(/[^=]/g, '*'),
  );

/** Runs a command whose arguments have been evaluated. Gives the line as evaluated if a hook declines it. */
export function runCommand(
  task: Task,
  usage: Usage,
  source: LazyText,
  left: SideValue,
  right: SideValue | undefined,
  rightCode?: ListCode,
): string | undefined {
  const { evaluation, executor: who } = task.frame;
  if (evaluation.timedOut) return undefined;
  const { command, complaint } = usage;
  const { name } = command;
  const call = new CommandCall(task, usage, source, left, right, rightCode);
  evaluation.evaluatedCommand = call;
  if (command.deprecated) notify(who.owner, `Deprecated command ${name} being used on object ${who}.`);
  if (command.hooks.size > 0) {
    const line = call.toString();
    if (!runHooked(command, call, line, complaint)) return line;
  } else if (complaint === undefined) runPlainly(command, call);
  else notify(who, complaint);
  if (command.logging && complaint === undefined)
    logCommand(who, command.logging === 'LogArgs' ? masked(call.toString()) : name, task.enactor);
  return undefined;
}

function invoke(task: Task, command: Command, request: Request, origin?: ParsedLine): string | undefined {
  const { frame } = task;
  if (!command.allows(frame.executor, true)) return undefined;
  const isTypedValue = request.attribute !== undefined && task.entry.typed === true;
  let invocation = origin?.invocation;
  if (!invocation?.serves(command, request, isTypedValue)) invocation = new Invocation(command, request, isTypedValue);
  if (origin) origin.invocation = invocation;
  return runCommand(task, invocation.usage, request.source, invocation.left(frame), invocation.right(frame));
}

const requestOf = (source: string, switches: string | undefined, literal: boolean, attribute?: string): Request => ({
  source,
  switches,
  attribute,
  literal,
});

const asItStands = (source: string, switches?: string): Request =>
  requestOf(source[0] === ' ' ? source.slice(1) : source, switches, true);

/** Runs a built-in command with arguments that need no evaluation. */
export function invokeByName(game: Game, task: Task, name: string, source: string): void {
  const command = game.commands.get(name);
  if (command) invoke(task, command, asItStands(source));
}

/** False if `implied` gives nothing for any line that starts with this character. */
export function mayImply({ config, exitWords }: World, initial: string): boolean {
  return (
    initial === '+' ||
    config.use_muxcomm ||
    config.chat_token_alias.startsWith(initial) ||
    exitWords.mayStartWith(initial.charCodeAt(0))
  );
}

/** The command that a line without a token means without naming it: a channel, `#12 command`, or an exit. */
export function implied(game: Game, who: MushObject, line: string): [string, Request] | undefined {
  const first = line[0];
  if (!mayImply(who.world, first)) return undefined;
  if (first === '#' && who.isMobile && /^#\d*\s/.test(line)) return ['@FORCE', asItStands(line.replace(/\s/, '='))];
  const { shorthands } = game;
  for (let at = 0; at < shorthands.length; at++) {
    const found = shorthands[at].shorthand?.(who, line);
    if (!found) continue;
    const [name, switches] = splitOnce(found.name, '/');
    return [upper(name), asItStands(found.source, switches)];
  }
  if (first === '[' && game.commands.get('WARN_ON_MISSING')?.disabled === false)
    return ['WARN_ON_MISSING', requestOf(line, undefined, false)];
  return matchExit(who, line) && line.toLowerCase() !== 'home' ? ['GOTO', asItStands(line)] : undefined;
}

/** Runs the line if its first word, as evaluated, names a built-in command; otherwise gives it back evaluated. */
export function tryNamed(task: Task, parsed: ParsedLine, word: string): string | undefined {
  const { commands } = task.game;
  const { line } = parsed;
  if (parsed.head?.word !== word) parsed.head = new Head(word);
  const attribute = commands.attributeSetBy(parsed.head);
  const command = commands.commandFor(parsed.head, attribute);
  const source = argumentsOf(line, false).text;
  if (command) {
    const switches = attribute ? undefined : parsed.head.switches;
    return invoke(task, command, requestOf(source, switches, line.isLiteral, attribute), parsed);
  }
  if (line.rest.text === '') return word;
  return `${word} ${line.isLiteral ? source : evaluate(task.frame, source, Mode.uncalled)}`;
}

function tryBuiltIn(task: Task, parsed: ParsedLine): string | undefined {
  const { frame, game } = task;
  const { line } = parsed;
  const { isLiteral, token } = line;
  const body = line.body.text;
  if (isLiteral) frame.evaluation.rawCommand = body;
  if (body === '') return undefined;
  const implication: [string, Request] | undefined = token
    ? [TOKENS.get(token) as string, requestOf(argumentsOf(line, true).text, undefined, isLiteral)]
    : implied(game, frame.executor, body);
  const meant = implication && game.commands.get(implication[0]);
  if (meant && !meant.disabled) return invoke(task, meant, implication[1], parsed);
  return tryNamed(task, parsed, parsed.word.evaluate(frame));
}

/** Offers an evaluated line that is no built-in command to $-commands and the like. */
export function offerLine(task: Task, line: string): void {
  const { game, frame } = task;
  frame.evaluation.evaluatedCommand = line;
  const meant = fallBack(game, task, line);
  if (meant) invokeByName(game, task, meant[0], meant[1]);
  // The $-commands that run in place start without a %u.
  else if (task.session) frame.evaluation.evaluatedCommand = '';
}

/** Whether each command of this object is written to a log or shown to its owner. */
export const isWatched = (who: MushObject): boolean => who.watched || who.world.config.log_commands;

function report({ frame, entry }: Task, line: string): void {
  const who = frame.executor;
  if ((who.world.config.log_commands || who.is('SUSPECT')) && !entry.isEvent) logCommand(who, masked(line));
  if (who.is('VERBOSE')) notifyRaw(who.owner, `${who}] ${masked(line)}`);
}

/** Runs one command from its text. */
export function interpret(task: Task, command: string): void {
  const { frame, entry } = task;
  const who = frame.executor;
  if (who.type === 'garbage') return;
  if (who.halted && !task.session) {
    notify(who.owner, `Attempt to execute command by halted object ${who}`);
    return;
  }
  who.world.orator = who;
  const bare = stripMarkup(command);
  // What players type is not kept: it seldom comes again, and may hold a password.
  const parsed = entry.typed ? new ParsedLine(bare) : task.game.lists.line(bare);
  const { text, isTraced } = parsed.line;
  if (text === '') return;
  if (isWatched(who)) report(task, text);
  const { debug } = frame;
  if (isTraced) frame.debug = true;
  const unclaimed = tryBuiltIn(task, parsed);
  if (unclaimed !== undefined) offerLine(task, unclaimed);
  frame.debug = debug;
}
