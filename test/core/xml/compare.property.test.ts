import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { pickNodes } from "../../../src/core/xml/xpath/pick.ts";
import { holds } from "../../support/property.ts";
import {
  choosers,
  compared,
  differencesOf,
  documentOf,
  edited,
  hasMixedContent,
  ignoreOptions,
  styleOf,
  treeOf,
  written,
  XML_OPTIONS,
} from "../../support/xml-trees.ts";

function twoVersions(choose, mostEdits) {
  const tree = treeOf(choose);
  const trees = [tree, edited(choose, tree, mostEdits)];
  return { trees, texts: trees.map((each) => written(each, styleOf(choose))) };
}

/** What the options leave of a tree, worked out without the comparison's code. */
function canonical(tree, options) {
  const { semantic, ignoreNodes = [], matchBy = [] } = options;
  const anyOrder = options.ignoreChildOrder || matchBy.length > 0;
  const name = (text) => (options.ignoreNameCase ? text.toLowerCase() : text);
  const value = (text) => {
    const spaced =
      { normalize: text.replace(/\s+/g, " ").trim(), strip: text.replace(/\s/g, "") }[options.whitespace] ??
      text;
    return options.ignoreCase ? spaced.toLowerCase() : spaced;
  };
  const ignored = {
    text: options.ignoreText,
    cdata: options.ignoreText || ignoreNodes.includes("cdata"),
    comment: semantic || ignoreNodes.includes("comments"),
    pi: ignoreNodes.includes("pis"),
  };
  const children = [];
  for (const child of tree.children.filter((each) => !ignored[Object.keys(each)[0]])) {
    const text = child.text ?? (semantic ? child.cdata : undefined);
    if (text === undefined) children.push(child);
    else if (children.at(-1)?.text === undefined) children.push({ text });
    else children.at(-1).text += text;
  }
  const inside = children.map((child) =>
    child.name ? canonical(child, options) : `${Object.keys(child)}:${value(Object.values(child)[0])}`,
  );
  const attributes = ignoreNodes.includes("attributes")
    ? []
    : tree.attributes.map(([key, text]) => `${name(key)}=${value(text)}`);
  if (anyOrder) inside.sort();
  if (anyOrder || semantic || options.ignoreAttributeOrder) attributes.sort();
  return JSON.stringify([name(tree.name), attributes, inside]);
}

test("documents are equal exactly when what the options leave of them is the same", () =>
  holds(1500, [choosers, ignoreOptions], async (chooser, options) => {
    const { trees, texts } = twoVersions(chooser(), 2);
    const isEqual = differencesOf(await compared(texts, options)).length === 0;
    expect([texts, isEqual]).toEqual([texts, canonical(trees[0], options) === canonical(trees[1], options)]);
  }));

test("how a document is written changes no difference", () =>
  holds(300, [choosers], async (chooser) => {
    const choose = chooser();
    const { trees, texts } = twoVersions(choose, 4);
    // Where only one side has text beside its children, the other's indentation is what that text differs from.
    fc.pre(!trees.some(hasMixedContent));
    const outline = async (pair) =>
      differencesOf(await compared(pair)).map(({ type, path }) => `${type} ${path}`);
    expect(await outline(trees.map((tree) => written(tree, styleOf(choose))))).toEqual(await outline(texts));
  }));

test("each path selects one node in libxml2, with the value that is reported", () =>
  holds(400, [choosers], async (chooser) => {
    const { texts } = twoVersions(chooser(), 4);
    // libxml2 takes CDATA and the text beside it for two nodes, and XPath for one.
    fc.pre(texts.every((text) => !text.includes("CDATA")));
    const differences = differencesOf(await compared(texts));
    for (const [index, side] of ["left", "right"].entries()) {
      const document = XmlDocument.fromString(texts[index]);
      for (const { facts } of differences.filter((each) => each.facts[side].path)) {
        const { path, value } = facts[side];
        expect([path, document.eval(`count(${path})`)]).toEqual([path, 1]);
        if (["attribute", "text", "comment"].includes(facts.node))
          expect(document.eval(`string(${path})`)).toBe(value);
      }
      document.dispose();
    }
  }));

test("a short path selects its node in --select", () =>
  holds(200, [choosers], async (chooser) => {
    const { texts } = twoVersions(chooser(), 4);
    const [difference] = differencesOf(await compared(texts)).filter(
      ({ type, facts }) => type === "changed" && facts.node === "attribute",
    );
    fc.pre(difference !== undefined);
    const selected = differencesOf(
      await compared([texts[0], "<other/>"], { select: [difference.facts.shortPath] }),
    );
    expect(selected.map(({ facts }) => facts.left.value)).toEqual([difference.facts.left.value]);
  }));

test("a plain path picks what the general evaluator does", () =>
  holds(400, [choosers], async (chooser) => {
    const choose = chooser();
    const document = await documentOf(written(treeOf(choose), styleOf(choose)));
    const step = (names) => choose(["/", "//", "//"]) + choose(names);
    const element = () => step(["root", "a", "b", "c", "p:c", "p:*", "*"]);
    const last = choose([element, () => step(["@id", "@z", "@p:z", "@p:*", "@*", "@xmlns"])]);
    const path = Array.from({ length: choose([0, 1, 2]) }, element).join("") + last();
    const picked = (expression) => pickNodes([document], { ...XML_OPTIONS, ignore: [expression] }).picked;
    expect([path, picked(path)]).toEqual([path, picked(`(${path})`)]);
  }));

test("with all lines as context, the view has every line of both sources", () =>
  holds(300, [choosers], async (chooser) => {
    const { texts } = twoVersions(chooser(), 4);
    const comparison = await compared(texts);
    fc.pre(differencesOf(comparison).length > 0 && comparison.summary.moved === 0);
    const blocks = [...comparison.view.hunks({ context: Infinity, withinLines: true })].flatMap((hunk) => [
      ...hunk.blocks,
    ]);
    const rows = blocks.flatMap((block) => [...block.rows()]);
    for (const [index, side] of ["left", "right"].entries()) {
      const numbers = new Set(rows.flatMap((row) => row[side]?.number ?? []));
      expect(numbers.size).toBe(texts[index].split(/\r\n|[\r\n]/).length - 1);
    }
  }));
