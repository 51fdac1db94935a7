/** What a body of softcode would add to a game's functions and commands if it ran. */
import { type Action, everyAction, type Operand, type Use } from '../action-ast.ts';
import { constantText } from '../ast.ts';
import type { CommandLookup } from '../command-signature.ts';
import { parseActions, parseTypedLine } from '../compile.ts';
import { isActionList, Mode } from '../modes.ts';
import { functionName } from '../signature.ts';
import type { Piece } from './pieces.ts';

/** An `@function` command whose name and attribute are written out. */
export interface FunctionDefinition {
  readonly name: string;
  readonly attribute: string;
  readonly min?: number;
  readonly max?: number;
}

/** Code that this does not match defines nothing but $-commands. */
export const MAY_DEFINE = /@(?:fu|com|att|hoo|op|dig)/i;

const written = (operand: Operand | undefined): string => constantText(operand?.value) ?? '';

const count = (text: string | undefined): number | undefined => (/^-?\d+$/.test(text ?? '') ? Number(text) : undefined);

export class Definitions {
  readonly functions: FunctionDefinition[] = [];
  /** In capitals: the commands that are added or hooked, the standard attributes with an `@`, and exits' names. */
  private readonly words = new Set<string>();
  /** In capitals: what each $-command's pattern starts with. */
  private readonly stems = new Set<string>();

  constructor(private readonly commands: CommandLookup) {}

  add({ source, mode, pattern }: Piece): void {
    if (pattern?.[0] === '$') this.addPattern(pattern.slice(1));
    if (!(mode === Mode.typed || isActionList(mode)) || !MAY_DEFINE.test(source)) return;
    const options = { functions: () => undefined, commands: this.commands };
    const actions: readonly (Action | undefined)[] =
      mode === Mode.typed
        ? [parseTypedLine(source, options)]
        : (parseActions(source, mode, options).body.actions ?? []);
    for (const action of everyAction(actions.filter((each) => each !== undefined))) {
      if (action.kind === 'use') this.addUse(action);
    }
  }

  /** A wildcard pattern or a regular expression. One that could match any word says nothing of this one. */
  addPattern(pattern: string): void {
    const stem = /^(?:\(\?\w+\))?\^?(?:\((?:\?:)?)?\\?([@+]?[\w+-]*)/.exec(pattern)?.[1];
    if (stem) this.stems.add(functionName(stem));
  }

  /** `names` are separated by semicolons. */
  addExit(names: string): void {
    for (const name of names.split(';')) this.words.add(functionName(name.trim().split(' ', 1)[0]));
  }

  /** Whether something here may answer to a line that starts with `word`, whatever its switches. */
  answersTo(word: string): boolean {
    const capitals = functionName(word);
    if (this.words.has(capitals.split('/', 1)[0])) return true;
    for (let length = 1; length <= capitals.length; length++)
      if (this.stems.has(capitals.slice(0, length))) return true;
    return false;
  }

  private addUse({ command, switches, left, right }: Use): void {
    const first = functionName(written(left[0]));
    const has = (name: string): boolean => switches.known.has(name);
    if (command.name === '@FUNCTION') this.addFunction(first, right.map(written));
    else if (command.name === '@ATTRIBUTE') this.words.add(`@${first}`);
    else if (command.name === '@OPEN') this.addExit(first);
    else if (command.name === '@DIG') for (const exit of right) this.addExit(written(exit));
    else if (command.name === '@HOOK' && (has('extend') || has('override'))) this.words.add(first);
    else if (command.name === '@COMMAND' && has('add')) this.words.add(first);
    else if (command.name === '@COMMAND' && (has('alias') || has('clone'))) this.addExit(written(right[0]));
  }

  private addFunction(name: string, items: string[]): void {
    const [attribute, min, max] = items.length > 1 ? items.slice(1) : [items[0]?.split('/')[1]];
    if (name && attribute)
      this.functions.push({ name, attribute: functionName(attribute), min: count(min), max: count(max) });
  }
}
