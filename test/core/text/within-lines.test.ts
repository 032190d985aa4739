import { expect, test } from "@jest/globals";
import { differingRanges } from "../../../src/core/text/within-lines.ts";

const plain = (marked) => marked.replace(/[[\]]/g, "");
const mark = (line, ranges) =>
  ranges.reduceRight(
    (text, [start, end]) => `${text.slice(0, start)}[${text.slice(start, end)}]${text.slice(end)}`,
    line,
  );

test.each([
  ["the [quick] fox", "the [lazy] fox", {}],
  ["a color here", "a colo[u]r here", {}],
  ["say [one two] now", "say [three four] now", {}],
  ["price [12950]", "price [12990]", {}],
  ["f(a, b)", "f(a, b[, c])", {}],
  ["漢[字]です", "漢[語]です", {}],
  ["ok [😀] ok", "ok [😁] ok", {}],
  ["ONE [cat]", "one [dog]", { ignoreCase: true }],
  ["a  b [cat]", "a b [dog]", { whitespace: "normalize" }],
])("%s | %s", (left, right, options) => {
  const lines = { left: plain(left), right: plain(right) };
  const ranges = differingRanges(lines, { ignoreCase: false, whitespace: "exact", ...options });
  expect([mark(lines.left, ranges.left), mark(lines.right, ranges.right)]).toEqual([left, right]);
});
