// The parts that hold footnotes, endnotes and comments.
import type { Draft, DraftPart } from "../package/draft.ts";
import { descendants, type Element, replacing, withAttributes, withChildren } from "../package/element.ts";
import type { WordDocument } from "../read/document.ts";
import type { NoteKind } from "../read/model.ts";
import type { Importer } from "./importer.ts";
import type { Route } from "./parts.ts";

const idOf = ({ attributes }: Element): string => attributes["w:id"] ?? "";
/** The lines above a page's notes are notes too, to which nothing refers. */
const isSeparator = ({ attributes }: Element): boolean => (attributes["w:type"] ?? "normal") !== "normal";

export class Notes {
  private readonly written = new Map<NoteKind, Map<string, Element>>();

  constructor(
    private readonly draft: Draft,
    private readonly importer: Importer,
    private readonly documents: Record<"source" | "target", WordDocument>,
  ) {}

  routeOf(kind: NoteKind): Route {
    const { main } = this.documents.source;
    const route = { from: main.related(`${kind}s`) ?? main, into: this.draft.companion(`${kind}s`) };
    const { from, into } = route;
    if (!into.base && into.root.children.length === 0) {
      const separators = from.root.children
        .filter(isSeparator)
        .map((each) => this.importer.copy(each, route));
      into.root = withChildren(
        into.root,
        separators.map((each, index) => withAttributes(each, { "w:id": String(index - 1) })).slice(0, 2),
      );
    }
    return route;
  }

  /** Adds a note, or replaces the one with its id. */
  put(kind: NoteKind, note: Element): void {
    this.written.set(kind, (this.written.get(kind) ?? new Map<string, Element>()).set(idOf(note), note));
  }

  /** Puts the notes into their parts. */
  collect(): void {
    for (const [kind, notes] of this.written) {
      const part = this.draft.companion(`${kind}s`);
      const all = new Map([...part.root.children.map((each) => [idOf(each), each] as const), ...notes]);
      part.root = withChildren(part.root, [...all.values()]);
    }
  }

  /** Drops the notes whose references went, once all text is final. */
  tidy(): void {
    const { main, textParts } = this.documents.target;
    for (const part of textParts) this.draft.edit(part).root ??= part.original;
    const holders = this.draft.parts.filter(({ root }) => root);
    for (const kind of ["footnote", "endnote", "comment"] as const) {
      if (!main.related(`${kind}s`) && !this.written.has(kind)) continue;
      const referred = (roots: Element[]): string[] =>
        roots.flatMap((root) => descendants(root, `w:${kind}Reference`).map(idOf));
      const before = referred(textParts.map(({ original }) => original));
      const after = referred(holders.map(({ root }) => root!));
      if (before.join() === after.join()) continue;

      const part = this.draft.companion(`${kind}s`);
      const gone = new Set(before);
      for (const id of after) gone.delete(id);
      part.root = withChildren(
        part.root,
        part.root.children.filter((each) => !gone.has(idOf(each))),
      );
      if (kind !== "comment") renumber(kind, part, holders, after);
    }
  }
}

/** LibreOffice takes notes by their position, so they must be in the order of their references. */
function renumber(
  kind: NoteKind,
  part: DraftPart,
  holders: readonly DraftPart[],
  order: readonly string[],
): void {
  const notes = new Map(part.root!.children.map((each) => [idOf(each), each]));
  const separators = part.root!.children.filter(isSeparator);
  const first = separators.reduce((most, each) => Math.max(most, Number(idOf(each))), 0) + 1;
  const sorted = [...new Set([...order, ...notes.keys()])].filter(
    (id) => notes.has(id) && !isSeparator(notes.get(id)!),
  );
  const ids = new Map(sorted.map((id, index) => [id, String(first + index)]));
  const renumbered = (each: Element): Element =>
    withAttributes(each, { "w:id": ids.get(idOf(each)) ?? idOf(each) });
  part.root = withChildren(part.root!, [...separators, ...sorted.map((id) => renumbered(notes.get(id)!))]);
  for (const holder of holders)
    holder.root = replacing(holder.root!, (each) =>
      each.name === `w:${kind}Reference` ? [renumbered(each)] : undefined,
    );
}
