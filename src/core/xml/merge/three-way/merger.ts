// Merges three documents from the top down, copying bytes wherever at most one side made a change.
import { mapPair, mapTriple, opposite, type Pair, type Side, type Triple } from "../../../sides.ts";
import { rootLabel } from "../../compare/diff.ts";
import { type Item, nameSpan } from "../../compare/item.ts";
import { alignAttributes, alignChildren } from "../../compare/pairing/align.ts";
import type { Alignment } from "../../compare/pairing/alignment.ts";
import { FOR_MERGING } from "../../compare/pairing/likeness.ts";
import type { Operand } from "../../compare/pairing/operand.ts";
import { ELEMENT, TOP } from "../../syntax/tree.ts";
import { arrange, type Dispute, type Step } from "./arrange.ts";
import { clashWithin } from "./dependence.ts";
import { type Entries, entriesOf, type Entry } from "./entries.ts";
import type { Moves } from "./moves.ts";
import {
  type Clash,
  clashOf,
  type Conflict,
  conflictBetween,
  copyOf,
  isConflict,
  type Piece,
  settled,
  type Version,
  widened,
} from "./pieces.ts";
import { arrangeByPosition, cutsTextAnew, goesByPosition } from "./positional.ts";
import { Spacing } from "./spacing.ts";
import { afterAttributes, attributesSpan, contentSpan, spansOf } from "./tags.ts";
import { mergeLines, mergeValue } from "./values.ts";
import { pick, type Versions } from "./versions.ts";

/** Each level in which both sides made changes takes a few frames of the stack. */
const DEEPEST = 500;

export class TooDeep extends Error {
  constructor() {
    super(`both sides have changes more than ${DEEPEST} levels down`);
  }
}

export class Merger {
  readonly clashes: Clash[] = [];
  private depth = 0;

  constructor(
    private readonly versions: Versions,
    private readonly moves: Moves,
  ) {}

  document(): Piece[] {
    return this.content({ left: TOP, base: TOP, right: TOP });
  }

  private element(items: Triple<Item>): Piece[] {
    const reason = clashWithin(this.versions, items);
    if (reason !== undefined) return [this.conflict(reason, items)];
    if (++this.depth > DEEPEST) throw new TooDeep();
    const nodes = mapTriple(items, ({ index }) => index);
    const name = this.name(items, nodes);
    const startTag = ["<", name, ...this.attributes(nodes)];
    const content = this.content(nodes);
    this.depth--;

    const whole = [...startTag, ...afterAttributes(this.versions, nodes, name, content)];
    const cutsNoElement = !startTag.some(isConflict) && !(this.hasText(nodes) && content.some(isConflict));
    return cutsNoElement ? whole : [widened(whole, copyOf("base", items.base))];
  }

  private name(items: Triple<Item>, nodes: Triple<number>): Piece {
    const names = spansOf(this.versions, nodes, nameSpan);
    const side = this.versions.pickBytes(names);
    if (side) return copyOf(side, names[side]);
    this.clashes.push(
      clashOf(
        "renamed in two ways",
        mapTriple(items, (item, version) => ({ ...item, end: names[version].end })),
      ),
    );
    return conflictBetween(names);
  }

  /** Their order means nothing, so two reorderings are no conflict. */
  private attributes(nodes: Triple<number>): Piece[] {
    const spans = spansOf(this.versions, nodes, attributesSpan);
    const side = this.versions.pickBytes(spans);
    if (side) return [copyOf(side, spans[side])];
    const { lists } = this.entries(nodes, alignAttributes);
    const spacing = new Spacing(this.versions, lists, "attributes");
    return arrange(this.versions, lists).steps.flatMap((step) => this.step(step, spacing));
  }

  private content(nodes: Triple<number>): Piece[] {
    const { versions } = this;
    const spans = spansOf(versions, nodes, contentSpan);
    const hasText = this.hasText(nodes);
    const side = versions.pickBytes(spans) ?? (hasText ? this.soleEditor(nodes) : undefined);
    if (side) return [copyOf(side, spans[side])];

    const items = mapTriple(nodes, (node, version) =>
      versions.operands[version].reading.childListOf(node, hasText),
    );
    const hints = { caution: FOR_MERGING, label: nodes.base === TOP ? rootLabel : undefined };
    const { lists, hasKeyClash } = this.entries(nodes, (operands, parents, each) =>
      alignChildren(operands, parents, { left: items.base, right: items[each] }, hints),
    );
    const isPositional = hasText || goesByPosition(versions, lists);
    const { steps, isTorn } = (isPositional ? arrangeByPosition : arrange)(versions, lists);
    const byLines = hasText && steps.some((step) => "runs" in step) ? mergeLines(versions, spans) : undefined;
    if (byLines !== undefined) return [byLines];
    if (hasKeyClash || isTorn) {
      this.clashes.push({
        reason: hasKeyClash ? "the sides gave one key to two elements" : "put in order in two ways",
        items: mapTriple(items, (list) => list.all()),
      });
      return [conflictBetween(spans)];
    }

    const spacing = new Spacing(versions, lists, hasText ? "text" : "elements");
    const pieces = steps.flatMap((step) => this.step(step, spacing));
    if (!hasText) return [...pieces, spacing.tail(spans, pieces.length > 0)];
    return pieces.some(isConflict) && cutsTextAnew(lists) ? [conflictBetween(spans)] : pieces;
  }

