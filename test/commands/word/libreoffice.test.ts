// Another program must be able to open what is written, and see the same changes in it.
import { pathToFileURL } from "node:url";
import { expect } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, reportOf, textOf, trouble } from "../../support/sandbox.ts";
import { FIRST_DRAFT, SECOND_DRAFT } from "../../support/word/contract.ts";
import { entriesOf, putDocument, putEntries, putPair, strict } from "../../support/word/package.ts";
import { everything, first, parse } from "../../support/word/xml.ts";

const withOffice = needing("posix", "soffice");

function convert(format, ...names) {
  must("soffice", [
    `-env:UserInstallation=${pathToFileURL(at("profile"))}`,
    "--headless",
    "--convert-to",
    format,
    ...names,
  ]);
}

/** The text of a flat OpenDocument file, with what is inserted as `[+new]` and what is deleted as `[-old]`. */
function seenIn(name) {
  const root = parse(textOf(name).replace(/>([^<>]*[^<>\s][^<>]*| )</g, "><t>$1</t><"));
  const regions = new Map(
    everything(root)
      .filter((each) => each.name === "text:changed-region")
      .map((each) => [each.attributes["text:id"], each.children[0]]),
  );
  const show = ({ name, attributes, children, text }) => {
    const region = regions.get(attributes["text:change-id"]);
    const inner = (nodes = children) => nodes.map(show).join("");
    if (/^(text:tracked-changes|office:(binary-data|change-info|annotation)|text:note-citation)$/.test(name))
      return "";
    if (name === "text:change-start")
      return { "text:insertion": "[+", "text:deletion": "[-" }[region.name] ?? "[~";
    if (name === "text:change-end") return "]";
    if (name === "text:change") return `[-${inner(region.children).trimEnd()}]`;
    return name === "t" ? text : inner() + ({ "text:p": "\n", "text:h": "\n", "text:s": " " }[name] ?? "");
  };
  return [first(root, "office:master-styles"), first(root, "office:body")].map(show).join("");
}

withOffice("LibreOffice sees a redline's tracked changes, and a merged document as its source", async () => {
  await putPair(FIRST_DRAFT, SECOND_DRAFT);
  await putDocument("bare.docx", ["Nothing."], { styles: [], numbering: "" });
  await putEntries("strict.docx", strict(entriesOf(SECOND_DRAFT)));
  dog("l.docx r.docx --redline redline.docx --author Bo");
  dog("l.docx strict.docx --redline strict-redline.docx");
  dog("l.docx r.docx --merge right-to-left -o merged.docx");
  dog("r.docx bare.docx --merge left-to-right --comments -o filled.docx");
  convert("fodt", "r.docx", "redline.docx", "strict-redline.docx", "merged.docx", "filled.docx");

  for (const name of ["redline.fodt", "strict-redline.fodt"]) {
    for (const change of [
      "[-Confidential][+Strictly confidential]",
      "within [-30][+45] days",
      "the [-invoice][+delivery] date",
      "bears [~interest]",
      "[-Nuts]",
      "[+Screws]",
    ])
      expect(seenIn(name)).toContain(change);
  }
  expect(textOf("redline.fodt")).toContain("<dc:creator>Bo</dc:creator>");
  expect(seenIn("r.fodt")).toContain("within 45 days.Counted from the delivery date.");
  expect(seenIn("merged.fodt")).toBe(seenIn("r.fodt"));
  expect(seenIn("filled.fodt")).toBe(seenIn("r.fodt"));
});

withOffice("a .doc file compares as text, and says so", async () => {
  await putPair(["Same.", "It’s old."], ["Same.", "It's old."]);
  convert("doc", "l.docx", "r.docx");
  expect(reportOf("l.doc r.doc")).toMatchObject({
    kind: "text",
    warnings: [
      "l.doc and r.doc: in the format of Word 97-2003, so compared as text, without formatting or images",
    ],
    differences: [{ left: { lines: ["It’s old."] }, right: { lines: ["It's old."] } }],
  });
  expect(dog("word l.doc l.docx").status).toBe(0);
  expect(dog("git textconv r.doc").out).toBe("Same.\nIt's old.\n");
  expect(dog("l.doc r.docx --redline out.docx")).toMatchObject(
    trouble("l.doc: in the format of Word 97-2003, which cannot be merged or redlined; save it as .docx"),
  );
  expect(dog(`l.doc ${put("cut.doc", bytesOf("r.doc").subarray(0, 2000))}`)).toMatchObject({
    status: 2,
    err: expect.stringContaining("cut.doc: truncated"),
  });
});
