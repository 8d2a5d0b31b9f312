/** Maps in order with at most `limit` calls under way. Only those calls hold a promise, so a million items are fine. */
export async function mapLimited<T, R>(items: readonly T[], limit: number, map: (item: T) => Promise<R>): Promise<R[]> {
  const results = new Array<R>(items.length);
  const pending = items.entries();
  let failure: { error: unknown } | undefined;
  const work = async (): Promise<void> => {
    for (const [index, item] of pending) {
      if (failure) return;
      try {
        results[index] = await map(item);
      } catch (error) {
        failure ??= { error };
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, work));
  if (failure) throw failure.error;
  return results;
}
