// The whitespace of one merged list. Each item takes along what stands before it.
import { mapTriple, opposite, type Side, SIDES, type Triple } from "../../../sides.ts";
import type { Item, Span } from "../../compare/item.ts";
import { TOP } from "../../syntax/tree.ts";
import { indentAt, spaceBefore } from "../layout.ts";
import type { Entry } from "./entries.ts";
import { copyOf, type Piece, type Version } from "./pieces.ts";
import type { Versions } from "./versions.ts";

export class Spacing {
  /** Where one side re-indented the whole list: that side, and an item that shows how. */
  private readonly model: { side: Side; item: Item } | undefined;

  /** In a list of `text`, whitespace belongs to the items. */
  constructor(
    private readonly versions: Versions,
    private readonly lists: Triple<readonly Entry[]>,
    private readonly of: "attributes" | "elements" | "text",
  ) {
    if (of !== "elements" || lists.base[0]?.base!.parent === TOP) return;
    const indentOf = (entry: Entry, version: Version): string | undefined =>
      indentAt(versions.documents[version], entry[version]!.start);
    const models = SIDES.flatMap((side) => {
      const kept = lists.base.filter((entry) => entry[side]);
      const isReindented =
        kept.length > 0 && kept.every((entry) => indentOf(entry, side) !== indentOf(entry, "base"));
      return isReindented ? { side, item: kept[0]![side]! } : [];
    });
    if (models.length === 1) this.model = models[0];
  }

  lead(entry: Entry): Piece {
    const { model, versions } = this;
    const { left, base, right } = entry;
    const side = model && entry[model.side] ? model.side : left ? "left" : "right";
    if (left && base && right) {
      const picked =
        versions.pickBytes(
          mapTriple({ left, base, right }, (item, version) => this.spaceBefore(version, item.start)),
        ) ?? side;
      return this.ownLead(picked, entry[picked]!);
    }
    if (!model || side === model.side) return this.ownLead(side, entry[side]!);

    const indent = indentAt(versions.documents[model.side], model.item.start);
    if (indent === undefined) return this.ownLead(model.side, model.item);
    const own = versions.textOf([copyOf(side, this.spaceBefore(side, entry[side]!.start))]);
    return (/^[^]*[\r\n]/.exec(own)?.[0] ?? versions.layoutOf(model.side).lineEnd) + indent;
  }

  ownLead(version: Version, { start }: Item): Piece {
    return this.of === "text" ? "" : copyOf(version, this.spaceBefore(version, start));
  }

  /** The item as its side has it, indented anew if the other side re-indented the list. */
  copy(side: Side, item: Item, base?: Item): Piece {
    const { model, versions } = this;
    const copy = copyOf(side, item);
    const fitsAsItIs =
      model?.side !== opposite(side) || (base && versions.haveSameBytes(copy, copyOf("base", base)));
    return fitsAsItIs ? copy : versions.relaid(side, item, model);
  }

  /** The whitespace before the end tag. A side that has no children says nothing about that of a result that has. */
  tail(contents: Triple<Span>, hasChildren: boolean): Piece {
    const spans = mapTriple(contents, ({ end }, version) => this.spaceBefore(version, end));
    const fitting = SIDES.filter((side) => this.lists[side].length > 0 === hasChildren);
    const side =
      fitting.length === 1 ? fitting[0]! : (this.versions.pickBytes(spans) ?? this.model?.side ?? "left");
    return copyOf(side, spans[side]);
  }

  private spaceBefore(version: Version, offset: number): Span {
    return spaceBefore(this.versions.documents[version], offset);
  }
}
