// Writes the content of paragraphs.
import type { Pair, Side } from "../../sides.ts";
import { isPaired, sideOf, type StoryEdit, type TokenStep } from "../compare/edit.ts";
import { overlaid } from "../compare/formatting.ts";
import { type Token, wholeOf } from "../compare/tokens.ts";
import { type Element, findAll, replacing, withAttributes, withChildren } from "../package/element.ts";
import { isMarker } from "../read/inlines.ts";
import { boxesIn } from "../read/items.ts";
import { type Group, type Inline, isGroup, type Item, type RunFormat, type Story } from "../read/model.ts";
import { filledControl, followingControl } from "./controls.ts";
import type { Job } from "./job.ts";
import type { Route } from "./parts.ts";
import type { Piece } from "./runs.ts";
import { type Revision, unmoved } from "./tracker.ts";

/** Word's record of where the cursor last was. */
const CURSOR_BOOKMARK = "_GoBack";

/** How to write the stories that inlines hold. */
export interface StoryWriting {
  edited(edit: StoryEdit): Element;
  whole(story: Story, side: Side, revision: Revision | undefined): Element;
  along(route: Route): StoryWriting;
}

export class InlineWriter {
  constructor(
    private readonly job: Job,
    private readonly route: Route,
    private readonly stories: StoryWriting,
  ) {}

  /** `isRestyled` tells the words that get another paragraph style, and so need the source's properties too. */
  step(step: TokenStep, isRestyled: (tokens: Pair<Token>) => boolean): Piece[] {
    const { job } = this;
    if (!isPaired(step)) {
      const side = sideOf(step);
      const fate = job.fateOf(step, side);
      if (fate) return this.whole(step[side]!.inlines, side, fate.revision);
      return side === job.target ? this.markers(step[side]!.inlines, side) : [];
    }
    const [own, theirs] = [step[job.target], step[job.source]];
    const takesFormat = job.isChosen(step) || (!step.finding && isRestyled(step));
    if (!takesFormat && own.kind === "text" && theirs.inlines.length === 1)
      return this.whole(own.inlines, job.target, undefined);
    const pieces = [...overlaid(own.inlines, theirs.inlines)].flatMap(([inline, format]): Piece[] => {
      if (inline.kind === "text" && format && takesFormat)
        return [{ content: inline.text, run: this.reformatted(inline.format, format) }];
      if (isGroup(inline)) return this.pairedGroup(inline, step, isRestyled);
      if (inline.kind === "item" && !inline.note) return this.pairedItem(inline, step);
      if (inline.kind !== "item" || !takesFormat) return this.whole([inline], job.target, undefined);
      const run = this.reformatted(inline.format!, (wholeOf(theirs) as Item).format!);
      return [{ content: inline.element, run }];
    });
    const start = theirs.inlines.findIndex(({ kind }) => kind !== "marker");
    const [before, after] = [theirs.inlines.slice(0, start), theirs.inlines.slice(start)];
    return [...this.markers(before, job.source), ...pieces, ...this.markers(after, job.source)];
  }

