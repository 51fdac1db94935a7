/** From one line of an action list to the command that it names. */
import { Mode } from '../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../compiler/softcode/scan.ts';
import { evaluate } from '../eval/evaluate.ts';
import type { Task } from '../queue/task.ts';
import { notify, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { splitOnce, upper } from '../world/text.ts';
import { type Literal, readArguments, skipSpaces } from './arguments.ts';
import type { Call } from './declare.ts';
import { fallBack } from './fallback.ts';
import type { Game } from './game.ts';
import { runHooked, runPlainly } from './hooks.ts';
import type { Command } from './table.ts';
import { matchExit } from './travel.ts';

/** A command's name, and a line that may be a $-command, call no function unless it is in brackets. */
export const UNCALLED = (Mode.normal & ~Mode.functionCheck) | Mode.commandBraces;
export const TOKENS = new Map(Object.entries({ '"': 'SAY', ':': 'POSE', ';': 'SEMIPOSE', '\\': '@EMIT' }));
const NO_SWITCHES: ReadonlySet<string> = new Set();

/** A line, once it is known which command it is for. */
interface Request {
  readonly source: string;
  /** As typed, without the first slash. */
  readonly switches?: string;
  readonly attribute?: string;
  readonly literal?: boolean;
}

/** Keeps passwords out of logs and traces. */
const masked = (line: string): string =>
  line.replace(/^(@pass\S*\s|@(?:newp|pcr)[^=]*=)(.*)/is, (_, head, secret) => head + secret.replace(/[^=]/g, '*'));

/** Gives the line as evaluated if a hook declines the command. */
function invoke(game: Game, task: Task, command: Command, request: Request): string | undefined {
  const { frame } = task;
  const who = frame.executor;
  if (!command.allows(who, true)) return undefined;
  const { declaration, name } = command;
  const given = request.switches?.split('/') ?? [];
  const known = given.map((each) =>
    each === '' ? undefined : command.switches.find((full) => full.startsWith(each.toLowerCase())),
  );
  const unknown = given.filter((_, index) => !known[index]);
  const switches = given.length > 0 ? new Set(known.filter((each) => each !== undefined)) : NO_SWITCHES;
  const typedValue = request.attribute !== undefined && task.entry.typed;
  const literal: Literal = typedValue
    ? 'right'
    : request.literal
      ? 'both'
      : switches.has('noeval')
        ? 'message'
        : 'neither';
  const source = request.source[0] === ' ' ? request.source.slice(1) : request.source;
  const { left, right, hasRight, lefts, rights } = readArguments(frame, declaration, source, literal);
  if (frame.evaluation.timedOut) return undefined;
  const qualifier = request.attribute ?? unknown.join(' ');
  const call: Call = {
    game,
    task,
    who,
    name,
    switches: literal === 'neither' ? switches : new Set(switches).add('noeval'),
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
  if (command.hooks.size > 0) return runHooked(command, call, line, complaint) ? undefined : line;
  if (complaint === '') runPlainly(command, call);
  else notify(who, complaint);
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
  if (who.isMobile && /^#\d*\s/.test(line)) return ['@FORCE', { source: line.replace(/\s/, '='), literal: true }];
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
function tryBuiltIn(game: Game, task: Task, text: string): string | undefined {
  const { frame } = task;
  const literal = text[0] === ']';
  const line = literal ? text.slice(1) : text;
  if (literal) frame.evaluation.rawCommand = line;
  if (line === '') return undefined;
  const [impliedName = '', request] = implied(game, frame.executor, line) ?? [];
  const meant = game.commands.get(impliedName);
  if (request && meant && !meant.disabled)
    return invoke(game, task, meant, literal ? { ...request, literal } : request);

  const bare = skipSpaces(line);
  const end = scanTo(bare, 0, ' ');
  const read = (source: string): string => (literal ? source : evaluate(frame, source, UNCALLED));
  const word = read(bare.slice(0, end));
  const [name, switches] = splitOnce(word, '/');
  const attribute = attributeSetBy(game, upper(word), upper(name));
  const command = game.commands.find(attribute ? 'ATTRIB_SET' : upper(name));
  if (!command || command.disabled || (command.declaration.internal && !attribute))
    return end < bare.length ? `${word} ${read(bare.slice(end + 1))}` : word;
  return invoke(game, task, command, {
    source: bare.slice(end),
    switches: attribute ? undefined : switches,
    attribute,
    literal,
  });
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
  const traced = /^\s*\}/.test(command);
  const line = command.replace(/^[ \t\r\n]*\}?/, '').replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
  if (line === '') return;
  if (world.config.log_commands || who.is('SUSPECT')) world.log(`${who.name}(${who}): ${masked(line)}`);
  if (who.is('VERBOSE')) notifyRaw(who.owner, `${who}] ${masked(line)}`);
  const { debug } = frame;
  if (traced) frame.debug = true;
  const unclaimed = tryBuiltIn(game, task, line);
  if (unclaimed !== undefined) {
    frame.evaluation.evaluatedCommand = unclaimed;
    const meant = fallBack(game, task, unclaimed);
    if (meant) invokeByName(game, task, ...meant);
    // The $-commands that run in place start without a %u.
    else if (task.session) frame.evaluation.evaluatedCommand = '';
  }
  frame.debug = debug;
}
