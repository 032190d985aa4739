import { describe, expect, test } from "@jest/globals";
import { FORMATS } from "../../../src/reporters/formats.ts";
import { needing } from "../../support/needs.ts";
import { bytesOf, dog, must, put, reportOf, trouble } from "../../support/sandbox.ts";
import { found, swapped, zipOf } from "../../support/trees.ts";
import * as w from "../../support/word/content.ts";
import { FIRST_DRAFT, SECOND_DRAFT } from "../../support/word/contract.ts";
import { edited, entriesOf, putDocument, putPair } from "../../support/word/package.ts";

test.each(FORMATS)("the %s format shows the differences", async (format) => {
  await putPair(FIRST_DRAFT, SECOND_DRAFT);
  expect(dog(`l.docx r.docx --format ${format}`)).toMatchObject({
    status: 1,
    out: expect.stringMatching(/delivery/),
    err: "",
  });
});

test("documents are known by their content where the name does not tell", async () => {
  await putPair(["Old."], ["New."]);
  put("copy.bak", bytesOf("l.docx"));
  expect(reportOf("copy.bak r.docx").kind).toBe("word");
  expect(reportOf("copy.bak -", { input: bytesOf("r.docx") }).kind).toBe("word");
  expect(reportOf(`r.docx ${put("a.txt", "New.")}`).kind).toBe("binary");
  expect(reportOf("l.docx r.docx --mode binary").kind).toBe("binary");
});

test("with -N a missing document is an empty one", async () => {
  await putDocument("l.docx", ["Text."]);
  expect(reportOf("l.docx none.docx -N").differences).toMatchObject([
    { type: "left-only", left: { text: "Text." } },
  ]);
  expect(dog("l.docx none.docx -N --merge left-to-right --apply").status).toBe(0);
  expect(dog("l.docx none.docx").status).toBe(0);
});

test("a three-way merge takes the side that changed, and never mixes two", async () => {
  await putPair(["Base."], ["Theirs."]);
  await putDocument("mine.docx", ["Mine."]);
  expect(dog("merge l.docx l.docx r.docx").bytes).toEqual(bytesOf("r.docx"));
  expect(dog("merge mine.docx l.docx r.docx")).toMatchObject({ status: 1, out: "" });
});

test("dirs compares documents as documents", async () => {
  for (const [side, firstId] of Object.entries({ l: 1, r: 50 })) {
    await putDocument(`${side}/same.docx`, FIRST_DRAFT, { firstId });
    await putDocument(`${side}/text.docm`, [side]);
    await putDocument(`${side}/bold.dotx`, [side === "l" ? "Text" : w.bold("Text")]);
  }
  expect(found("l r")).toEqual({ "bold.dotx": "changed", "text.docm": "changed" });
  expect(found("l r --ignore-formatting all")).toEqual({ "text.docm": "changed" });
  await putDocument("r/new.docx", ["All new."]);
  expect(dog("l r --patch -N").out).toContain("+All new.");
});

describe("Git", () => {
  test("textconv gives the same text however the document was saved", async () => {
    const content = [
      w.heading("Title"),
      w.item(["Point", w.footnote("Note")], 1),
      w.item("Detail", 1, 1),
      w.table(["a", ["b", "c"]]),
      w.section({ footer: "End" }),
    ];
    await putPair(content, content);
    expect(dog("git textconv l.docx").out).toBe(
      "Title\n1. Point[footnote: Note]\n  (a) Detail\n| a | b ¶ c |\n[footer: End]\n",
    );
    expect(dog("git textconv r.docx").out).toBe(dog("git textconv l.docx").out);
  });

  test("textconv does not stop Git at a document that it cannot read", () => {
    expect(dog(`git textconv ${put("a.docx", "PK")}`)).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^Binary content, 2 bytes/),
    });
  });

  needing("git")("install lets git diff read documents, and leaves their merging alone", async () => {
    const git = (...args) => must("git", args).out;
    git("init", "-q");
    dog("git install");
    await putDocument("a.docx", ["Same.", "Old."]);
    git("add", "a.docx");
    await putDocument("a.docx", ["Same.", "Newer."]);
    expect(git("diff")).toContain(" Same.\n-Old.\n+Newer.\n");
    expect(git("check-attr", "merge", "a.docx")).toBe("a.docx: merge: unspecified\n");
    dog("git install --undo");
    expect(git("check-attr", "diff", "a.docx")).toBe("a.docx: diff: unspecified\n");
  });
});

