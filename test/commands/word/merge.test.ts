import { expect, test } from "@jest/globals";
import { bytesOf, dog } from "../../support/sandbox.ts";
import * as w from "../../support/word/content.ts";
import { FIRST_DRAFT, SECOND_DRAFT } from "../../support/word/contract.ts";
import {
  edited,
  entriesOf,
  putDocument,
  putEntries,
  putPair,
  STYLES,
  unpacked,
} from "../../support/word/package.ts";
import { faultsOf, readingOf } from "../../support/word/reading.ts";
import { differences, merged, redline } from "../../support/word/runs.ts";

const BARE = { styles: [], numbering: "" };
const textOfResult = () => dog("git textconv out.docx --comments").out;

test("--only takes single sentences, with the spaces that they need", async () => {
  await putPair(["One is new. Two is the same. Three is added. Four too."], ["One is old. Two is the same."]);
  expect(readingOf((await merged("--only 1,3")).entries)).toBe("One is new. Two is the same. Four too.¶\n");
});

test("each difference can be merged by itself, and is then gone", async () => {
  await putPair(FIRST_DRAFT, SECOND_DRAFT);
  const { length } = differences();
  for (const id of [3, 4, 6, 9, 12, 15]) {
    const { status, entries } = await merged(`--only ${id}`);
    expect([status, ...faultsOf(entries)]).toEqual([0]);
    expect(dog("l.docx out.docx --format summary").out).toContain(`: ${length - 1} differences`);
  }
});

test("text brings its styles, lists, images, links and notes into a document that has none", async () => {
  await putPair(FIRST_DRAFT, ["Nothing."], {}, BARE);
  const { status, entries } = await merged("--comments");
  expect([status, ...faultsOf(entries)]).toEqual([0]);
  expect(readingOf(entries, { comments: true })).toBe(
    readingOf(await unpacked(bytesOf("l.docx")), { comments: true }),
  );
});

test("what only removed text needed goes too", async () => {
  await putPair(["Nothing."], FIRST_DRAFT);
  const { entries } = await merged();
  expect(faultsOf(entries)).toEqual([]);
  expect(JSON.stringify(entries)).not.toMatch(
    /media\/image|example\.com|invoice date|Check this|Confidential/,
  );
});

test("a part that goes takes the content type of its relationships along", async () => {
  const entries = entriesOf(["Two", w.image("00ff00")]);
  const links = Object.keys(entries)
    .find((name) => name.endsWith(".png"))
    .replace(/[^/]*$/, "_rels/$&.rels");
  entries[links] = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>';
  const listed = `<Override PartName="/${links}" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>$&`;
  await putDocument("l.docx", ["Two"]);
  await putEntries(
    "r.docx",
    edited(entries, (xml) => xml.replace("</Types>", listed)),
  );
  const result = (await merged()).entries;
  expect([result[links], ...faultsOf(result)]).toEqual([undefined]);
});

test("parts that are not touched keep their bytes", async () => {
  const content = (note) => [
    w.p(["Text", w.footnote(note), w.image("00ff00")]),
    w.section({ header: "Top" }),
  ];
  await putPair(content("Left note"), content("Right note"));
  const [before, after] = [await unpacked(bytesOf("r.docx")), (await merged()).entries];
  expect(Object.keys(after)).toEqual(Object.keys(before));
  expect(Object.keys(after).filter((name) => String(after[name]) !== String(before[name]))).toEqual([
    "word/footnotes.xml",
  ]);
});

test("a style of the same name is not redefined, and the text keeps its look", async () => {
  const styles = [STYLES[0], w.style("Titel", "heading 1", { text: "<w:i/>" })];
  await putPair([w.heading("New title"), "Same."], ["Same."], {}, { styles });
  const { status, entries } = await merged();
  expect(status).toBe(0);
  expect(entries["word/styles.xml"]).toBe((await unpacked(bytesOf("r.docx")))["word/styles.xml"]);
  expect(entries["word/document.xml"]).toContain(`<w:rPr><w:b/>${w.val("i", 0)}${w.val("sz", 32)}</w:rPr>`);
});

test("a new item joins the target's own list", async () => {
  const numbering = w.lists([["bullet", "-"]], [["decimal", "%1."]]);
  await putPair(
    [w.item("First"), w.item("Between"), w.item("Last")],
    [w.item("First", 2), w.item("Last", 2)],
    {},
    { numbering },
  );
  await merged();
  expect(textOfResult()).toBe("1. First\n2. Between\n3. Last\n");
});

