// Reads paragraphs and tables in reading order, with the notes and boxes that they lead to.
import { BYTES_FOR } from "../memory.ts";
import { child, childrenExcept, descendants, element, type Element, valueOf } from "../package/element.ts";
import type { Part } from "../package/package.ts";
import { Formats } from "./formats.ts";
import { describeControl, isMarker, isNoise, readInlines, type Surroundings } from "./inlines.ts";
import { describeItem } from "./items.ts";
import {
  type Block,
  type Format,
  type Group,
  type Inline,
  isGroup,
  type LongField,
  type NoteKind,
  type Paragraph,
  type Place,
  type Row,
  type Section,
  type Story,
} from "./model.ts";
import { ListCounter } from "./numbering.ts";
import { inside, Locator } from "./places.ts";

export class StoryReader {
  readonly formats: Formats;
  readonly sections: Section[] = [];
  readonly longFields: LongField[] = [];
  paragraphCount = 0;
  private readonly openFields: Group[] = [];
  private readonly counters = new Map<Part, ListCounter>();
  private readonly notes = new Map<NoteKind, Map<string | undefined, Element>>();
  private readonly noteCounts = { footnote: 0, endnote: 0, comment: 0 };

  constructor(
    private readonly main: Part,
    private readonly withComments: boolean,
  ) {
    this.formats = new Formats(main);
  }

  story(container: Element, part: Part, place: Place, locator = new Locator(place)): Story {
    const blocks: Block[] = [];
    let markers: Element[] = [];
    const content = contentOf(container);
    // Word shows an empty paragraph in a note or a cell that has none.
    if (content.length === 0 && !/^w:(?:body|sdtContent)$/.test(container.name)) content.push(element("w:p"));
    const isAlone =
      container.name !== "w:sdtContent" && content.filter((each) => !isMarker(each)).length === 1;
    for (const each of content) {
      if (isMarker(each)) {
        markers.push(each);
      } else {
        blocks.push(this.block(each, markers, part, locator, isAlone));
        markers = [];
      }
    }
    return { element: container, part, place, blocks, markers };
  }

  addSection(properties: Element): Section {
    const format = this.formats.ofSection(properties);
    const section = { element: properties, number: this.sections.length + 1, format, margins: new Map() };
    this.sections.push(section);
    return section;
  }

  private block(each: Element, markers: Element[], part: Part, locator: Locator, isAlone: boolean): Block {
    const placed = { element: each, markers, number: this.paragraphCount + 1 };
    if (each.name === "w:p") return this.paragraph(each, markers, part, locator, isAlone);
    if (each.name === "w:tbl") {
      const place = locator.nextTable();
      const format = this.formats.ofTable(each);
      const rows = descendants(each, "w:tr").map((row, index) =>
        this.row(row, format, part, inside(place, `row ${index + 1}`, { row: index + 1 })),
      );
      return { kind: "table", ...placed, place, format, rows };
    }
    if (each.name === "w:sdt") {
      const about = describeControl(each);
      const place = locator.at(about.label);
      const story = this.story(child(each, "w:sdtContent") ?? element("w:sdtContent"), part, place, locator);
      return { kind: "control", ...placed, place, ...about, story };
    }
    const { label, identity } = describeItem(each, part, this.formats.styles);
    return { kind: "foreign", ...placed, place: locator.nextParagraph("", isAlone), label, identity };
  }

  private row(row: Element, table: Format, part: Part, place: Place): Row {
    const properties = child(row, "w:trPr");
    const number = this.paragraphCount + 1;
    let column = 1 + (Number(valueOf(properties, "w:gridBefore")) || 0);
    const cells = descendants(row, "w:tc").map((cell) => {
      const format = this.formats.ofCell(cell);
      const story = this.story(cell, part, inside(place, `column ${column}`, { column }));
      column += Number(valueOf(format.properties, "w:gridSpan")) || 1;
      return { ...story, format, number: story.blocks[0]!.number };
    });
    return { element: row, place, number, format: this.formats.ofRow(row, table), cells };
  }

  private paragraph(
    each: Element,
    markers: Element[],
    part: Part,
    locator: Locator,
    isAlone: boolean,
  ): Paragraph {
    const format = this.formats.ofParagraph(child(each, "w:pPr"));
    const { style, inList, isHeading } = format;
    if (!this.counters.has(part)) this.counters.set(part, new ListCounter());
    const listItem = inList && { ...inList, ...this.counters.get(part)!.next(inList) };
    const title = isHeading ? titleOf(each) : "";
    const place = locator.nextParagraph(title && `${listItem?.label ?? ""} ${title}`.trim(), isAlone);
    const number = ++this.paragraphCount;
    const inlines = readInlines(each, {
      part,
      formats: this.formats,
      style,
      readBox: (box) => this.story(box, part, inside(place, "text box")),
      readNote: (kind, id) => this.note(kind, id, place),
    });
    part.owner.file.claim(BYTES_FOR.block + inlines.length * BYTES_FOR.inline);
    const ending = part === this.main ? child(format.properties, "w:sectPr") : undefined;
    const section = ending && this.addSection(ending);
    const paragraph: Paragraph = {
      kind: "paragraph",
      element: each,
      place,
      number,
      markers,
      inlines,
      format,
      style,
      listItem,
      section,
    };
    this.linkFields(inlines, paragraph);
    return paragraph;
  }

  private note(kind: NoteKind, id: string | undefined, place: Place): ReturnType<Surroundings["readNote"]> {
    if (kind === "comment" && !this.withComments) return undefined;
    const part = this.main.related(`${kind}s`);
    const unread =
      this.notes.get(kind) ?? new Map(part?.root.children.map((each) => [each.attributes["w:id"], each]));
    this.notes.set(kind, unread);
    const note = unread.get(id);
    if (!part || !note) return { stories: [], label: `missing ${kind}` };
    // A note that refers to itself is not followed round.
    unread.delete(id);
    const story = this.story(note, part, inside(place, `${kind} ${++this.noteCounts[kind]}`));
    unread.set(id, note);
    const author = note.attributes["w:author"];
    return { stories: [story], label: author ? `${kind} by ${author}` : kind };
  }

  private linkFields(inlines: readonly Inline[], paragraph: Paragraph): void {
    for (const inline of inlines) {
      if (!isGroup(inline)) continue;
      if (inline.kind === "field-start") this.openFields.push(inline);
      const start = inline.kind === "field-end" ? this.openFields.pop() : undefined;
      if (start) {
        inline.identity += start.identity;
        this.longFields.push({ start, end: inline, last: paragraph });
      }
      this.linkFields(inline.children, paragraph);
    }
  }
}

function contentOf(container: Element): Element[] {
  return container.children.flatMap((each) =>
    each.name === "w:customXml" ? contentOf(each) : isNoise(each) ? [] : each,
  );
}

function titleOf(paragraph: Element): string {
  const pieces = childrenExcept(paragraph, "w:pPr").flatMap((each) =>
    descendants(each, "w:t", "w:tab", "w:txbxContent"),
  );
  return pieces
    .map(({ name, text }) => (name === "w:t" ? text : " "))
    .join("")
    .trim();
}
