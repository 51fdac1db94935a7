/** A map's entries, from its keys and values in turn. */
export function inPairs<Item>(items: Item[]): [Item, Item][] {
  return Array.from({ length: items.length / 2 }, (_, index) => [items[2 * index], items[2 * index + 1]]);
}
