// Random documents, and edits of them of the kinds that people make.
import fc from "fast-check";
import * as w from "./content.ts";

const WORDS =
  "the buyer shall pay each invoice within thirty days unless agreed otherwise in writing 100 25.50 naïve 合同".split(
    " ",
  );
const PROPERTIES = ["", "", "", w.val("jc", "center"), '<w:ind w:left="720"/>', w.val("pStyle", "Heading1")];
const FORMATS = ["", "", "", "", "<w:b/>", "<w:i/>", w.val("color", "FF0000")];
const listed = (list, level) => `<w:numPr>${w.val("ilvl", level)}${w.val("numId", list)}</w:numPr>`;

/** The content of a document, and of an edited version. Failing cases are not shrunk, but they are small. */
export const versions = fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 2 })).map((seed) => {
  let state = seed;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  // A small seed gives small numbers at first.
  for (let round = 0; round < 3; round++) below(1);
  const author = new Author(below);
  const original = [...author.blocks("body", 6), author.section()];
  const edited = [...author.editBlocks(original.slice(0, -1), "body"), author.edit(original.at(-1))];
  return [original, edited].map((blocks) => blocks.map(render));
});

class Author {
  bookmarks = 0;

  constructor(below) {
    this.below = below;
  }

  pick = (items) => items[this.below(items.length)];
  some = (most, make) => Array.from({ length: 1 + this.below(most) }, make);
  word = () => ({
    kind: "word",
    text: this.pick(WORDS) + this.pick([" ", " ", " ", " ", ", ", ". A"]),
    format: this.pick(FORMATS),
  });
  properties = () => this.pick([...PROPERTIES, listed(1, 0), listed(1, 1), listed(2, 0)]);

  /** `where` is the body, a cell in it, or aside from it, where there are no notes. */
  inline(where) {
    if (where === "group" || this.below(6) > 0) return this.word();
    const group = (kind, names) => ({ kind, name: this.pick(names), inlines: this.some(3, this.word) });
    const story = (kind) => () => ({ kind, blocks: this.blocks("aside", 2) });
    const anywhere = [
      () => group("link", ["https://a.example/?x=1&y=2", "https://b.example/"]),
      () => group("field", ["DATE", "AUTHOR"]),
      () => group("inlineControl", ["party", "sum"]),
      () => ({
        kind: "fixed",
        xml: w.image(this.pick(["ff0000", "00ff00"]), this.pick([720_000, 720_000, 360_000])),
      }),
      () => ({ kind: "fixed", xml: w.power("x", this.pick(["2", "3"])) }),
      () => ({
        kind: "fixed",
        xml: this.pick(["<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>", '<w:r><w:br w:type="page"/></w:r>']),
      }),
    ];
    const inBody = [
      story("footnote"),
      story("endnote"),
      story("textBox"),
      () => group("commented", ["Why?", "Agreed."]),
      () => group("bookmark", [++this.bookmarks]),
    ];
    return this.pick(where === "aside" ? anywhere : [...anywhere, ...inBody])();
  }

  paragraph = (where) => ({
    kind: "paragraph",
    properties: this.properties(),
    inlines: this.below(8) === 0 ? [] : this.some(9, () => this.inline(where)),
  });

  cell = (where) => ({
    kind: "cell",
    blocks: this.blocks(where === "body" ? "cell" : where, 1),
    properties: "",
  });

  block(where) {
    const dice = this.below(where === "body" ? 12 : 40);
    if (dice === 0) {
      const width = 1 + this.below(3);
      return {
        kind: "table",
        rows: this.some(3, () => Array.from({ length: width }, () => this.cell(where))),
      };
    }
    if (dice === 1)
      return {
        kind: "blockControl",
        name: this.pick(["clause", "annex"]),
        blocks: this.blocks(where === "body" ? "cell" : where, 2),
      };
    if (dice === 2 && where === "body") return { ...this.paragraph(where), section: this.section() };
    if (dice === 3 && where === "body")
      return {
        kind: "longField",
        name: this.pick(["TOC", "INDEX"]),
        blocks: [...this.blocks("aside", 2), this.paragraph("aside")],
      };
    return this.paragraph(where);
  }

  blocks = (where, most) =>
    this.ended(
      this.some(most, () => this.block(where)),
      where,
    );
  ended = (blocks, where) =>
    blocks.at(-1)?.kind === "paragraph" ? blocks : [...blocks, this.paragraph(where)];

