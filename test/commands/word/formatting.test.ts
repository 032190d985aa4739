import { expect, test } from "@jest/globals";
import { FORMATTING_KINDS } from "../../../src/core/word/options.ts";
import * as w from "../../support/word/content.ts";
import { putPair, STYLES } from "../../support/word/package.ts";
import { differences, told, toldOf } from "../../support/word/runs.ts";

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
