/** How a command is declared. One declaration gives its parsing, its restrictions and its line in the reference. */

import type { Control, Side } from '../../../compiler/softcode/command-signature.ts';
import type { Reply } from '../values/reply.ts';
import type { MushObject } from '../world/object.ts';
import type { Game } from './game.ts';
import type { ListCode } from './queue/entry.ts';
import type { Task } from './queue/task.ts';

/** One use of a command. */
export interface Call {
  readonly game: Game;
  /** The action list that it is part of. */
  readonly task: Task;
  /** The executor. */
  readonly who: MushObject;
  /** The command's name, in capitals. */
  readonly name: string;
  /** The switches given, by their full names in lower case. */
  readonly switches: ReadonlySet<string>;
  /** For a command with `anySwitch`, the ones that it did not declare; for ATTRIB_SET, the attribute. */
  readonly qualifier: string;
  /** All the text after the name, unevaluated. */
  readonly source: string;
  /** What is before the `=`, or everything if the command takes no `right`. */
  readonly left: string;
  /** What is after the `=`; empty without one. */
  readonly right: string;
  readonly hasRight: boolean;
  /** The same two, for sides that are declared as lists. */
  readonly lefts: readonly string[];
  readonly rights: readonly string[];
  /** The code of `right`, where that is an action list that was compiled with the list around it. */
  readonly rightCode: ListCode | undefined;
}

export interface Declaration {
  /** The arguments, for the reference: `object=parent`. */
  readonly usage: string;
  /** One sentence for the reference. */
  readonly summary: string;
  readonly aliases?: readonly string[];
  /** In lower case, separated by spaces. */
  readonly switches?: string;
  readonly anySwitch?: boolean;
  /** By default, `text`. */
  readonly left?: Side;
  /** Present if the command splits its arguments at `=`. */
  readonly right?: Side;
  /** The compiler writes this command out as control flow. `run` does the same for a line that is not compiled. */
  readonly control?: Control;
  /** Who may use it, in the words of @command/restrict: `nogagged`, `noguest`, `wizard`, a power, `player thing`. */
  readonly restrict?: string;
  /** Each use warns the executor's owner. */
  readonly deprecated?: boolean;
  /** Only the game calls it, but it can be hooked. */
  readonly internal?: boolean;
  /** What it returns is shown to the executor. */
  run(call: Call): Reply;
}

export interface CommandGroup {
  /** The heading in the reference. Groups may share one. */
  readonly title: string;
  /** Keyed by name, in lower case. */
  readonly commands: Readonly<Record<string, Declaration>>;
  /** Recognises a line that stands for a command, such as `+public hello`. Its arguments are not evaluated.
   * It is asked only about the lines that `mayImply` lets through. */
  shorthand?(who: MushObject, line: string): { name: string; source: string } | undefined;
}

export const commandGroup = (title: string, commands: Record<string, Declaration>): CommandGroup => ({
  title,
  commands,
});
