import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Sorter } from "../../../src/core/db/data/spool.ts";
import { canonicalJson } from "../../../src/core/db/data/values/json.ts";
import {
  decimalOf,
  floatText,
  plainNumeral,
  sortableNumber,
} from "../../../src/core/db/data/values/numbers.ts";
import { timestampOf, timestampText } from "../../../src/core/db/data/values/times.ts";
import { componentsOf } from "../../../src/core/db/graph.ts";
import { FileScratch } from "../../../src/drivers/database/scratch.ts";
import { holds } from "../../support/property.ts";

const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

test("numbers sort and compare by value, however they are spelt", () => {
  const scaled = fc.tuple(fc.oneof(fc.bigInt(-120n, 120n), fc.bigInt()), fc.integer({ min: -4, max: 4 }));
  return holds(2000, [scaled, scaled], ([a, m], [b, n]) => {
    const [left, right] = [`${a}e${m}`, plainNumeral(decimalOf(`${b}e${n}`))];
    expect(order(sortableNumber(left), sortableNumber(right))).toBe(
      order(a * 10n ** BigInt(m + 4), b * 10n ** BigInt(n + 4)),
    );
  });
});

test("a float's text gives it back", () =>
  holds(1000, [fc.double({ noNaN: true }), fc.float({ noNaN: true })], (double, single) => {
    expect(
      Number(floatText(double)) === double && Math.fround(Number(floatText(single, 32))) === single,
    ).toBe(true);
  }));

test("timestamps in any zone agree with Date, and print as they were read", () => {
  const date = fc.date({ min: new Date("0002-01-01"), max: new Date("9998-01-01"), noInvalidDate: true });
  const epoch = timestampOf("1970-01-01").seconds;
  return holds(2000, [date, fc.constantFrom("Z", "+05:30", "-11:00")], (local, zone) => {
    const text = local.toISOString().replace("Z", zone);
    const moment = timestampOf(text);
    expect(moment.seconds - epoch).toBe(Math.floor(Date.parse(text) / 1000));
    expect(timestampOf(timestampText(moment, { dateOnly: false }))).toEqual(moment);
  });
});

test.each(["2023-02-29", "1900-02-29", "2024-04-31", "2024-13-01", "0000-00-00"])("%s is no day", (text) => {
  expect(timestampOf(text)).toBeUndefined();
});

test("JSON has one form for each value", () => {
  const reordered = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => order(a, b)))
      : value;
  const value = fc.json({ maxDepth: 3 }).map((text) => JSON.parse(text));
  return holds(500, [value, value], (a, b) => {
    expect(canonicalJson(JSON.stringify(a, reordered, 2))).toBe(
      canonicalJson(JSON.stringify(a)) ?? "is JSON",
    );
    expect(canonicalJson(JSON.stringify(a)) === canonicalJson(JSON.stringify(b))).toBe(
      JSON.stringify(a, sorted) === JSON.stringify(b, sorted),
    );
  });
});

test.each(["", "{", "[1,]", '{"a"}', "01", "1 2", '"\\x"', "nul", "[".repeat(100_000)])(
  "text %# is not JSON",
  (text) => {
    expect(canonicalJson(text)).toBeUndefined();
  },
);

test("sorting through a file keeps every value, over several levels of runs", () => {
  const value = fc.oneof(
    fc.constant(null),
    fc.string({ unit: "binary" }),
    fc.constant("\udcff"),
    fc.bigInt(),
    fc.double(),
  );
  const entry = fc.tuple(fc.string(), fc.array(value, { maxLength: 3 }));
  return holds(5, [fc.array(entry, { minLength: 300, maxLength: 600 })], (entries) => {
    const scratch = new FileScratch();
    const sorter = new Sorter(scratch, 3000);
    const padded = entries.map(([key, row], index) => [`${key}\0${index}`, [...row, "x".repeat(1500)]]);
    padded.forEach((each) => sorter.add(each));
    expect(
      JSON.stringify([...sorter.sorted()], (_, each) => (typeof each === "bigint" ? `${each}n` : each)),
    ).toBe(
      JSON.stringify(
        padded.sort(([a], [b]) => order(a, b)),
        (_, each) => (typeof each === "bigint" ? `${each}n` : each),
      ),
    );
    scratch.close();
  });
});

test("groups are just the circles, and each comes after what it depends on", () => {
  const nodes = [0, 1, 2, 3, 4, 5, 6];
  return holds(1000, [fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 12 })], (edges) => {
    const next = (node) => edges.filter(([from]) => from === node).map(([, to]) => to);
    const reached = nodes.map((node) => {
      const seen = new Set([node]);
      for (const each of seen) next(each).forEach((other) => seen.add(other));
      return seen;
    });
    const groups = componentsOf(nodes, next);
    const place = (node) => groups.findIndex((group) => group.includes(node));
    const isRight = (a, b) =>
      (place(a) === place(b)) === (reached[a].has(b) && reached[b].has(a)) &&
      (!reached[a].has(b) || place(b) <= place(a));
    expect(nodes.every((a) => nodes.every((b) => isRight(a, b)))).toBe(true);
  });
});
