/** What can be worked out from the text of a command alone, and so only once for an action list that runs again. */
import { Mode } from '../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../compiler/softcode/parse/scan.ts';
import { Evaluable } from '../eval/evaluate.ts';
import { splitOnce, upper } from '../world/text.ts';
import { type Literal, SplitArguments, skipSpaces } from './arguments.ts';
import type { Command } from './table.ts';

/** A command's name, and a line that may be a $-command, call no function unless it is in brackets. */
export const UNCALLED = (Mode.normal & ~Mode.functionCheck) | Mode.commandBraces;
const NO_SWITCHES: ReadonlySet<string> = new Set();

/** A line, once it is known which command it is for. */
export interface Request {
  readonly source: string;
  /** As typed, without the first slash. */
  readonly switches?: string;
  readonly attribute?: string;
  readonly literal?: boolean;
}

/** A request with its switches looked up and its arguments split. */
export class Invocation {
  readonly switches: ReadonlySet<string>;
  readonly unknownSwitches: readonly string[];
  readonly source: string;
  readonly arguments: SplitArguments;

  /** With `isTypedValue`, a player is setting an attribute. */
  constructor(
    private readonly command: Command,
    private readonly request: Request,
    private readonly isTypedValue: boolean,
  ) {
    const given = request.switches?.split('/') ?? [];
    const known = given.map((each) =>
      each === '' ? undefined : command.switches.find((full) => full.startsWith(each.toLowerCase())),
    );
    const switches = given.length > 0 ? new Set(known.filter((each) => each !== undefined)) : NO_SWITCHES;
    const bySwitch = switches.has('noeval') ? 'message' : 'neither';
    const literal: Literal = isTypedValue ? 'right' : request.literal ? 'both' : bySwitch;
    this.switches = literal === 'neither' ? switches : new Set(switches).add('noeval');
    this.unknownSwitches = given.filter((_, index) => !known[index]);
    this.source = request.source[0] === ' ' ? request.source.slice(1) : request.source;
    this.arguments = new SplitArguments(command.declaration, this.source, literal);
  }

  serves(command: Command, { source, switches, literal }: Request, isTypedValue: boolean): boolean {
    const { request } = this;
    const isSame = source === request.source && switches === request.switches && literal === request.literal;
    return isSame && command === this.command && isTypedValue === this.isTypedValue;
  }
}

/** The first word of a line, evaluated. */
export class Head {
  /** The word, and its part before any slash, in capitals. */
  readonly capitals: string;
  readonly name: string;
  readonly switches: string | undefined;

  constructor(readonly word: string) {
    const split = splitOnce(word, '/');
    this.capitals = upper(word);
    this.name = split[1] === undefined ? this.capitals : upper(split[0]);
    this.switches = split[1];
  }
}

export class Line {
  /** Whether it began with `}`. */
  readonly isTraced: boolean;
  /** Without that, and without spaces at its ends. */
  readonly text: string;
  /** Whether `text` begins with `]`, and `text` without that. */
  readonly isLiteral: boolean;
  readonly body: string;
  readonly word: Evaluable;
  /** What follows the first word. */
  readonly rest: string;
  /** As they were the last time that the line ran. */
  head: Head | undefined = undefined;
  invocation: Invocation | undefined = undefined;

  constructor(command: string) {
    this.isTraced = /^\s*\}/.test(command);
    const line = command.replace(/^[ \t\r\n]*\}?/, '');
    this.text = line.charCodeAt(line.length - 1) > 0x20 ? line : line.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
    this.isLiteral = this.text[0] === ']';
    this.body = this.isLiteral ? this.text.slice(1) : this.text;
    const bare = skipSpaces(this.body);
    const end = scanTo(bare, 0, ' ');
    this.word = new Evaluable(bare.slice(0, end), this.isLiteral ? Mode.raw : UNCALLED);
    this.rest = bare.slice(end);
  }
}
