// Goes down two documents together and lists what differs.
import { sameBytes } from "../../sequence/hash.ts";
import { mapPair, type Pair } from "../../sides.ts";
import { ELEMENT, TOP } from "../syntax/tree.ts";
import { type Edit, itemOf, leadingSide, type Place } from "./edit.ts";
import { ATTRIBUTE, isProlog, type Item } from "./item.ts";
import type { ItemList } from "./item-list.ts";
import { alignAttributes, alignChildren, type Hints } from "./pairing/align.ts";
import { type Alignment, UNPAIRED } from "./pairing/alignment.ts";
import type { Operand } from "./pairing/operand.ts";
import type { Reading } from "./reading.ts";

export interface Edits {
  /** In document order. */
  edits: Edit[];
  approximate: boolean;
}

/** Roughly, with the alignment that it keeps. */
const BYTES_PER_EDIT = 1000;

/** A walk yields the walks of its children, where it would call them: nesting may be deeper than the stack. */
type Walk = Generator<Walk, void>;

/** `label` pairs the outermost items. */
export function findEdits(operands: Pair<Operand>, hints: Hints): Edits {
  const walker = new Walker(operands, hints);
  const stack = [walker.children({ left: TOP, right: TOP }, hints)];
  while (stack.length > 0) {
    const { value: inner } = stack.at(-1)!.next();
    if (inner) stack.push(inner);
    else stack.pop();
  }
  return { edits: withMovesBetweenParents(walker.edits, operands), approximate: walker.approximate };
}

export function childrenOfPair(readings: Pair<Reading>, parents: Pair<number>): Pair<ItemList> {
  const keepsSpace = keepsSpaceOfPair(readings, parents);
  return mapPair(readings, (reading, side) => reading.childListOf(parents[side], keepsSpace[side]));
}

/** Whitespace is read alike in two elements that are built alike. Against children, a lone blank is layout. */
export function keepsSpaceOfPair(readings: Pair<Reading>, parents: Pair<number>): Pair<boolean> {
  const hasChildren = mapPair(readings, ({ tree }, side) => tree.hasChildren(parents[side]));
  const holdsText = mapPair(readings, (reading, side) => reading.holdsText(parents[side]));
  const onBoth =
    hasChildren.left === hasChildren.right && (!hasChildren.left || holdsText.left || holdsText.right);
  return mapPair(holdsText, (holds) => holds || onBoth);
}

class Walker {
  readonly edits: Edit[] = [];
  approximate = false;
  private readonly readings: Pair<Reading>;
  /** Nothing equal was passed since the last edit. */
  private justEdited = false;

  constructor(
    private readonly operands: Pair<Operand>,
    private readonly hints: Hints,
  ) {
    this.readings = mapPair(operands, ({ reading }) => reading);
  }

  children(parents: Pair<number>, hints: Hints): Walk {
    return this.along(alignChildren(this.operands, parents, childrenOfPair(this.readings, parents), hints));
  }

  private *along(alignment: Alignment): Walk {
    const { items, partners, moved } = alignment;
    this.approximate ||= alignment.approximate;
    const placeAt = (index: number): Place => ({ alignment, index });
    let nextRight = 0;
    const addRightOnly = (): void => {
      for (; nextRight < items.right.length; nextRight++) {
        const partner = partners.right[nextRight]!;
        if (partner === UNPAIRED) this.add("right-only", undefined, placeAt(nextRight));
        else if (partner >= left && !moved.has(partner)) return;
      }
    };

    let left = 0;
    for (; left < items.left.length; left++) {
      const right = partners.left[left]!;
      if (right === UNPAIRED) {
        this.add("left-only", placeAt(left), undefined);
        continue;
      }
      if (moved.has(left)) this.add("moved", placeAt(left), placeAt(right));
      else addRightOnly();

      const editCount = this.edits.length;
      const pair = { left: items.left.get(left)!, right: items.right.get(right)! };
      if (!this.areSame(pair)) {
        if (this.differ(pair)) this.add("changed", placeAt(left), placeAt(right));
        if (pair.left.kind === ELEMENT) yield this.inside(pair);
      }
      const mayPart = pair.left.kind !== ATTRIBUTE || this.edits.at(-1)?.left?.alignment === alignment;
      if (this.edits.length === editCount && !moved.has(left) && mayPart) this.justEdited = false;
    }
    addRightOnly();
  }

  private *inside(pair: Pair<Item>): Walk {
    const parents = mapPair(pair, ({ index }) => index);
    if (!this.haveSameAttributes(parents)) yield this.along(alignAttributes(this.operands, parents));
    const { caution, ordersText } = this.hints;
    yield this.children(parents, { caution, ordersText: ordersText && !this.haveSameHash(pair) });
  }

  /** Equal bytes confirm an equal hash. Equal hashes over other bytes are looked into like any others. */
  private areSame(pair: Pair<Item>): boolean {
    const { left, right } = pair;
    const { readings } = this;
    const length = left.end - left.start;
    return (
      length === right.end - right.start &&
      this.haveSameHash(pair) &&
      sameBytes(readings.left.document.view, left.start, readings.right.document.view, right.start, length)
    );
  }

  private haveSameHash({ left, right }: Pair<Item>): boolean {
    return this.operands.left.digests.of(left) === this.operands.right.digests.of(right);
  }

  /** A shortcut for documents that differ in layout, where every element is looked into. */
  private haveSameAttributes(parents: Pair<number>): boolean {
    const left = this.readings.left.attributesOf(parents.left);
    const right = this.readings.right.attributesOf(parents.right);
    return (
      left.length === right.length &&
      left.every((item, index) => this.areSame({ left: item, right: right[index]! }))
    );
  }

  /** Apart from what is inside an element. */
  private differ({ left, right }: Pair<Item>): boolean {
    const { readings } = this;
    if (left.kind !== right.kind || readings.left.nameOf(left) !== readings.right.nameOf(right)) return true;
    if (left.kind === ELEMENT) return false;
    const a = readings.left.valueOf(left);
    const b = readings.right.valueOf(right);
    return a !== b && (isProlog(left) || !readings.left.rules.tolerance?.allows(a, b));
  }

  private add(type: Edit["type"], left: Place | undefined, right: Place | undefined): void {
    this.operands.right.claim(BYTES_PER_EDIT);
    this.edits.push({ type, left, right, adjoins: this.justEdited });
    this.justEdited = true;
  }
}

/** An element that is removed in one place and added in one other has moved. */
function withMovesBetweenParents(edits: Edit[], operands: Pair<Operand>): Edit[] {
  const byHash = new Map<number, Pair<Edit[]>>();
  for (const edit of edits) {
    const side = leadingSide(edit);
    const item = itemOf(edit, side)!;
    if (item.kind !== ELEMENT || (edit.left && edit.right)) continue;
    const hash = operands[side].digests.of(item);
    const alike = byHash.get(hash) ?? { left: [], right: [] };
    alike[side].push(edit);
    byHash.set(hash, alike);
  }

  const arrivals = new Set<Edit>();
  for (const { left, right } of byHash.values()) {
    if (left.length !== 1 || right.length !== 1) continue;
    Object.assign(left[0]!, { type: "moved", right: right[0]!.right });
    arrivals.add(right[0]!);
  }
  return edits.filter((edit) => !arrivals.has(edit));
}
