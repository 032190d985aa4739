// What all the writers share. A merge and a redline are the same job: the target, with chosen steps
// taken from the source. A redline's target is the right side, and it marks each step in place of taking it.
import { opposite, type Side } from "../../sides.ts";
import type { WordDiff } from "../compare/diff.ts";
import {
  type BlockEdit,
  type Finding,
  type Step,
  stepsOf,
  type StoryEdit,
  type TokenStep,
} from "../compare/edit.ts";
import { wholeOf } from "../compare/tokens.ts";
import { BYTES_FOR } from "../memory.ts";
import { Draft } from "../package/draft.ts";
import { type Element, replacing } from "../package/element.ts";
import { flattened, type Inline, type Paragraph } from "../read/model.ts";
import { Ids } from "./ids.ts";
import { Importer, type Replacements } from "./importer.ts";
import { Notes } from "./notes.ts";
import type { Route } from "./parts.ts";
import { Restyler } from "./restyle.ts";
import { assemble, type Piece } from "./runs.ts";
import { type Revision, type Signature, Tracker } from "./tracker.ts";

export interface Order {
  target: Side;
  chosen: ReadonlySet<Finding>;
  /** For a redline. */
  signature?: Signature;
}

export class Job {
  readonly target: Side;
  readonly source: Side;
  readonly draft: Draft;
  readonly ids: Ids;
  readonly importer: Importer;
  readonly restyler: Restyler;
  readonly notes: Notes;
  readonly tracker: Tracker | undefined;
  /** The bookmarks that were copied, and all words of the copied links and fields that may name one. */
  readonly copiedBookmarks = new Set<Element>();
  readonly mentioned = new Set<string>();
  /** Why some chosen differences could not be written. */
  readonly leftOut: string[] = [];

  /** The paragraphs that have one of the `wantedBookmarks` are rewritten even if they are equal. */
  constructor(
    readonly diff: WordDiff,
    private readonly order: Order,
    private readonly wantedBookmarks: ReadonlySet<string>,
  ) {
    this.target = order.target;
    this.source = opposite(order.target);
    const [source, target] = [diff.documents[this.source], diff.documents[this.target]];
    this.draft = new Draft(target.main);
    this.ids = new Ids(target);
    this.importer = new Importer(
      this.draft,
      this.ids,
      { source, target },
      diff.ledger.lists.partners[this.source],
    );
    this.restyler = new Restyler(this.importer, source.formats, diff.options);
    this.notes = new Notes(this.draft, this.importer, { source, target });
    this.tracker = order.signature && new Tracker(this.ids, order.signature);
  }

  isChosen({ finding }: Pick<Step<unknown>, "finding">): boolean {
    return finding !== undefined && this.order.chosen.has(finding);
  }

  /** What becomes of a step on one side only: it is left out, or written, with a mark if this is a redline. */
  fateOf(step: Step<unknown>, side: Side): { revision: Revision | undefined } | undefined {
    const isChosen = this.isChosen(step);
    if (isChosen && this.tracker) return { revision: side === "left" ? "del" : "ins" };
    return isChosen === (side === this.source) ? { revision: undefined } : undefined;
  }

  /** An element of either side, as the target needs it. */
  adopt(original: Element, side: Side, route: Route, replacements?: Replacements): Element {
    if (side === this.source) return this.importer.copy(original, route, replacements);
    return replacements ? replacing(original, (each) => replacements.get(each)) : original;
  }

  /** The properties that a chosen change of them leads to. `theirs` has been adopted. */
  changed(name: string, own: Element | undefined, theirs: Element | undefined): Element | undefined {
    return this.tracker ? this.tracker.changed(name, own, theirs) : theirs;
  }

  assembled(pieces: readonly Piece[]): Element[] {
    this.diff.documents[this.target].main.owner.file.claim((1 + pieces.length) * BYTES_FOR.block);
    return assemble(pieces, this.tracker);
  }

  touchesStory({ blocks }: StoryEdit): boolean {
    return blocks.some((edit) => this.touches(edit));
  }

  touches(edit: BlockEdit): boolean {
    if (edit.kind === "whole") return this.isChosen(edit);
    if (edit.kind === "control") return this.touchesStory(edit.content);
    if (edit.kind === "passage")
      return (
        stepsOf(edit).some((step) => this.touchesToken(step)) || this.hasWantedBookmark(edit[this.source])
      );
    const steps = [edit, ...edit.rows.flatMap((row) => [row, ...row.cells])];
    return steps.some(
      (step) => this.isChosen(step) || ("content" in step && this.touchesStory(step.content!)),
    );
  }

  /** A note is written by itself, so it does not touch the text that refers to it. */
  touchesToken(step: TokenStep): boolean {
    if (this.isChosen(step) || step.inner?.some((each) => this.touchesToken(each))) return true;
    return step.stories?.some((each) => this.touchesStory(each)) === true && !("note" in wholeOf(step.left!));
  }

  private hasWantedBookmark(paragraphs: readonly Paragraph[]): boolean {
    const isWanted = (each: Inline): boolean =>
      each.kind === "marker" && this.wantedBookmarks.has(each.element.attributes["w:name"] ?? "");
    return (
      this.wantedBookmarks.size > 0 && paragraphs.some(({ inlines }) => flattened(inlines).some(isWanted))
    );
  }
}
