// The state of the screen for directories, and what changes it.
import { differencesViewpoint } from "../../core/dirs/comparison.ts";
import { remarkOn } from "../../core/dirs/describe.ts";
import { workOf } from "../../core/dirs/plan-report.ts";
import { descendants, type TreeNode } from "../../core/dirs/tree.ts";
import type { Choice } from "../../core/sync/strategy.ts";
import { Trouble } from "../../core/trouble.ts";
import { type Direction, type History, historyOf, recorded, travelled } from "../parts/history.ts";
import { Outline } from "../parts/outline.ts";
import { firstAndCount } from "../parts/questions.ts";
import type { Ui } from "../screen.ts";
import { entriesOf, type Entry, type Kind, type Marks, treeOf, withChoice } from "./entries.ts";
import { review } from "./review.ts";
import { type Compared, Fates, type TreeSubject } from "./state.ts";

export class Board {
  readonly outline: Outline<Entry>;
  readonly shown: Set<Kind>;
  fates: Fates;
  entries: Entry[] = [];
  private history: History<Marks> = historyOf<Marks>(new Map());
  /** Equal entries cost time and memory, so they are kept only once they are asked for. */
  private hasEqual: boolean;
  private work: string | undefined;

  constructor(
    readonly subject: TreeSubject,
    public compared: Compared,
    private readonly ui: Ui,
  ) {
    this.shown = new Set(subject.shown);
    this.hasEqual = this.shown.has("equal");
    this.fates = new Fates({ steps: [], leftOut: [] });
    this.outline = new Outline(
      treeOf([]),
      () => ui.canvas.height,
      (text) => ui.say(text),
    );
    this.replan();
    if (compared.warnings.length > 0) ui.warn(compared.warnings.join("; "));
  }

  get marks(): Marks {
    return this.history.present;
  }

  get status(): string {
    const entry = this.outline.row?.item;
    if (!entry) return statusOfEmptyList(this.compared);
    const { node } = entry;
    const fate =
      this.fates.remarkOn(node) ?? (this.subject.isSync && entry.isDifference ? "no action" : undefined);
    const chosen = this.subject.isSync && this.marks.has(node.path) ? " (your choice)" : "";
    return [node.path, remarkOn(node, this.compared.rules), fate && fate + chosen]
      .filter(Boolean)
      .join(" · ");
  }

  get planned(): string {
    return this.work === undefined ? "nothing planned" : `planned: ${this.work}`;
  }

  /** Without `entries`, for the one under the cursor, which then goes on to the next. */
  choose(choiceFor: (node: TreeNode) => Choice | undefined, entries?: readonly Entry[]): void {
    const { row, list } = this.outline;
    if (!row) return;
    this.history = recorded(this.history, withChoice(this.marks, entries ?? [row.item], choiceFor));
    this.replan();
    if (!entries && !row.isOpen) list.goTo(list.index + 1);
  }

  travel(direction: Direction): void {
    this.history = travelled(this.history, direction);
    this.replan();
  }

  async toggle(kind: Kind): Promise<void> {
    if (!this.shown.delete(kind)) this.shown.add(kind);
    if (kind === "equal" && !this.hasEqual) await this.compareAgain();
    else this.list();
  }

  async compareAgain(): Promise<void> {
    this.ui.working("Comparing");
    this.hasEqual = this.shown.has("equal");
    this.compared = await this.subject.compare(this.hasEqual);
    this.replan();
  }

  /** A choice that was made before the file was edited no longer speaks of it. */
  async open(node: TreeNode): Promise<void> {
    if (!(await this.subject.open(node, this.ui))) return;
    this.history = historyOf<Marks>(new Map([...this.marks].filter(([path]) => path !== node.path)));
    await this.compareAgain();
  }

  /** Says whether all went well. */
  async apply(): Promise<boolean> {
    const proposal = this.compared.planFor(this.marks);
    if (proposal.plan.steps.length === 0 && !this.subject.keepsState) throw new Trouble("Nothing is planned");
    if (!(await review(proposal, this.ui))) return false;
    const { outcome, troubles } = await proposal.apply();
    // What was to be left alone must not come back into the plan.
    this.history = historyOf<Marks>(new Map([...this.marks].filter(([, { action }]) => action === "none")));
    await this.compareAgain();
    if (troubles.length === 0) this.ui.say(`Done: ${outcome}`);
    else this.ui.warn(`${outcome}: ${firstAndCount(troubles)}`);
    return troubles.length === 0;
  }

  private replan(): void {
    this.fates = new Fates(this.compared.planFor(this.marks).plan);
    this.work = workOf(this.fates.plan.steps);
    this.list();
  }

  private list(): void {
    const { tree, rules } = this.compared;
    this.entries = entriesOf(
      tree.children,
      this.shown,
      rules,
      (node) => this.fates.touches(node) || this.marks.has(node.path),
    );
    this.outline.show(treeOf(this.entries));
  }
}

/** As in a report, it tells what was not compared. */
function statusOfEmptyList(compared: Compared): string {
  if (descendants(compared.tree).some(differs)) return "All differences are hidden";
  const choice = { ...compared.rules, show: [], hide: [], patch: false, newFile: false };
  return `no differences; ${differencesViewpoint({ ...compared, ids: new Map() }, choice).closing}`;
}

export function differs({ verdict }: TreeNode): boolean {
  return verdict !== "equal" && verdict !== "directories";
}
