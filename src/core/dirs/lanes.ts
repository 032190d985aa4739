/** Uses each item, `count` of them at a time. */
export async function inLanes<T>(
  items: readonly T[],
  count: number,
  use: (item: T) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length) await use(items[next++]!);
  };
  await Promise.all(Array.from({ length: count }, lane));
}
