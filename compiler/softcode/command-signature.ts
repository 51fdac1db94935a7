/** What the compiler must know about commands. The runtime derives it from their declarations. */

/**
 * How one side of a command is read. `action` is raw text without its outer braces, and `text or action` is that
 * only under /noeval. Lists are split at commas.
 */
export type Side = 'text' | 'text or action' | 'raw' | 'action' | 'list' | 'raw list';

/** The commands whose arguments hold action lists, which are compiled with the list around them. */
export type Control = 'switch' | 'dolist' | 'break' | 'assert' | 'ifelse' | 'skip' | 'wait';

export interface CommandSignature {
  /** In capitals; for an alias, the name that it stands for. */
  readonly name: string;
  readonly left: Side;
  /** Present if the command splits its arguments at `=`. */
  readonly right: Side | undefined;
  /** In lower case, sorted. */
  readonly switches: readonly string[];
  readonly anySwitch: boolean;
  readonly control: Control | undefined;
}

/** What the first word of a line means. */
export interface Meaning {
  /** Absent for a word that can only be an exit, a $-command or the like. */
  readonly command: CommandSignature | undefined;
  /** As written, without the first slash. */
  readonly switches: string | undefined;
  /** The attribute that `&name` or `@describe` sets. */
  readonly attribute: string | undefined;
}

export interface CommandLookup {
  /** `word` may also be one of the `TOKENS`. */
  meaningOf(word: string): Meaning;
}

export const isList = (side: Side | undefined): boolean => side === 'list' || side === 'raw list';

export interface Switches {
  /** By their full names. */
  readonly known: ReadonlySet<string>;
  /** As written. */
  readonly unknown: readonly string[];
}

const NO_SWITCHES: Switches = { known: new Set(), unknown: [] };

/** A switch may be abbreviated, and then means the first that it fits. */
export function readSwitches(command: CommandSignature, written: string | undefined): Switches {
  if (written === undefined) return NO_SWITCHES;
  const known = new Set<string>();
  const unknown: string[] = [];
  for (const given of written.split('/')) {
    const start = given.toLowerCase();
    const full = start === '' ? undefined : command.switches.find((each) => each.startsWith(start));
    if (full) known.add(full);
    else unknown.push(given);
  }
  return { known, unknown };
}

/** `@skip/ifelse` is `@ifelse` by another name. */
export const controlOf = ({ control }: CommandSignature, { known }: Switches): Control | undefined =>
  control === 'skip' && known.has('ifelse') ? 'ifelse' : control;

/**
 * Equal for two uses of a command exactly when code compiled for one is right for the other. Undefined for a use
 * that is never compiled, because it evaluates nothing or is refused.
 */
export function shapeOf(command: CommandSignature, switches: Switches): string | undefined {
  if (switches.known.has('noeval') || (switches.unknown.length > 0 && !command.anySwitch)) return undefined;
  const sides = command.right ? `${command.left}=${command.right}` : command.left;
  return command.control ? `${controlOf(command, switches)}: ${sides}` : sides;
}

/** The shape of a line that names no command. */
export const NO_COMMAND = 'no command';
