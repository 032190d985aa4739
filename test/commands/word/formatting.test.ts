import { describe, expect, test } from "@jest/globals";
import { FORMATTING_KINDS } from "../../../src/core/word/options.ts";
import { dog } from "../../support/sandbox.ts";
import * as w from "../../support/word/content.ts";
import { putEntries, putPair, STYLES } from "../../support/word/package.ts";
import { differences, merged, redline, told, toldOf } from "../../support/word/runs.ts";
import { settled } from "../../support/word/settle.ts";

const withRun = (properties) => w.p(["Pay ", w.run("100", properties), " now."]);

test.each([
  ["font", withRun('<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>'), "100 font Times New Roman → Arial"],
  ["size", withRun(w.val("sz", 25)), "100 size 10 pt → 12.5 pt"],
  ["bold", withRun("<w:b/>"), "100 bold off → on"],
  ["italic", withRun("<w:i/>"), "100 italic off → on"],
  ["underline", withRun(w.val("u", "double")), "100 underline none → double"],
  ["strike", withRun("<w:strike/>"), "100 strike off → on"],
  ["color", withRun(w.val("color", "ff0000")), "100 color automatic → FF0000"],
  ["highlight", withRun(w.val("highlight", "yellow")), "100 highlight none → yellow"],
  ["script", withRun(w.val("vertAlign", "subscript")), "100 script none → subscript"],
  ["other", withRun("<w:vanish/>"), "100 hidden off → on"],
  ["style", w.p("Pay 100 now.", w.val("pStyle", "Quote")), "style Normal → Quote"],
  ["alignment", w.p("Pay 100 now.", w.val("jc", "end")), "alignment left → right"],
  ["indentation", w.p("Pay 100 now.", '<w:ind w:start="0.5in"/>'), "indentation none → left 36 pt"],
])("%s counts, unless it is ignored", async (kind, right, change) => {
  await putPair(["Pay 100 now."], [right], { styles: [...STYLES, w.style("Quote", "Quote")] });
  expect(told(`--ignore-formatting ${FORMATTING_KINDS.filter((each) => each !== kind).join()}`)).toEqual([
    `changed paragraph 1: ${change}`,
  ]);
  expect(differences(`--ignore-formatting ${kind}`)).toEqual([]);
});

test("all hides every kind, and no text", async () => {
  expect(
    await toldOf(["Title", "Old."], [w.heading("Title"), w.p(w.bold("New."))], "--ignore-formatting all"),
  ).toEqual(["changed paragraph 2: Old. → New."]);
});

test("a new paragraph style is told once, without what it does to the text", async () => {
  expect(await toldOf(["One. Two."], [w.heading("One. Two.")])).toEqual([
    "changed paragraph 1: style Normal → Heading 1",
  ]);
  expect(differences("--ignore-formatting style")).toHaveLength(2);
});

test("what counts is the effect, however it is written", async () => {
  const styles = [...STYLES, w.style("Loud", "Strong", { type: "character", text: "<w:b/>" })];
  const [strong, off] = [w.val("rStyle", "Loud"), w.val("b", "false")];
  const inHeading = (properties) => w.p(w.run("Quiet", properties), w.val("pStyle", "Heading1"));
  await putPair(
    [
      withRun(strong),
      withRun(off + w.val("u", "none") + w.val("lang", "de-DE")),
      inHeading(strong),
      w.p("Left", w.val("jc", "start")),
    ],
    [withRun("<w:b/>"), "Pay 100 now.", inHeading(off), "Left"],
    { styles },
  );
  expect(told()).toEqual([]);
});

test("a style that is defined anew changes the text that inherits from it", async () => {
  const styles = (id, text) => ({
    styles: [w.style("Normal", "Normal", { text }), w.style(id, "heading 1", { basedOn: "Normal" })],
  });
  await putPair(
    [w.heading("Title")],
    [w.p("Title", w.val("pStyle", "berschrift1"))],
    styles("Heading1", ""),
    styles("berschrift1", "<w:i/>"),
  );
  expect(told()).toEqual(['changed heading "Title": Title italic off → on']);
});

test("a style is the same whether Word or another program wrote its name", async () => {
  const styles = (...names) => ({ styles: names.map((name, index) => w.style(`S${index}`, name)) });
  const content = ["S0", "S1"].map((id) => w.p("Text", w.val("pStyle", id)));
  await putPair(content, content, styles("footnote text", "toc 1"), styles("Footnote Text", "TOC 1"));
  expect(told()).toEqual([]);
});

test("fonts and colours come from the theme", async () => {
  const theme = (font, color) => {
    const scheme = `<a:clrScheme><a:accent1><a:srgbClr val="${color}"/></a:accent1></a:clrScheme><a:fontScheme><a:minorFont><a:latin typeface="${font}"/></a:minorFont></a:fontScheme>`;
    return {
      parts: {
        "word/theme.xml": [
          "theme",
          `<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">${scheme}</a:theme>`,
        ],
      },
    };
  };
  const content = [
    withRun(
      '<w:rFonts w:asciiTheme="minorHAnsi" w:hAnsiTheme="minorHAnsi"/><w:color w:val="000000" w:themeColor="accent1"/>',
    ),
  ];
  await putPair(content, content, theme("Calibri", "4472C4"), theme("Aptos", "156082"));
  expect(told()).toEqual(["changed paragraph 1: 100 font Calibri → Aptos; 100 color 4472C4 → 156082"]);
});

