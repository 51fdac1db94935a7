/** Writes values and code for an older server, and notes those that it could not load. */
import type { Program as Tree } from '../../../../compiler/moo/ast.ts';
import { type OlderServer, wrapTo32 } from '../../../../compiler/moo/older/language.ts';
import { newerSyntaxIn } from '../../../../compiler/moo/older/syntax.ts';
import { unparse } from '../../../../compiler/moo/unparse.ts';
import { Anon, E_FLOAT, Err, isInt, MooMap, Obj, Waif } from '../../values/index.ts';
import type { Program } from '../../world/program.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { LineWriter } from '../textdump/line-writer.ts';
import { type Part, ValueWriter } from '../textdump/write-values.ts';

function newerKindOf(part: Part, server: OlderServer): string | undefined {
  const number = part instanceof Obj ? part.id : part;
  if (isInt(number) && number !== wrapTo32(number)) return 'an integer of more than 32 bits';
  if (typeof part === 'boolean') return 'a boolean';
  if (part instanceof Waif) return 'a waif';
  if (server === 'stunt') return undefined;
  if (part instanceof MooMap) return 'a map';
  if (part instanceof Anon) return 'an anonymous object';
  return part instanceof Err && part.code > E_FLOAT.code ? part.name : undefined;
}

export class OlderOutput extends ValueWriter {
  /** What is being written, such as `#5.name`. */
  place = '';
  /** By place, the first thing there that the server lacks. */
  readonly obstacles = new Map<string, string>();

  /** The anonymous objects met so far, in the order of their numbers. */
  readonly unnumbered = new Set<ObjectRecord>();

  constructor(
    override readonly lines: LineWriter,
    readonly server: OlderServer,
    firstAnonymous: number,
  ) {
    super(lines, firstAnonymous);
  }

  lacks(what: string | undefined): void {
    if (what !== undefined && !this.obstacles.has(this.place)) this.obstacles.set(this.place, what);
  }

  /** Both servers refuse a whole database for one verb that they cannot compile. */
  program(program: Program): Tree | null {
    const tree = program.tree();
    this.lacks(tree === null ? 'code that does not compile' : newerSyntaxIn(tree, this.server));
    this.lines.program(tree === null ? '' : unparse(tree, { parenthesise: true, indent: false }).join('\n'));
    return tree;
  }

  override numberOf(object: Obj | Anon): number {
    if (object instanceof Anon && object.record !== null) this.unnumbered.add(object.record);
    return super.numberOf(object);
  }

  override part(part: Part): Part | undefined {
    this.lacks(newerKindOf(part, this.server));
    return super.part(part);
  }
}
