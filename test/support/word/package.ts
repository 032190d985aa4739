// Packs content from `content.ts` into the entries of a .docx file.
import { put } from "../sandbox.ts";
import { entriesOfZip, zipOf } from "../trees.ts";
import { blocks, lists, png, style, val } from "./content.ts";

const STANDARD = "http://schemas.openxmlformats.org";
const TYPES = `${STANDARD}/officeDocument/2006/relationships`;
const NAMESPACES = Object.entries({
  w: `${STANDARD}/wordprocessingml/2006/main`,
  r: TYPES,
  m: `${STANDARD}/officeDocument/2006/math`,
  a: `${STANDARD}/drawingml/2006/main`,
  wp: `${STANDARD}/drawingml/2006/wordprocessingDrawing`,
  pic: `${STANDARD}/drawingml/2006/picture`,
  mc: `${STANDARD}/markup-compatibility/2006`,
  wps: "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
  v: "urn:schemas-microsoft-com:vml",
});

const BORDERS = ["top", "left", "bottom", "right", "insideH", "insideV"].map(
  (side) => `<w:${side} w:val="single" w:sz="4"/>`,
);
export const STYLES = [
  style("Normal", "Normal"),
  style("Heading1", "heading 1", {
    basedOn: "Normal",
    paragraph: val("outlineLvl", 0),
    text: `<w:b/>${val("sz", 32)}`,
  }),
  `<w:style w:type="table" w:styleId="Grid">${val("name", "Table Grid")}<w:tblPr><w:tblBorders>${BORDERS.join("")}</w:tblBorders></w:tblPr></w:style>`,
];
const LISTS = lists(
  [
    ["decimal", "%1."],
    ["lowerLetter", "(%2)"],
  ],
  [
    ["bullet", "•"],
    ["bullet", "◦"],
  ],
);

/**
 * `firstId` makes the ids of notes and relationships differ between documents, and `folder` the parts' names.
 * `parts` adds others, from a name to the kind of relationship and the content.
 */
export function entriesOf(
  content,
  { styles = STYLES, numbering = LISTS, firstId = 1, folder = "word", parts = {}, ending = "docx" } = {},
) {
  const entries = {};
  const types = [];
  const links = {};
  const notes = { footnote: [], endnote: [], comment: [] };
  let nextId = firstId;
  const relate = (owner, kind, target, more = "") => {
    (links[owner] ??= []).push(
      `<Relationship Id="rId${nextId}" Type="${TYPES}/${kind}" Target="${target}"${more}/>`,
    );
    return `rId${nextId++}`;
  };
  const addPart = (
    name,
    root,
    xml,
    type = `application/vnd.openxmlformats-officedocument.wordprocessingml.${name.replace(/\d+$/, "")}+xml`,
  ) => {
    const linked = xml.replace(/\[\[(\w+) ?(.*?)\]\]/g, (_, kind, target) => {
      if (kind === "drawing") return nextId++;
      if (kind === "hyperlink") return relate(name, kind, target, ' TargetMode="External"');
      entries[`${folder}/media/image${nextId}.png`] = png(target);
      return relate(name, kind, `media/image${nextId}.png`);
    });
    const declarations = NAMESPACES.map(([prefix, uri]) => ` xmlns:${prefix}="${uri}"`).join("");
    entries[`${folder}/${name}.xml`] = `<w:${root}${declarations}>${linked}</w:${root}>`;
    types.push(`<Override PartName="/${folder}/${name}.xml" ContentType="${type}"/>`);
    return name === "document" ? undefined : relate("document", name.replace(/\d+$/, ""), `${name}.xml`);
  };
  const addNote = (kind, note) => {
    const id = firstId + notes[kind].length;
    notes[kind].push(
      `<w:${kind} w:id="${id}"${kind === "comment" ? ' w:author="Ann"' : ""}>${note}</w:${kind}>`,
    );
    return `w:id="${id}"`;
  };

  const body = [content]
    .flat()
    .map((each) => (each.startsWith("<w:sectPr") ? each : blocks(each)))
    .join("")
    .replace(
      /<(header|footer) type="(\w+)">(.*?)<\/\1>/g,
      (_, kind, type, margin) =>
        `<w:${kind}Reference w:type="${type}" r:id="${addPart(kind + nextId, kind === "header" ? "hdr" : "ftr", margin)}"/>`,
    )
    .replace(
      /<(footnote|endnote)>(.*?)<\/\1>/g,
      (_, kind, note) => `<w:${kind}Reference ${addNote(kind, note)}/>`,
    )
    .replace(/<commented>(.*?)<comment>(.*?)<\/comment><\/commented>/g, (_, text, remark) => {
      const id = addNote("comment", remark);
      return `<w:commentRangeStart ${id}/>${text}<w:commentRangeEnd ${id}/><w:r><w:commentReference ${id}/></w:r>`;
    });
  for (const [kind, list] of Object.entries(notes))
    if (list.length > 0)
      addPart(`${kind}s`, `${kind}s`, (kind === "comment" ? "" : separators(kind)) + list.join(""));
  if (styles.length > 0) addPart("styles", "styles", styles.join(""));
  if (numbering) addPart("numbering", "numbering", numbering);
  for (const [name, [kind, bytes]] of Object.entries(parts)) {
    entries[name] = bytes;
    if (kind) relate("document", kind, `/${name}`);
  }
  addPart("document", "document", `<w:body>${body}</w:body>`, MAIN_TYPES[ending]);
  relate("", "officeDocument", `${folder}/document.xml`);

  for (const [owner, list] of Object.entries(links))
    entries[owner ? `${folder}/_rels/${owner}.xml.rels` : "_rels/.rels"] =
      `<Relationships xmlns="${STANDARD}/package/2006/relationships">${list.join("")}</Relationships>`;
  return {
    "[Content_Types].xml": `<Types xmlns="${STANDARD}/package/2006/content-types">${DEFAULT_TYPES}${types.join("")}</Types>`,
    ...entries,
  };
}

