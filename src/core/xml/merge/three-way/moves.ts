// Elements that one side took to another parent. No list sees both ends of such a move.
import { firstIndexWhere } from "../../../sequence/search.ts";
import { mapPair, opposite, type Pair, type Side, SIDES, type Triple } from "../../../sides.ts";
import { type Edit, itemOf } from "../../compare/edit.ts";
import { isCompound, type Item, nodeItem, type Span } from "../../compare/item.ts";
import { ELEMENT, TOP } from "../../syntax/tree.ts";
import { type Clash, clashOf, conflictBetween, isConflict, type Piece, type Version } from "./pieces.ts";
import type { Versions } from "./versions.ts";

const NOT_ONE = -1;

/** What to write in place of an element, wherever it is copied from its side. */
interface Substitute extends Span {
  piece: Piece;
  used: boolean;
}

export class Moves {
  readonly clashes: Clash[] = [];
  private readonly substitutes: Triple<Substitute[]> = { left: [], base: [], right: [] };
  private readonly indexes: Partial<Triple<Map<number, number>>> = {};

  /** `edits` lead from the base to each side. */
  constructor(
    private readonly versions: Versions,
    edits: Pair<readonly Edit[]>,
  ) {
    const gone = mapPair(
      edits,
      (all) => new Set(all.filter(leavesItsParent).map((edit) => itemOf(edit, "left")!.index)),
    );
    for (const element of gone.left)
      if (gone.right.has(element)) this.contest(nodeItem(versions.documents.base.tree, element));
  }

  /** If `mover` took the element elsewhere as it was, the other side's `edited` version goes there. */
  follow(element: Item, mover: Side, edited: Item): boolean {
    const moved = this.whereIs(element, mover);
    if (moved)
      this.substitute(
        mover,
        moved,
        this.versions.relaid(opposite(mover), edited, { side: mover, item: moved }),
      );
    return moved !== undefined;
  }

  /** Nothing if a moved element is not among the copies, so that its edit or its conflict would be lost. */
  applyTo(pieces: readonly Piece[]): readonly Piece[] | undefined {
    const all = SIDES.flatMap((side) => this.substitutes[side].sort((a, b) => a.start - b.start));
    if (all.length === 0) return pieces;
    const result = this.substituted(pieces);
    return all.every(({ used }) => used) ? result : undefined;
  }

  /** Both sides took it out of its parent. Unless both dropped it or put it in one place, they disagree. */
  private contest(element: Item): void {
    const places = { left: this.whereIs(element, "left"), right: this.whereIs(element, "right") };
    const paths = mapPair(places, (item, side) => item && this.versions.operands[side].paths.of(item).keyed);
    if (paths.left === paths.right) return;
    const reason =
      places.left && places.right ? "moved to two places" : "moved on one side and removed on the other";
    this.clashes.push(clashOf(reason, { base: element, ...places }));
    for (const side of SIDES) {
      const item = places[side];
      if (item) this.substitute(side, item, conflictBetween({ [side]: item }));
    }
  }

  /** A name with a short text turns up elsewhere by chance, so only an element with attributes or children is traced. */
  private whereIs(element: Item, side: Side): Item | undefined {
    const { documents } = this.versions;
    if (element.kind !== ELEMENT || !isCompound(documents.base.tree, element.index)) return undefined;
    const hash = this.versions.hashOf("base", element);
    const found = this.indexOf(side).get(hash) ?? NOT_ONE;
    return found === NOT_ONE || this.indexOf("base").get(hash) === NOT_ONE
      ? undefined
      : nodeItem(documents[side].tree, found);
  }

  private indexOf(version: Version): Map<number, number> {
    if (this.indexes[version]) return this.indexes[version];
    const { tree } = this.versions.documents[version];
    const index = new Map<number, number>();
    for (let node = TOP + 1; node < tree.count; node++) {
      const hash = this.versions.hashOf(version, nodeItem(tree, node));
      index.set(hash, index.has(hash) ? NOT_ONE : node);
    }
    return (this.indexes[version] = index);
  }

  private substitute(side: Side, { start, end }: Span, piece: Piece): void {
    this.substitutes[side].push({ start, end, piece, used: false });
  }

  private substituted(pieces: readonly Piece[]): Piece[] {
    return pieces.flatMap((piece) => {
      if (typeof piece === "string") return piece;
      if (isConflict(piece)) {
        const { choices } = piece;
        return { choices: { base: choices.base, ...mapPair(choices, (choice) => this.substituted(choice)) } };
      }
      const all = this.substitutes[piece.version];
      const parts: Piece[] = [];
      let { start } = piece;
      for (
        let at = firstIndexWhere(all.length, (index) => all[index]!.start >= piece.start);
        at < all.length && all[at]!.end <= piece.end;
        at++
      ) {
        const substitute = all[at]!;
        parts.push({ ...piece, start, end: substitute.start }, substitute.piece);
        substitute.used = true;
        start = substitute.end;
      }
      return [...parts, { ...piece, start }];
    });
  }
}

function leavesItsParent(edit: Edit): boolean {
  return itemOf(edit, "left")?.kind === ELEMENT && edit.left!.alignment !== edit.right?.alignment;
}
