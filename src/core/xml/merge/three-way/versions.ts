import { sameBytes } from "../../../sequence/hash.ts";
import { mapTriple, type Pair, type Side, type Triple } from "../../../sides.ts";
import type { Item, Span } from "../../compare/item.ts";
import type { Operand } from "../../compare/pairing/operand.ts";
import type { XmlDocument } from "../../syntax/document.ts";
import { indentAt, Layout } from "../layout.ts";
import { transplant } from "../transplant.ts";
import { type Copy, copyOf, type Version } from "./pieces.ts";

/** The side to take where at most one made a change, or both made the same. */
export function pick<T>(
  { left, base, right }: Triple<T>,
  areSame: (a: T, b: T) => boolean = Object.is,
): Side | undefined {
  if (areSame(right, base)) return "left";
  if (areSame(left, base)) return "right";
  return areSame(left, right) ? "left" : undefined;
}

/** The three documents of a merge. */
export class Versions {
  readonly documents: Triple<XmlDocument>;
  private readonly layouts: Partial<Pair<Layout>> = {};

  constructor(readonly operands: Triple<Operand>) {
    this.documents = mapTriple(operands, ({ reading }) => reading.document);
  }

  /** The same for items that are equal but for layout and spelling. */
  hashOf(version: Version, item: Item): number {
    return this.operands[version].digests.of(item);
  }

  pickBytes(spans: Triple<Span>): Side | undefined {
    return pick(
      mapTriple(spans, (span, version) => copyOf(version, span)),
      (a, b) => this.haveSameBytes(a, b),
    );
  }

  haveSameBytes(a: Copy, b: Copy): boolean {
    const { documents } = this;
    const length = a.end - a.start;
    return (
      length === b.end - b.start &&
      sameBytes(documents[a.version].view, a.start, documents[b.version].view, b.start, length)
    );
  }

  layoutOf(side: Side): Layout {
    return (this.layouts[side] ??= new Layout(this.documents[side]));
  }

  /** An item of `side`, laid out to stand where the other side has `model`. */
  relaid(side: Side, item: Item, model: { side: Side; item: Item }): string {
    const { reading } = this.operands[model.side];
    const site = {
      layout: this.layoutOf(model.side),
      indent: indentAt(reading.document, model.item.start),
      keepsSpace: reading.holdsText(model.item.parent),
    };
    return transplant({ reading: this.operands[side].reading, layout: this.layoutOf(side) }, item, site);
  }

  textOf(pieces: readonly (string | Copy)[]): string {
    return pieces
      .map((piece) =>
        typeof piece === "string" ? piece : this.documents[piece.version].slice(piece.start, piece.end),
      )
      .join("");
  }
}
