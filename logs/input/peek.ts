/** The first items of a stream, up to the one that is enough, and then every item. It is read once: it may be a pipe. */
export async function peek<Item>(
  source: AsyncIterable<Item>,
  isEnough: (seen: readonly Item[]) => boolean,
): Promise<{ seen: readonly Item[]; all: AsyncGenerator<Item> }> {
  const iterator = source[Symbol.asyncIterator]();
  const seen: Item[] = [];
  while (!isEnough(seen)) {
    const next = await iterator.next();
    if (next.done) break;
    seen.push(next.value);
  }
  async function* all(): AsyncGenerator<Item> {
    try {
      yield* seen;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { seen, all: all() };
}
