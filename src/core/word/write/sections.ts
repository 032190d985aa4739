// Finishes the sections of a written body: their page layout, and their headers and footers.
import type { Pair, Side } from "../../sides.ts";
import type { Step, StoryEdit } from "../compare/edit.ts";
import type { DraftPart } from "../package/draft.ts";
import {
  childrenExcept,
  element,
  type Element,
  replacing,
  withAttributes,
  withChildren,
} from "../package/element.ts";
import { referenceIn, type Slot, SLOTS } from "../read/document.ts";
import type { Section, Story } from "../read/model.ts";
import type { Job } from "./job.ts";
import type { Route } from "./parts.ts";
import { StoryWriter } from "./stories.ts";

const REFERENCES = ["w:headerReference", "w:footerReference"];
const ROOTS = { header: "w:hdr", footer: "w:ftr" };

/** A section without a header of its own shows the one before, so adding or removing a section affects the next. */
export class SectionWriter {
  /** The name of the part that a section would show in each slot without saying anything. */
  private readonly inherited = new Map<Slot, string>();
  private readonly names = new Map<StoryEdit | Story, string>();
  /** The sections that both sides have, by the target's. */
  private readonly steps = new Map<Section, Step<Section> & Pair<Section>>();
  /** All that is to become of each of the target's headers and footers. */
  private readonly edits = new Map<Story | undefined, Set<StoryEdit | undefined>>();
  /** For a header or footer of the source: the first of the target's sections that has it in place of its own. */
  private readonly showing = new Map<Story, readonly [Section, Slot]>();

  constructor(
    private readonly job: Job,
    private readonly route: Route,
  ) {
    const { ledger, margins } = job.diff;
    for (const step of ledger.sections) {
      const own = step[job.target];
      this.steps.set(own, step);
      for (const slot of SLOTS) {
        const { name } = slot;
        const [story, theirs] = [own.margins.get(name), step[job.source].margins.get(name)];
        this.edits.set(story, (this.edits.get(story) ?? new Set()).add(margins.get(own)!.get(name)));
        if (theirs && !this.showing.has(theirs)) this.showing.set(theirs, [own, slot]);
      }
    }
  }

  finish(body: Element): Element {
    const { documents } = this.job.diff;
    const sections = new Map<Element, readonly [Section, Side]>();
    for (const side of [this.job.source, this.job.target])
      for (const section of documents[side].sections) sections.set(section.element, [section, side]);
    const last = documents[this.job.target].sections.at(-1)!;
    const finished = replacing(body, (each) => {
      const found = sections.get(each);
      return found ? [this.section(...found)] : each.name === "w:r" ? [each] : undefined;
    });
    if (body.children.includes(last.element)) return finished;
    const added = this.section(last, this.job.target);
    return added === last.element ? finished : withChildren(finished, [...finished.children, added]);
  }

  private section(section: Section, side: Side): Element {
    const { job } = this;
    const step = this.steps.get(section);
    const layoutOf = (each: Section): Element =>
      withChildren(each.element, childrenExcept(each.element, ...REFERENCES));
    const isChosen = step !== undefined && job.isChosen(step);
    const own = job.adopt(layoutOf(section), side, this.route);
    const layout = isChosen
      ? job.changed("w:sectPr", own, job.importer.copy(layoutOf(step[job.source]), this.route))!
      : own;

    const ids = SLOTS.map((slot) => this.referenceFor(section, side, slot));
    if (
      side === job.target &&
      !isChosen &&
      SLOTS.every((slot, index) => ids[index] === referenceIn(section, slot))
    )
      return section.element;
    const references = SLOTS.map(({ kind, type }, index) =>
      ids[index] === undefined
        ? undefined
        : element(`w:${kind}Reference`, { "w:type": type, "r:id": ids[index] }),
    );
    return withChildren(layout, [...references, ...layout.children]);
  }

  private referenceFor(section: Section, side: Side, slot: Slot): string | undefined {
    const { job } = this;
    const { documents, ledger } = job.diff;
    const inherited = this.inherited.get(slot);
    const name =
      this.partFor(section, side, slot) ??
      (inherited && this.created(slot, element(ROOTS[slot.kind], {}, [element("w:p")])).name);
    if (name === undefined) return undefined;
    this.inherited.set(slot, name);
    const ownId = side === job.target ? referenceIn(section, slot) : undefined;
    if (documents[job.target].main.follow(ownId)?.name === name) return ownId;
    // In a redline the section before may go, when its mark is accepted or rejected.
    const mayLoseIt =
      job.tracker &&
      2 * ledger.sections.length < documents.left.sections.length + documents.right.sections.length;
    return name === inherited && !mayLoseIt
      ? undefined
      : this.route.into.relate(job.draft.typeOf(slot.kind), name);
  }

  private partFor(section: Section, side: Side, slot: Slot): string | undefined {
    const { job } = this;
    const { margins } = job.diff;
    const story = section.margins.get(slot.name);
    if (side === job.target) {
      const edit = margins.get(section)?.get(slot.name);
      return edit && job.touchesStory(edit)
        ? this.once(edit, () => this.edited(edit, story, slot))
        : story?.part.name;
    }
    const [sharing, sharedSlot] = (story && this.showing.get(story)) ?? [];
    if (sharing && sharedSlot === slot) return this.partFor(sharing, job.target, slot);
    return (
      story &&
      this.once(story, () => {
        const into = this.created(slot);
        into.root = new StoryWriter(job, { from: story.part, into }).whole(
          { ...story, element: element(ROOTS[slot.kind]) },
          side,
          undefined,
        );
        return into;
      })
    );
  }

  /** A part is rewritten in place unless another section must go on showing it as it was. */
  private edited(edit: StoryEdit, own: Story | undefined, slot: Slot): DraftPart {
    const { job } = this;
    const isShared = this.edits.get(own)!.size > 1;
    const into = own && !isShared ? job.draft.edit(own.part) : job.draft.createOwn(slot.kind, own?.part);
    const container = own?.element ?? element(ROOTS[slot.kind]);
    const writer = new StoryWriter(job, { from: edit[job.source].part, into });
    const root = writer.edited({ ...edit, [job.target]: { ...edit[job.target], element: container } });
    const renumbered = (each: Element): Element[] | undefined =>
      each.name === "wp:docPr" ? [withAttributes(each, { id: job.ids.next() })] : undefined;
    into.root = isShared ? replacing(root, renumbered) : root;
    return into;
  }

  private created(slot: Slot, root?: Element): DraftPart {
    return Object.assign(this.job.draft.createOwn(slot.kind), { root });
  }

  private once(key: StoryEdit | Story, write: () => DraftPart): string {
    return this.names.get(key) ?? this.names.set(key, write().name).get(key)!;
  }
}
