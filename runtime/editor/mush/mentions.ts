/** Finds the names in one command of a `.mush` file. Places are offsets in the command as it is typed. */
import { type Action, everyAction, type Use } from '../../../compiler/softcode/action-ast.ts';
import { type Piece, typedPieces } from '../../../compiler/softcode/analyse/pieces.ts';
import { actionsOf } from '../../../compiler/softcode/check/index.ts';
import { Mode } from '../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../compiler/softcode/parse/scan.ts';
import type { Game } from '../../mush/game/game.ts';
import { upper } from '../../mush/world/text.ts';

export interface Mention {
  /** An `offer` is a line for exits and $-commands. */
  readonly kind: 'function' | 'command' | 'offer' | 'attribute' | 'object';
  /** In capitals. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** For an attribute, its object as it is written; empty for the object that runs the code. */
  readonly object?: string;
  /** Present where the attribute is set. */
  readonly value?: string;
  /** Where an `@function` is given its attribute: the name of the function. */
  readonly defines?: string;
}

export interface Reading {
  readonly pieces: readonly Piece[];
  readonly mentions: readonly Mention[];
  /** The attribute that the command as a whole sets. Its object is the one that will run the code in it. */
  readonly setting: Mention | undefined;
  readonly names: readonly [object: string, name: string][];
  readonly parents: readonly [object: string, parent: string][];
}

const NAME = /^[\w`.'-]+$/;
const ONE_ARGUMENT = /^(?:\[?object\/\]?)?attribute\b(?!s)/;
const TWO_ARGUMENTS = /^object\[?, attribute\b(?!s)/;

/** How a function takes an attribute, as its line in the reference says. */
export function attributeArguments(game: Game, name: string): 'one' | 'two' | undefined {
  const usage = game.softcode.functions.findBuiltin(name)?.declaration?.usage ?? '';
  return ONE_ARGUMENT.test(usage) ? 'one' : TWO_ARGUMENTS.test(usage) ? 'two' : undefined;
}

export const takesAttribute = (game: Game, command: string): boolean =>
  /^object\[?\/attribute/.test(game.commands.find(command)?.declaration.usage ?? '');

class CommandReader implements Reading {
  readonly pieces: Piece[];
  readonly mentions: Mention[] = [];
  readonly names: [string, string][] = [];
  readonly parents: [string, string][] = [];
  setting: Mention | undefined;

  constructor(
    private readonly game: Game,
    private readonly text: string,
  ) {
    const { commands } = game;
    this.pieces = typedPieces({ text, offset: 0 }, commands);
    for (const piece of this.pieces) {
      const actions = actionsOf(piece, { functions: () => undefined, commands });
      for (const action of everyAction(actions))
        this.action(action, piece.offset, piece.mode === Mode.typed && action === actions[0]);
    }
    for (const { 0: call, 1: name, index } of text.matchAll(/(?<![\w%@])([\w@]+)\(/g))
      this.call(name, index, index + call.length);
    for (const { 0: dbref, index } of text.matchAll(/(?<![%#\w])#\d+/g)) this.add('object', index, dbref);
    for (const { 1: name, index } of text.matchAll(/%([vwx][a-z])/gi))
      this.add('attribute', index + 1, name, { object: '' });
  }

  private add(kind: Mention['kind'], start: number, name: string, more: Partial<Mention> = {}): Mention {
    const mention = { kind, name: upper(name), start, end: start + name.length, ...more };
    this.mentions.push(mention);
    return mention;
  }

  /** `object/attribute` or `attribute`. Names that are computed are passed over. */
  private attribute(start: number, written: string, more: Partial<Mention> = {}): void {
    const slash = more.object === undefined ? scanTo(written, 0, '/') : written.length;
    const from = slash < written.length ? slash + 1 : 0;
    const name = written.slice(from).trim();
    const object = from > 0 ? written.slice(0, slash).trim() : '';
    if (NAME.test(name) && !/^#lambda/i.test(object))
      this.add('attribute', start + written.indexOf(name, from), name, { object, ...more });
  }

  private argumentAt(start: number): string {
    // No name is longer, and a long command must not be scanned again for each call in it.
    const ahead = this.text.slice(start, start + 300);
    return ahead.slice(0, Math.min(scanTo(ahead, 0, ','), scanTo(ahead, 0, ')')));
  }

  private call(name: string, start: number, argumentsStart: number): void {
    this.add('function', start, name);
    const shape = attributeArguments(this.game, name);
    const first = shape ? this.argumentAt(argumentsStart) : '';
    const next = argumentsStart + first.length + 1;
    if (shape === 'two' && this.text[next - 1] === ',')
      this.attribute(next, this.argumentAt(next), { object: first.trim() });
    else if (shape === 'one' ? !/^\d+$/.test(first) : first.includes('/')) this.attribute(argumentsStart, first);
  }

  private action(action: Action, base: number, isWhole: boolean): void {
    const { text: word, offset } = action.line.word;
    const start = base + offset;
    if (action.kind === 'offer') this.add('offer', start, word);
    if (action.kind !== 'use' || action.line.token !== undefined) return;
    if (action.attribute === undefined)
      this.add('command', start, word.split('/', 1)[0], { name: action.command.name });
    this.use(action, base, isWhole);
  }

  private use(action: Use, base: number, isWhole: boolean): void {
    const written = ({ text, offset }: { text: string; offset: number }) => ({
      start: base + offset,
      text: this.text.slice(base + offset, base + offset + text.length),
    });
    const [[left], right] = [action.left.map(written), action.right.map(written)];
    const [object, value] = [left?.text.trim() ?? '', right[0]?.text.trim() ?? ''];
    const word = written(action.line.word);
    const set = (start: number, name: string, more: Partial<Mention>): void => {
      const mention = this.add('attribute', start, name, { object, ...more });
      if (isWhole) this.setting = mention;
    };
    const { name: command } = action.command;
    const [, named, text] = command === '@SET' ? (/^([^\s:]+):(.*)$/s.exec(value) ?? []) : [];
    if (action.attribute !== undefined) {
      if (!action.computedWord) set(word.start + 1, word.text.slice(1), { name: upper(action.attribute), value });
    } else if (named) set(right[0].start + right[0].text.indexOf(named), named, { value: text });
    else if (command === '@NAME') this.names.push([object, value]);
    else if (command === '@PARENT') this.parents.push([object, value]);
    else if ((command === '@FUNCTION' || command === '@HOOK') && right.length > 0) {
      const defines = command === '@FUNCTION' ? upper(object) : undefined;
      if (right.length > 1) this.attribute(right[1].start, right[1].text, { object: value, defines });
      else if (value.includes('/')) this.attribute(right[0].start, right[0].text, { defines });
      if (defines) this.add('function', left.start, object);
    } else if (object.includes('/') && (command === '@SET' || takesAttribute(this.game, command)))
      this.attribute(left.start, left.text);
  }
}

export const readCommand = (game: Game, text: string): Reading => new CommandReader(game, text);