const MAIN_TYPES = {
  docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml",
  dotx: "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml",
  docm: "application/vnd.ms-word.document.macroEnabled.main+xml",
};
const DEFAULT_TYPES = Object.entries({
  rels: "application/vnd.openxmlformats-package.relationships+xml",
  xml: "application/xml",
  png: "image/png",
  bin: "application/vnd.ms-office.vbaProject",
})
  .map(([ending, type]) => `<Default Extension="${ending}" ContentType="${type}"/>`)
  .join("");

function separators(kind) {
  return ["separator", "continuationSeparator"]
    .map(
      (type, index) =>
        `<w:${kind} w:type="${type}" w:id="${index - 1}"><w:p><w:r><w:${type}/></w:r></w:p></w:${kind}>`,
    )
    .join("");
}

export function edited(entries, edit) {
  return Object.fromEntries(
    Object.entries(entries).map(([name, content]) => [
      name,
      typeof content === "string" ? edit(content, name) : content,
    ]),
  );
}

/** The same document in the namespaces of ISO 29500 Strict. */
export function strict(entries) {
  return edited(entries, (xml) =>
    xml.replace(/schemas\.openxmlformats\.org\/(\w+ml|officeDocument)\/2006/g, "purl.oclc.org/ooxml/$1"),
  );
}

export async function putEntries(name, entries) {
  return put(name, await zipOf(entries));
}

export function putDocument(name, content, options = {}) {
  return putEntries(name, entriesOf(content, { ending: name.slice(-4), ...options }));
}

/** Writes l.docx and r.docx, with ids that have nothing in common. */
export async function putPair(left, right, leftOptions = {}, rightOptions = leftOptions) {
  await putDocument("l.docx", left, leftOptions);
  await putDocument("r.docx", right, { firstId: 50, ...rightOptions });
}

export async function unpacked(bytes) {
  return Object.fromEntries(
    (await entriesOfZip(bytes)).map(([name, content]) => [
      name,
      /\.(xml|rels)$/.test(name) ? content.toString() : content,
    ]),
  );
}
