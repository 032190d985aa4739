// Two databases as they were last compared, the marks on them, and the script that those make.
import type { DifferenceType, Grid } from "../../core/result.ts";
import type { Pair, Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { type Direction, historyOf, recorded, travelled } from "../parts/history.ts";
import { followedBy, optionsScreen, type Toggle } from "../parts/options.ts";
import type { Sign } from "../parts/paired.ts";
import { confirmed, readerScreen } from "../parts/reader.ts";
import { readingOf, saveScript, type Script, type ScriptFiles } from "../parts/script.ts";
import type { Commands, Ui } from "../screen.ts";
import { type Marks, NO_MARKS } from "./marks.ts";

/** A table with its rows, or an object with its definitions. */
export interface Item {
  type: DifferenceType | "equal";
  title: string;
  remark: string;
  grid?: Grid & { rowCount: number };
  definitions?: Pair<string | undefined>;
  /** Why it cannot be marked. */
  obstacle?: string | undefined;
}

export interface Compared {
  labels: Pair<string>;
  items: readonly Item[];
  warnings: readonly string[];
  scriptFor(marks: Marks, target: Side): Promise<Merge>;
}

export interface Merge extends Script {
  /** What is lost for good, if that takes a second yes. */
  loss?: string | undefined;
  /** The summary, in the past. */
  outcome: string;
  /** Says whether nothing was left undone. */
  run(): Promise<boolean>;
}

export interface DatabaseSubject {
  compare(): Promise<Compared>;
  /** Why nothing can be merged onto a side. */
  refusal(target: Side): string | undefined;
  toggles(): Toggle[];
  files: ScriptFiles;
  openDefinitions?(item: Item, labels: Pair<string>, ui: Ui): Promise<void>;
}

export class DatabaseSession {
  private history = historyOf(NO_MARKS);
  private saved = NO_MARKS;

  constructor(
    readonly subject: DatabaseSubject,
    public compared: Compared,
    private readonly ui: Ui,
  ) {
    if (compared.warnings.length > 0) ui.warn(compared.warnings.join("; "));
  }

  get marks(): Marks {
    return this.history.present;
  }

  /** `afterComparing` runs when the items have been replaced. */
  commands(afterComparing: () => void): Commands {
    const comparing = (action: () => Promise<unknown>) => async (): Promise<void> => {
      const { compared } = this;
      await action().finally(() => compared !== this.compared && afterComparing());
    };
    return {
      undo: () => this.travel("undo"),
      redo: () => this.travel("redo"),
      save: async () => this.save(await this.script()),
      preview: () => this.preview(),
      apply: comparing(() => this.apply()),
      reload: comparing(async () => (await this.mayDropMarks()) && this.compareAgain()),
      options: comparing(() => this.showOptions()),
    };
  }

  /** `change` is told the target, or nothing if marks are to be taken off. */
  mark(target: Side | undefined, change: (marks: Marks) => Marks): void {
    const refusal = target && this.subject.refusal(target);
    if (refusal !== undefined) throw new Trouble(refusal);
    this.history = recorded(this.history, change(this.marks));
  }

  /** The type's own sign, with an arrow to the side that is to change; a thin one if only in part. */
  signOf({ sign, role }: Sign, isMarked: boolean, isPartly: boolean): Sign {
    if (!isMarked) return { sign: ` ${sign} `, role };
    const arrows = isPartly ? { left: "‹", right: "›" } : { left: "←", right: "→" };
    return {
      sign: this.marks.target === "left" ? `${arrows.left}${sign} ` : ` ${sign}${arrows.right}`,
      role: "merged",
    };
  }

  async mayClose(): Promise<boolean> {
    if (this.marks.items.size === 0 || this.marks === this.saved) return true;
    const answers = { a: "see the SQL and run it", s: "save the SQL", d: "discard and leave" };
    const answer = await this.ui.choose({
      text: "What is marked has been neither merged nor saved.",
      answers,
    });
    if (answer === "s") return this.save(await this.script());
    return answer === "d" || (answer === "a" && (await this.apply()));
  }

  private script(): Promise<Merge> {
    const { target } = this.marks;
    if (!target) throw new Trouble("Nothing is marked");
    this.ui.working("Planning");
    return this.compared.scriptFor(this.marks, target);
  }

  private async save(script: Script): Promise<boolean> {
    const isSaved = await saveScript(script, this.subject.files, this.ui);
    if (isSaved) this.saved = this.marks;
    return isSaved;
  }

  private async preview(): Promise<void> {
    const script = await this.script();
    const commands = { save: () => this.save(script), preview: () => this.ui.close() };
    await this.ui.open(readerScreen({ ...readingOf(script), commands, hints: [["save", "save"]] }, this.ui));
  }

  /** Says whether all was done. A failure keeps the marks, since one more may be all that it takes. */
  private async apply(): Promise<boolean> {
    const { ui } = this;
    const script = await this.script();
    if (
      !(await confirmed(
        { ...readingOf(script), commands: { save: () => this.save(script) }, hints: [["save", "save"]] },
        ui,
      ))
    )
      return false;
    if (
      script.loss !== undefined &&
      !(await ui.choose({
        text: "This loses data.",
        details: [script.loss],
        answers: { f: "run it all the same" },
      }))
    )
      return false;
    const isComplete = await script.run();
    await this.compareAgain();
    if (isComplete) ui.say(`Done: ${script.outcome}`);
    else ui.warn(`Done in part: ${script.outcome}. The warnings show when you leave.`);
    return isComplete;
  }

  private travel(direction: Direction): void {
    this.history = travelled(this.history, direction);
  }

  /** Marks go by id, and ids mean nothing in the next comparison. */
  private async compareAgain(): Promise<void> {
    this.history = historyOf(NO_MARKS);
    this.ui.working("Comparing");
    this.compared = await this.subject.compare();
  }

  private async mayDropMarks(): Promise<boolean> {
    const question = { text: "Comparing again takes all marks off.", answers: { y: "go on" } };
    return this.marks.items.size === 0 || (await this.ui.choose(question)) !== undefined;
  }

  private async showOptions(): Promise<void> {
    if (!(await this.mayDropMarks())) return;
    const toggles = (): Toggle[] =>
      this.subject.toggles().map((toggle) => followedBy(toggle, () => this.compareAgain()));
    await this.ui.open(optionsScreen(toggles, () => "", this.ui));
  }
}
