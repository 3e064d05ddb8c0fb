/** The first result that `probe` gives for one of the items. */
export function firstOf<Item, Result>(
  items: readonly Item[],
  probe: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = probe(item);
    if (result !== undefined) return result;
  }
  return undefined;
}
