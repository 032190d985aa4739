// Writes paragraphs: their content, and whose mark ends each.
import { mapPair, type Pair, type Side } from "../../sides.ts";
import { isPaired, type Passage, sideOf, stepsOf, type TokenStep, type WholeBlock } from "../compare/edit.ts";
import { haveOtherStyles } from "../compare/formatting.ts";
import type { Token } from "../compare/tokens.ts";
import { child, childrenExcept, type Element } from "../package/element.ts";
import { type Paragraph, storiesIn } from "../read/model.ts";
import type { InlineWriter } from "./inlines.ts";
import type { Job } from "./job.ts";
import { type Mark, type Out, type OutParagraph, untouchedParagraph } from "./output.ts";
import type { Route } from "./parts.ts";
import { withProperties } from "./restyle.ts";
import type { Piece } from "./runs.ts";
import { isRemoval, type Revision } from "./tracker.ts";

type Ending = Omit<OutParagraph, "kind" | "content">;

export class ParagraphWriter {
  constructor(
    private readonly job: Job,
    private readonly route: Route,
    private readonly inlines: InlineWriter,
  ) {}

  passage(passage: Passage): Out[] {
    const { job } = this;
    if (!job.touches(passage)) return passage[job.target].map(({ element }) => untouchedParagraph(element));
    const steps = passage.sentences ? stepsOf(passage) : this.stepsOfSame(passage);
    const marks = steps.filter((step) => step[sideOf(step)]!.kind === "mark" && job.isChosen(step));
    const remarked = new Set(marks.flatMap(({ left, right }) => [left?.paragraph, right?.paragraph]));
    const isRestyled = (tokens: Pair<Token>): boolean => {
      const paragraphs = mapPair(tokens, ({ paragraph }) => paragraph);
      return haveOtherStyles(paragraphs) && (remarked.has(paragraphs.left) || remarked.has(paragraphs.right));
    };

    const outs: Out[] = [];
    let pieces: Piece[] = [];
    for (const step of steps) {
      for (const piece of this.inlines.step(step, isRestyled)) pieces.push(piece);
      const ending = step[sideOf(step)]!.kind === "mark" ? this.ending(step) : undefined;
      if (!ending) continue;
      outs.push({ kind: "paragraph", ...ending, content: job.assembled(pieces) });
      pieces = [];
    }
    return outs;
  }

  whole(paragraph: Paragraph, side: Side, revision: Revision | undefined): OutParagraph {
    if (side === this.job.target && !revision) return untouchedParagraph(paragraph.element);
    // A comment's reference is a run, and would keep the paragraph from going.
    const pieces = this.inlines
      .whole(paragraph.inlines, side, revision)
      .map((piece) =>
        typeof piece.content !== "string" && piece.content.name === "w:r" ? { ...piece, revision } : piece,
      );
    return {
      kind: "paragraph",
      ...this.endingOf(paragraph, side),
      content: this.job.assembled(pieces),
      revision,
    };
  }

  moved(edit: WholeBlock, revision: Revision | undefined): OutParagraph {
    const { job } = this;
    const side = sideOf(edit);
    const [paragraph, twin] = [edit[side], edit.twin![sideOf(edit.twin!)]] as [Paragraph, Paragraph];
    if (revision) {
      const move = isRemoval(revision) ? "moveFrom" : "moveTo";
      const [start, end] = job.tracker!.range(`w:${move}`, { "w:name": `move${edit.finding!.id}` });
      const out = this.whole(paragraph, side, move);
      return { ...out, content: [start, ...out.content, end] };
    }
    // The target's own text takes its comments and bookmarks along.
    const { keys } = job.diff.ledger;
    const isSame =
      keys.formatting(paragraph.inlines) === keys.formatting(twin.inlines) &&
      !haveOtherStyles({ left: paragraph, right: twin });
    if (side === job.target || !isSame || storiesIn(twin).length > 0)
      return this.whole(paragraph, side, undefined);
    return {
      kind: "paragraph",
      ...this.endingOf(paragraph, side),
      content: childrenExcept(twin.element, "w:pPr"),
    };
  }

  /** Nothing in the content is a difference, so it stays as the target has it. */
  private stepsOfSame(passage: Passage): TokenStep[] {
    const detailed = this.job.diff.aligner.words.inDetail(passage);
    const findingOf = (index: number): TokenStep["finding"] => passage.ending[index]!.finding;
    return [
      ...detailed.sentences.flat(),
      ...detailed.ending.map((step, index) => ({ ...step, finding: findingOf(index) })),
    ];
  }

  private ending(step: TokenStep): Ending | undefined {
    const { job } = this;
    if (!isPaired(step)) {
      const side = sideOf(step);
      const fate = job.fateOf(step, side);
      return fate && { ...this.endingOf(step[side]!.paragraph, side), ...fate };
    }
    const own = step[job.target].paragraph;
    const ending = this.endingOf(own, job.target);
    if (!job.isChosen(step)) return ending;
    const theirs = this.markOf(step[job.source].paragraph, own);
    return job.tracker ? { ...ending, former: theirs } : { ...ending, mark: theirs };
  }

  private endingOf(paragraph: Paragraph, side: Side): Ending {
    const { element } = paragraph;
    if (side === this.job.target)
      return { attributes: element.attributes, mark: { properties: child(element, "w:pPr") } };
    return { attributes: {}, mark: this.markOf(paragraph) };
  }

  /** A section's element is left as it was read. `sections.ts` finds it by that, and finishes it. */
  private markOf(theirs: Paragraph, replaced?: Paragraph): Mark {
    const properties = this.job.restyler.paragraph(theirs, this.route, replaced);
    const section: Element | undefined = (replaced ?? theirs).section?.element;
    return { properties: withProperties("w:pPr", properties, section ? [section] : []) };
  }
}
