// What a document says, and what is wrong with it, judged without any of the program's code.
import { createHash } from "node:crypto";
import { everything, first, parse, relatedName, relationshipsOf } from "./xml.ts";

const UNSEEN = /^(mc:Fallback|w:(bookmark\w+|commentRange\w+|tblGrid|tblPr|sdtPr)|wp:docPr)$/;

/** One line for each paragraph, with its properties and each stretch of formatting, and with notes and headers in place. */
export function readingOf(entries, { comments = false } = {}) {
  const main = relatedName(entries, "", "officeDocument");
  const rootOf = (kind) => parse(entries[relatedName(entries, main, kind)]);
  const margins = new Map();
  const listOf = (id, level) => {
    const { children } = rootOf("numbering");
    const abstract = first(
      children.find(({ attributes }) => attributes["w:numId"] === id),
      "w:abstractNumId",
    ).attributes["w:val"];
    return properties(
      children.find(({ attributes }) => attributes["w:abstractNumId"] === abstract).children[level],
    );
  };
  const properties = (node) =>
    (node?.children ?? [])
      .filter(
        ({ name, attributes }) =>
          !/^w:(rPr|sectPr|\w+Reference)$/.test(name) && attributes["w:val"] !== "Normal",
      )
      .map((each) =>
        each.name === "w:numPr"
          ? listOf(first(each, "w:numId").attributes["w:val"], first(each, "w:ilvl").attributes["w:val"])
          : [each.name.slice(2), ...Object.values(each.attributes)].join("="),
      )
      .join();

  const read = (node, owner, format = "") => {
    const { name, attributes, children } = node;
    const inner = (own = format) => children.map((each) => read(each, owner, own)).join("");
    const target = () =>
      relationshipsOf(entries, owner).get(attributes["r:id"] ?? attributes["r:embed"]).target;
    const [, note] = /^w:(footnote|endnote|comment)Reference$/.exec(name) ?? [];
    if (UNSEEN.test(name) || /^w:(r|p|tr|tc)Pr$/.test(name) || (note === "comment" && !comments)) return "";
    if (name === "w:t") return format ? `‹${format}›${node.text}‹/${format}›` : node.text;
    if (name === "w:r")
      return inner([...new Set([format, properties(first(node, "w:rPr"))])].filter(Boolean).join());
    if (name === "w:p") {
      const ending = first(node, "w:pPr", "w:sectPr");
      // The tests' headings are bold through their style.
      return `${inner(properties(first(node, "w:pPr")).includes("Heading1") ? "b" : "")}¶${properties(first(node, "w:pPr"))}${ending ? read(ending, owner) : ""}\n`;
    }
    if (name === "w:hyperlink") return inner() && `[${inner()}](${attributes["w:anchor"] ?? target()})`;
    if (name === "a:blip") return createHash("md5").update(entries[target()]).digest("hex");
    if (note) {
      const found = rootOf(`${note}s`).children.find(
        (each) => each.attributes["w:id"] === attributes["w:id"],
      );
      return read(found, relatedName(entries, main, `${note}s`));
    }
    if (name === "w:sectPr") {
      for (const each of children.filter((child) => child.name.endsWith("Reference"))) {
        const part = relationshipsOf(entries, owner).get(each.attributes["r:id"]).target;
        margins.set(
          `${each.name} ${each.attributes["w:type"]}`,
          parse(entries[part])
            .children.map((block) => read(block, part))
            .join(""),
        );
      }
      return `§${properties(node)} ${[...margins]
        .filter(([, text]) => /[^¶\n]/.test(text))
        .sort()
        .join()}`;
    }
    const about =
      name === "w:sdt" ? properties(first(node, "w:sdtPr")) : properties(first(node, `${name}Pr`));
    const details = [
      about,
      attributes["w:fldCharType"],
      attributes.cx,
      children.length === 0 && node.text.trim(),
    ].filter(Boolean);
    return `(${[name, ...details].join(" ")}:${inner()})`;
  };
  return first(parse(entries[main]), "w:body")
    .children.map((each) => read(each, main))
    .join("")
    .replace(/‹\/([^›]*)›‹\1›/g, "");
}

