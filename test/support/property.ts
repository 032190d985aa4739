import fc from "fast-check";

const seed = Number(process.env.DIFFDOG_TEST_SEED ?? 1);
const scale = Number(process.env.DIFFDOG_TEST_SCALE ?? 1);

/** Checks a property on `runs` seeded cases. The two variables above give other and more cases. */
export function holds(runs, arbitraries, check) {
  return fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
    { seed, numRuns: runs * scale },
  );
}

/** A list and a few edits of it, which is more like real work than two unrelated lists. */
export function editsOf(items, item) {
  const edit = fc.oneof(
    { weight: 8, arbitrary: fc.constant((kept) => [kept]) },
    { weight: 1, arbitrary: fc.array(item, { maxLength: 3 }).map((others) => () => others) },
    { weight: 1, arbitrary: item.map((other) => (kept) => [kept, other]) },
  );
  return fc
    .array(edit, { minLength: items.length, maxLength: items.length })
    .map((edits) => items.flatMap((each, index) => edits[index](each)));
}

/** A list, and `count` edited versions of it. */
export function versionsOf(item, count, maxLength = 40) {
  return fc
    .array(item, { maxLength, size: "max" })
    .chain((items) =>
      fc.tuple(fc.constant(items), ...Array.from({ length: count }, () => editsOf(items, item))),
    );
}
