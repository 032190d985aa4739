import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { diff } from "../../../src/core/sequence/diff.ts";
import { internSpans } from "../../../src/core/sequence/intern.ts";
import { pairInOrder } from "../../../src/core/sequence/pairing.ts";
import { holds, versionsOf } from "../../support/property.ts";

const script = (left, right, options = {}) => diff(Int32Array.from(left), Int32Array.from(right), options);
const cost = ({ changes }) =>
  changes.reduce((sum, each) => sum + each.leftEnd - each.leftStart + each.rightEnd - each.rightStart, 0);

function applied({ changes }, left, right) {
  let position = 0;
  const pieces = changes.flatMap((change) => {
    const kept = left.slice(position, change.leftStart);
    position = change.leftEnd;
    return [kept, right.slice(change.rightStart, change.rightEnd)];
  });
  return [...pieces, left.slice(position)].flat();
}

function longestCommonLength(left, right) {
  let above = new Array(right.length + 1).fill(0);
  for (const item of left) {
    const row = [0];
    right.forEach((other, index) =>
      row.push(item === other ? above[index] + 1 : Math.max(above[index + 1], row[index])),
    );
    above = row;
  }
  return above.at(-1);
}

/** The same numbers on every run. */
function randomItems(length, alphabet, seed) {
  return fc.sample(fc.noBias(fc.nat(alphabet - 1)), { numRuns: length, seed });
}

const unrelated = fc.tuple(
  fc.array(fc.nat(5), { maxLength: 60, size: "max" }),
  fc.array(fc.nat(7), { maxLength: 60, size: "max" }),
);
const pairs = fc.oneof(unrelated, versionsOf(fc.nat(9), 1, 80));

test("applying the script to the left side gives the right side", () =>
  holds(600, [pairs, fc.boolean()], ([left, right], minimal) => {
    expect(applied(script(left, right, { minimal }), left, right)).toEqual(right);
  }));

test("the minimal script keeps a longest common subsequence", () =>
  holds(600, [pairs], ([left, right]) => {
    expect(cost(script(left, right, { minimal: true }))).toBe(
      left.length + right.length - 2 * longestCommonLength(left, right),
    );
  }));

test.each([
  ["few distinct items", 30_000, 30_000, 4],
  ["mostly unique items", 30_000, 30_000, 30_000],
  ["sides of very different length", 300, 60_000, 50],
])("a search that is cut short is still correct: %s", (_, leftLength, rightLength, alphabet) => {
  const [left, right] = [randomItems(leftLength, alphabet, 1), randomItems(rightLength, alphabet, 2)];
  const found = script(left, right);
  expect(found.approximate).toBe(true);
  expect(applied(found, left, right).join()).toBe(right.join());
});

test("a large block that moved costs just itself", () => {
  const items = Array.from({ length: 40_000 }, (_, index) => index);
  expect(cost(script(items, [...items.slice(9000), ...items.slice(0, 9000)]))).toBe(2 * 9000);
});

test("a block slides until it faces the other side's block", () => {
  expect(script([1, 7, 1, 1, 2], [1, 1, 1, 1, 2]).changes).toEqual([
    { leftStart: 1, leftEnd: 2, rightStart: 1, rightEnd: 2 },
  ]);
});

test("items get the same number exactly when their bytes are the same", () =>
  holds(
    200,
    [
      fc.array(fc.array(fc.stringMatching(/^a{0,14}[ab]{0,4}$/), { size: "medium" }), {
        minLength: 1,
        maxLength: 3,
      }),
    ],
    (sides) => {
      const spans = sides.map((items) => {
        let end = 0;
        return {
          bytes: Buffer.from(items.join("")),
          starts: Uint32Array.from([0, ...items.map((item) => (end += item.length))]),
        };
      });
      const ids = internSpans(spans).flatMap((each) => [...each]);
      const items = sides.flat();
      expect(ids.map((id) => ids.indexOf(id))).toEqual(items.map((item) => items.indexOf(item)));
    },
  ));

test("items differ in bytes that spell equal doubles, and equal in those that spell no number", () => {
  const doubles = Float64Array.of(0, -0, NaN, 0, NaN, -0);
  const side = { bytes: new Uint8Array(doubles.buffer), starts: Uint32Array.of(0, 8, 16, 24) };
  const [left, right] = internSpans([side, { ...side, starts: Uint32Array.of(8, 16, 24, 32, 40, 48) }]);
  expect([[...left], [...right]]).toEqual([
    [0, 1, 2],
    [1, 2, 0, 2, 1],
  ]);
});

test("pairing finds partners across windows, and asks a linear number of times", () => {
  let asked = 0;
  const links = pairInOrder(3000, 3010, (left, right) => (asked++, Number(right === left + 10)));
  expect(links).toEqual(Array.from({ length: 3000 }, (_, left) => [left, left + 10]));
  expect(asked).toBeLessThan(3000 * 100);
});
