import { expect, test } from "@jest/globals";
import { openReport } from "../support/browser.ts";
import { sqlite } from "../support/databases.ts";
import { needing } from "../support/needs.ts";
import { dog, put } from "../support/sandbox.ts";
import { bold, link, p, run, val } from "../support/word/content.ts";
import { putPair } from "../support/word/package.ts";

const inBrowser = needing("chromium");
const numbered = (count, edit = (line) => line) =>
  Array.from({ length: count }, (_, index) => `${edit(`line ${index + 1}`)}\n`).join("");

/** Lines 10, 11 and 30 of forty differ. */
const files = () => [
  put("l", numbered(40)),
  put(
    "r",
    numbered(40, (line) => (/ (10|11|30)$/.test(line) ? line.replace("line", "row") : line)),
  ),
];

async function order(page, selector) {
  const boxes = await page
    .locator(selector)
    .evaluateAll((all) =>
      all.map((each) => ({ text: each.textContent, ...each.getBoundingClientRect().toJSON() })),
    );
  return boxes.sort((a, b) => a.top - b.top || a.left - b.left).map(({ text }) => text);
}

inBrowser("without scripts, the layout switches and folded lines open", async () => {
  const { page, visibleTexts } = await openReport(files(), { javaScriptEnabled: false });
  expect(await page.textContent("header p")).toBe("2 differences: 2 changed");
  expect(await visibleTexts("ins")).toEqual(["row", "row", "row"]);
  expect(await visibleTexts("button")).toEqual([]);
  expect(await visibleTexts(".fold summary")).toEqual(["6 more lines", "12 more lines", "7 more lines"]);

  for (const fold of await page.locator(".fold summary").all()) await fold.click();
  expect((await visibleTexts(".line.left")).join("\n")).toBe(numbered(40).trimEnd());

  const changed = ".block.changed >> nth=0 >> .line";
  expect(await order(page, changed)).toEqual(["line 10", "row 10", "line 11", "row 11"]);
  await page.getByLabel("Inline").check();
  expect(await order(page, changed)).toEqual(["line 10", "line 11", "row 10", "row 11"]);
});

inBrowser("keys and buttons step through the differences", async () => {
  const { page, events, visibleTexts } = await openReport(files());
  const current = () => visibleTexts(".current .left");
  for (const key of "nnn") await page.keyboard.press(key);
  expect(await current()).toEqual(["line 30"]);
  await page.getByRole("button", { name: "Previous" }).click();
  expect([await current(), events]).toEqual([["line 10", "line 11"], []]);
});

inBrowser("a key goes on from where the reader has scrolled to", async () => {
  const edited = numbered(400, (line) => (line.endsWith("0") ? `${line}!` : line));
  const { page, visibleTexts } = await openReport([put("l", numbered(400)), put("r", edited)]);
  await page
    .locator(".stop")
    .nth(20)
    .evaluate((stop) => stop.scrollIntoView());
  await page.keyboard.press("n");
  expect(await visibleTexts(".current .left")).toEqual(["line 210"]);
});

inBrowser("of a giant difference only the part in sight is laid out, and it is one stop", async () => {
  const { page } = await openReport([
    put("l", numbered(1000)),
    put(
      "r",
      numbered(1000, (line) => `${line}!`),
    ),
  ]);
  await page.screenshot();
  const isLaidOut = (line) => line.evaluate((node) => node.checkVisibility({ contentVisibilityAuto: true }));
  const lines = page.locator(".line");
  expect([
    await isLaidOut(lines.first()),
    await isLaidOut(lines.last()),
    await page.locator(".stop").count(),
  ]).toEqual([true, false, 1]);
});

needing("chromium", "sqlite3")("a wide table has what changed after its key, and fits on paper", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `column_${index}`);
  const table = (last) =>
    sqlite.create(
      `CREATE TABLE t (id PRIMARY KEY, ${names}, last); INSERT INTO t VALUES (1, ${names.map(() => "'unchanged'")}, ${last});`,
    ).url;
  const { page, visibleTexts } = await openReport([table("'old'"), table("NULL")], {
    viewport: { width: 700, height: 900 },
  });
  expect([
    (await visibleTexts("th")).slice(2, 5),
    await visibleTexts("del"),
    await visibleTexts("ins i"),
  ]).toEqual([["id", "last", "column_0"], ["old"], ["NULL"]]);
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(700);
});

