// Tells what a file really is, so that a refusal can say so.
import { Trouble } from "../../trouble.ts";
import type { Package, Part } from "./package.ts";

const ZIP = Buffer.from("PK");
/** The record that ends a ZIP file, with up to 64 KiB of comment. */
const ZIP_END = Buffer.from("504b0506", "hex");
const ZIP_END_LENGTH = 22;
const LONGEST_ZIP_END = ZIP_END_LENGTH + 0xffff;
const COMPOUND_FILE = Buffer.from("d0cf11e0a1b11ae1", "hex");
const SECTOR = 512;
/** The first bytes of a `.doc` file's main stream, and the bit in its flags that says it is encrypted. */
const WORD_STREAM = 0xa5ec;
const FLAGS_OFFSET = 10;
const ENCRYPTED = 0x100;

const BY_OPENING: readonly (readonly [RegExp, string])[] = [
  [/^%PDF/, "a PDF file"],
  [/^\{\\rtf/, "an RTF file"],
  [/^(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)/i, "a web page"],
  [/^(?:\xef\xbb\xbf)?\s*</, "an XML file"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer"],
  [/^[^\0]*$/, "a text file"],
];

const BY_ROOT: readonly (readonly [RegExp, string])[] = [
  [/workbook$/, "an Excel workbook"],
  [/presentation$/, "a PowerPoint presentation"],
];

/** `legacy` is the binary format of Word 97 to 2003. */
export function containerOf(name: string, bytes: Buffer): "package" | "legacy" {
  const beginsWith = (signature: Buffer): boolean => signature.equals(bytes.subarray(0, signature.length));
  if (beginsWith(ZIP)) {
    const end = bytes.lastIndexOf(ZIP_END);
    if (end < 0 || bytes.length - end < ZIP_END_LENGTH || bytes.length - end > LONGEST_ZIP_END)
      throw truncated(name);
    return "package";
  }
  if (bytes.length === 0) throw new Trouble(`${name}: truncated: the file is empty`);
  if (!beginsWith(COMPOUND_FILE)) {
    const opening = bytes.toString("latin1", 0, SECTOR);
    throw mislabelled(name, BY_OPENING.find(([pattern]) => pattern.test(opening))?.[1] ?? "a binary file");
  }
  const hasStream = (stream: string): boolean => bytes.includes(stream, 0, "utf16le");
  if (hasStream("EncryptedPackage") || hasStream("EncryptionInfo") || isEncryptedLegacy(bytes))
    throw new Trouble(`${name}: password-protected; save a copy without the password`);
  if (!hasStream("WordDocument")) {
    if (!hasStream("Root Entry") || bytes.length % SECTOR !== 0 || wordStreamIn(bytes) !== undefined)
      throw truncated(name);
    throw mislabelled(name, hasStream("Workbook") ? "an Excel workbook" : "another program's Office file");
  }
  if (/\.do[ct][xm]$/i.test(name))
    throw new Trouble(`${name}: mislabelled: it is a Word 97-2003 document, so its name should end in .doc`);
  return "legacy";
}

function truncated(name: string): Trouble {
  return new Trouble(`${name}: truncated: the end of the document is missing`);
}

export function mainPartOf(whole: Package): Part {
  const { name } = whole.file;
  const main = whole.top.related("officeDocument");
  if (main?.root.name === "w:document") return main;
  if (main) {
    const what = BY_ROOT.find(([pattern]) => pattern.test(main.root.name))?.[1];
    throw mislabelled(name, what ?? "another program's Office file");
  }
  if ([...whole.top.relationships.values()].some(({ kind }) => kind === "officeDocument"))
    throw new Trouble(`${name}: damaged: the main part of the document is missing`);
  const isOpenDocument = whole.part("mimetype")?.bytes.includes("opendocument");
  throw mislabelled(name, isOpenDocument ? "an OpenDocument file" : "a ZIP archive");
}

function mislabelled(name: string, what: string): Trouble {
  return new Trouble(`${name}: mislabelled: it is ${what}, not a Word document`);
}

function isEncryptedLegacy(bytes: Buffer): boolean {
  const start = wordStreamIn(bytes);
  return start !== undefined && (bytes.readUInt16LE(start + FLAGS_OFFSET) & ENCRYPTED) !== 0;
}

function wordStreamIn(bytes: Buffer): number | undefined {
  for (let at = SECTOR; at + SECTOR <= bytes.length; at += SECTOR)
    if (bytes.readUInt16LE(at) === WORD_STREAM) return at;
  return undefined;
}
