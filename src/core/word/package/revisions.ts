// Accepts the tracked changes that a part already has.
import {
  child,
  childrenExcept,
  descendants,
  element,
  type Element,
  replacing,
  withChildren,
} from "./element.ts";
import { wordNames } from "./namespaces.ts";

const ADDITIONS = new Set(wordNames("ins moveTo"));
const REMOVALS = new Set(wordNames("del moveFrom"));
const RECORDS = /^w:(?:\w+Change|cell(?:Ins|Del|Merge)|(?:move|customXml)\w+Range(?:Start|End))$/;
const CONTROL_REMOVALS = new Set(wordNames("customXmlDelRangeStart customXmlMoveFromRangeStart"));
/** Written back with their tracked changes, these still fit whatever a merge did around them. */
const SELF_CONTAINED = new Set(
  wordNames("p tbl tr tc sdt sectPr footnote endnote comment style abstractNum"),
);

/** An accepted element, and the elements that it came from. */
interface Entry {
  accepted: Element;
  originals: Element[];
}

export function hasRevisions(usedNames: readonly string[]): boolean {
  return usedNames.some((name) => ADDITIONS.has(name) || REMOVALS.has(name) || RECORDS.test(name));
}

/** Gives `parent` itself if nothing in it is tracked. */
export function acceptAll(parent: Element): Element {
  if (parent.children.length === 0) return parent;
  const children = entriesOf(unwrapped(parent.children)).map(({ accepted, originals }) =>
    (originals.length === 1 && originals[0] === accepted) || !SELF_CONTAINED.has(accepted.name)
      ? accepted
      : { ...accepted, tracked: originals },
  );
  const isSame =
    children.length === parent.children.length && children.every((each, at) => each === parent.children[at]);
  return isSame ? parent : withChildren(parent, children);
}

/** Gives the elements that no edit has touched their tracked changes back. */
export function withTrackedChanges(root: Element): Element {
  return replacing(root, ({ tracked }) => tracked);
}

function unwrapped(siblings: readonly Element[]): Element[] {
  return siblings.flatMap((each, index) => {
    if (ADDITIONS.has(each.name)) return unwrapped(each.children);
    if (each.name === "w:sdt" && CONTROL_REMOVALS.has(siblings[index - 1]?.name ?? ""))
      return unwrapped(child(each, "w:sdtContent")?.children ?? []);
    const merging = each.name === "w:cellMerge" ? each.attributes["w:vMerge"] : undefined;
    return merging ? element("w:vMerge", { "w:val": merging === "rest" ? "restart" : "continue" }) : each;
  });
}

function entriesOf(siblings: readonly Element[]): Entry[] {
  const entries: Entry[] = [];
  let originals: Element[] = [];
  /** The content of paragraphs whose marks are deleted. It goes to the next paragraph. */
  let carried: Element[] = [];
  let unended: Element | undefined;
  const add = (accepted: Element): void => {
    entries.push({ accepted, originals });
    [originals, carried, unended] = [[], [], undefined];
  };
  const endParagraph = (): void => {
    if (unended && carried.some((each) => descendants(each, "w:r", "m:t").length > 0))
      add(withChildren(unended, [child(unended, "w:pPr"), ...carried]));
  };

  for (const each of siblings) {
    const accepted = isRemoved(each) ? undefined : acceptAll(each);
    const isLeft = accepted && (each.name !== "w:tbl" || hasRows(accepted) || !hasRows(each));
    if (isLeft && (each.name === "w:tbl" || each.name === "w:sdt" || each.name === "w:sectPr"))
      endParagraph();
    originals.push(each);
    if (!isLeft) continue;
    if (each.name !== "w:p") {
      if (unended && !SELF_CONTAINED.has(each.name)) carried.push(accepted);
      else add(accepted);
    } else if (isMarkedAway(child(child(each, "w:pPr"), "w:rPr"))) {
      carried = [...carried, ...childrenExcept(accepted, "w:pPr")];
      unended = accepted;
    } else {
      const content = [child(accepted, "w:pPr"), ...carried, ...childrenExcept(accepted, "w:pPr")];
      add(carried.length === 0 ? accepted : withChildren(accepted, content));
    }
  }
  endParagraph();
  const last = entries.at(-1);
  if (last) last.originals = [...last.originals, ...originals];
  return entries;
}

function isRemoved(each: Element): boolean {
  const { name } = each;
  if (name === "w:tr") return isMarkedAway(child(each, "w:trPr"));
  if (name === "w:tc") return child(child(each, "w:tcPr"), "w:cellDel") !== undefined;
  // A fraction or a root in an equation is deleted with its control character.
  if (name.startsWith("m:")) return isMarkedAway(child(child(each, `${name}Pr`), "m:ctrlPr"));
  return REMOVALS.has(name) || RECORDS.test(name);
}

function isMarkedAway(properties: Element | undefined): boolean {
  return properties?.children.some(({ name }) => REMOVALS.has(name)) ?? false;
}

function hasRows({ name, children }: Element): boolean {
  return name === "w:tr" || children.some(hasRows);
}
