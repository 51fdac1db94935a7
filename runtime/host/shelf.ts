/**
 * Holds a list of items for each of very many numbers. V8 stops everything while it copies each small object that has
 * outlived a collection, which for the images of a large world takes 40 ms at a time. It never copies a large array.
 */
const BOARD_ITEMS = 1 << 16;

export class Shelf {
  /** Each list lies on one board, after its length. */
  private readonly boards: unknown[][] = [];
  private used = BOARD_ITEMS;
  /** By number: the board times `BOARD_ITEMS`, plus the place on it; or -1. */
  private readonly places: number[];

  /** It grows beyond `count` as needed. */
  constructor(count: number) {
    this.places = new Array(count).fill(-1);
  }

  /** `items` is copied. Undefined takes the list away. */
  set(number: number, items: readonly unknown[] | undefined): void {
    const { places, boards } = this;
    if (items === undefined) {
      places[number] = -1;
      return;
    }
    const old = places[number] ?? -1;
    const fits = old >= 0 && items.length <= (this.boardOf(old)[old % BOARD_ITEMS] as number);
    if (!fits) {
      if (this.used + items.length >= BOARD_ITEMS) {
        boards.push(new Array(Math.max(BOARD_ITEMS, items.length + 1)).fill(undefined));
        this.used = 0;
      }
      places[number] = (boards.length - 1) * BOARD_ITEMS + this.used;
      this.used += items.length + 1;
    }
    const [board, start] = [this.boardOf(places[number]), places[number] % BOARD_ITEMS];
    board[start] = items.length;
    for (let at = 0; at < items.length; at++) board[start + 1 + at] = items[at];
  }

  get(number: number): unknown[] | undefined {
    const place = this.places[number] ?? -1;
    if (place < 0) return undefined;
    const [board, start] = [this.boardOf(place), place % BOARD_ITEMS];
    return board.slice(start + 1, start + 1 + (board[start] as number));
  }

  private boardOf(place: number): unknown[] {
    return this.boards[Math.floor(place / BOARD_ITEMS)];
  }
}
