// A child's lead is the text, comments and white space before it. It goes where the child goes, so that
// reordering keeps a comment with its element and the layout of the document.
import { type Pairing, type Route, startsWith, textLinkIn } from "../mapping/links.ts";
import { hasChildren, type Member } from "../shape.ts";
import type { Passage } from "./layout.ts";
import type { Workshop } from "./nodes.ts";
import type { Body } from "./slots.ts";
import { copyOf, forEach, type Node } from "./tags.ts";

export class Leads {
  /** Not where the target has no room for white space, or for the source's text. */
  readonly areUsed: boolean;
  private readonly isMixed: boolean;
  private readonly written = new Set<Member>();

  constructor(
    private readonly pairing: Pairing,
    private readonly isWhole: boolean,
    private readonly shop: Workshop,
  ) {
    const { left, right } = pairing.shapes;
    const keepsText = right.mixed && textLinkIn(pairing) !== undefined;
    this.areUsed = isWhole && hasChildren(left) && hasChildren(right) && (!left.mixed || keepsText);
    this.isMixed = left.mixed;
  }

  /** Whether a child takes its lead into `body`. Mixed text stays outside of wrappers. */
  goWith(from: Route, body: Body): boolean {
    if (!this.areUsed || from.some(({ kind }) => kind !== "element")) return false;
    if (this.isMixed && (body.route.length > 0 || from.length > 1)) return false;
    if (from.length === 1) this.written.add(from[0]!);
    const parent = from.slice(0, -1);
    const isParent = (route: Route): boolean => route.length === parent.length && startsWith(route, parent);
    // A parent that stays behind keeps the leads of its children.
    return (
      parent.length === 0 || (!parent.at(-1)!.inside().mixed && this.pairing.holders.left.some(isParent))
    );
  }

  /** The children that leave, but whose leads are text that must stay in its place. */
  passing(passages: readonly Passage[]): Member[] {
    if (!this.areUsed || !this.isMixed) return [];
    const staying = passages.flatMap(({ streams, slots }) => [
      ...streams.map(({ from }) => from),
      ...slots.flatMap(({ wrapper, links }) => (wrapper ? [] : links.map(({ left }) => left))),
    ]);
    const stays = new Set(staying.flatMap((route) => (route.length === 1 ? route : [])));
    return childrenIn(this.pairing).filter((member) => !stays.has(member));
  }

  /** Writes what no child took along. `strays` selects the undeclared children that are dropped. */
  rest(strays: string | undefined): Node[] {
    const { helpers, xpaths } = this.shop;
    if (!this.areUsed) return this.isWhole ? [copyOf("comment() | processing-instruction()")] : [];
    if (this.isMixed)
      return [...(strays ? forEach(strays, [helpers.call("lead")]) : []), helpers.call("tail")];
    const gone = childrenIn(this.pairing).filter((member) => !this.written.has(member));
    const select = [...(gone.length > 0 ? [xpaths.anyOf(gone)] : []), ...(strays ? [strays] : [])].join(
      " | ",
    );
    return [...(select ? [helpers.apply(select, "remarks")] : []), helpers.call("tail")];
  }
}

export function childrenIn({ shapes }: Pairing): Member[] {
  return shapes.left.members.filter(({ kind, variant }) => kind === "element" && variant === 0);
}
