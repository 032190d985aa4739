// An operand of the kind that its name tells. Samples of different names differ in eight places.
import { extname } from "node:path";
import { must, put } from "./sandbox.ts";
import { putTree, putZip } from "./trees.ts";
import { p } from "./word/content.ts";
import { putDocument } from "./word/package.ts";

const PLACES = [1, 2, 3, 4, 5, 6, 7, 8];
const eachPlace = (write) => PLACES.map(write).join("");
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const xmlOf = (word) =>
  `<shop>\n${eachPlace((id) => `  <item id="i${id}">${escaped(word)}</item>\n`)}</shop>\n`;
const treeOf = (word) => Object.fromEntries(PLACES.map((id) => [`${id}.xml`, xmlOf(word)]));

const WRITERS = {
  "": (name, word) => putTree(name, treeOf(word)),
  ".zip": (name, word) => putZip(name, treeOf(word)),
  ".xml": (name, word) => put(name, xmlOf(word)),
  ".docx": (name, word) =>
    putDocument(
      name,
      PLACES.flatMap((id) => [p(`Clause ${id} names ${word}.`), p(`Heading ${id}.`)]),
    ),
  ".xsd": (name, word) =>
    put(
      name,
      `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="shop"><xs:complexType>
        ${eachPlace((id) => `<xs:attribute name="a${id}" fixed="${escaped(word)}"/>`)}
      </xs:complexType></xs:element></xs:schema>`,
    ),
  ".db": (name, word) => {
    const literal = `'${word.replaceAll("'", "''")}'`;
    const rows = eachPlace((id) => `INSERT INTO customer VALUES (${id}, ${literal});`);
    must("sqlite3", [
      name,
      `CREATE TABLE customer (id INTEGER PRIMARY KEY, city TEXT DEFAULT ${literal}); ${rows}`,
    ]);
  },
};

export async function putSample(name, word = name) {
  const asText = () =>
    put(
      name,
      eachPlace((id) => `line ${id}\n${word}\n`),
    );
  await (WRITERS[extname(name)] ?? asText)(name, word);
  return name;
}
