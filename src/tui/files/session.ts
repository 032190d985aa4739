// The open files: their draft, its history, and what is saved. The text and the XML tree both show this.
import { type Direction, type History, historyOf, recorded, travelled } from "../parts/history.ts";
import type { Pane, Spot } from "./blocks.ts";
import { contentOf, type Draft, isUnfinished, packDraft, type Version, withBytes } from "./draft.ts";
import type { Alignment, Content, FileName, Slot, Subject } from "./subject.ts";

export class Session {
  readonly slots: Subject["slots"];
  readonly panes: readonly Pane[];
  /** As the files are on the disk: no difference, or a result without a conflict. */
  isFinished: boolean;
  hasSaved = false;
  private history: History<Draft>;
  private readonly saved: Draft["versions"];
  /** How often the options have changed. */
  private epoch = 0;

  private constructor(
    readonly subject: Subject,
    private current: Draft,
  ) {
    this.slots = { ...subject.slots };
    this.panes = current.versions.base ? ["left", "result", "right"] : ["left", "right"];
    this.history = historyOf(current, packDraft);
    this.saved = { ...current.versions, result: undefined };
    this.isFinished = !this.isMerge && !isUnfinished(current);
  }

  static async open(subject: Subject, contents: Partial<Record<FileName, Buffer>>): Promise<Session> {
    const versions = Object.fromEntries(Object.entries(contents).map(([name, bytes]) => [name, { bytes }]));
    const alignment = await subject.align(versions);
    return new Session(subject, {
      versions: { ...versions, ...(contents.base && { result: {} }) },
      alignment,
      epoch: 0,
    });
  }

  get draft(): Draft {
    return this.current;
  }

  get alignment(): Alignment {
    return this.current.alignment;
  }

  get isMerge(): boolean {
    return this.panes.length === 3;
  }

  get unsaved(): Pane[] {
    return this.panes.filter((pane) => this.current.versions[pane] !== this.saved[pane]);
  }

  get differs(): boolean {
    return isUnfinished(this.current);
  }

  bytesOf(pane: Pane): Buffer {
    return contentOf(this.current, pane).bytes;
  }

  /** Shows a draft for the time being, without making it a step. */
  async whileShowing<T>(draft: Draft, use: () => Promise<T>): Promise<T> {
    const { current } = this;
    this.current = draft;
    try {
      return await use();
    } finally {
      this.current = current;
    }
  }

  /** Edits are compared where they are made, so the plan for the whole files is out of date after one. */
  comparedWhole(): Promise<Draft> {
    return this.compared({ ...this.current, epoch: undefined });
  }

  /** Why the pane cannot be changed. */
  refusal(pane: Pane): string | undefined {
    if (this.isMerge) return pane === "result" ? undefined : "Only the result in the middle can be changed";
    return this.slots[pane]!.readOnly;
  }

  /** `fresh` names files whose encoding is to be found anew. If comparing fails, nothing has changed. */
  async commit(draft: Draft, spot: Spot | undefined, fresh: readonly FileName[] = []): Promise<void> {
    this.current = { ...(await this.compared(draft, fresh)), spot };
    this.history = recorded(this.history, this.current);
  }

  /** Says where the step was made. */
  async travel(direction: Direction): Promise<Spot | undefined> {
    const history = travelled(this.history, direction);
    const { spot } = direction === "undo" ? this.history.present : history.present;
    this.current = await this.compared(history.present);
    this.history = history;
    return spot;
  }

  /** After a change of the options. */
  async compareAgain(): Promise<void> {
    this.epoch++;
    this.current = await this.compared(this.current);
    this.noteOutcome();
  }

  /** It can be undone like any change. Three files are merged anew, unless it is only the result that is read. */
  async reload(names: readonly FileName[]): Promise<void> {
    let draft = this.current;
    for (const name of names) draft = withBytes(draft, name, await this.slots[name]!.read());
    const mergesAnew = this.isMerge && !names.includes("result");
    await this.commit(
      mergesAnew ? { ...draft, versions: { ...draft.versions, result: undefined } } : draft,
      undefined,
      names,
    );
    for (const name of names) this.saved[name] = this.current.versions[name];
    if (this.isMerge) this.isFinished = false;
    if (!mergesAnew) this.noteOutcome();
  }

  async save(pane: Pane, slot: Slot, bytes: Buffer): Promise<void> {
    await slot.save(bytes);
    this.hasSaved = true;
    this.slots[pane] = slot;
    this.saved[pane] = this.current.versions[pane];
    this.isFinished = false;
    this.noteOutcome();
  }

  /** The file is no longer what the pane shows, and the user wants to keep that. */
  disown(name: FileName): void {
    if (name === "base" || this.refusal(name) !== undefined) return;
    this.saved[name] = undefined;
    this.isFinished = false;
  }

  private noteOutcome(): void {
    if (this.unsaved.length === 0) this.isFinished = !isUnfinished(this.current);
  }

  private async compared(draft: Draft, fresh: readonly FileName[] = []): Promise<Draft> {
    if (draft.epoch === this.epoch) return draft;
    const contents: Partial<Record<FileName, Content>> = {};
    for (const [name, version] of Object.entries(draft.versions) as [FileName, Version | undefined][]) {
      if (!version) continue;
      const content = contentOf(draft, name);
      contents[name] = fresh.includes(name) ? { bytes: content.bytes } : content;
    }
    const alignment = await this.subject.align(contents);
    // Lines that were not compared as lines are known only by their bytes.
    if (!alignment.lineRules && !alignment.markers)
      for (const pane of this.panes) draft.versions[pane]!.bytes ??= contents[pane]!.bytes;
    const versions = this.isMerge
      ? { ...draft.versions, result: draft.versions.result ?? {} }
      : draft.versions;
    return { versions, alignment, epoch: this.epoch };
  }
}
