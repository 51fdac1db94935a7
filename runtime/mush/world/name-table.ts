/** Things known by names in capitals, several names to a thing, that players may abbreviate. */
export class NameTable<Entry> {
  private readonly byName = new Map<string, Entry>();
  private inOrder: string[] | undefined;

  get(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  set(name: string, entry: Entry): void {
    this.byName.set(name, entry);
    this.inOrder = undefined;
  }

  delete(name: string): void {
    this.byName.delete(name);
    this.inOrder = undefined;
  }

  /** Forgets `entry` under all its names. */
  remove(entry: Entry): void {
    for (const name of this.namesOf(entry)) this.delete(name);
  }

  /** Every name and alias, sorted. */
  names(): readonly string[] {
    this.inOrder ??= [...this.byName.keys()].sort();
    return this.inOrder;
  }

  namesOf(entry: Entry): string[] {
    return this.names().filter((name) => this.byName.get(name) === entry);
  }

  /** The entry called `start`, or else the one whose name is the only one to begin with it. */
  complete(start: string): Entry | undefined {
    const exact = this.byName.get(start);
    if (exact !== undefined || start === '') return exact;
    const names = this.names();
    let low = 0;
    for (let high = names.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (names[middle] < start) low = middle + 1;
      else high = middle;
    }
    const unique = names[low]?.startsWith(start) && !names[low + 1]?.startsWith(start);
    return unique ? this.byName.get(names[low]) : undefined;
  }
}
