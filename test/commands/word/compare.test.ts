import { describe, expect, test } from "@jest/globals";
import { dog, reportOf } from "../../support/sandbox.ts";
import * as w from "../../support/word/content.ts";
import { FIRST_DRAFT, SECOND_DRAFT } from "../../support/word/contract.ts";
import { edited, entriesOf, putDocument, putEntries, putPair, strict } from "../../support/word/package.ts";
import { differences, told, toldOf } from "../../support/word/runs.ts";

describe("text", () => {
  test("a difference is a sentence, or with --by a paragraph", async () => {
    await putPair(
      ["Mr. Lee pays 10. It is due, e.g. in May. He signs."],
      ["Mr. Lee pays 20. It is due, e.g. in May. She signs."],
    );
    expect(told()).toEqual([
      "changed paragraph 1: Mr. Lee pays 10. → Mr. Lee pays 20.",
      "changed paragraph 1: He signs. → She signs.",
    ]);
    expect(differences("--by paragraph")).toHaveLength(1);
  });

  test("a sentence that is added is one difference, wherever it stands", async () => {
    expect(
      await toldOf(
        ["The first. The last.", "Alone."],
        ["The new one. The first. The last.", "Alone. Not any more."],
      ),
    ).toEqual(["right-only paragraph 1: The new one.", "right-only paragraph 2: Not any more."]);
  });

  test("the words that differ are marked", async () => {
    await putPair(["Pay ten now."], ["Pay sixty now."]);
    expect(dog("l.docx r.docx --within-lines").out).toContain("-Pay [-ten-] now.\n+Pay {+sixty+} now.\n");
    expect(differences("--within-lines")[0].right.highlights).toEqual([{ start: 4, end: 9 }]);
  });

  test("a split, a join and a move are one difference each", async () => {
    const [a, b, c, d] = [
      "The seller ships the goods.",
      "The buyer collects them.",
      "Risk passes on collection.",
      "Title passes on payment.",
    ];
    expect(await toldOf([`${a} ${b}`], [a, b])).toEqual([`changed paragraph 1: ${a} → ${a}¶`]);
    expect(await toldOf([a, b], [`${a} ${b}`])).toEqual([`changed paragraph 1: ${a}¶ → ${a}`]);
    await putPair([a, b, c, d], [b, c, d, a]);
    expect(differences()).toMatchObject([
      { type: "moved", left: { path: "paragraph 1" }, right: { path: "paragraph 4" } },
    ]);
  });

  test.each([
    ["-i", ["Pay NOW."], ["pay now."]],
    ["-b", ["Pay  now.  "], ["Pay now."]],
    ["/wN", [" Pay now."], [w.p(["Pay", "<w:r><w:tab/></w:r>", "now."])]],
    ["-w", ["Pay n ow."], ["Paynow."]],
    ["-B", ["One.", w.p(), "Two."], ["One.", "Two.", w.p()]],
    ["-I ^Printed", ["Printed on Monday."], ["Printed on Friday."]],
  ])("%s hides what it names, and nothing else", async (flag, left, right) => {
    await putPair([...left, "Same.", "Old words here."], [...right, "Same.", "New words here."]);
    expect(differences().length).toBeGreaterThan(1);
    expect(differences(flag).map((each) => each.right.text)).toEqual(["New words here."]);
  });

  test("spacing is ignored in a sentence beside one that changed", async () => {
    expect(await toldOf(["One  two. Old.  "], ["One two. New."], "-b")).toEqual([
      "changed paragraph 1: Old. → New.",
    ]);
  });
});

