// The markup of tracked changes (ECMA-376, part 1, 17.13.5).
import { canonical } from "../package/canonical.ts";
import {
  type Attributes,
  child,
  childrenExcept,
  element,
  type Element,
  withChildren,
} from "../package/element.ts";
import type { Ids } from "./ids.ts";

export type Revision = "ins" | "del" | "moveFrom" | "moveTo";

export interface Signature {
  author: string;
  date: Date;
}

/** What a record of earlier properties may not hold. */
const NOT_RECORDED = ["w:rPr", "w:sectPr", "w:headerReference", "w:footerReference"];

export function isRemoval(revision: Revision | undefined): boolean {
  return revision === "del" || revision === "moveFrom";
}

/** For what is inside moved text and has no mark for a move. */
export function unmoved(revision: Revision | undefined): Revision | undefined {
  return revision && (isRemoval(revision) ? "del" : "ins");
}

export class Tracker {
  private readonly signature: Attributes;

  constructor(
    private readonly ids: Ids,
    { author, date }: Signature,
  ) {
    this.signature = { "w:author": author, "w:date": date.toISOString().replace(/\.\d+/, "") };
  }

  mark(name: string, children: readonly (Element | undefined)[] = [], more?: Attributes): Element {
    return element(name, { "w:id": this.ids.next(), ...this.signature, ...more }, children);
  }

  /** `now`, with a record that it was `former`. Both are called `name`. */
  changed(name: string, now: Element | undefined, former: Element | undefined): Element | undefined {
    const [kept, recorded] = [now, former].map((each) =>
      element(name, {}, childrenExcept(each, ...NOT_RECORDED)),
    );
    if (canonical(kept!) === canonical(recorded!)) return now;
    return withChildren(now ?? kept!, [...(now?.children ?? []), this.mark(`${name}Change`, [recorded])]);
  }

  /** Like `changed`, for a paragraph's properties and those of its mark among them. */
  changedParagraph(now: Element | undefined, former: Element | undefined): Element | undefined {
    const ofMark = this.changed("w:rPr", child(now, "w:rPr"), child(former, "w:rPr"));
    return this.changed("w:pPr", withMark(now, ofMark), former);
  }

  /** A paragraph's properties, saying that its mark is inserted, deleted or moved. */
  paragraphMark(properties: Element | undefined, revision: Revision): Element | undefined {
    const ofMark = element("w:rPr", {}, [
      this.mark(`w:${revision}`),
      ...(child(properties, "w:rPr")?.children ?? []),
    ]);
    return withMark(properties, ofMark);
  }

  /** The start and the end of a range called `name`. */
  range(name: string, more?: Attributes): [Element, Element] {
    const start = this.mark(`${name}RangeStart`, [], more);
    return [start, element(`${name}RangeEnd`, { "w:id": start.attributes["w:id"]! })];
  }

  /** A content control's two tags are tracked by a range around each. */
  control(control: Element, revision: Revision): Element[] {
    const name = isRemoval(revision) ? "w:customXmlDel" : "w:customXmlIns";
    const [opening, closing] = [this.range(name), this.range(name)];
    const content = element("w:sdtContent", {}, [
      opening[1],
      ...child(control, "w:sdtContent")!.children,
      closing[0],
    ]);
    return [
      opening[0],
      withChildren(control, [...childrenExcept(control, "w:sdtContent"), content]),
      closing[1],
    ];
  }
}

function withMark(properties: Element | undefined, ofMark: Element | undefined): Element | undefined {
  if (ofMark === child(properties, "w:rPr")) return properties;
  return element("w:pPr", {}, [
    ...childrenExcept(properties, "w:rPr", "w:sectPr"),
    ofMark,
    child(properties, "w:sectPr"),
  ]);
}
