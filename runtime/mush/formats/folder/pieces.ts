/** Finds, without running anything, the texts that a game would evaluate and the modes that it would read them in. */
import { constantText } from '../../../../compiler/softcode/ast.ts';
import { parseSoftcode } from '../../../../compiler/softcode/compile.ts';
import type { Piece } from '../../../../compiler/softcode/emit/module.ts';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../../compiler/softcode/parse/scan.ts';
import type { Side } from '../../game/declare.ts';
import { attributeSetBy, TOKENS } from '../../game/dispatch.ts';
import type { Game } from '../../game/game.ts';
import { UNCALLED } from '../../game/line.ts';
import type { Command } from '../../game/table.ts';
import { Attribute } from '../../world/attribute.ts';
import { splitOnce, upper } from '../../world/text.ts';

const ARGUMENT = Mode.normal | Mode.commandBraces;
/** Lists of actions nest no deeper than this when they run. */
const DEEPEST = 50;
/** The commands whose list of arguments holds actions, and whether the one at `index` does. */
const ACTION_ARGUMENTS = new Map<string, (index: number, isLast: boolean) => boolean>([
  ['@SWITCH', (index, isLast) => index % 2 === 1 || isLast],
  ['@SELECT', (index, isLast) => index % 2 === 1 || isLast],
  ['@IFELSE', () => true],
  ['@SKIP', () => true],
]);

/** Text, and where it starts in its file. */
interface Span {
  readonly text: string;
  readonly offset: number;
}

const slice = ({ text, offset }: Span, start: number, end?: number): Span => ({
  text: text.slice(start, end),
  offset: offset + start,
});

const trimStart = (span: Span): Span => slice(span, span.text.search(/[^ ]|$/));

function split(span: Span, separator: string): Span[] {
  const spans: Span[] = [];
  for (let start = 0; start < span.text.length; ) {
    const end = scanTo(span.text, start, separator);
    spans.push(trimStart(slice(span, start, end)));
    start = end + 1;
  }
  return spans;
}

function unbraced(span: Span): Span {
  return span.text[0] === '{' && scanTo(span.text, 1, '}') === span.text.length - 1 ? slice(span, 1, -1) : span;
}

/** An `@function` command whose name and attribute are written out. */
export interface Definition {
  readonly name: string;
  readonly attribute: string;
  readonly min?: number;
  readonly max?: number;
}

export class PieceFinder {
  readonly pieces: Piece[] = [];
  readonly definitions: Definition[] = [];
  private name = 'command';
  private depth = 0;

  constructor(private readonly game: Game) {}

  /** An attribute is taken for a list of actions if it has a pattern or starts with a command, and otherwise for a function. */
  attribute(name: string, value: string, offset: number): void {
    const span = { text: value, offset };
    const { trigger } = new Attribute(name, value, 0, this.game.world.god);
    const word = upper(/^[^ /]*/.exec(value)?.[0] ?? '');
    const isCommand =
      /^(?:&|@\w|@@ )/.test(value) || (value.includes(' ') && this.game.commands.get(word) !== undefined);
    this.name = name;
    if (trigger) this.actions(slice(span, value.length - trigger.action.length));
    else if (isCommand) this.actions(span);
    else this.add(span, Mode.attribute);
    this.name = 'command';
  }

  /** One line as a player would type it. */
  typed(line: string, offset: number): void {
    this.command({ text: line, offset }, true);
  }

  private add({ text, offset }: Span, mode: number): void {
    this.pieces.push({ name: this.name, source: text, mode, offset });
  }

  private actions(list: Span): void {
    if (this.depth >= DEEPEST) return;
    this.depth++;
    for (const command of split(list, ';')) this.command(command, false);
    this.depth--;
  }

  private command(untrimmed: Span, isTyped: boolean): void {
    const line = trimStart(slice(untrimmed, 0, untrimmed.text.trimEnd().length));
    if (line.text === '' || line.text[0] === ']') return;
    if (TOKENS.has(line.text[0])) {
      this.add(trimStart(slice(line, 1)), ARGUMENT);
      return;
    }
    const end = scanTo(line.text, 0, ' ');
    const [word, rest] = [slice(line, 0, end), slice(line, end + 1)];
    const [name, switches = ''] = splitOnce(upper(word.text), '/');
    const attribute = attributeSetBy(this.game, upper(word.text), name);
    const command = this.game.commands.find(attribute ? 'ATTRIB_SET' : name);
    this.add(word, UNCALLED);
    if (!command) this.add(rest, UNCALLED);
    else if (!switches.includes('NOEVAL')) this.arguments(command, rest, isTyped ? attribute : undefined);
  }

  /** `attribute` is given where the right side becomes that attribute's value as it stands. */
  private arguments(command: Command, source: Span, attribute: string | undefined): void {
    const { left = 'text', right } = command.declaration;
    const equals = right ? scanTo(source.text, 0, '=') : source.text.length;
    const [before, after] = [trimStart(slice(source, 0, equals)), trimStart(slice(source, equals + 1))];
    this.side(command, left, before);
    if (attribute) this.attribute(attribute, unbraced(after).text, unbraced(after).offset);
    else if (right) this.side(command, right, after);
    if (command.name === '@FUNCTION') this.define(before, after);
  }

  private side(command: Command, side: Side, span: Span): void {
    if (side === 'action') this.actions(unbraced(span));
    else if (side === 'list') for (const item of split(span, ',')) this.add(item, ARGUMENT);
    else if (side.startsWith('text')) this.add(span, ARGUMENT);
    const holdsActions = side === 'raw list' ? ACTION_ARGUMENTS.get(command.name) : undefined;
    if (!holdsActions) return;
    const items = split(span, ',').map(unbraced);
    for (const [index, item] of items.entries()) {
      if (holdsActions(index, index === items.length - 1)) this.actions(item);
      else this.add(item, Mode.normal);
    }
  }

  private define(left: Span, right: Span): void {
    const written = ({ text }: Span): string | undefined =>
      constantText(parseSoftcode(text, ARGUMENT, { functions: () => undefined }).expression);
    const items = split(right, ',');
    const [attribute, min, max] = (
      items.length > 1 ? items.slice(1) : items.map((item) => slice(item, item.text.indexOf('/') + 1))
    ).map(written);
    const name = written(left);
    const count = (text: string | undefined): number | undefined =>
      text && /^-?\d+$/.test(text) ? Number(text) : undefined;
    if (name && attribute)
      this.definitions.push({ name: upper(name), attribute: upper(attribute), min: count(min), max: count(max) });
  }
}
