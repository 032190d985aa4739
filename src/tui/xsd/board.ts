// The state of the screen for two XML Schemas, and what changes it.
import { mapPair, opposite, type Pair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Context } from "../../core/xsd/compare/context.ts";
import type { Wishes } from "../../core/xsd/mapping/wishes.ts";
import { type Direction, type History, historyOf, recorded, travelled } from "../parts/history.ts";
import { Outline } from "../parts/outline.ts";
import { saveScript, type Script, type ScriptFiles } from "../parts/script.ts";
import type { Ui } from "../screen.ts";
import { Findings, type SchemaNode, SchemaTree } from "./nodes.ts";
import { forgetting, mapping, unmapping } from "./wishes.ts";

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
  trees: Pair<SchemaTree>;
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
    this.trees = this.treesFor(subject.wishes);
    this.outlines = mapPair(
      this.trees,
      (tree) =>
        new Outline(
          tree,
          () => ui.canvas.height,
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

  /** Brings the other tree's cursor to the partner. */
  follow(): void {
    const path = this.picked ? undefined : this.node?.partners[0]?.path;
    const other = this.outlines[opposite(this.focus)];
    if (path === undefined || other.row?.item.path === path) return;
    other.descend((nodes) => nodes.find((node) => path === node.path || path.startsWith(`${node.path}/`)));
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
    const history = travelled(this.history, direction);
    if (!history) throw new Trouble(`There is nothing to ${direction}`);
    this.show(history);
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
    this.trees = this.treesFor(history.present);
    this.history = history;
    mapPair(this.outlines, (outline, side) => outline.show(this.trees[side]));
  }

  private treesFor(wishes: Wishes): Pair<SchemaTree> {
    const findings = new Findings(this.subject.contextFor(wishes));
    return { left: new SchemaTree(findings, "left"), right: new SchemaTree(findings, "right") };
  }
}
