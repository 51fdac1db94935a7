/** Parses action lists: which command each line names, its arguments, and the lists inside control commands. */
import type { Action, Body, Operand, Use } from '../action-ast.ts';
import { staticText, textOf } from '../ast.ts';
import { type CommandLookup, type Control, controlOf, readSwitches, shapeOf } from '../command-signature.ts';
import { hasHoles, LOOP_TOKENS, SWITCH_TOKENS } from '../holes.ts';
import { Mode } from '../modes.ts';
import { isPlainText, Parser } from './expression.ts';
import { type Argument, argumentsOf, type Line, parseLine, splitArguments } from './line.ts';
import { type Span, sliceOf, splitSpan } from './span.ts';
import type { ParseState } from './state.ts';

/** A list inside this many others is left as text, to be compiled on its own. Each level repeats the text in it. */
const DEEPEST = 16;

const MARKUP = /[\x02\x1b]/;

export class ActionParser {
  private depth = 0;
  /** The first words that have holes in them. */
  private wordsWithHoles = '';

  constructor(
    private readonly commands: CommandLookup,
    readonly state: ParseState,
  ) {}

  /** A list into which `tokens` are spliced before it runs. */
  body(source: Span, tokens: readonly string[] = []): Body {
    const punched = this.depth < DEEPEST ? this.state.holes.punch(source.text, tokens) : undefined;
    // Mistakes are worth reporting even in a list that cannot be compiled.
    const text = punched?.source ?? (this.depth < DEEPEST && this.state.options.report ? source.text : undefined);
    if (text === undefined) return { source, actions: undefined, holes: new Map(), fillsWord: false };
    this.depth++;
    const commands = splitSpan({ text, offset: source.offset }, ';');
    const actions = commands.flatMap((command) => this.action(command, false) ?? []);
    this.depth--;
    const holes = punched?.holes ?? new Map<string, string>();
    const fillsWord = [...holes.values()].some((hole) => this.wordsWithHoles.includes(hole));
    return { source, actions, holes, fillsWord };
  }

  /** Undefined for a blank line. A line that `isTyped` does not evaluate the value that it gives an attribute. */
  action(source: Span, isTyped: boolean): Action | undefined {
    const line = parseLine(source);
    if (line.text === '') return undefined;
    if (line.isLiteral) return { kind: 'opaque', source, line };
    const { text } = line.word;
    const isWrittenOut = isPlainText(text) && !hasHoles(text) && !MARKUP.test(text);
    if (line.token !== undefined || isWrittenOut) return this.named(source, line, line.token ?? text, isTyped);
    const word = this.operand({ ...line.word, mode: Mode.uncalled });
    if (text[0] !== '&') return { kind: 'opaque', source, line };
    if (hasHoles(text)) this.wordsWithHoles += text;
    return this.named(source, line, '&', isTyped, word);
  }

  private named(source: Span, line: Line, word: string, isTyped: boolean, computedWord?: Operand): Action {
    const { command, attribute, switches: written } = this.commands.meaningOf(computedWord ? line.word.text : word);
    // Markup is taken out of a line before it is read, and a traced line runs other code.
    const isUsual = !line.isTraced && !MARKUP.test(line.text);
    if (!command) {
      if (!isUsual || computedWord || line.token !== undefined) return { kind: 'opaque', source, line };
      const rest = line.rest.text === '' ? undefined : this.operand({ ...sliceOf(line.rest, 1), mode: Mode.uncalled });
      return { kind: 'offer', source, line, rest };
    }
    const switches = readSwitches(command, written);
    const bySwitch = switches.known.has('noeval') ? 'message' : 'neither';
    const literal = isTyped && attribute !== undefined ? 'right' : bySwitch;
    const split = splitArguments(command, argumentsOf(line, line.token !== undefined), literal);
    const left = split.left.map((argument) => this.operand(argument));
    const right = split.right.map((argument) => this.operand(argument));
    const control = controlOf(command, switches);
    const parts = control ? this.partsOf(control, right) : [];
    const shape = isUsual && parts ? shapeOf(command, switches) : undefined;
    const named = { source, line, command, switches, word, computedWord, attribute };
    return { kind: 'use', ...named, left, right, hasRight: split.hasRight, control, parts: parts ?? [], shape };
  }

  private operand({ text, offset, mode }: Argument): Operand {
    const value = mode === Mode.raw ? textOf(text) : new Parser(text, this.state, offset).expression(mode, '');
    return { text, offset, mode, value };
  }

  /** Undefined if an argument nests so deeply that its braces cannot even be taken off. */
  private partsOf(control: Control, right: readonly Operand[]): Use['parts'] | undefined {
    const spans = right.map(unbraced);
    if (!spans.every((span) => span !== undefined)) return undefined;
    if (control !== 'switch') return spans.map((span) => this.body(span, control === 'dolist' ? LOOP_TOKENS : []));
    return spans.map((span, index) => {
      const isPattern = index % 2 === 0 && index < spans.length - 1;
      return isPattern ? this.operand({ ...span, mode: Mode.normal }) : this.body(span, SWITCH_TOKENS);
    });
  }
}

/** The text of an argument that is not evaluated, as its command gets it. */
export function unbraced({ text, offset, mode, value }: Operand): Span | undefined {
  const bare = staticText(value);
  const lostBrace = mode === Mode.commandBraces && text[0] === '{';
  return bare === undefined ? undefined : { text: bare, offset: lostBrace ? offset + 1 : offset };
}
