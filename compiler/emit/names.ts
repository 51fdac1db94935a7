const RESERVED = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in Infinity instanceof interface let NaN new null of package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

/**
 * Turns a user's name into an identifier that still reads like it. The result never starts with `$`,
 * which marks the emitter's own names. Names made only of letters, digits and `_` never collide.
 */
export function mangle(name: string): string {
  const word = name.replace(/[^A-Za-z0-9_]/g, '_').replace(/^(?=\d|$)/, '_');
  return RESERVED.has(word) ? `${word}$` : word;
}

/** Hands out identifiers that are distinct within one scope. */
export class NameScope {
  private readonly uses = new Map<string, number>();

  /** `wanted` must already be an identifier. */
  unique(wanted: string): string {
    const count = (this.uses.get(wanted) ?? 0) + 1;
    this.uses.set(wanted, count);
    return count === 1 ? wanted : `${wanted}$${count}`;
  }
}
