import { createWriteStream, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";
import { phrase, seeded } from "../inputs.js";

const FILES = ["left.docx", "right.docx"];
const STANDARD = "http://schemas.openxmlformats.org";
const MAMMOTH = JSON.stringify(createRequire(import.meta.url).resolve("mammoth"));

const run = (text, properties = "") =>
  `<w:r w:rsidR="00A41C2B">${properties}<w:t xml:space="preserve">${text}</w:t></w:r>`;
const sentence = (pick) => `The ${phrase(pick, 10)} is ${pick(1e6)}. `;

/** Three sentences, one of them with bold words. */
const runsOf = (pick) => [
  run(sentence(pick)),
  run(`A ${phrase(pick, 2)}. `, "<w:rPr><w:b/></w:rPr>"),
  run(sentence(pick)),
];

function saveDocument(name, paragraphs) {
  const body = paragraphs.map(
    (runs) => `<w:p w:rsidR="00A41C2B"><w:pPr><w:jc w:val="both"/></w:pPr>${runs.join("")}</w:p>`,
  );
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${STANDARD}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    "_rels/.rels": `<Relationships xmlns="${STANDARD}/package/2006/relationships"><Relationship Id="rId1" Type="${STANDARD}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>`,
    "word/document.xml": `<w:document xmlns:w="${STANDARD}/wordprocessingml/2006/main"><w:body>${body.join("")}</w:body></w:document>`,
  };
  const zip = new yazl.ZipFile();
  for (const [path, xml] of Object.entries(parts))
    zip.addBuffer(Buffer.from(xml), path, { mtime: new Date(1e12) });
  zip.end();
  return pipeline(zip.outputStream, createWriteStream(name));
}

/** One paragraph in a hundred is reworded, reformatted, removed, split, or followed by a new one. */
async function editedDocuments(scale, unrelated) {
  const pick = seeded(11);
  const left = Array.from({ length: 10_000 * scale }, () => runsOf(pick));
  const edits = [
    (runs) => [runs.with(0, runs[0].replace(" is ", " was never "))],
    (runs) => [runs.with(1, runs[1].replace("<w:b/>", "<w:i/>"))],
    () => [],
    (runs) => [runs.slice(0, 1), runs.slice(1)],
    (runs) => [runs, runsOf(pick)],
  ];
  await saveDocument(FILES[0], left);
  await saveDocument(
    FILES[1],
    left.flatMap((runs, index) =>
      unrelated ? [runsOf(pick)] : index % 100 === 50 ? edits[pick(edits.length)](runs) : [runs],
    ),
  );
  writeFileSync(
    "mammoth.cjs",
    `for (const path of process.argv.slice(2)) require(${MAMMOTH}).extractRawText({ path }).then(({ value }) => console.log(value.length));`,
  );
}

export default [
  {
    name: "two Word documents of 10,000 paragraphs, with a redline",
    prepare: editedDocuments,
    args: [...FILES, "--redline", "redline.docx"],
    peer: ["node", "mammoth.cjs", ...FILES],
  },
];
