import { expect, test } from "@jest/globals";
import { isMarked, isPartly, NO_MARKS, withItems, withSpot } from "../../src/tui/db/marks.ts";
import { kindsShown } from "../../src/tui/dirs/entries.ts";

const cell = (position) => ({ item: 0, id: 5, cell: { position, changed: [1, 3] } });
const markedIn = (marks) => [1, 3].filter((position) => isMarked(marks, 0, 5, position));

test("cells are marked one by one, until they are the whole row", () => {
  const one = withSpot(NO_MARKS, cell(3), "left");
  const both = withSpot(one, cell(1), "left");
  expect([markedIn(one), isPartly(one, 0, 5), isMarked(one, 0, 6)]).toEqual([[3], true, false]);
  expect([markedIn(both), isPartly(both, 0, 5)]).toEqual([[1, 3], false]);
  expect(withSpot(one, cell(3), undefined)).toEqual(NO_MARKS);
});

test("a marked table may have exceptions", () => {
  const marks = withSpot(withItems(NO_MARKS, [0], "right"), cell(1), undefined);
  expect([markedIn(marks), isMarked(marks, 0, 6), isPartly(marks, 0)]).toEqual([[3], true, true]);
});

test("all marks go one way, unless they are all replaced", () => {
  const marks = withItems(NO_MARKS, [0, 1], "right");
  expect(() => withItems(marks, [1], "left")).toThrow("The marks so far change the right side");
  expect(withItems(marks, [0, 1], "left").target).toBe("left");
});

test("the entries that are listed at first are those of --show and --hide", () => {
  expect([...kindsShown({ show: ["different", "equal"], hide: ["left-newer"] })]).toEqual([
    "equal",
    "right-newer",
    "same-time",
  ]);
  expect(kindsShown({ show: [], hide: [] }).has("equal")).toBe(false);
});
