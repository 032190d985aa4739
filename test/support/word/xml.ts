// A plain tree from another parser than the program's, for judging what the program writes.
import { posix } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  trimValues: false,
  ignoreDeclaration: true,
});

export function parse(xml) {
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) throw new Error(verdict.err.msg);
  const convert = (nodes) =>
    nodes.flatMap(({ ":@": attributes = {}, ...node }) => {
      const [[name, content]] = Object.entries(node);
      return name === "#text"
        ? []
        : { name, attributes, children: convert(content), text: content[0]?.["#text"] ?? "" };
    });
  return convert(parser.parse(xml))[0];
}

export function written({ name, attributes, children, text }) {
  const escaped = (value) => value.replace(/[&<"\n]/g, (character) => `&#${character.charCodeAt(0)};`);
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${pairs.join("")}>${children.length > 0 ? children.map(written).join("") : escaped(text)}</${name}>`;
}

export const first = (node, ...path) =>
  path.reduce((parent, name) => parent?.children.find((each) => each.name === name), node);

export const everything = (node) => [node, ...node.children.flatMap(everything)];

/** From an id to its kind and its target, which is an entry's name unless it is external. */
export function relationshipsOf(entries, owner) {
  const xml = entries[owner.replace(/[^/]*$/, "_rels/$&.rels")];
  const pairs = (xml ? parse(xml).children : []).map(({ attributes: { Id, Type, Target, TargetMode } }) => {
    const target = TargetMode ? Target : posix.resolve("/", posix.dirname(owner), Target).slice(1);
    return [Id, { kind: Type.split("/").at(-1), target, isExternal: Boolean(TargetMode) }];
  });
  return new Map(pairs);
}

export const relatedName = (entries, owner, kind) =>
  [...relationshipsOf(entries, owner).values()].find((each) => each.kind === kind)?.target;