  whole(inlines: readonly Inline[], side: Side, revision: Revision | undefined): Piece[] {
    return inlines.flatMap((inline): Piece[] => {
      if (inline.kind === "text")
        return [{ content: inline.text, run: this.runOf(inline.format, side), revision }];
      if (inline.kind === "marker") return this.markers([inline], side);
      if (inline.kind === "item")
        return [this.itemPiece(inline, this.item(inline, side, revision), side, revision)];
      if (side === this.job.source)
        for (const word of inline.label.split(/[\s"#]+/)) this.job.mentioned.add(word);
      return this.group(inline, this.whole(inline.children, side, revision), side, revision);
    });
  }

  /** The source's are only offered: `ranges.ts` drops those that the target has, or that lead nowhere. */
  marker(marker: Element, side: Side): Element[] {
    const { job } = this;
    if (side === job.target) return [marker];
    const isBookmark =
      marker.name.startsWith("w:bookmark") && marker.attributes["w:name"] !== CURSOR_BOOKMARK;
    if (!isBookmark && !(marker.name.startsWith("w:commentRange") && job.diff.options.wordComments))
      return [];
    const copy = job.importer.copy(marker, this.route);
    job.copiedBookmarks.add(copy);
    return [copy];
  }

  private markers(inlines: readonly Inline[], side: Side): Piece[] {
    return inlines.flatMap((inline) => {
      if (inline.kind === "marker") return this.marker(inline.element, side).map((content) => ({ content }));
      return isGroup(inline) && side === this.job.target ? this.markers(inline.children, side) : [];
    });
  }

  private runOf(format: RunFormat, side: Side): NonNullable<Piece["run"]> {
    return {
      properties: side === this.job.source ? this.job.restyler.run(format, this.route) : format.properties,
    };
  }

  private reformatted(own: RunFormat, theirs: RunFormat): NonNullable<Piece["run"]> {
    const properties = this.job.restyler.run(theirs, this.route, own);
    return this.job.tracker ? { properties: own.properties, former: { properties } } : { properties };
  }

  private group(
    group: Group,
    content: Piece[],
    side: Side,
    revision: Revision | undefined,
    wrapper = group.wrapper,
  ): Piece[] {
    const { job } = this;
    if (!wrapper)
      return [
        ...this.whole(group.head, side, revision),
        ...content,
        ...this.whole(group.tail, side, revision),
      ];
    const children = job.assembled(content);
    if (group.kind !== "control")
      return [{ content: withChildren(job.adopt(withChildren(wrapper, []), side, this.route), children) }];
    const control = filledControl(job.adopt(filledControl(wrapper, []), side, this.route), children);
    return (revision ? job.tracker!.control(control, revision) : [control]).map((each) => ({
      content: each,
    }));
  }

  private pairedGroup(
    own: Group,
    step: TokenStep & Pair<Token>,
    isRestyled: (tokens: Pair<Token>) => boolean,
  ): Piece[] {
    const { job } = this;
    const content = step.inner!.flatMap((each) => this.step(each, isRestyled));
    const follows = own.kind === "control" && !job.tracker && job.touchesToken(step);
    const theirs = (wholeOf(step[job.source]) as Group).wrapper;
    return this.group(
      own,
      content,
      job.target,
      undefined,
      follows ? followingControl(own.wrapper!, theirs!) : own.wrapper,
    );
  }

  /** No mark says that a drawing has another size, so in a redline it is replaced. */
  private pairedItem(own: Item, step: TokenStep & Pair<Token>): Piece[] {
    const { job } = this;
    const theirs = wholeOf(step[job.source]) as Item;
    const isReplaced = job.isChosen(step);
    if (isReplaced && job.tracker)
      return [...this.whole([theirs], job.source, "del"), ...this.whole([own], job.target, "ins")];
    const [item, side] = isReplaced ? [theirs, job.source] : [own, job.target];
    const content = job.touchesToken(step)
      ? this.withBoxes(item, side, (index) => this.stories.edited(step.stories![index]!))
      : item.element;
    return [this.itemPiece(item, content, side, undefined)];
  }

  private itemPiece({ format }: Item, content: Element, side: Side, revision: Revision | undefined): Piece {
    return format ? { content, run: this.runOf(format, side), revision } : { content, revision };
  }

  private item(item: Item, side: Side, revision: Revision | undefined): Element {
    const { job } = this;
    const { note, stories } = item;
    if (side === job.target && !revision) return item.element;
    if (!note)
      return this.withBoxes(item, side, (index) =>
        this.stories.whole(stories[index]!, side, unmoved(revision)),
      );

    const ownId = item.element.attributes["w:id"] ?? "";
    const id = {
      "w:id":
        side === job.target ? ownId : note === "comment" ? job.ids.for(`w:comment ${ownId}`) : job.ids.next(),
    };
    for (const story of stories)
      job.notes.put(
        note,
        withAttributes(this.stories.along(job.notes.routeOf(note)).whole(story, side, unmoved(revision)), id),
      );
    return withAttributes(item.element, id);
  }

  /** A box and its copy for older programs are written one by one, so that each has revision ids of its own. */
  private withBoxes(item: Item, side: Side, write: (index: number) => Element): Element {
    const [shown, fallback] = [boxesIn(item.element, "shown"), boxesIn(item.element, "fallback")];
    const replacements = new Map(shown.map((box, index) => [box, [write(index)]]));
    for (const [index, box] of fallback.length === shown.length ? fallback.entries() : [])
      replacements.set(box, [replacing(write(index), (each) => (isMarker(each) ? [] : undefined))]);
    // A bookmark in an equation is offered like any other.
    for (const each of findAll(item.element, (inner) => isMarker(inner) || inner.name === "w:txbxContent"))
      if (isMarker(each) && side === this.job.source) replacements.set(each, this.marker(each, side));
    return this.job.adopt(item.element, side, this.route, replacements);
  }
}
