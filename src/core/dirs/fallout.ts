import { isCopy, type Step } from "./plan.ts";
import { nameOf, parentOf } from "./storage.ts";

/** What the steps that failed mean for the later ones. */
export class Fallout {
  /** By the names of places, each with its cause. */
  private readonly notMade = new Map<string, string>();
  private readonly notEmptied = new Map<string, string>();
  /** By the marks of the files that could not be copied, the name of one. */
  private readonly notCopied = new Map<string, string>();

  add(step: Step, cause: string): void {
    if (step.action === "delete") this.notEmptied.set(nameOf(parentOf(step.target)), cause);
    if (!isCopy(step)) return;
    this.notMade.set(nameOf(step.target), cause);
    for (const each of step.clears ?? []) this.notEmptied.set(nameOf(each.target), cause);
    if (step.source.kind === "file")
      for (const mark of marksOf(step, step.source.size)) this.notCopied.set(mark, nameOf(step.source));
  }

  /** Why `step` is not to be tried. A cause is passed on as it is, so that it is told once. */
  obstacleTo(step: Step): string | undefined {
    if (this.notMade.size + this.notEmptied.size === 0) return undefined;
    if (step.action !== "delete") return this.notMade.get(nameOf(parentOf(step.target)));
    return this.notEmptied.get(nameOf(step.target)) ?? this.suspectedMove(step);
  }

  /** A move is a copy and a deletion. The second alone would leave a side without the file. */
  private suspectedMove(step: Step): string | undefined {
    if (step.replaces?.kind !== "file") return undefined;
    const mark = marksOf(step, step.replaces.size).find((each) => this.notCopied.has(each));
    return (
      mark &&
      `${nameOf(step.target)}: not deleted, since it may have moved to ${this.notCopied.get(mark)!}, whose copy failed`
    );
  }
}

/** A file that moved keeps its name or its size, unless it was both renamed and edited. */
function marksOf({ side, node }: Step, size: number | undefined): string[] {
  return [`${side}/${node.name}`, ...(size ? [`${side} ${size}`] : [])];
}
