// What the judges write down.
import type { Claim } from "../../claim.ts";
import type { Line } from "../../result.ts";
import type { Pair, Side } from "../../sides.ts";
import { BYTES_FOR } from "../memory.ts";
import {
  type Block,
  flattened,
  type Group,
  type Inline,
  isFieldEdge,
  type NoteKind,
  type Section,
  type Story,
  storiesIn,
} from "../read/model.ts";
import type { Finding, Step, StoryEdit } from "./edit.ts";
import type { Keys } from "./keys.ts";
import { ListMatcher } from "./lists.ts";

/** A stretch of both documents, in reading order. */
export interface Entry {
  finding?: Finding;
  lines(side: Side): Line[];
}

export class Ledger {
  readonly entries: Entry[] = [];
  readonly findings: Finding[] = [];
  readonly lists = new ListMatcher();
  /** The sections that both sides have. */
  readonly sections: (Step<Section> & Pair<Section>)[] = [];
  /** The notes and comments that both sides have. */
  readonly notes: { kind: NoteKind; edit: StoryEdit }[] = [];
  /** For the start or the end of a long field that is on one side only, the difference that it is in. */
  readonly edges = new Map<Group, Finding>();

  constructor(
    readonly keys: Keys,
    private readonly claim: Claim,
  ) {}

  /** Nothing if `--ignore-lines` covers all of it. */
  add(draft: Omit<Finding, "id">): Finding | undefined {
    if (this.isIgnored(draft)) return undefined;
    this.claim(BYTES_FOR.block);
    const finding = { ...draft, id: this.findings.length + 1 };
    this.findings.push(finding);
    this.entries.push({ finding, lines: (side) => finding.lines(side) });
    return finding;
  }

  addEqual(lines: Entry["lines"]): void {
    this.entries.push({ lines });
  }

  /** Takes back the equal entries of a note or a box in which `judge` finds nothing. They would interrupt the text. */
  aside(judge: () => void): void {
    const [entryCount, findingCount] = [this.entries.length, this.findings.length];
    judge();
    if (this.findings.length === findingCount) this.entries.length = entryCount;
  }

  noteOneSidedInlines(inlines: readonly Inline[], finding: Finding | undefined): void {
    for (const inline of flattened(inlines)) {
      if (finding && isFieldEdge(inline)) this.edges.set(inline, finding);
      else if (inline.kind === "item") this.noteOneSidedStories(inline.stories, finding);
    }
  }

  noteOneSidedStories(stories: readonly Story[], finding: Finding | undefined): void {
    for (const { blocks } of stories) for (const block of blocks) this.noteOneSidedBlock(block, finding);
  }

  noteOneSidedBlock(block: Block, finding: Finding | undefined): void {
    if (block.kind === "paragraph") {
      if (block.listItem) this.lists.shift();
      this.noteOneSidedInlines(block.inlines, finding);
    } else {
      this.noteOneSidedStories(storiesIn(block), finding);
    }
  }

  private isIgnored(draft: Omit<Finding, "id">): boolean {
    const patterns = this.keys.options.ignoreLines;
    if (patterns.length === 0) return false;
    const lines = [...draft.lines("left"), ...draft.lines("right")];
    return lines.every(({ text }) => patterns.some((pattern) => pattern.test(text)));
  }
}
