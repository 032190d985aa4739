// Lines up the blocks of two stories. Which of the steps count is decided later, in `judge.ts`.
import type { Claim } from "../../claim.ts";
import { overlap, pairInOrder } from "../../sequence/pairing.ts";
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { BYTES_FOR } from "../memory.ts";
import {
  type Block,
  flattened,
  type Inline,
  isFieldEdge,
  type LongField,
  type Paragraph,
  type Row,
  type Story,
  type Table,
} from "../read/model.ts";
import { type Bundle, bundle } from "./bundles.ts";
import {
  allSteps,
  type BlockEdit,
  type CellEdit,
  isPaired,
  type RowEdit,
  stepsOf,
  type StoryEdit,
  type WholeBlock,
} from "./edit.ts";
import type { Keys } from "./keys.ts";
import { wholeOf } from "./tokens.ts";
import { WordAligner } from "./words.ts";

/** A shorter paragraph is in two places by chance, unless each side has it just once. It is Git's threshold. */
const LEAST_MOVED_LENGTH = 20;

export class Aligner {
  readonly words: WordAligner;
  /** By their starts. */
  private readonly longFields: ReadonlyMap<Inline | undefined, LongField>;

  constructor(
    private readonly keys: Keys,
    longFields: readonly LongField[],
    private readonly claim: Claim,
  ) {
    this.words = new WordAligner(keys, claim, (stories) => this.story(stories));
    this.longFields = new Map(longFields.map((field) => [field.start, field]));
  }

  story(stories: Pair<Story>): StoryEdit {
    const blocks = mapPair(stories, (story) => story.blocks);
    this.claim((blocks.left.length + blocks.right.length) * BYTES_FOR.block);
    const apart = new Set<Block>();
    for (;;) {
      const edits = this.blocks(blocks, apart);
      const torn = this.inTornFields(blocks, edits).filter((block) => !apart.has(block));
      if (torn.length === 0) return { ...stories, blocks: edits };
      for (const block of torn) apart.add(block);
    }
  }

  /** The blocks in `apart` get no partner. */
  private blocks(blocks: Pair<readonly Block[]>, apart: ReadonlySet<Block>): BlockEdit[] {
    const { keys } = this;
    const moved = new Map<Block, WholeBlock>();
    const isFree = (block: Block): boolean => !apart.has(block) && !moved.has(block);
    const bundles = bundle(blocks, {
      key: (block) => (apart.has(block) ? block : keys.ofBlock(block)),
      features: (block) => keys.features(keys.gistOfBlock(block)),
      mayPair: (left, right) => isFree(left) && isFree(right) && shellOf(left) === shellOf(right),
      mayJoin: (block) => block.kind === "paragraph" && isFree(block),
      onUnmatched: (unmatched) => {
        for (const { left, right } of this.moves(
          mapPair(unmatched, (list) => list.filter(isFree)),
          blocks,
        )) {
          const from: WholeBlock = { kind: "whole", left };
          from.twin = { kind: "whole", right, twin: from };
          moved.set(left, from).set(right, from.twin);
        }
      },
    });
    return bundles.map((each) => moved.get(each.left[0] ?? each.right[0]!) ?? this.editOf(each));
  }

  private moves(unmatched: Pair<Block[]>, all: Pair<readonly Block[]>): Pair<Block>[] {
    if (unmatched.left.length === 0 || unmatched.right.length === 0) return [];
    const { keys } = this;
    const byKey = (blocks: readonly Block[]): Map<string, Block[]> => {
      const groups = new Map<string, Block[]>();
      for (const block of blocks) {
        const key = keys.ofBlock(block);
        if (!groups.get(key)?.push(block)) groups.set(key, [block]);
      }
      return groups;
    };
    const [arrivals, everywhere] = [byKey(unmatched.right.toReversed()), mapPair(all, byKey)];
    return unmatched.left.flatMap((left) => {
      const key = keys.ofBlock(left);
      const isTelling =
        key.length >= LEAST_MOVED_LENGTH || SIDES.every((side) => everywhere[side].get(key)?.length === 1);
      const mayMove = left.kind === "paragraph" && key.trim() && !flattened(left.inlines).some(isFieldEdge);
      const right = mayMove && isTelling ? arrivals.get(key)?.pop() : undefined;
      return right ? { left, right } : [];
    });
  }

