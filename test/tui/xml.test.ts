import { expect, test } from "@jest/globals";
import { openFiles } from "../support/screens.ts";

const LEFT = `<shop>
  <item id="tea" price="4"><name>Tea</name></item>
  <item id="mug" price="9"><name>Mug</name></item>
  <item id="pot" price="24"><name>Pot</name></item>
</shop>
`;
const RIGHT = `<shop>
\t<item id='tea' price='5'><name>Green tea</name></item>
\t<item id='tin' price='6'><name>Tin</name></item>
\t<item id='mug' price='9'><name>M&#117;g</name></item>
\t<item id='pot' price='24'><name>Pot</name></item>
</shop>
`;
const open = (contents = [LEFT, RIGHT], flags = "") =>
  openFiles(contents, { ending: ".xml", width: 120, flags });

test("the text has the differences of the nodes, and copying keeps the target's own spelling", async () => {
  const view = await open();
  expect(view.status()).toMatch(/^difference 1 of 2 · 2 nodes, first \/shop\/item\[@id='tea'\]\/@price/);
  await view.press(">");
  expect(view.text("right")).toBe(RIGHT.replace("'5'", "'4'").replace("Green tea", "Tea"));
  await view.press("n");
  expect(view.status()).toContain("difference 1 of 1 · /shop/item[@id='tin']");
});

test("an option for XML applies at once", async () => {
  const view = await open(['<a x="1" y="2"/>', '<a y="2" x="1"/>']);
  expect(view.status()).toContain("difference 1 of 1");
  await view.press("o down down down space q");
  expect([view.status(), view.current()]).toEqual([
    expect.stringContaining("no differences"),
    expect.stringContaining("1· <a"),
  ]);
});

test("a document that an edit breaks is text until it is mended, and is not saved unasked", async () => {
  const view = await open();
  await view.press("home e backspace enter");
  expect(view.status()).toMatch(/left\.xml:2:3: .*compared as text/);
  await view.press("s");
  expect(view.status()).toContain("This is not well-formed XML");
  await view.press("escape e > enter n");
  expect(view.status()).toContain("difference 1 of 2 · 2 nodes");
});

test("the tree opens where the cursor was, and copies one node", async () => {
  const view = await open();
  await view.press("t");
  expect(view.current()).toMatch(/@price {2}4 +│ ~ │ +@price {2}5/);
  expect(view.rows().filter((row) => row.includes("▸ item"))).toHaveLength(3);
  await view.press("n <");
  expect(view.text("left")).toBe(LEFT.replace(">Tea", ">Green tea"));
  await view.press("u ] t");
  expect([view.text("left"), view.current()]).toEqual([LEFT, expect.stringContaining("id='tin'")]);
});

test("the tree folds, and an element takes along all that differs in it", async () => {
  const view = await open();
  await view.press("t left left");
  expect(view.current()).toMatch(/▸ item {2}id="tea" price="4" +│ … │/);
  await view.press(">");
  expect(view.status()).toMatch(/^1 difference/);
});

test("repeated elements are a table, in which a cell or a row is copied", async () => {
  const view = await open();
  await view.press("t T");
  expect(view.rows().map((row) => row.replace(/ +(?=│|$)/g, ""))).toEqual([
    "│item│@id│@price│name",
    "►~│1│tea│4 → 5│Tea → Green tea",
    " +│2│tin│6│Tin",
    "│3│mug│9│Mug",
    "│4│pot│24│Pot",
  ]);
  await view.press("right right < n <");
  expect(view.text("left")).toMatch(/price="5"><name>Tea<.*\n {2}<item id='tin'/);
});

test("a node that moved is a difference in both views", async () => {
  const view = await open(["<r>\n<a/>\n<b/>\n<c/>\n</r>", "<r>\n<b/>\n<c/>\n<a/>\n</r>"]);
  expect(view.status()).toContain("moved /r/a");
  await view.press("t");
  expect(view.current()).toContain("│ > │");
  await view.press(">");
  expect(view.text("right")).toBe(view.text("left"));
});