test("a cross-reference brings its bookmark, even into a paragraph that is equal", async () => {
  await putPair(
    [w.p(["See ", w.bookmark(1, "_Ref1", "Table 1"), " here."]), w.field("REF _Ref1 \\h", "Table 1")],
    ["See Table 1 here."],
  );
  expect((await merged()).entries["word/document.xml"]).toMatch(
    /w:name="_Ref1"\/><w:r><w:t[^>]*>Table 1<\/w:t><\/w:r><w:bookmarkEnd/,
  );
});

test("a bookmark in a copied equation does not double the target's", async () => {
  const marked = w.power("r", "2").replace("<m:e>", `$&${w.bookmark(1, "area", [])}`);
  await putPair(["Text.", marked], [w.bookmark(7, "area", "Text.")]);
  expect(faultsOf((await merged()).entries)).toEqual([]);
});

test("the target keeps its comments, and its tracked changes in other paragraphs", async () => {
  const pending = w.p(["Still ", w.deleted(1, "closed"), w.inserted(2, "open")]);
  await putPair(
    ["Moved along.", "Pay ten.", "Still open", "End."],
    [w.p(["Pay ", w.commented("six", "Sure?"), "."]), pending, w.commented("Moved along.", "Here?"), "End."],
  );
  expect((await merged()).entries["word/document.xml"]).toContain(pending);
  expect(textOfResult()).toBe(
    "Moved along.[comment by Ann: Here?]\nPay ten[comment by Ann: Sure?].\nStill open\nEnd.\n",
  );
});

test("what is ignored stays as the target has it", async () => {
  await putPair([w.p([w.run("TEN", "<w:b/>"), " new"])], [w.p([w.run("ten", "<w:i/>"), " old"])]);
  expect(readingOf((await merged("-i --ignore-formatting italic")).entries)).toBe("‹b,i›ten‹/b,i› new¶\n");
});

test("half of a field is not merged", async () => {
  await putPair([w.p([w.fieldStart("TOC"), "Entry"]), w.p(w.FIELD_END), "Text."], ["Text."]);
  expect(await merged("--only 1")).toMatchObject({
    status: 1,
    err: expect.stringContaining(
      "difference 1 was left out: it is one end of a field whose other end is difference 2",
    ),
  });
  expect(bytesOf("out.docx")).toEqual(bytesOf("r.docx"));
});

test("parts that are not understood are copied whole, but macros only where they can be", async () => {
  const custom = (text) => ({ "customXml/item1.xml": ["customXml", `<a>${text}</a>`] });
  await putPair(
    ["Text."],
    ["Text."],
    { parts: { ...custom("left"), "word/vbaProject.bin": ["vbaProject", "macro"] } },
    { parts: { ...custom("right"), "loose.bin": ["", "x"] } },
  );
  const { status, err, entries } = await merged();
  expect([status, err]).toEqual([
    1,
    expect.stringContaining("cannot hold the macros in word/vbaProject.bin"),
  ]);
  expect([entries["customXml/item1.xml"], entries["loose.bin"]]).toEqual(["<a>left</a>", undefined]);
});

test("a merge or a redline that cannot reach the source says so", async () => {
  const grid = STYLES[2].replace("<w:tblPr>", "<w:rPr><w:b/></w:rPr>$&");
  await putPair([w.table(["a"])], [w.table(["a"])], { styles: STYLES.with(2, grid) }, {});
  expect(await merged()).toMatchObject({
    status: 1,
    err: expect.stringContaining(
      "still has 1 difference from l.docx (definition of the style), the first at table 1",
    ),
  });
  expect((await redline()).err).toContain(
    "the style's definition for table 1 differs, which no tracked change can say",
  );
});

test("--apply writes over the target, and nothing else does", async () => {
  await putPair(["Left."], ["Right."]);
  const before = bytesOf("l.docx");
  const printed = dog("l.docx r.docx --merge right-to-left").bytes;
  expect(bytesOf("l.docx")).toEqual(before);
  expect(dog("l.docx r.docx --merge right-to-left --apply --backup").status).toBe(0);
  expect([bytesOf("l.docx"), bytesOf("l.docx.bak")]).toEqual([printed, before]);
  expect(dog("l.docx r.docx").status).toBe(0);
});
