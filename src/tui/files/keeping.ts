// Saving, reloading, undoing and leaving: what every view of files has in common.
import { Trouble } from "../../core/trouble.ts";
import { counted, listed } from "../../core/wording.ts";
import type { Direction } from "../parts/history.ts";
import { followedBy, optionsScreen, type Toggle } from "../parts/options.ts";
import { askWhere, saveOrDiscard } from "../parts/questions.ts";
import type { Commands, Ui, Unsaved } from "../screen.ts";
import { indexOf, type Pane, type Spot } from "./blocks.ts";
import { statusOf } from "./picture.ts";
import type { Session } from "./session.ts";
import type { FileName, Slot } from "./subject.ts";

export class Keeper {
  /** Changes on the disk that the user has been asked about. */
  private readonly asked = new Map<FileName, string>();
  private told: readonly string[] = [];

  constructor(
    private readonly session: Session,
    private readonly ui: Ui,
  ) {}

  /** `onTravel` is told where a step that was undone or redone took place. */
  commands(viewToggles: () => Toggle[], onTravel: (spot: Spot | undefined) => void): Commands {
    const travel = async (direction: Direction): Promise<void> =>
      onTravel(await this.session.travel(direction));
    return {
      undo: () => travel("undo"),
      redo: () => travel("redo"),
      save: () => this.save(),
      reload: () => this.reloadAll(),
      options: () => this.showOptions(viewToggles),
    };
  }

  /** Says what is new among the comparison's warnings. */
  tellWarnings(): void {
    const { warnings } = this.session.alignment;
    const news = warnings.filter((warning) => !this.told.includes(warning));
    this.told = warnings;
    if (news.length > 0) this.ui.warn(news.join("; "));
  }

  async mayClose(): Promise<boolean> {
    const { unsaved, isMerge, differs } = this.session;
    if (unsaved.length === 0) return true;
    const text = `${this.namesOf(unsaved)} ${unsaved.length > 1 ? "are" : "is"} not saved.`;
    const details = isMerge && differs ? [this.openConflicts()] : [];
    return saveOrDiscard({ text, details }, () => this.save(), this.ui);
  }

  unsaved(): Unsaved[] {
    const { session } = this;
    return session.unsaved.map((pane) => ({
      label: this.namesOf([pane]),
      bytes: () => session.bytesOf(pane),
    }));
  }

  /** Asks once about each change that another program makes. */
  async watch(): Promise<void> {
    for (const [name, slot] of this.slots()) {
      const change = await slot.change();
      if (change === undefined || change === this.asked.get(name)) continue;
      this.asked.set(name, change);
      const answer = await this.ui.choose({
        text: `${slot.label} has changed on the disk.`,
        details: this.lossOnReload([name]),
        answers: { r: "reload", k: "keep what is shown" },
      });
      if (answer === "r") await this.session.reload([name]);
      else this.session.disown(name);
    }
  }

  /** Says whether all is saved. */
  private async save(): Promise<boolean> {
    const { session, ui } = this;
    const { unsaved } = session;
    for (const pane of unsaved) {
      const bytes = session.bytesOf(pane);
      if (!(await this.confirmContent(pane, bytes))) return false;
      const slot = session.slots[pane] ?? (await this.askForSlot("Save the result as"));
      if (!slot || !(await this.confirmOverwriting(slot))) return false;
      try {
        await session.save(pane, slot, bytes);
      } catch (error) {
        if (!(error instanceof Trouble) || !session.slots[pane]) throw error;
        await this.offerCopy(slot, bytes, error.message);
        return false;
      }
    }
    ui.say(unsaved.length > 0 ? `Saved ${this.namesOf(unsaved)}` : "There is nothing to save");
    return true;
  }

  /** Work that cannot go where it belongs must not be lost. A copy does not count as saving it. */
  private async offerCopy({ label }: Slot, bytes: Buffer, cause: string): Promise<void> {
    const question = {
      text: `${label} could not be saved.`,
      details: [cause],
      answers: { c: "write a copy elsewhere" },
    };
    const copy = (await this.ui.choose(question)) && (await this.askForSlot("Write a copy as"));
    if (!copy) return;
    await copy.save(bytes);
    this.ui.warn(`Wrote ${copy.label}; ${label} itself is not saved`);
  }

  private async confirmContent(pane: Pane, bytes: Buffer): Promise<boolean> {
    const { session } = this;
    const hasConflicts = session.isMerge && session.differs;
    const text = hasConflicts ? this.openConflicts() : await session.subject.faultIn(pane, bytes);
    if (text === undefined) return true;
    const answers = { y: hasConflicts ? "save with conflict markers" : "save all the same" };
    return (await this.ui.choose({ text, answers })) === "y";
  }

  private async confirmOverwriting(slot: Slot): Promise<boolean> {
    if ((await slot.change()) === undefined) return true;
    const text = `${slot.label} has changed on the disk since it was read.`;
    if (!(await this.ui.choose({ text, answers: { o: "overwrite those changes" } }))) return false;
    await slot.accept();
    return true;
  }

  private async askForSlot(label: string): Promise<Slot | undefined> {
    return (await askWhere({ label }, (path) => this.session.subject.slotAt(path), this.ui))?.slot;
  }

  private async reloadAll(): Promise<void> {
    const names = this.slots().flatMap(([name]) => (name === "result" ? [] : name));
    const details = this.lossOnReload(names);
    if (
      details.length > 0 &&
      !(await this.ui.choose({ text: "Read the files again?", details, answers: { r: "reload" } }))
    )
      return;
    this.ui.working("Reading");
    await this.session.reload(names);
    this.ui.say("Read the files again");
  }

  private lossOnReload(names: readonly FileName[]): string[] {
    const { isMerge, unsaved } = this.session;
    if (isMerge && !names.includes("result"))
      return ["Reloading merges the files anew. Undo brings back the result as it is now."];
    return unsaved.some((pane) => names.includes(pane))
      ? ["Reloading drops your changes. Undo brings them back."]
      : [];
  }

  private showOptions(viewToggles: () => Toggle[]): Promise<void> {
    const { session, ui } = this;
    const compare = async (): Promise<void> => {
      ui.working("Comparing");
      await session.compareAgain();
      this.tellWarnings();
    };
    const toggles = (): Toggle[] => [
      ...session.subject.toggles().map((toggle) => followedBy(toggle, compare)),
      ...viewToggles(),
    ];
    return ui.open(optionsScreen(toggles, () => statusOf(session), ui));
  }

  private slots(): [FileName, Slot][] {
    return Object.entries(this.session.slots) as [FileName, Slot][];
  }

  private namesOf(panes: readonly Pane[]): string {
    const names = panes.map((pane) => this.session.slots[pane]?.label ?? "The result");
    return listed(names, "and");
  }

  private openConflicts(): string {
    const { length } = indexOf(this.session.alignment.blocks).openConflicts;
    return `${counted(length, "conflict")} ${length === 1 ? "is" : "are"} still open.`;
  }
}
