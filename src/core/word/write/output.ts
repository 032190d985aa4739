// The blocks of a story, while their paragraph marks can still be moved.
import { type Attributes, child, childrenExcept, element, type Element } from "../package/element.ts";
import { isRemoval, type Revision, type Tracker } from "./tracker.ts";

/** A paragraph's mark. It carries the paragraph's properties. */
export interface Mark {
  properties: Element | undefined;
}

export interface OutParagraph {
  kind: "paragraph";
  attributes: Attributes;
  content: readonly Element[];
  mark: Mark;
  /** In a redline: the properties that the left side has for a mark that both have. */
  former?: Mark | undefined;
  /** In a redline: what happened to the mark. */
  revision?: Revision | undefined;
  /** The target's own element, if it needs no change. */
  untouched?: Element | undefined;
}

export type Out =
  | OutParagraph
  | { kind: "block"; elements: readonly Element[]; revision?: Revision | undefined }
  | { kind: "markers"; elements: readonly Element[] };

export function untouchedParagraph(untouched: Element): OutParagraph {
  const mark = { properties: child(untouched, "w:pPr") };
  return {
    kind: "paragraph",
    attributes: untouched.attributes,
    content: childrenExcept(untouched, "w:pPr"),
    mark,
    untouched,
  };
}

export function elementsOf(outs: readonly Out[], tracker: Tracker | undefined): Element[] {
  return outs.flatMap((out) => {
    if (out.kind !== "paragraph") return out.elements;
    const { attributes, content, mark, former, revision, untouched } = out;
    if (untouched) return untouched;
    const changed = former ? tracker!.changedParagraph(mark.properties, former.properties) : mark.properties;
    return element("w:p", attributes, [
      revision ? tracker!.paragraphMark(changed, revision) : changed,
      ...content,
    ]);
  });
}

/**
 * Word cannot remove a story's last mark. So the two sides share it, and an earlier one is tracked in its place:
 *
 *     Kept.¶ [Added.¶]   becomes   Kept.[¶ Added.]¶
 */
export function withLastMarkKept(outs: readonly Out[]): readonly Out[] {
  const blocks = outs.filter((out) => out.kind !== "markers");
  const last = blocks.at(-1);
  if (last?.kind !== "paragraph" || !last.revision) return outs;
  const isRemoved = isRemoval(last.revision);
  const otherIndex = blocks.findLastIndex(({ revision }) => !revision || isRemoval(revision) !== isRemoved);
  const other = blocks[otherIndex];
  if (other?.kind !== "paragraph" || [other, last].some(({ mark }) => child(mark.properties, "w:sectPr")))
    return outs;

  const [left, right] = [other.former ?? other.mark, other.mark];
  const shared = isRemoved ? { mark: right, former: last.mark } : { mark: last.mark, former: left };
  const replacements = new Map<Out, Out[]>([[last, [{ ...last, ...shared, revision: undefined }]]]);
  if (other.revision) {
    // It was the other side's alone, so nothing is left of its mark.
    const next = blocks.slice(otherIndex + 1).find((out) => out.kind === "paragraph")!;
    const joined = (replacements.get(next)?.[0] ?? next) as OutParagraph;
    replacements.set(other, []).set(next, [{ ...joined, content: [...other.content, ...joined.content] }]);
  } else {
    const mark = isRemoved ? left : right;
    replacements.set(other, [
      { ...other, mark, former: undefined, revision: isRemoved ? "del" : "ins", untouched: undefined },
    ]);
  }
  return outs.flatMap((out) => replacements.get(out) ?? out);
}
