import fc from "fast-check";
import iconv from "iconv-lite";
import { toTexts } from "../../src/core/text/read.ts";

export const TEXT_OPTIONS = {
  whitespace: "exact",
  ignoreCase: false,
  stripTrailingCr: false,
  ignoreBlankLines: false,
  ignoreLines: [],
  ignoreEncoding: false,
  minimal: false,
};

/** Lines that repeat, or look like the syntax of a patch, with every line end. */
export const LINE = fc
  .tuple(
    fc.constantFrom("", "}", "a", "A", " a ", "b", "-- c", "++ d", "\\ e", "@@", "été"),
    fc.constantFrom("\n", "\n", "\n", "\n", "\r\n", "\r"),
  )
  .map((parts) => parts.join(""));

export const SAVED_FORMS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => iconv.encode(text, "utf16le", { addBOM: true }),
  "UTF-16BE": (text) => iconv.encode(text, "utf16be", { addBOM: true }),
  "UTF-16LE without a mark": (text) => iconv.encode(text, "utf16le"),
  "UTF-32LE": (text) => iconv.encode(text, "utf32le", { addBOM: true }),
  "windows-1252": (text) => iconv.encode(text, "windows-1252"),
};

export function textsOf(contents) {
  return toTexts(
    contents.map((content, index) => ({ name: `file${index}`, bytes: Buffer.from(content) })),
    ["windows-1252"],
  );
}