/** Each of these makes Word refuse a file or repair it. */
export function faultsOf(entries) {
  const faults = [];
  const types = parse(entries["[Content_Types].xml"]).children.map(({ attributes }) => attributes);
  for (const { PartName } of types)
    if (PartName && !entries[PartName.slice(1)]) faults.push(`a type for the missing ${PartName}`);
  const ids = [];
  for (const [name, content] of Object.entries(entries)) {
    if (
      !name.startsWith("[") &&
      !types.some(({ PartName, Extension }) => PartName === `/${name}` || name.endsWith(`.${Extension}`))
    )
      faults.push(`${name} has no type`);
    const relationships = relationshipsOf(entries, name);
    for (const { target, isExternal } of relationships.values())
      if (!isExternal && !entries[target]) faults.push(`${target} is missing`);
    if (!String(content).includes("<w:")) continue;
    const root = parse(content);
    // Word itself repeats the ids of drawings there.
    const copies = new Set(
      everything(root)
        .filter((each) => each.name === "mc:Fallback")
        .flatMap(everything),
    );
    for (const node of everything(root)) {
      for (const [key, id] of Object.entries(node.attributes))
        if (key.startsWith("r:") && !relationships.has(id)) faults.push(`${name} lacks ${id}`);
      if (node.attributes["w:author"] && node.name !== "w:comment")
        ids.push(`revision ${node.attributes["w:id"]}`);
      if (node.name === "wp:docPr" && !copies.has(node)) ids.push(`drawing ${node.attributes.id}`);
      if (node.name === "w:bookmarkStart")
        ids.push(`bookmark ${node.attributes["w:id"]}`, `bookmark ${node.attributes["w:name"]}`);
      if (
        node.name === "w:tc" &&
        !/^w:(p|sdt)$/.test(node.children.findLast((each) => !/Range|bookmark/.test(each.name))?.name)
      )
        faults.push("a cell has no last paragraph");
    }
    faults.push(...rangeFaults(root), ...runFaults(root));
  }
  return [
    ...faults,
    ...ids.filter((id, index) => ids.indexOf(id) !== index).map((id) => `${id} is there twice`),
  ];
}

function rangeFaults(root) {
  const ends = (end) =>
    everything(root)
      .filter(({ name }) => /bookmark|Range/.test(name) && name.endsWith(end))
      .map(({ name, attributes }) => name.replace(end, " ") + attributes["w:id"])
      .sort()
      .join();
  return ends("Start") === ends("End") ? [] : [`ranges start as ${ends("Start")} and end as ${ends("End")}`];
}

/** Deleted text must say so, and all of a field must share one fate. */
function runFaults(root) {
  const faults = [];
  const fields = [];
  const visit = (node, fate) => {
    const { name, attributes } = node;
    if (
      /^w:(t|instrText|delText|delInstrText)$/.test(name) &&
      name.startsWith("w:del") !== (fate === "w:del")
    )
      faults.push(`${name} in ${fate}`);
    if (attributes["w:fldCharType"] === "begin") fields.push(fate);
    else if (/fldChar|nstrText/.test(name) && fields.at(-1) !== fate) faults.push("a field is torn");
    else if (
      name === "w:r" &&
      fields.some((each) => each !== "kept" && each !== fate) &&
      !first(node, "w:commentReference")
    )
      faults.push("a field's result is torn");
    if (attributes["w:fldCharType"] === "end") fields.pop();
    for (const each of node.children) visit(each, /^w:(ins|del|moveFrom|moveTo)$/.test(name) ? name : fate);
  };
  visit(root, "kept");
  return fields.length > 0 ? [...faults, "a field has no end"] : faults;
}