inBrowser("a tree opens into each file's differences, and a key opens what it goes to", async () => {
  for (const index of [1, 2, 3, 4, 5, 6]) {
    put(`l/sub/${index}.xml`, `<r a="${index}"/>`);
    put(`r/sub/${index}.xml`, '<r a="new"/>');
  }
  const { page, visibleTexts } = await openReport(["l", "r"]);
  expect(await visibleTexts("h3")).toEqual([]);
  await page.getByText("3.xml", { exact: true }).click();
  expect([await visibleTexts("h3"), await visibleTexts("del")]).toEqual([["1 changed /r/@a"], ["3"]]);
  await page.keyboard.press("n");
  expect(await visibleTexts("del")).toEqual(["1", "3"]);
});

needing("chromium", "posix")(
  "names and content stay text, and the policy stops what might slip through",
  async () => {
    const hostile = `"'><img src=x onerror=alert(1)><style>&amp;`;
    put(`l/${hostile}`, "plain\n");
    put(`r/${hostile}`, `</script>${hostile}\x1b\n`);
    const { page, events, visibleTexts } = await openReport(["l", "r", "-L", hostile]);
    expect(await visibleTexts(".line.right")).toEqual([`</script>${hostile}␛`]);
    expect([await page.title(), await page.locator("img").count(), events]).toEqual([
      `${hostile} and r: 1 difference: 1 changed`,
      0,
      [],
    ]);
    await expect(page.addScriptTag({ content: "document.title = 'ran'" })).rejects.toThrow(
      "Content Security Policy",
    );
  },
);

inBrowser("Word text keeps its formatting, and a document's link is only text", async () => {
  const styled = (word) =>
    p([
      bold(`Pay ${word} `),
      run("now", `<w:i/>${val("color", "FF0000")}`),
      link("javascript:alert(1)", "here"),
    ]);
  await putPair([styled("ten")], [styled("six")]);
  const { page } = await openReport(["l.docx", "r.docx"]);
  const lookOf = (selector) =>
    page
      .locator(selector)
      .evaluate((node) =>
        ["fontWeight", "fontStyle", "color"].map((name) => globalThis.getComputedStyle(node)[name]),
      );
  expect(await lookOf("ins span")).toEqual(["700", "normal", "rgb(28, 33, 39)"]);
  expect(await lookOf(".right span span:text-is('now')")).toEqual(["400", "italic", "rgb(255, 0, 0)"]);
  expect(await page.locator("a").count()).toBe(0);
});

inBrowser("a dark system gets a dark page, and paper a light one without controls", async () => {
  const { page, visibleTexts } = await openReport(files(), { colorScheme: "dark" });
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  expect(await background()).toBe("rgb(20, 24, 29)");
  await page.emulateMedia({ media: "print" });
  expect([await background(), await visibleTexts("nav")]).toEqual(["rgb(255, 255, 255)", []]);
});

test("a huge result is cut, with a note and the full totals", () => {
  const edited = numbered(30_000, (line) => `${line}${line.endsWith("0") ? "" : "!"}`);
  const { out } = dog([put("l", numbered(30_000)), put("r", edited), "--format", "html"]);
  expect(out).toContain("3,000 differences");
  expect(out).toContain("This report is cut");
  expect([out.includes("line 19990"), out.includes("line 20010")]).toEqual([true, false]);
});

test("long equal lines are not folded in, to swell the page", () => {
  const same = numbered(1000, (line) => line.padEnd(5000, "x"));
  const { out } = dog([put("l", `a\n${same}`), put("r", `b\n${same}`), "--format", "html"]);
  expect([out.includes("line 3x"), out.includes("line 4x")]).toEqual([true, false]);
});

test.each([
  ["equal files", "a\n", "a\n", "No differences"],
  ["binary files", "a\0", "b\0", "first at offset 0"],
  ["a long line", "a\n", `${"b".repeat(50_000)}\n`, "40,000 more characters are cut"],
])("%s get a whole page", (_, left, right, text) => {
  const { out } = dog([put("l", left), put("r", right), "--format", "html"]);
  expect([out.includes(text), out.endsWith("</html>\n")]).toEqual([true, true]);
});
