import { expect, test } from "@jest/globals";
import { resolveOptions } from "../../../src/commands/options/resolve.ts";
import { mapCatalogs } from "../../../src/core/db/mapping/columns.ts";

const KINDS = { "#": "integer", $: "text" };

/** `t(a#,b$) u` is two tables; a view's name begins with `v`. */
function catalog(notation) {
  const tables = notation.split(" ").map((each) => {
    const [name, columns = "id#"] = each.split(/[()]/);
    return {
      schema: "",
      name,
      kind: name.startsWith("v") ? "view" : "table",
      columns: columns
        .split(",")
        .map((column) => ({ name: column.slice(0, -1), type: { kind: KINDS[column.at(-1)] } })),
    };
  });
  return { home: "", schemas: [""], tables };
}

const map = (left, right, options) =>
  mapCatalogs({ left: catalog(left), right: catalog(right) }, { ...resolveOptions([]), ...options });
const told = (pairs, unmapped, nameOf) =>
  [
    ...pairs.map(({ left, right }) => `${nameOf(left)}=${nameOf(right)}`),
    ...unmapped.left.map((each) => `-${nameOf(each)}`),
    ...unmapped.right.map((each) => `+${nameOf(each)}`),
  ].join(" ");

test.each([
  ["t T U", "T t u", {}, "T=T U=u t=t"],
  ["U", "u", { exactNames: true }, "-U +u"],
  [
    "InvoiceLine expenses2008 Category",
    "invoice_line expenses_09 categories",
    { fuzzyNames: true },
    "Category=categories InvoiceLine=invoice_line expenses2008=expenses_09",
  ],
  ["log1 log2 user", "log3 user_role", { fuzzyNames: true }, "-log1 -log2 -user +log3 +user_role"],
  ["a b c", "a d", { table: ["A", "b=d"] }, "a=a b=d"],
  ["a1 a2 b", "a1 a3", { table: ["a*"], excludeTable: ["a3"] }, "a1=a1 -a2"],
  ["a=b a.b", "a=b c", { table: ["a=b", "a.b=c"] }, "a.b=c a=b=a=b"],
  ["t v1 v2", "t v1", {}, "t=t"],
  ["t v1 v2", "t v1", { views: true }, "t=t v1=v1 -v2"],
  ["a(x#) b(x$)", "c(y$) d(y#,z#)", { mapBy: "type" }, "b=c -a +d"],
  ["a b", "c d", { mapBy: "position" }, "a=c b=d"],
])("tables %s and %s with %j", (left, right, options, expected) => {
  const { pairs, unmapped } = map(left, right, options);
  expect(told(pairs, unmapped, ({ label }) => label)).toBe(expected);
});

test.each([
  [{}, "a=A b=b -c +d"],
  [{ mapBy: "name-type" }, "a=A -b -c +d +b"],
  [{ mapBy: "type" }, "a=A b=d c=b"],
  [{ mapBy: "position" }, "a=d b=A c=b"],
  [{ dbMap: ["t.c=b"] }, "a=A c=b -b +d"],
])("columns with %j", (options, expected) => {
  const [{ columns, unmapped }] = map("t(a#,b$,c#)", "t(d$,A#,b#)", options).pairs;
  expect(told(columns, unmapped, ({ name }) => name)).toBe(expected);
});

test.each([
  [{ table: ["x"] }, "--table: neither side has a table x"],
  [{ table: ["t=x"] }, "--table: the right side has no table x"],
  [{ dbMap: ["t.a=x"] }, "--map: t.a=x names no left and right column"],
  [{ dbMap: ["t.a=a", "t.b=a"] }, "--map: t.a is mapped twice"],
])("%j is refused", (options, message) => {
  expect(() => map("t(a#,b#)", "t(a#,b#)", options)).toThrow(message);
});
