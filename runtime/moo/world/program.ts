import { type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import type { Program as Tree } from '../../../compiler/moo/ast.ts';
import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import { type ParseResult, parse } from '../../../compiler/moo/parse/index.ts';
import type { Attached } from '../values/attachments.ts';
import { fromByteString } from '../values/index.ts';

/** Which names the parser takes for builtins. Their registry fills this in. */
export const vocabulary: Record<'isBuiltin' | 'isPlugin', (name: string) => boolean> = {
  isBuiltin: () => false,
  isPlugin: () => false,
};

export interface Origin {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export interface ProgramOptions {
  readonly dialect?: 'classic' | 'extended';
  /** The format of the textdump that the text came from, which decides what is a keyword. */
  readonly version?: number;
  /** Where the text starts, when it came from a source file. */
  readonly origin?: Origin;
  /** For the body of a fork read from a textdump: the line that it started on. Its variables are given, not passed. */
  readonly forkLine?: number;
  /** The older server whose MOOcode it is. */
  readonly as?: OlderServer;
}

/** Stands between the translation of extended code and the source that it carries. */
export const CARRIER_HEADING = 'The code above was translated from this, in the extended dialect (version 1):';

/** The text of a verb. It is parsed and compiled only when that is needed, and the tree is not kept. */
export class Program {
  /** Loads the module of a compiled folder that should hold its code. */
  module: (() => Attached<'module'> | null) | null = null;

  /** Set once it has run often on code that it shares with others of its shape. */
  isHot = false;

  /** `source` has its lines joined by line feeds. */
  constructor(
    readonly source: string,
    public options: ProgramOptions = {},
  ) {}

  /** For when an edit elsewhere has moved the text. False if it is there already. */
  moveTo(origin: Origin): boolean {
    const old = this.options.origin;
    this.options = { ...this.options, origin };
    return old?.file !== origin.file || old.line !== origin.line || old.column !== origin.column;
  }

  /** Tells it which server its world follows. No older one ran the extended dialect, which keeps its one meaning. */
  follow(server: OlderServer | undefined): this {
    if (server === undefined || server === this.options.as || this.options.dialect === 'extended') return this;
    if (!this.source.includes(CARRIER_HEADING)) this.options = { ...this.options, as: server };
    return this;
  }

  parse(): ParseResult {
    const { dialect, version, as } = this.options;
    const { isBuiltin, isPlugin } = vocabulary;
    const result = parse(this.source, { isBuiltin, isPlugin, dialect, version, as });
    if (result.program !== null || version === undefined) return result;
    // A core that was saved in a newer format may still use one of its keywords as a variable.
    for (let older = version - 1; older >= 0; older--) {
      const retried = parse(this.source, { isBuiltin, isPlugin, dialect, version: older, as });
      if (retried.program !== null) return retried;
    }
    return result;
  }

  /** The syntax errors, placed in the file that the text came from, or else at `place`. */
  errors(place: string): LocatedDiagnostic[] {
    const { origin } = this.options;
    return this.parse()
      .diagnostics.filter(({ severity }) => severity === 'error')
      .map((error) => locate(error, origin?.file ?? place, fromByteString(this.source)))
      .map((error) => ({ ...error, line: error.line + (origin?.line ?? 1) - 1 }));
  }

  /** Null when the text does not compile. */
  tree(): Tree | null {
    return this.parse().program;
  }
}
