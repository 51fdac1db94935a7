/** Decides between a file and the world where both have changed. */
import type { SourceText } from '../formats/tree/files.ts';
import { fromByteString } from '../values/index.ts';

export interface Conflict {
  readonly file: string;
  /** Such as `#12:look`, `#12.description` or `#12's parent`. */
  readonly member: string;
  /** What the world has, or had; undefined when it was removed there. */
  readonly text: string | undefined;
  /**
   * `kept`: the world's stays until the file's is edited again. `replaced`: it was, after being kept.
   * `live`: the world's stays whatever the file says. `restart`: only loading the tree afresh applies it.
   */
  readonly outcome: 'kept' | 'replaced' | 'live' | 'restart';
}

export class Merge {
  readonly conflicts: Conflict[] = [];

  /** `reported` has the texts of earlier conflicts, by member. */
  constructor(private readonly reported: ReadonlyMap<string, string | undefined>) {}

  note(outcome: Conflict['outcome'], { path }: SourceText, member: string, text?: string): void {
    this.conflicts.push({ file: path, member: fromByteString(member), text: text && fromByteString(text), outcome });
  }

  /** For a member that the world has changed to `text`: whether the author has been shown just that, and goes on. */
  overrules(file: SourceText, member: string, text: string | undefined): boolean {
    const key = fromByteString(member);
    const wasShown = this.reported.has(key) && this.reported.get(key) === (text && fromByteString(text));
    this.note(wasShown ? 'replaced' : 'kept', file, member, text);
    return wasShown;
  }

  /** Whether the world should take `now`, given the three versions as text. */
  takes(file: SourceText, member: string, [was, now, live]: readonly string[]): boolean {
    return was !== now && live !== now && (live === was || this.overrules(file, member, live));
  }
}
