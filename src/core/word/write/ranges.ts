// Bookmarks and comments have two ends, and an edit may have taken or brought only one.
import { element, type Element, findAll, replacing } from "../package/element.ts";

const END = /^w:(bookmark|commentRange|perm)(?:Start|End)$|^w:commentReference$/;

/** The elements of one bookmark or comment. */
type Range = Partial<Record<"start" | "end" | "reference", Element>>;

export function bookmarkNames(root: Element): string[] {
  return findAll(root, ({ name }) => name === "w:bookmarkStart").map(
    ({ attributes }) => attributes["w:name"] ?? "",
  );
}

/** `copied` are the ends that came from the source. What was already odd in `original` is left alone. */
export function withWholeRanges(
  root: Element,
  original: Element | undefined,
  copied: ReadonlySet<Element>,
): Element {
  const now = rangesIn(root);
  const before = original && now.size > 0 ? rangesIn(original) : new Map<string, Range>();
  const ownNames = new Set([...now.keys()].map((key) => before.get(key)?.start?.attributes["w:name"]));
  const repairs = new Map<Element, Element[]>();
  for (const [key, range] of now) {
    const { start, end, reference } = range;
    const whole = before.get(key);
    const ends = [start, end].filter((each) => each !== undefined);
    const isComment = key.startsWith("comment");
    if (ends.some((each) => copied.has(each))) {
      const isWanted = isComment
        ? reference && ends.length === 2
        : start && !ownNames.has(start.attributes["w:name"]);
      if (!isWanted) for (const each of ends) repairs.set(each, []);
      else if (!end) repairs.set(start!, [start!, endOf(start!)]);
    } else if (whole?.start && whole.end && (ends.length === 1 || (whole.reference && !reference))) {
      for (const each of ends) repairs.set(each, isComment && !reference ? [] : [whole.start, whole.end]);
    }
  }
  return repairs.size === 0 ? root : replacing(root, (each) => repairs.get(each));
}

function rangesIn(root: Element): Map<string, Range> {
  const ranges = new Map<string, Range>();
  for (const each of findAll(root, ({ name }) => END.test(name))) {
    const key = `${END.exec(each.name)![1] ?? "commentRange"} ${each.attributes["w:id"] ?? ""}`;
    const role = each.name.endsWith("Start") ? "start" : each.name.endsWith("End") ? "end" : "reference";
    ranges.set(key, { [role]: each, ...ranges.get(key) });
  }
  return ranges;
}

function endOf({ attributes }: Element): Element {
  return element("w:bookmarkEnd", { "w:id": attributes["w:id"] ?? "" });
}
