// The state of the screen for two XML Schemas, and what changes it.
import { mapPair, opposite, type Pair, type Side, SIDES } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Context } from "../../core/xsd/compare/context.ts";
import type { Wishes } from "../../core/xsd/mapping/wishes.ts";
import { type Direction, type History, historyOf, recorded, travelled } from "../parts/history.ts";
import { Outline } from "../parts/outline.ts";
import { saveScript, type Script, type ScriptFiles } from "../parts/script.ts";
import type { Ui } from "../screen.ts";
import { type Findings, findingsIn } from "./findings.ts";
import { type SchemaNode, towards } from "./nodes.ts";
import { nextStop, type Stop } from "./order.ts";
import { forgetting, mapping, unmapping } from "./wishes.ts";

/** Under the trees: a rule, and what differs in the cursor's row. */
export const REMARK_ROWS = 3;

export interface SchemaSubject {
  labels: Pair<string>;
  wishes: Wishes;
  /** Whose documents the XSLT converts at first. */
  source: Side;
  /** Throws for a mapping that cannot be. */
  contextFor(wishes: Wishes): Context;
  /** The XSLT that converts the documents of `source`. */
  stylesheetFor(wishes: Wishes, source: Side): Script;
  files: ScriptFiles;
}

export class SchemaBoard {
  readonly outlines: Pair<Outline<SchemaNode>>;
  findings: Findings;
  focus: Side = "left";
  /** Whose documents the XSLT converts. */
  source: Side;
  /** The first end of a mapping, while the other is being looked for. */
  picked: { side: Side; path: string } | undefined;
  /** The mapping of the XSLT that was written last. */
  written: { wishes: Wishes; source: Side } | undefined;
  private history: History<Wishes>;

  constructor(
    readonly subject: SchemaSubject,
    private readonly ui: Ui,
  ) {
    this.source = subject.source;
    this.history = historyOf(subject.wishes);
    this.findings = findingsIn(subject.contextFor(subject.wishes));
    this.outlines = mapPair(
      this.findings.trees,
      (tree) =>
        new Outline(
          tree,
          () => ui.canvas.height - REMARK_ROWS,
          (text) => ui.say(text),
        ),
    );
  }

  get wishes(): Wishes {
    return this.history.present;
  }

  get node(): SchemaNode | undefined {
    return this.outlines[this.focus].row?.item;
  }

  get isUnsaved(): boolean {
    return this.wishes !== (this.written?.wishes ?? this.subject.wishes);
  }

  get stylesheet(): Script {
    this.ui.working("Writing the XSLT");
    return this.subject.stylesheetFor(this.wishes, this.source);
  }

  /** Sets the partner beside the cursor's row, or that of the nearest row above which has one. */
  follow(): void {
    const { rows, list } = this.outlines[this.focus];
    const { index } = list;
    const mapped = rows.findLastIndex(({ item }, at) => at <= index && item.partners.length > 0);
    if (this.picked || mapped < 0) return;
    const side = opposite(this.focus);
    const { path } = rows[mapped]!.item.partners[0]!;
    if (this.outlines[side].row?.item.path !== path) this.goTo({ side, path });
    this.outlines[side].list.putCursorAt(mapped - list.visible()[0]!);
  }

  /** Goes to a difference in either tree: on from the cursor, or from one end. */
  seek(step: 1 | -1, start: "cursor" | "end"): void {
    const { trees, stops } = this.findings;
    const { node, focus, picked } = this;
    const from = node && start === "cursor" ? { side: focus, path: node.path } : undefined;
    // A partner is being looked for, so the cursor keeps to its tree.
    const stop = nextStop(trees, picked ? stops.filter(({ side }) => side === focus) : stops, from, step);
    if (!stop) {
      this.ui.say(
        from ? `There is no ${step > 0 ? "later" : "earlier"} difference` : "There are no differences",
      );
      return;
    }
    this.focus = stop.side;
    this.goTo(stop);
  }

  /** The first time picks one end; the second time, on the other side, maps the two. */
  map(): void {
    const { node, picked, focus } = this;
    if (!node) return;
    if (picked?.side !== opposite(focus)) {
      this.picked = picked?.path === node.path ? undefined : { side: focus, path: node.path };
      if (this.picked) this.focus = opposite(focus);
      return;
    }
    this.picked = undefined;
    this.focus = picked.side;
    this.change(
      mapping(
        this.wishes,
        focus === "right" ? { left: picked.path, right: node.path } : { left: node.path, right: picked.path },
      ),
    );
  }

  unmap(): void {
    if (!this.node?.partners[0]) throw new Trouble("This is not mapped");
    this.change(unmapping(this.wishes, this.focus, this.node.path));
  }

  restore(): void {
    if (this.picked) this.picked = undefined;
    else if (this.node) this.change(forgetting(this.wishes, this.focus, this.node.path));
  }

  travel(direction: Direction): void {
    this.show(travelled(this.history, direction));
  }

  async save(script = this.stylesheet): Promise<boolean> {
    const isSaved = await saveScript(script, this.subject.files, this.ui);
    if (isSaved) this.written = { wishes: this.wishes, source: this.source };
    return isSaved;
  }

  private change(wishes: Wishes): void {
    this.show(recorded(this.history, wishes));
  }

  private show(history: History<Wishes>): void {
    this.findings = findingsIn(this.subject.contextFor(history.present));
    this.history = history;
    for (const side of SIDES) this.outlines[side].show(this.findings.trees[side]);
  }

  private goTo({ side, path }: Stop): void {
    this.outlines[side].descend((siblings) => towards(path, siblings));
  }
}
