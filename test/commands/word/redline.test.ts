import { existsSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { at, bytesOf, dog, trouble } from "../../support/sandbox.ts";
import * as w from "../../support/word/content.ts";
import { FIRST_DRAFT, SECOND_DRAFT } from "../../support/word/contract.ts";
import { entriesOf, putDocument, putEntries, putPair, strict, unpacked } from "../../support/word/package.ts";
import { faultsOf, readingOf } from "../../support/word/reading.ts";
import { redline } from "../../support/word/runs.ts";
import { settled } from "../../support/word/settle.ts";
import { everything, parse } from "../../support/word/xml.ts";

const SIGNS = { "w:ins": "+", "w:del": "-", "w:moveTo": ">", "w:moveFrom": "<" };

/** The text, with each tracked change in brackets after its sign. */
function marked(xml) {
  const show = ({ name, children, text }) => {
    const inner =
      children
        .filter((each) => each.name !== "w:pPr")
        .map(show)
        .join("") + text;
    const mark = everything({ children: children.filter((each) => each.name === "w:pPr") }).find(
      (each) => SIGNS[each.name],
    );
    if (name === "w:p") return inner + (mark ? `[${SIGNS[mark.name]}¶]` : "¶");
    return SIGNS[name] ? `[${SIGNS[name]}${inner}]` : inner;
  };
  return show(parse(xml));
}

test.each([
  [
    ["Pay 1,200.50 by Monday."],
    ["Pay 1,250.50 by next Monday."],
    "Pay [-1,200.50][+1,250.50] by [+next ]Monday.¶",
  ],
  [["The old grey house stands."], ["The new red house stands."], "The [-old grey][+new red] house stands.¶"],
  [
    ["First half and second half."],
    ["First half", "and second half."],
    "First half[- ][+¶]and second half.¶",
  ],
  [
    ["First half", "and second half."],
    ["First half and second half."],
    "First half[-¶][+ ]and second half.¶",
  ],
  [["One.", "End."], ["One.", "Added.", "End."], "One.¶[+Added.][+¶]End.¶"],
  [["Kept."], ["Kept.", "Added."], "Kept.[+¶][+Added.]¶"],
  [["Kept.", "Gone."], ["Kept."], "Kept.[-¶][-Gone.]¶"],
  [["Moved.", "A.", "B.", "End."], ["A.", "B.", "Moved.", "End."], "[<Moved.][<¶]A.¶B.¶[>Moved.][>¶]End.¶"],
  [[w.field("DATE", "today")], [w.field("TIME", "today")], "[- DATE today][+ TIME today]¶"],
])("%j against %j", async (left, right, expected) => {
  await putPair(left, right);
  expect(marked((await redline()).entries["word/document.xml"])).toBe(expected);
});

test("everything is tracked under the author's name, and the report is the comparison's", async () => {
  await putPair(FIRST_DRAFT, SECOND_DRAFT);
  const done = dog(["l.docx", "r.docx", "--redline", "out.docx", "--author", 'Ö "B" <&>']);
  expect(done).toMatchObject({ status: 1, out: dog("l.docx r.docx").out, err: "" });
  const entries = await unpacked(bytesOf("out.docx"));
  expect(faultsOf(entries)).toEqual([]);
  // A page number in a footer is worked out anew, so the left one is not kept.
  const reading = (each) => readingOf(each).replace(/separate:\)\d\(/, "");
  expect(reading(settled(entries, "accept"))).toBe(reading(entriesOf(SECOND_DRAFT)));
  expect(reading(settled(entries, "reject"))).toBe(reading(entriesOf(FIRST_DRAFT)));
  const revisions = everything(parse(entries["word/document.xml"])).filter(
    ({ attributes }) => attributes["w:author"],
  );
  expect(new Set(revisions.map(({ attributes }) => attributes["w:author"]))).toEqual(new Set(['Ö "B" <&>']));
  expect(revisions.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["w:rPrChange", "w:pPrChange", "w:moveTo"]),
  );
});

test("equal documents give status 0 and a copy", async () => {
  await putPair(FIRST_DRAFT, FIRST_DRAFT);
  expect((await redline()).status).toBe(0);
  expect(bytesOf("out.docx")).toEqual(bytesOf("r.docx"));
});

test("earlier tracked changes are accepted, so that rejecting gives the left document", async () => {
  await putPair(
    [w.p(["A ", w.inserted(1, "cat")]), w.section({ header: "Top" })],
    [w.p(["A ", w.deleted(1, "cat"), "dog"]), w.section({ header: w.inserted(2, "Top") })],
  );
  const { entries } = await redline();
  expect(marked(entries["word/document.xml"])).toBe("A [-cat][+dog]¶");
  expect(JSON.stringify(entries)).not.toContain("Ann");
});

test("what is ignored is not tracked", async () => {
  await putPair(["PAY  ten."], [w.p([w.bold("Pay"), " six."])]);
  const xml = (await redline("-i -b --ignore-formatting bold")).entries["word/document.xml"];
  expect(marked(xml)).toBe("Pay [-ten][+six].¶");
  expect(xml).not.toContain("rPrChange");
});

test("a Strict document stays Strict, whatever the other is", async () => {
  await putDocument("l.docx", FIRST_DRAFT);
  await putEntries("r.docx", strict(entriesOf(["Other text."])));
  const { entries } = await redline();
  expect(faultsOf(entries)).toEqual([]);
  expect(JSON.stringify(entries)).not.toMatch(/(ml|officeDocument)\/2006/);
  await putEntries("back.docx", settled(entries, "reject"));
  expect(dog("l.docx back.docx").status).toBe(0);
});

test("the redline's type follows its name, and says what it cannot hold", async () => {
  await putDocument("l.dotx", ["Old."]);
  await putDocument("r.docm", ["New."], {
    parts: { "word/vbaProject.bin": ["vbaProject", Buffer.from([1])] },
  });
  expect(dog("l.dotx r.docm --redline out.docx -q").err).toMatch(
    /part word\/vbaProject.bin differs, which no tracked change can say.*\n.*out.docx has no macros/,
  );
  const entries = await unpacked(bytesOf("out.docx"));
  expect(entries["[Content_Types].xml"]).toContain("wordprocessingml.document.main+xml");
  expect(entries["word/vbaProject.bin"]).toBeUndefined();
  dog("l.dotx r.docm --redline out.docm");
  expect((await unpacked(bytesOf("out.docm")))["word/vbaProject.bin"]).toEqual(Buffer.from([1]));
});

test.each([
  ["--redline ./r.docx", "./r.docx: --redline would overwrite an operand; choose another file"],
  ["--redline out.docx -o out.docx", "out.docx: --redline and -o name the same file"],
  [
    "--redline out.docx --only 1",
    "--redline marks every difference and changes no operand; leave out --merge, --only and --apply",
  ],
  ["--redline out.docx --mode text", "--redline is for Word documents, and not for --mode text"],
  ["r.docx --redline out.docx", "--redline takes two documents"],
])("%s is refused", async (flags, message) => {
  await putPair(["Old."], ["New."]);
  expect(dog(`l.docx r.docx ${flags}`)).toMatchObject(trouble(message));
  expect(existsSync(at("out.docx"))).toBe(false);
});
