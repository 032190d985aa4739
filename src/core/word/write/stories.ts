// Writes the blocks of a story.
import { type Side, SIDES } from "../../sides.ts";
import {
  type BlockEdit,
  type ControlEdit,
  isPaired,
  sideOf,
  type StoryEdit,
  type WholeBlock,
} from "../compare/edit.ts";
import { child, element, type Element, withChildren } from "../package/element.ts";
import type { Block, Story } from "../read/model.ts";
import { filledControl, followingControl } from "./controls.ts";
import { InlineWriter, type StoryWriting } from "./inlines.ts";
import type { Job } from "./job.ts";
import { elementsOf, type Out, untouchedParagraph, withLastMarkKept } from "./output.ts";
import { ParagraphWriter } from "./paragraphs.ts";
import type { Route } from "./parts.ts";
import { TableWriter } from "./tables.ts";
import type { Revision } from "./tracker.ts";

export class StoryWriter implements StoryWriting {
  private readonly inlines: InlineWriter;
  private readonly paragraphs: ParagraphWriter;
  private readonly tables: TableWriter;

  constructor(
    private readonly job: Job,
    private readonly route: Route,
  ) {
    this.inlines = new InlineWriter(job, route, this);
    this.paragraphs = new ParagraphWriter(job, route, this.inlines);
    this.tables = new TableWriter(job, route, this);
  }

  along(route: Route): StoryWriter {
    return new StoryWriter(this.job, route);
  }

  edited(edit: StoryEdit): Element {
    const { job } = this;
    const own = edit[job.target];
    if (!job.touchesStory(edit)) return own.element;
    const outs = edit.blocks.flatMap((each) => [
      this.markers(
        [each[job.target] ?? []].flat().flatMap(({ markers }) => markers),
        job.target,
      ),
      ...this.block(each),
    ]);
    // A header that one side lacks is an empty paragraph there.
    const lacking = SIDES.find((side) => edit[side].blocks.length === 0);
    if (job.tracker && lacking && /^w:(?:hdr|ftr)$/.test(own.element.name))
      outs.unshift({ ...untouchedParagraph(element("w:p")), revision: lacking === "left" ? "del" : "ins" });
    return this.filled(own.element, withLastMarkKept([...outs, this.markers(own.markers, job.target)]));
  }

  whole(story: Story, side: Side, revision: Revision | undefined): Element {
    if (side === this.job.target && !revision) return story.element;
    const outs = story.blocks.flatMap((block) => [
      this.markers(block.markers, side),
      this.wholeBlock(block, side, revision),
    ]);
    const shell = this.job.adopt(
      withChildren(story.element, [child(story.element, "w:tcPr")]),
      side,
      this.route,
    );
    return this.filled(shell, [...outs, this.markers(story.markers, side)]);
  }

  private filled(container: Element, outs: readonly Out[]): Element {
    const blocks = elementsOf(outs, this.job.tracker);
    // Word refuses a cell, a note or a header that does not end in a paragraph.
    const last = blocks.findLast(
      ({ name }) => name === "w:p" || name === "w:tbl" || name === "w:sdt" || name === "w:altChunk",
    );
    const needsEnd =
      container.name === "w:tc"
        ? !last || last.name === "w:tbl"
        : !last && !/^w:(?:body|sdtContent)$/.test(container.name);
    const content = [child(container, "w:tcPr"), ...blocks, needsEnd ? element("w:p") : undefined];
    return withChildren(container, [
      ...content,
      container.children.findLast(({ name }) => name === "w:sectPr"),
    ]);
  }

  private markers(markers: readonly Element[], side: Side): Out {
    return { kind: "markers", elements: markers.flatMap((each) => this.inlines.marker(each, side)) };
  }

  private block(edit: BlockEdit): Out[] {
    if (edit.kind === "passage") return this.paragraphs.passage(edit);
    if (edit.kind === "whole" && !isPaired(edit)) return this.oneSided(edit);
    const isKept = edit.kind === "whole" || !this.job.touches(edit);
    const written = isKept
      ? edit[this.job.target].element
      : edit.kind === "table"
        ? this.tables.edited(edit)
        : this.control(edit);
    return written ? [{ kind: "block", elements: [written] }] : [];
  }

  private control(edit: ControlEdit): Element {
    const { job } = this;
    const own = edit[job.target].element;
    return filledControl(
      job.tracker ? own : followingControl(own, edit[job.source].element),
      this.edited(edit.content).children,
    );
  }

  private oneSided(edit: WholeBlock): Out[] {
    const { job } = this;
    const side = sideOf(edit);
    const fate = job.fateOf(edit, side);
    if (!fate) return [];
    const offered = side === job.source ? [this.markers(edit[side]!.markers, side)] : [];
    return [
      ...offered,
      edit.twin
        ? this.paragraphs.moved(edit, fate.revision)
        : this.wholeBlock(edit[side]!, side, fate.revision),
    ];
  }

  private wholeBlock(block: Block, side: Side, revision: Revision | undefined): Out {
    const { job, route } = this;
    if (block.kind === "paragraph") return this.paragraphs.whole(block, side, revision);
    if (side === job.target && !revision) return { kind: "block", elements: [block.element] };
    if (block.kind === "table")
      return { kind: "block", elements: [this.tables.whole(block, side, revision)], revision };
    if (block.kind === "control") {
      const content = this.whole(block.story, side, revision).children;
      const control = filledControl(job.adopt(filledControl(block.element, []), side, route), content);
      return {
        kind: "block",
        elements: revision ? job.tracker!.control(control, revision) : [control],
        revision,
      };
    }
    if (revision) job.leftOut.push(`${block.place.path}: [${block.label}]`);
    if (revision && side === job.source) return { kind: "markers", elements: [] };
    return { kind: "block", elements: [job.adopt(block.element, side, route)] };
  }
}