  private step(step: Step, spacing: Spacing): Piece[] {
    if ("runs" in step) return [this.dispute(step, spacing)];
    const { left, base, right } = step;
    if (left && right)
      return led(
        spacing.lead(step),
        base ? this.keptByBoth({ left, base, right }, spacing) : this.addedByBoth({ left, right }),
      );

    const side = left ? "left" : "right";
    const item = step[side]!;
    const disputed = (reason: string): Piece[] => [
      this.dispute(
        { reason, runs: { left: [], right: [], base: base ? [step] : [], [side]: [step] } },
        spacing,
      ),
    ];
    if (step.hasRival) return disputed("added on both sides, in different places");
    if (!base) return [spacing.lead(step), spacing.copy(side, item)];
    const isUnchanged = this.versions.hashOf("base", base) === this.versions.hashOf(side, item);
    if (isUnchanged || this.moves.follow(base, opposite(side), item)) return [];
    return disputed(`removed on the ${opposite(side)} and changed on the ${side}`);
  }

  private keptByBoth(items: Triple<Item>, spacing: Spacing): Piece[] {
    const side = this.versions.pickBytes(items);
    if (side) return [spacing.copy(side, items[side], items.base)];
    if (items.base.kind === ELEMENT) return this.element(items);
    return [mergeValue(this.versions, items) ?? this.conflict("changed in two ways", items)];
  }

  private addedByBoth(items: Pair<Item>): Piece[] {
    const { left, right } = mapPair(items, (item, side) => this.versions.hashOf(side, item));
    return [
      left === right
        ? copyOf("left", items.left)
        : this.conflict("added on both sides, with different content", items),
    ];
  }

  private conflict(reason: string, items: Partial<Triple<Item>>): Conflict {
    this.clashes.push(clashOf(reason, items));
    return conflictBetween(items);
  }

  private dispute({ reason, runs }: Dispute, spacing: Spacing): Conflict {
    this.clashes.push({
      reason,
      items: mapTriple(runs, (run, version) => run.map((entry) => entry[version]!)),
    });
    const written = (entry: Entry, version: Version): Piece[] =>
      version !== "base" && entry.left && entry.right
        ? settled(this.step(entry, spacing), version)
        : [spacing.ownLead(version, entry[version]!), copyOf(version, entry[version]!)];
    return { choices: mapTriple(runs, (run, version) => run.flatMap((entry) => written(entry, version))) };
  }

  /** Beside text, new layout would pass for an edit. So a side that changed nothing else gives way. */
  private soleEditor(nodes: Triple<number>): Side | undefined {
    const { versions } = this;
    const hashes = mapTriple(nodes, (node, version) =>
      versions.operands[version].reading
        .childrenOf(node)
        .map((child) => versions.hashOf(version, child))
        .join(),
    );
    return pick(hashes);
  }

  /** Whitespace is text in all three versions if it is in one. */
  private hasText(nodes: Triple<number>): boolean {
    const { operands } = this.versions;
    const holdsText = mapTriple(nodes, (node, version) => operands[version].reading.holdsText(node));
    const hasChildren = mapTriple(nodes, (node, version) => operands[version].reading.tree.hasChildren(node));
    return Object.values(holdsText).includes(true) || !Object.values(hasChildren).includes(true);
  }

  private entries(
    nodes: Triple<number>,
    align: (operands: Pair<Operand>, parents: Pair<number>, side: Side) => Alignment,
  ): Entries {
    const { operands } = this.versions;
    return entriesOf(
      operands,
      mapPair(nodes, (node, side) =>
        align({ left: operands.base, right: operands[side] }, { left: nodes.base, right: node }, side),
      ),
    );
  }
}

/** A conflict takes its whitespace along, so that its two sides can also stand one after the other. */
function led(lead: Piece, pieces: readonly Piece[]): Piece[] {
  const first = pieces[0]!;
  if (pieces.length > 1 || !isConflict(first)) return [lead, ...pieces];
  return [{ choices: mapTriple(first.choices, (choice) => (choice.length > 0 ? [lead, ...choice] : [])) }];
}