describe("bad input", () => {
  const compound = (...streams) =>
    Buffer.concat([
      Buffer.from("d0cf11e0a1b11ae1", "hex"),
      Buffer.alloc(504),
      Buffer.from(["Root Entry", ...streams].join("\0"), "utf16le"),
    ]);
  const sound = () => entriesOf(["Text.", w.section({ header: "Top" })]);
  const without = (pattern) =>
    zipOf(Object.fromEntries(Object.entries(sound()).filter(([name]) => !pattern.test(name))));
  const withBody = (change) =>
    zipOf(edited(sound(), (xml, name) => (name === "word/document.xml" ? change(xml) : xml)));

  test.each([
    [
      ": password-protected; save a copy without the password",
      () => compound("EncryptionInfo", "EncryptedPackage"),
    ],
    [": truncated: the end of the document is missing", async () => (await zipOf(sound())).subarray(0, 900)],
    [": truncated: the end of the document is missing", async () => (await zipOf(sound())).subarray(0, -3)],
    [": truncated: the file is empty", () => ""],
    [": mislabelled: it is a text file, not a Word document", () => "Dear Ann,\n"],
    [": mislabelled: it is a PDF file, not a Word document", () => "%PDF-1.7\n"],
    [": mislabelled: it is an RTF file, not a Word document", () => "{\\rtf1 Text}"],
    [": mislabelled: it is a ZIP archive, not a Word document", () => zipOf({ "a.txt": "a" })],
    [
      ": mislabelled: it is an OpenDocument file, not a Word document",
      () => zipOf({ mimetype: "application/vnd.oasis.opendocument.text" }),
    ],
    [
      ": mislabelled: it is an Excel workbook, not a Word document",
      () => withBody(() => '<workbook xmlns="urn:sheets"/>'),
    ],
    [
      ": mislabelled: it is a Word 97-2003 document, so its name should end in .doc",
      () => compound("WordDocument"),
    ],
    [": damaged: the main part of the document is missing", () => without(/document.xml$/)],
    [": damaged: the part with a header is missing", () => without(/header/)],
    [
      "/word/document.xml: damaged: the checksum is wrong",
      async () => swapped(await zipOf(sound(), { compress: false }), "Text.", "Taxt."),
    ],
    [
      "/word/document.xml: elements nest deeper than the limit of 400",
      () => withBody((xml) => xml.replace("<w:p>", `${"<a>".repeat(500)}${"</a>".repeat(500)}$&`)),
    ],
  ])("r.docx%s", async (message, make) => {
    await putDocument("l.docx", ["Text."]);
    expect(dog(`l.docx ${put("r.docx", await make())}`)).toMatchObject(trouble(`r.docx${message}`));
  });

  test("a part that is not well-formed is named with its line", async () => {
    put("a.docx", await withBody((xml) => xml.replace("</w:p>", "")));
    expect(dog("a.docx a.docx")).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^diffdog: a.docx\/word\/document.xml:1:\d+: .*\n$/),
    });
  });

  test.each([
    ["elements", "<w:p/>".repeat(200_000)],
    ["words", w.p("a b ".repeat(100_000))],
  ])("more %s than the heap can hold", async (_, content) => {
    await putPair(["Text."], [content]);
    expect(dog("l.docx r.docx", { env: { NODE_OPTIONS: "--max-old-space-size=32" } })).toMatchObject(
      trouble(
        "r.docx: too large for a heap of 32 MB; raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES, or use --mode binary",
      ),
    );
  });

  test("a .doc file that is locked or cut off", () => {
    const locked = Buffer.concat([compound("WordDocument"), Buffer.alloc(1500)]);
    locked.writeUInt16LE(0xa5ec, 1024);
    locked.writeUInt16LE(0x100, 1034);
    expect(dog(`${put("a.doc", locked)} a.doc`)).toMatchObject(
      trouble("a.doc: password-protected; save a copy without the password"),
    );
    expect(dog(`${put("a.doc", compound("WordDocument"))} a.doc`)).toMatchObject(
      trouble("a.doc: truncated, damaged or older than Word 97: its text cannot be read"),
    );
  });
});
