/** Things known by names in capitals, several names to a thing, that players may abbreviate. */
export class NameTable<Entry> {
  /** Moves whenever a name is added or removed. */
  version = 0;
  private readonly byName = new Map<string, Entry>();
  private inOrder: string[] | undefined = undefined;
  private byStart: Map<string, Entry | undefined> | undefined = undefined;

  get(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  set(name: string, entry: Entry): void {
    this.byName.set(name, entry);
    this.changed();
  }

  delete(name: string): void {
    this.byName.delete(name);
    this.changed();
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
    return this.byName.get(start) ?? this.abbreviated(start);
  }

  protected abbreviated(start: string): Entry | undefined {
    this.byStart ??= this.abbreviations();
    return this.byStart.get(start);
  }

  private changed(): void {
    this.version++;
    this.inOrder = undefined;
    this.byStart = undefined;
  }

  /** Undefined for a start that several names share. */
  private abbreviations(): Map<string, Entry | undefined> {
    const byStart = new Map<string, Entry | undefined>();
    for (const [name, entry] of this.byName) {
      for (let length = 1; length < name.length; length++) {
        const start = name.slice(0, length);
        byStart.set(start, byStart.has(start) ? undefined : entry);
      }
    }
    return byStart;
  }
}
