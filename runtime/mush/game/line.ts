/** A line that runs from its parse. What its text alone decides is worked out once, in case it runs again. */
import { isList, readSwitches, type Side } from '../../../compiler/softcode/command-signature.ts';
import { Mode } from '../../../compiler/softcode/modes.ts';
import { type Argument, type Line, parseLine, splitArguments } from '../../../compiler/softcode/parse/line.ts';
import { Evaluable } from '../eval/evaluate.ts';
import type { Frame } from '../eval/frame.ts';
import { upper } from '../world/text.ts';
import type { Command, Head } from './table.ts';

/** A line, once it is known which command it is for. */
export interface Request {
  /** The text of its arguments. */
  readonly source: string;
  /** As typed, without the first slash. */
  readonly switches?: string;
  readonly attribute?: string;
  readonly literal?: boolean;
}

/** A command together with its switches. */
export interface Usage {
  readonly command: Command;
  readonly switches: ReadonlySet<string>;
  /** See `Call`. */
  readonly qualifier: string;
  /** What `%u` shows before the arguments; undefined for a command that shows none. */
  readonly heading: string | undefined;
  /** About an unknown switch. */
  readonly complaint: string | undefined;
}

export function usageOf(command: Command, written: string | undefined, attribute?: string, isLiteral = false): Usage {
  const { name, anySwitch, declaration } = command;
  const { known, unknown } = readSwitches(command, written);
  const suffix = attribute ?? written;
  const heading = suffix === undefined ? name : `${name}/${suffix}`;
  return {
    command,
    switches: isLiteral ? new Set(known).add('noeval') : known,
    qualifier: attribute ?? unknown.join(' '),
    heading: declaration.internal && attribute === undefined ? undefined : heading,
    complaint: unknown.length > 0 && !anySwitch ? `${name} doesn't know switch ${upper(unknown[0])}.` : undefined,
  };
}

/** One side of a command, evaluated. */
export type SideValue = string | readonly string[];

const evaluable = ({ text, mode }: Argument): Evaluable => new Evaluable(text, mode);

function evaluateSide(frame: Frame, side: Side | undefined, items: readonly Evaluable[]): SideValue {
  if (!isList(side)) return items[0].evaluate(frame);
  const values: string[] = [];
  for (let at = 0; at < items.length; at++) values.push(items[at].evaluate(frame));
  return values;
}

/** A request with its switches looked up and its arguments split. */
export class Invocation {
  readonly usage: Usage;
  private readonly lefts: readonly Evaluable[];
  private readonly rights: readonly Evaluable[] | undefined;

  /** With `isTypedValue`, a player is setting an attribute. */
  constructor(
    private readonly command: Command,
    private readonly request: Request,
    private readonly isTypedValue: boolean,
  ) {
    const { switches, attribute, source, literal = false } = request;
    this.usage = usageOf(command, switches, attribute, isTypedValue || literal);
    const bySwitch = this.usage.switches.has('noeval') ? 'message' : 'neither';
    const sides = isTypedValue ? 'right' : literal ? 'both' : bySwitch;
    const { left, right, hasRight } = splitArguments(command, { text: source, offset: 0 }, sides);
    this.lefts = left.map(evaluable);
    this.rights = hasRight ? right.map(evaluable) : undefined;
  }

  serves(command: Command, { source, switches, literal, attribute }: Request, isTypedValue: boolean): boolean {
    const { request } = this;
    const isSame = source === request.source && switches === request.switches && attribute === request.attribute;
    return isSame && literal === request.literal && command === this.command && isTypedValue === this.isTypedValue;
  }

  left(frame: Frame): SideValue {
    return evaluateSide(frame, this.command.left, this.lefts);
  }

  /** Undefined without an `=`. */
  right(frame: Frame): SideValue | undefined {
    return this.rights && evaluateSide(frame, this.command.right, this.rights);
  }
}

export class ParsedLine {
  readonly line: Line;
  readonly word: Evaluable;
  /** As they were the last time that the line ran. */
  head: Head | undefined = undefined;
  invocation: Invocation | undefined = undefined;

  constructor(text: string) {
    this.line = parseLine({ text, offset: 0 });
    this.word = new Evaluable(this.line.word.text, this.line.isLiteral ? Mode.raw : Mode.uncalled);
  }
}