  private editOf(blocks: Bundle<Block>): BlockEdit {
    const { left, right } = mapPair(blocks, ([first]) => first);
    if (left?.kind === "paragraph" && right) return this.words.passage(blocks as Bundle<Paragraph>);
    if (left?.kind === "table" && right?.kind === "table")
      return { kind: "table", left, right, rows: this.rows({ left, right }) };
    if (left?.kind === "control" && right?.kind === "control")
      return { kind: "control", left, right, content: this.story({ left: left.story, right: right.story }) };
    return { kind: "whole", left, right };
  }

  private rows(tables: Pair<Table>): RowEdit[] {
    const { keys } = this;
    const rows = bundle(
      mapPair(tables, (table) => table.rows),
      {
        key: ({ cells }) => keys.ofStories(cells),
        features: ({ cells }) => keys.features(keys.gistOfStories(cells)),
        mayPair: () => true,
        mayJoin: () => false,
      },
    ).map((each) => mapPair(each, ([row]) => row));

    // A column that is added is the same one in every row, even where its cell is empty.
    const paired = rows.filter(isPaired);
    const columns = new Map<string, Partial<Pair<number>>[]>();
    return rows.map((row) => {
      if (!isPaired(row)) return { ...row, cells: [] };
      const shape = shapeOf(row);
      if (!columns.has(shape))
        columns.set(shape, this.columns(paired.filter((each) => shapeOf(each) === shape)));
      const cells = columns.get(shape)!.map((column): CellEdit => {
        const cell = mapPair<Row, CellEdit["left"]>(row, (each, side) => each.cells[column[side] ?? -1]);
        return isPaired(cell) ? { ...cell, content: this.story(cell) } : cell;
      });
      return { ...row, cells };
    });
  }

  /** For rows that all have the same numbers of cells. */
  private columns(rows: readonly Pair<Row>[]): Partial<Pair<number>>[] {
    const { keys } = this;
    const { left, right } = mapPair(rows[0]!, ({ cells }) => cells.length);
    if (left === right) return Array.from({ length: left }, (_, index) => ({ left: index, right: index }));
    const features = mapPair(rows[0]!, ({ cells }, side) =>
      cells.map((_, index) => keys.features(keys.gistOfStories(rows.map((row) => row[side].cells[index]!)))),
    );
    const links = pairInOrder(left, right, (a, b) => 1 + overlap(features.left[a]!, features.right[b]!));
    const columns: Partial<Pair<number>>[] = [];
    const next = { left: 0, right: 0 };
    for (const [leftStop, rightStop] of [...links, [left, right] as const]) {
      while (next.left < leftStop) columns.push({ left: next.left++ });
      while (next.right < rightStop) columns.push({ right: next.right++ });
      if (leftStop < left) columns.push({ left: next.left++, right: next.right++ });
    }
    return columns;
  }

  /** The blocks of each long field whose start and end did not find the start and end of one other field. */
  private inTornFields(blocks: Pair<readonly Block[]>, edits: readonly BlockEdit[]): Block[] {
    if (this.longFields.size === 0) return [];
    const partners = new Map(
      edits
        .flatMap(pairedEdges)
        .flatMap(({ left, right }) => [[left, right] as const, [right, left] as const]),
    );
    return SIDES.flatMap((side) =>
      blocks[side].flatMap((block, index, list) =>
        (block.kind === "paragraph" ? flattened(block.inlines) : []).flatMap((inline) => {
          const field = this.longFields.get(inline);
          if (!field) return [];
          const other = this.longFields.get(partners.get(field.start));
          const isWhole = other !== undefined && other.end === partners.get(field.end);
          return isWhole ? [] : list.slice(index, list.indexOf(field.last, index) + 1);
        }),
      ),
    );
  }
}

function shellOf(block: Block): string {
  return block.kind + ("identity" in block ? block.identity : "");
}

function shapeOf({ left, right }: Pair<Row>): string {
  return `${left.cells.length} ${right.cells.length}`;
}

function pairedEdges(edit: BlockEdit): Pair<Inline>[] {
  if (edit.kind !== "passage") return [];
  if (edit.sentences) {
    const wholes = allSteps(stepsOf(edit))
      .filter(isPaired)
      .filter(({ left }) => left.kind === "whole");
    return wholes.map((step) => mapPair(step, wholeOf));
  }
  const { left, right } = mapPair(edit, ([only]) => flattened(only!.inlines).filter(isFieldEdge));
  return left.map((edge, index) => ({ left: edge, right: right[index]! }));
}
