import { Trouble } from "../../trouble.ts";
import { child, childrenNamed, element } from "../package/element.ts";
import { mainPartOf } from "../package/identify.ts";
import { Package, type PackageFile, type Part } from "../package/package.ts";
import { type Extra, extrasOf } from "./extras.ts";
import type { Formats } from "./formats.ts";
import type { LongField, Section, Story } from "./model.ts";
import { Locator } from "./places.ts";
import { StoryReader } from "./stories.ts";

/** The headers and footers that a section can have. */
export const SLOTS = (["header", "footer"] as const).flatMap((kind) =>
  Object.entries({ default: "", first: "first-page ", even: "even-page " }).map(([type, words]) => ({
    name: words + kind,
    kind,
    type,
  })),
);
export type Slot = (typeof SLOTS)[number];

export interface WordDocument {
  name: string;
  main: Part;
  body: Story;
  /** The last one is the body's own. */
  sections: readonly Section[];
  longFields: readonly LongField[];
  extras: readonly Extra[];
  formats: Formats;
  paragraphCount: number;
  /** The parts that hold text. */
  textParts: readonly Part[];
}

export function readDocument(file: PackageFile, withComments: boolean): WordDocument {
  const main = mainPartOf(new Package(file));
  const reader = new StoryReader(main, withComments);
  const container = child(main.root, "w:body") ?? element("w:body");
  const body = reader.story(container, main, { path: "" }, new Locator({ path: "" }, true));
  reader.addSection(childrenNamed(container, "w:sectPr").at(-1) ?? element("w:sectPr"));
  const margins = readMargins(reader, main);
  const notes = ["footnotes", "endnotes", "comments"].flatMap((kind) => main.related(kind) ?? []);
  const { sections, longFields, formats, paragraphCount } = reader;
  const textParts = [main, ...notes, ...margins];
  return {
    name: file.name,
    main,
    body,
    sections,
    longFields,
    extras: extrasOf(main),
    formats,
    paragraphCount,
    textParts,
  };
}

export function hasTrackedChanges({ textParts }: WordDocument): boolean {
  return textParts.some(({ root, original }) => root !== original);
}

export function referenceIn(
  { element: properties }: Pick<Section, "element">,
  { kind, type }: Slot,
): string | undefined {
  return childrenNamed(properties, `w:${kind}Reference`).find(
    ({ attributes }) => (attributes["w:type"] ?? "default") === type,
  )?.attributes["r:id"];
}

function readMargins(reader: StoryReader, main: Part): Part[] {
  const stories = new Map<Part, Story>();
  const { sections } = reader;
  for (const [index, section] of sections.entries()) {
    section.margins = new Map(sections[index - 1]?.margins);
    for (const slot of SLOTS) {
      const id = referenceIn(section, slot);
      if (id === undefined) continue;
      const part = main.follow(id);
      if (!part)
        throw new Trouble(`${main.owner.file.name}: damaged: the part with a ${slot.name} is missing`);
      const place = { path: sections.length > 1 ? `${slot.name} of section ${section.number}` : slot.name };
      if (!stories.has(part)) stories.set(part, reader.story(part.root, part, place));
      section.margins.set(slot.name, stories.get(part)!);
    }
  }
  return [...stories.keys()];
}