  section() {
    const slots = ["header", "footer", "first header"].filter(() => this.below(3) === 0);
    const margins = Object.fromEntries(
      slots.map((slot) => [
        slot,
        [{ ...this.paragraph("aside"), inlines: [this.word(), this.inline("aside")] }],
      ]),
    );
    return {
      kind: "section",
      margins,
      layout: this.pick(["", "<w:titlePg/>", '<w:pgSz w:w="11906" w:h="16838"/>']),
    };
  }

  editList(items, make, edit) {
    const result = items.flatMap(
      (item) => [[], [make()], [item, make()], [make(), item]][this.below(24)] ?? [edit(item)],
    );
    if (this.below(6) === 0)
      result.splice(this.below(result.length), 0, ...result.splice(this.below(result.length), 1));
    return result;
  }

  editBlocks(blocks, where) {
    const result = this.editList(
      blocks,
      () => this.block(where),
      (block) => (this.below(3) === 0 ? block : this.edit(block, where)),
    );
    for (let index = 0; index < result.length; index++) {
      const [block, next] = [result[index], result[index + 1]];
      const dice = block.kind === "paragraph" ? this.below(10) : -1;
      const cut = this.below(block.inlines?.length ?? 0);
      if (dice === 0)
        result.splice(
          index++,
          1,
          { ...block, section: undefined, inlines: block.inlines.slice(0, cut) },
          { ...block, inlines: block.inlines.slice(cut) },
        );
      if (dice === 1 && next?.kind === "paragraph")
        result.splice(index, 2, { ...next, inlines: [...block.inlines, ...next.inlines] });
    }
    return this.ended(result, where);
  }

  edit(node, where) {
    const rarely = (odds, change) => (this.below(odds) === 0 ? change() : {});
    const inner =
      { cell: where === "body" ? "cell" : where, blockControl: where === "body" ? "cell" : where }[
        node.kind
      ] ?? "aside";
    if (node.kind === "word") return { ...node, ...rarely(15, () => ({ format: this.pick(FORMATS) })) };
    if (node.kind === "table") return this.editTable(node, where);
    if (node.kind === "section") {
      const margins = Object.entries(node.margins).map(([slot, blocks]) => [
        slot,
        this.below(2) ? blocks : [{ ...blocks[0], inlines: [...blocks[0].inlines, this.word()] }],
      ]);
      return { ...node, margins: Object.fromEntries(margins), ...rarely(4, () => this.section()) };
    }
    if (node.blocks)
      return {
        ...node,
        blocks: this.editBlocks(node.blocks, inner),
        ...rarely(8, () => (node.kind === "cell" ? { properties: "<w:vMerge/>" } : { name: "TOC" })),
      };
    if (!node.inlines) return node;
    const place = node.kind === "paragraph" ? where : "group";
    const inlines = this.editList(
      node.inlines,
      () => this.inline(place),
      (each) => this.edit(each, place),
    );
    const section = node.section && this.edit(node.section);
    return {
      ...node,
      section,
      inlines: place === "group" && inlines.length === 0 ? node.inlines : inlines,
      ...rarely(8, () => ({ properties: this.properties() })),
    };
  }

  editTable(table, where) {
    const width = table.rows[0].length;
    const rows = this.editList(
      table.rows,
      () => table.rows[0].map(() => this.cell(where)),
      (cells) => cells.map((cell) => (this.below(3) ? cell : this.edit(cell, where))),
    );
    const [dice, column] = [this.below(6), this.below(width)];
    const reshape = (cells) =>
      dice === 0
        ? cells.toSpliced(column, 0, this.cell(where))
        : dice === 1 && width > 1
          ? cells.toSpliced(column, 1)
          : cells;
    return rows.length === 0 ? table : { ...table, rows: rows.map(reshape) };
  }
}

function render(node) {
  const { kind, name, properties } = node;
  const content = (node.blocks ?? node.inlines ?? []).map(render);
  if (kind === "word") return w.run(node.text, node.format);
  if (kind === "fixed") return node.xml;
  if (kind === "paragraph") return w.p(content, properties + (node.section ? render(node.section) : ""));
  if (kind === "table") return w.table(...node.rows.map((cells) => cells.map(render)));
  if (kind === "cell") return w.cell(content, properties);
  if (kind === "commented") return w.commented(content, name);
  if (kind === "bookmark") return w.bookmark(1000 + name, `mark${name}`, content);
  if (kind === "longField")
    return [w.p([w.fieldStart(name), "Contents"]), ...content, w.p(w.FIELD_END)].join("");
  if (kind === "section")
    return w.section(
      Object.fromEntries(Object.entries(node.margins).map(([slot, blocks]) => [slot, blocks.map(render)])),
      node.layout,
    );
  return /^(link|field|\w+Control)$/.test(kind) ? w[kind](name, content) : w[kind](content);
}
