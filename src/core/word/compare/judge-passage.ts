// Finds the differences in paragraphs that belong together.
import type { Line } from "../../result.ts";
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { contextLines, linesOfTokens } from "../report/lines.ts";
import {
  allSteps,
  type Finding,
  type FormatChange,
  isPaired,
  type Passage,
  sideOf,
  stepsOf,
  type StoryEdit,
  type TokenStep,
} from "./edit.ts";
import { changesInMark, changesInToken, joinedChanges, styledChanges } from "./formatting.ts";
import type { Ledger } from "./ledger.ts";
import { inlinesOf, type Token, tokensOf, wholeOf } from "./tokens.ts";

export class PassageJudge {
  constructor(
    private readonly ledger: Ledger,
    private readonly judgeStory: (edit: StoryEdit) => void,
    private readonly judgeSection: (step: TokenStep & Pair<Token>) => void,
  ) {}

  judge(passage: Passage): void {
    const { wordUnit } = this.ledger.keys.options;
    const { sentences, ending } = passage;
    if (sentences && wordUnit === "paragraph") {
      this.unit(stepsOf(passage), "text");
    } else {
      const isShown = this.mark(passage);
      if (sentences) for (const steps of sentences) this.unit(steps, "text");
      else if (!isShown) this.ledger.addEqual((side) => contextLines(passage[side][0]!, wordUnit));
    }
    for (const step of sentences ? stepsOf(passage) : ending)
      if (isPaired(step) && step.left.kind === "mark" && step.left.paragraph.section) this.judgeSection(step);
  }

  private mark({ ending }: Passage): boolean {
    const paragraphs = mapPair(
      { left: ending[0]!, right: ending.at(-1)! },
      (step, side) => step[side]!.paragraph,
    );
    return this.unit(ending, "paragraph", (side) => tokensOf(paragraphs[side]));
  }

  /** Says whether the steps are a difference. `shown` is what stands for them in the report. */
  private unit(
    steps: TokenStep[],
    subject: Finding["subject"],
    shown = (side: Side) => tokensOn(steps, side),
  ): boolean {
    const { ledger } = this;
    const all = allSteps(steps);
    const changes = all.map((step) => (isPaired(step) ? this.changesIn(step) : []));
    const counted = [...all.filter((_, index) => changes[index]!.length > 0), ...this.edited(steps)];
    const linesOn = (side: Side): Line[] => {
      const alone = new Set(
        tokensOn(
          steps.filter((step) => !isPaired(step)),
          side,
        ),
      );
      const isAlone = (token: Token): boolean =>
        subject === "text" ? alone.has(token) : token.kind === "mark" && steps.length > 1;
      return linesOfTokens(shown(side), isAlone);
    };
    let finding: Finding | undefined;
    if (counted.length > 0) {
      const firsts = { left: tokensOn(steps, "left")[0], right: tokensOn(steps, "right")[0] };
      finding = ledger.add({
        type: firsts.left && firsts.right ? "changed" : firsts.left ? "left-only" : "right-only",
        subject,
        places: mapPair(firsts, (token) => token?.paragraph.place),
        formatting: joinedChanges(changes),
        lines: linesOn,
      });
    } else if (subject === "text") {
      ledger.addEqual((side) => linesOfTokens(shown(side), () => false));
    }
    for (const step of counted) step.finding = finding;
    for (const step of all) this.descend(step);
    return finding !== undefined;
  }

  private changesIn(tokens: Pair<Token>): FormatChange[] {
    const { keys, lists } = this.ledger;
    if (tokens.left.kind !== "mark") return changesInToken(tokens, keys.options);
    const paragraphs = mapPair(tokens, ({ paragraph }) => paragraph);
    if (keys.options.ignoreBlankLines && keys.isBlank(paragraphs.left) && keys.isBlank(paragraphs.right))
      return [];
    const changes = styledChanges(
      mapPair(paragraphs, ({ format }) => format.look),
      keys.options,
    );
    const items = mapPair(paragraphs, ({ listItem }) => listItem);
    if (!lists.differ(items)) return [...changes, ...changesInMark(paragraphs, keys.options)];
    return [
      { kind: "other", property: "list number", ...mapPair(items, (item) => item?.label ?? "none") },
      ...changes,
    ];
  }

  /** The steps that are on one side only, apart from spacing that is to be ignored. */
  private edited(steps: readonly TokenStep[]): TokenStep[] {
    const stretches: TokenStep[][] = [[]];
    for (const step of steps) {
      if (!isPaired(step)) stretches.at(-1)!.push(step);
      else if (stretches.at(-1)!.length > 0) stretches.push([]);
    }
    const inner = steps.flatMap((step) => (step.inner ? this.edited(step.inner) : []));
    return [...stretches.filter((stretch) => !this.isOnlySpacing(stretch)).flat(), ...inner];
  }

  private isOnlySpacing(stretch: readonly TokenStep[]): boolean {
    const { keys } = this.ledger;
    const tokens = SIDES.flatMap((side) => tokensOn(stretch, side));
    if (keys.options.whitespace === "exact" || tokens.some(({ kind }) => kind !== "text")) return false;
    // A letter stands in for the rest of the paragraph, since spaces at its two ends count differently.
    const before = tokens.some(({ isFirst }) => isFirst) ? "" : "x";
    const after = tokens.some(({ isLast }) => isLast) ? "" : "x";
    const [left, right] = SIDES.map((side) => {
      const inlines = inlinesOf(tokensOn(stretch, side));
      return keys.normalized(before + keys.content(inlines) + after) + keys.formatting(inlines);
    });
    return left === right;
  }

  private descend(step: TokenStep): void {
    const { ledger } = this;
    const token = step[sideOf(step)]!;
    if (!isPaired(step)) {
      if (token.kind === "mark" && token.paragraph.listItem) ledger.lists.shift();
      ledger.noteOneSidedInlines(token.inlines, step.finding);
    }
    for (const edit of step.stories ?? []) {
      const item = wholeOf(token);
      if (item.kind === "item" && item.note) ledger.notes.push({ kind: item.note, edit });
      ledger.aside(() => {
        this.judgeStory(edit);
      });
    }
  }
}

function tokensOn(steps: readonly TokenStep[], side: Side): Token[] {
  return steps.map((step) => step[side]).filter((token) => token !== undefined);
}
