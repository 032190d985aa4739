import { expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { readSource, saveLike } from "../../../src/core/xml/syntax/source.ts";
import { plainDocuments } from "../../support/documents.ts";
import { holds } from "../../support/property.ts";
import { contentOf, parse, readByLibxml2 } from "../../support/xml-content.ts";

const sourceOf = (bytes, fallback) => readSource({ name: "a.xml", bytes }, fallback);
const declared = (encoding, body) => `<?xml version="1.0" encoding="${encoding}"?>${body}`;
/** Each character of `text` is one byte. */
const raw = (text) => Buffer.from(text, "latin1");

test.each([
  ["ISO-8859-1", "\xe9\x80", "é\x80"],
  ["iso-8859-2", "\xb3", "ł"],
  ["ISO-8859-15", "\xa4", "€"],
  ["windows-1252", "\x80\x93", "€“"],
  ["Windows-1251", "\xc6", "Ж"],
  ["Shift_JIS", "\x93\xfa\x83\x5d\x95\x5c", "日ゾ表"],
  ["EUC-JP", "\xc6\xfc\xcb\xdc", "日本"],
])("%s is read and written back", async (encoding, spelling, text) => {
  const bytes = raw(declared(encoding, `<a>${spelling}</a>`));
  const document = await parse(bytes);
  expect(contentOf(document)[0].children).toEqual([text]);
  expect(saveLike(document.source, document.bytes)).toEqual(bytes);
});

test.each(["UTF-8", "UTF-16LE", "UTF-16BE"])(
  "%s with a byte-order mark gives libxml2's content",
  (encoding) =>
    holds(50, [plainDocuments], async (text) => {
      const bytes = iconv.encode(text.replace("encoding='UTF-8'", ""), encoding, { addBOM: true });
      const document = await parse(bytes);
      expect({ content: contentOf(document) }).toEqual(readByLibxml2(bytes));
      expect(saveLike(document.source, document.bytes)).toEqual(bytes);
    }),
);

test.each([
  ["UTF-16 without a mark", iconv.encode(declared("UTF-16", "<a>é</a>"), "UTF-16BE")],
  ["UTF-32", iconv.encode("<a>é</a>", "UTF-32LE", { addBOM: true })],
  ["UTF-16 that says UTF-8", iconv.encode(declared("UTF-8", "<a>é</a>"), "UTF-16LE", { addBOM: true })],
  ["UTF-8 that says UTF-16", Buffer.from(declared("UTF-16", "<a>é</a>"))],
])("%s is read", async (_, bytes) => {
  expect(contentOf(await parse(bytes))[0].children).toEqual(["é"]);
});

test.each([
  [
    raw("<a>\n\xc3\xa9\xe9</a>"),
    "2:2: these bytes are not valid UTF-8; declare the encoding, or name it with --encoding",
  ],
  [raw(declared("windows-1252", "\n<a>\x81</a>")), "2:4: these bytes are not valid windows-1252"],
  [Buffer.from("\ufeff<a>\ud800</a>", "utf16le"), "1:4: these bytes are not valid UTF-16LE"],
  [raw(declared("klingon", "<a/>")), '1:1: the encoding "klingon" is not supported'],
])("bytes that do not decode are located (%#)", async (bytes, message) => {
  await expect(parse(bytes)).rejects.toThrow(`a.xml:${message}`);
});

test("the fallback serves only a file that declares nothing and is not UTF-8", async () => {
  const read = async (bytes) => (await sourceOf(bytes, "windows-1251")).utf8.toString().at(-1);
  expect([
    await read(raw("\xe9")),
    await read(Buffer.from("é")),
    await read(raw(declared("latin1", "\xe9"))),
  ]).toEqual(["й", "é", "é"]);
});

test("a character that the encoding lacks is saved as a reference, where one means the same", async () => {
  const like = await sourceOf(raw(declared("ISO-8859-1", "<a/>")));
  const saved = (text) => saveLike(like, Buffer.from(text)).toString("latin1");
  expect(saved(`<a b="€>é">😀</a>`)).toBe(`<a b="&#x20AC;>é">&#x1F600;</a>`);
  for (const text of [
    "<ж/>",
    "<!--ж-->",
    "<a><![CDATA[ж]]></a>",
    "<?p ж?>",
    "<a>&ж;</a>",
    "<!DOCTYPE a SYSTEM 'ж'>",
  ])
    expect(() => saved(text)).toThrow('a.xml: "ж" cannot be written in ISO-8859-1');
});

test("an unchanged line keeps the second spelling of a Shift_JIS character", async () => {
  const before = declared("Shift_JIS", "\n<a>\x87\x90\n</a>");
  const like = await sourceOf(raw(before));
  expect(saveLike(like, Buffer.from(`${like.utf8}<!---->`))).toEqual(raw(`${before}<!---->`));
});