test("a font counts only for the script that it serves", async () => {
  const text = (font) => [w.p(w.run("Contract 合同", `<w:rFonts w:eastAsia="${font}"/>`))];
  expect(await toldOf(text("SimSun"), text("SimHei"))).toEqual([
    "changed paragraph 1: 合同 font SimSun → SimHei",
  ]);
});

test("the layout of cells and pages is other formatting", async () => {
  const shaded = w.table([w.cell("a", '<w:shd w:val="clear" w:fill="EEEEEE"/>')]);
  expect(
    await toldOf([w.table(["a"]), w.section()], [shaded, w.section({}, '<w:pgSz w:w="11900" w:h="16840"/>')]),
  ).toEqual([
    "changed table 1, row 1, column 1: shading none → fill EEEEEE",
    "changed section 1: page size h 792 pt, w 612 pt → h 842 pt, w 595 pt",
  ]);
  expect(differences("--ignore-formatting other")).toEqual([]);
});

describe("is found, merged and tracked", () => {
  const tableWith = (properties) => w.table(["a", "b"], ["c", "d"]).replace("</w:tblPr>", `${properties}$&`);
  const fixed = (first) => tableWith('<w:tblLayout w:type="fixed"/>').replace("2400", first);
  const asking = (width) => w.table(["a", "b"], [w.cell("c", `<w:tcW w:w="${width}" w:type="dxa"/>`), "d"]);
  const ruled = '<w:tblPrEx><w:tblBorders><w:top w:val="double"/></w:tblBorders></w:tblPrEx>';
  const headerRow = '<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr></w:tblStylePr>';
  const styles = STYLES.with(2, STYLES[2].replace("</w:style>", `${headerRow}$&`));
  const colored = `<w:rPr>${w.val("color", "FF0000")}</w:rPr>`;

  async function expectWritten() {
    const { entries } = await redline();
    await putEntries("rejected.docx", settled(entries, "reject"));
    expect(dog("l.docx rejected.docx").out).toBe("");
    expect(dog("r.docx out.docx").out).toBe("");
    expect(await merged()).toMatchObject({ status: 0, err: "" });
  }

  test.each([
    [
      "parts of the style header row → none",
      tableWith(w.val("tblLook", "04A0")),
      tableWith('<w:tblLook w:firstRow="0" w:lastRow="1"/>'),
    ],
    ["width 100% → 144 pt", tableWith('<w:tblW w:w="5000" w:type="pct"/>'), tableWith('<w:tblW w:w="2in"/>')],
    ["column widths 120 pt + 120 pt → 60 pt + 120 pt", fixed(2400), fixed(1200)],
    ["column widths 90 pt + automatic → 60 pt + automatic", asking(1800), asking(1200)],
    ["¶ size 36 pt → 10 pt", w.p([], `<w:rPr>${w.val("sz", 72)}</w:rPr>`), w.p()],
    ["row 1: borders top (double)", tableWith("").replace("<w:tr>", `$&${ruled}`), tableWith("")],
    ["1. color FF0000 → automatic", w.item("Point").replace("</w:pPr>", `${colored}$&`), w.item("Point")],
    [
      "footnote color FF0000 → automatic",
      w.footnote("Note").replace("<w:r>", `$&${colored}`),
      w.footnote("Note"),
    ],
    ["color FF0000 for r → automatic", w.power("r", "2").replace("<m:r>", `$&${colored}`), w.power("r", "2")],
    ["pgNumType start 0 → none", w.section({}, '<w:pgNumType w:start="0"/>'), w.section()],
  ])("%s", async (change, left, right) => {
    await putPair(["Text.", left], ["Text.", right], { styles });
    expect(told()).toEqual([expect.stringContaining(change)]);
    await expectWritten();
  });

  test.each([
    ["list number 1. → I.", (xml) => xml.replace("decimal", "upperRoman")],
    ["list number (a) → (i)", (xml) => xml.replace("lowerLetter", "lowerRoman")],
    ["(a) color automatic → FF0000", (xml) => xml.replace('"(%2)"/>', `$&${colored}`)],
  ])("%s, while the other level counts on", async (change, redefined) => {
    const numbering = w.lists([
      ["decimal", "%1."],
      ["lowerLetter", "(%2)"],
    ]);
    const items = [w.item("One"), w.item("Under one", 1, 1), w.item("Two"), w.item("Under two", 1, 1)];
    await putPair(items, items, { numbering }, { numbering: redefined(numbering) });
    expect(told()).toEqual([expect.stringContaining(change), expect.any(String)]);
    await expectWritten();
  });
});

test("the grid of a table that fits its text does not count", async () => {
  expect(await toldOf([w.table(["a"])], [w.table(["a"]).replace("2400", "1200")])).toEqual([]);
});

test("a setting that changes every page counts, and is merged into its place", async () => {
  const settings = (more) => {
    const xml = `<w:settings xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:zoom/>${more}<w:proofState/></w:settings>`;
    return { parts: { "word/settings.xml": ["settings", xml] } };
  };
  await putPair(["Text."], ["Text."], settings("<w:mirrorMargins/>"), settings(""));
  expect(differences()).toMatchObject([{ type: "left-only", path: "setting mirrored margins" }]);
  expect((await merged()).entries["word/settings.xml"]).toContain(
    "<w:zoom/><w:mirrorMargins/><w:proofState/>",
  );
});