describe("everything that a reader sees", () => {
  test("is compared, and told with its place", async () => {
    expect(await toldOf(FIRST_DRAFT, SECOND_DRAFT)).toEqual([
      'changed under "Supply agreement", paragraph 1: This agreement is between [control "buyer": Acme Ltd] and the seller. → This agreement is between [control "buyer": Apex Ltd] and the seller.',
      'changed under "Supply agreement", paragraph 1: It begins on {DATE: 1 May}. → It begins on {DATE: 2 June}.',
      'moved under "Supply agreement", paragraph 2: Notices are given in writing to the addresses above.',
      'right-only under "Payment", paragraph 1: 1. Invoices are sent by email.[endnote: Or by post on request.]',
      'changed under "Payment", paragraph 1: 1. The buyer pays within 30 days.[footnote] → 2. The buyer pays within 45 days.[footnote]',
      'changed under "Payment", paragraph 1, footnote 1: Counted from the invoice date. → Counted from the delivery date.',
      'changed under "Payment", paragraph 1: interest bold off → on',
      'changed under "Payment", table 1, row 2, column 2: 1,200.00 → 1,250.00',
      'left-only under "Payment", table 1, row 3: | Nuts | 300.00 |',
      'right-only under "Payment", table 1, row 4: | Screws | 95.00 |',
      'changed under "Payment", paragraph 3: See [the terms](https://example.com/terms) for details. → See [the terms](https://example.com/terms-2) for details.¶',
      expect.stringMatching(
        /paragraph 4: \[image \w{8}\] The area grows as \[equation r\^2\]\. → \[image .* r\^3/,
      ),
      'changed under "Payment", paragraph 5, text box: Draft for review → Final draft for review',
      'changed under "Payment", paragraph 6: alignment left → center',
      "changed header: Confidential → Strictly confidential",
    ]);
  });

  test("merged cells, nested tables and new columns", async () => {
    const wide = (content) => w.row([w.cell("Total", w.val("gridSpan", 2)), content]);
    const nested = (text) => [w.table(["x", text]), ""];
    expect(await toldOf([w.table(wide(nested("1")))], [w.table(wide(nested("2")))])).toEqual([
      "changed table 1, row 1, column 3, table 1, row 1, column 2: 1 → 2",
    ]);
    expect(
      await toldOf(
        [w.table(["a"], [w.cell("", "<w:vMerge/>")])],
        [w.table(["a"], [""])],
        "--ignore-formatting all",
      ),
    ).toEqual(["changed table 1, row 2, column 1: merged rows continued → none"]);
    expect(
      await toldOf(
        [w.table(["Name", "Sum"], ["Ann", ""])],
        [w.table(["Name", "Day", "Sum"], ["Ann", "", ""])],
      ),
    ).toEqual(["right-only table 1, row 1, column 2: | Day |", "right-only table 1, row 2, column 2: |  |"]);
  });

  test("content controls around paragraphs and rows", async () => {
    const form = (text) => [w.blockControl("clause", text), w.table(w.rowControl("lines", w.row([text])))];
    expect(await toldOf(form("yes"), form("no"))).toEqual([
      "changed paragraph 1: yes → no",
      "changed table 1, row 1, column 1: yes → no",
    ]);
  });

  test("a list's numbers, but not those that only moved on", async () => {
    const items = (...texts) => texts.map((text) => w.item(text));
    expect(await toldOf(items("Two", "Three"), items("One", "Two", "Three"))).toEqual([
      "right-only paragraph 1: 1. One",
    ]);
    await putPair(items("Alpha"), items("Alpha"), {}, { numbering: w.lists([["upperRoman", "%1)", 4]]) });
    expect(told()).toEqual(["changed paragraph 1: list number 1. → IV)"]);
    await putPair(items("Alpha", "Beta"), [w.item("Alpha"), w.item("Beta", 2)], {
      numbering: w.lists([["decimal", "%1."]], [["decimal", "%1."]]),
    });
    expect(told()).toEqual(["changed paragraph 2: list number 2. → 1."]);
  });

  test("the headers of each section, whether its own or inherited", async () => {
    const sections = (second) => [w.p("One", w.section({ header: "Top" })), "Two", w.section(second)];
    expect(await toldOf(sections({}), sections({ header: "Top", "even footer": "" }))).toEqual([]);
    expect(await toldOf(sections({}), sections({ header: "Annex", "first footer": "End" }))).toEqual([
      "changed header of section 1: Top → Annex",
      "right-only first-page footer of section 2: End",
    ]);
  });

  test("an image's size, a symbol and a form's check box", async () => {
    const symbol = (code) => `<w:r><w:sym w:font="Wingdings" w:char="${code}"/></w:r>`;
    const box = (state) =>
      w
        .field("FORMCHECKBOX", [])
        .replace(
          "/>",
          `><w:ffData><w:checkBox>${w.val("checked", state)}</w:checkBox></w:ffData></w:fldChar>`,
        );
    expect(
      await toldOf(
        [w.image("ff0000"), symbol("F0FC"), box(0)],
        [w.image("ff0000", 360_000), symbol("F0FB"), box(1)],
      ),
    ).toEqual([
      expect.stringMatching(/image \w+ extent 2.00 × 1.00 cm → 1.00 × 0.50 cm/),
      "changed paragraph 2: [symbol Wingdings F0FC] → [symbol Wingdings F0FB]",
      "changed paragraph 3: {FORMCHECKBOX ☐} → {FORMCHECKBOX ☒}",
    ]);
  });

  test("how a page number looks, but not the number that was stored", async () => {
    const footer = (number) => ["Text", w.section({ footer: w.field("PAGE", number) })];
    expect(await toldOf(footer("1"), footer("7"))).toEqual([]);
    expect(await toldOf(footer("1"), footer(w.bold("1")))).toEqual(["changed footer: bold off → on"]);
  });

  test("comments count by option, and are mentioned otherwise", async () => {
    await putPair([w.commented("Text", "Why?")], [w.commented("Text", "Agreed.")]);
    expect(dog("l.docx r.docx")).toMatchObject({
      status: 0,
      err: expect.stringContaining("--comments makes them count"),
    });
    expect(told("--comments")).toEqual(["changed paragraph 1, comment 1: Why? → Agreed."]);
  });

  test("what is not understood is a difference", async () => {
    const parts = (text) => ({
      parts: { "customXml/item1.xml": ["customXml", `<a>${text}</a>`], "loose.bin": ["", text] },
    });
    const odd = (text) => `<x:note xmlns:x="urn:x" says="${text}"/>`;
    await putPair([w.p(odd("1"))], [w.p(odd("2"))], parts("1"), parts("2"));
    expect(differences().map(({ path }) => path)).toEqual([
      "paragraph 1",
      "part customXml/item1.xml",
      "part loose.bin",
    ]);
  });
});

describe("no difference", () => {
  const same = async (change) => {
    await putDocument("l.docx", FIRST_DRAFT);
    await putEntries("r.docx", change(entriesOf(FIRST_DRAFT, { firstId: 70, folder: "text" })));
    expect(dog("l.docx r.docx --comments")).toMatchObject({ status: 0, out: "", err: "" });
  };

  test("other ids and other names of parts", () => same((entries) => entries));
  test("Strict", () => same(strict));
  test("revision ids, proofing marks and bookmarks", () =>
    same((entries) =>
      edited(entries, (xml) =>
        xml.replaceAll(
          "<w:r>",
          '<w:proofErr w:type="spellStart"/><w:bookmarkEnd w:id="9"/><w:r w:rsidR="00AA11BB"><w:lastRenderedPageBreak/>',
        ),
      ),
    ));
  test("other prefixes, and indented XML", () =>
    same((entries) =>
      edited(entries, (xml) =>
        xml
          .replace(/(?<=<\/?| )w:|(?<=xmlns:)w(?==)/g, (old) => old.replace("w", "ns0"))
          .replaceAll("><", ">\r\n  <"),
      ),
    ));
  test("UTF-16, and a byte-order mark", () =>
    same((entries) =>
      edited(entries, (xml, name) =>
        Buffer.from(`\ufeff${xml}`, name.endsWith("document.xml") ? "utf16le" : "utf8"),
      ),
    ));

  test("a field in its short form", async () => {
    expect(
      await toldOf(
        [w.field("AUTHOR", "Ann")],
        [`<w:fldSimple w:instr="AUTHOR">${w.run("Ann")}</w:fldSimple>`],
      ),
    ).toEqual([]);
  });

  test("tracked changes count as accepted, and are mentioned", async () => {
    const goneMark = `<w:rPr><w:del w:id="3" ${w.BY_ANN}/></w:rPr>`;
    const goneRow = w.row(["old"], `<w:del w:id="4" ${w.BY_ANN}/>`);
    await putPair(
      [w.p(["Pay ", w.deleted(1, "10"), w.inserted(2, "20")], goneMark), " now.", w.table(goneRow, ["kept"])],
      ["Pay 20 now.", w.table(["kept"])],
    );
    expect(reportOf("l.docx r.docx")).toMatchObject({
      kind: "word",
      equal: true,
      warnings: ["l.docx has tracked changes, which count as accepted"],
    });
  });
});
