import type { Slot } from '../ast.ts';
import { isFreeName, type OlderServer } from '../older/language.ts';
import { PREDEFINED_VARIABLES } from '../vocabulary.ts';
import { RESERVED_WORDS } from './tokens.ts';

const PREDEFINED_SLOTS = new Map(PREDEFINED_VARIABLES.map((name, slot) => [name.toLowerCase(), slot]));

/** Gives each variable a slot when it is first met. Names ignore case. */
export class Variables {
  readonly names: string[] = [...PREDEFINED_VARIABLES];
  private readonly slots = new Map<string, Slot>();

  constructor(private readonly server?: OlderServer) {}

  slot(name: string, folded = name.toLowerCase()): Slot {
    let slot = this.slots.get(folded) ?? (isFreeName(folded, this.server) ? undefined : PREDEFINED_SLOTS.get(folded));
    if (slot === undefined) {
      slot = this.names.push(name) - 1;
      this.slots.set(folded, slot);
    }
    return slot;
  }

  has(folded: string): boolean {
    return this.slots.has(folded);
  }

  /** Adds underscores to variables that are named like today's keywords, so that the listing parses again. */
  renameKeywords(): void {
    for (const [folded, slot] of this.slots) {
      if (!RESERVED_WORDS.has(folded)) continue;
      let suffix = '_';
      while (this.slots.has(folded + suffix)) suffix += '_';
      this.names[slot] += suffix;
    }
  }
}
