import { expect, test } from "@jest/globals";
import { SchemaBoard } from "../../src/tui/xsd/board.ts";
import { schemasScreen } from "../../src/tui/xsd/screen.ts";
import { drive } from "../support/screens.ts";
import { attribute, box, complex, contextFor, element, holding, withText } from "../support/xsd.ts";

function open(left, right) {
  const subject = {
    labels: { left: "l", right: "r" },
    source: "left",
    contextFor: () => contextFor(left, right),
  };
  return drive((ui) => schemasScreen(new SchemaBoard(subject, ui), ui));
}

async function statusesAfter(view, keys) {
  const seen = [];
  for (const key of keys) seen.push((await view.press(key), view.status().split("  ")[0]));
  return seen;
}

test("one key goes through the differences of both trees, in their order", async () => {
  const view = await open(
    holding("a", element("gone", "xs:date"), box("b", "c"), "d"),
    holding(
      element("first", "xs:int"),
      "a",
      box("b", "c", element("inner", "xs:int")),
      "d?",
      element("last", "xs:int"),
    ),
  );
  const paths = ["/r/first", "/r/gone", "/r/b/inner", "/r/d", "/r/last"];
  expect(await statusesAfter(view, "nnnnnn")).toEqual([...paths, "There is no later difference"]);
  expect(await statusesAfter(view, "pppp]")).toEqual([...paths.slice(0, -1).reverse(), "/r/last"]);
});

test("partners stand beside each other, and the difference is told below", async () => {
  const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  const added = names("new", 9).map((name) => element(`${name}?`, "xs:int"));
  const view = await open(
    holding(...names("a", 30), "size?", ...names("z", 30)),
    holding(...added, ...names("a", 30), "size", ...names("z", 30)),
  );
  await view.press("]");
  expect(view.current()).toMatch(/^►~! +size .*│▷~! +size/);
  expect(view.rows().at(-1)).toContain("occurs 0..1 → 1; breaking: it is now required");
});

test("a difference in an element's text can be reached", async () => {
  const price = (type) => holding("a", element("price", complex(withText(type, attribute("unit")))));
  const view = await open(price("xs:decimal"), price("xs:int"));
  await view.press("n");
  expect([view.status(), view.rows().join("")]).toEqual([
    expect.stringContaining("/r/price"),
    expect.stringContaining("decimal → int"),
  ]);
});
