const NO_ONE: readonly never[] = [];

/** The contents or the exits of one place. Adding and removing take the same time however many there are. */
export class Roster<Member> {
  /** Oldest first. */
  private readonly members = new Set<Member>();
  private listed: readonly Member[] | undefined = NO_ONE;

  /** Newest first. The array is never changed once it is handed out, so a loop over it may move things. */
  get list(): readonly Member[] {
    this.listed ??= [...this.members].reverse();
    return this.listed;
  }

  add(member: Member): void {
    this.members.add(member);
    this.listed = undefined;
  }

  remove(member: Member): void {
    this.members.delete(member);
    this.listed = undefined;
  }
}
