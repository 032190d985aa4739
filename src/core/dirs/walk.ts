import type { Pair } from "../sides.ts";
import { Examiner } from "./examine.ts";
import { type Filter, needsDetails } from "./filter.ts";
import { inLanes } from "./lanes.ts";
import { listDirectory, type Listing, type ListingRules, nodeOf } from "./listing.ts";
import { nameIn, type Pairing } from "./names.ts";
import { type Place, type Screener, splitPath } from "./storage.ts";
import { type Contents, hasDirectory, present, type Sides, type TreeNode } from "./tree.ts";
import { readsContent } from "./verdict.ts";

export interface WalkRules extends ListingRules {
  filters: readonly Filter[];
  screener?: Screener;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface Progress {
  entryCount: number;
  path: string;
}

/** How far the listing runs ahead of the comparing, so that a screener's thread is never out of work. */
const DIRECTORIES_AHEAD = 16;

/** Compares two trees. Only a root that cannot be read is thrown; any other entry says so itself. */
export async function walk(roots: Pair<Place>, rules: WalkRules): Promise<Contents> {
  const walker = new Walk(rules);
  const tree = await walker.read(roots, "", rules.filters);
  await walker.catchUp(0);
  return tree;
}

class Walk {
  private readonly progress: Progress = { entryCount: 0, path: "" };
  private readonly examiner: Examiner;
  /** What remains to be done in each directory whose files are being screened. */
  private readonly unfinished: (() => Promise<void>)[] = [];

  constructor(private readonly rules: WalkRules) {
    this.examiner = new Examiner(rules, {
      read: (places, path, filters) => this.read(places, path, filters),
      onRead: () => rules.onProgress?.(this.progress),
    });
  }

  async read(places: Sides<Place>, path: string, inherited: readonly Filter[]): Promise<Contents> {
    const listing = await listDirectory(places, path, inherited, this.rules);
    const { pairings, filters, excludedCount } = listing;
    const contents: Contents = { places, children: [], equalCount: 0, excludedCount };
    const kept = new Map<Pairing, TreeNode>();
    const visit = async (pairing: Pairing): Promise<void> => {
      const node = nodeOf(pairing, places, path);
      this.advance(1, node.path);
      if ((await this.examiner.examine(node, filters)) === "excluded") contents.excludedCount++;
      else if (node.verdict === "equal" && !this.keeps(node)) contents.equalCount++;
      else kept.set(pairing, node);
    };

    // Directories take turns, or the reads under way would multiply with each level.
    for (const pairing of pairings.filter(hasDirectory)) await visit(pairing);

    const leaves = pairings.filter((pairing) => !hasDirectory(pairing));
    const screened = this.screen(places, { ...listing, pairings: leaves });
    const finish = async (): Promise<void> => {
      const unproven = screened?.() ?? leaves;
      contents.equalCount += leaves.length - unproven.length;
      this.advance(leaves.length - unproven.length, path);
      const lanes = Math.max(...present(places).map(({ storage }) => storage.abilities.parallelReads));
      await inLanes(unproven, lanes, visit);
      contents.children = pairings.filter((each) => kept.has(each)).map((each) => kept.get(each)!);
    };
    if (screened) this.unfinished.push(finish);
    else await finish();
    await this.catchUp(DIRECTORIES_AHEAD);
    return contents;
  }

  async catchUp(mostUnfinished: number): Promise<void> {
    while (this.unfinished.length > mostUnfinished) await this.unfinished.shift()!();
  }

  private keeps({ left, right }: TreeNode): boolean {
    const { keepEqual, keepUnlike = false } = this.rules;
    if (keepEqual || !keepUnlike) return keepEqual;
    const isRespelled = splitPath(left!.path)[1] !== splitPath(right!.path)[1];
    return isRespelled || left!.mode !== right!.mode || left!.modified !== right!.modified;
  }

  /** Starts the screening, where it applies. The function that it gives tells what still needs a look. */
  private screen(
    { left, right }: Sides<Place>,
    { pairings, filters }: Listing,
  ): (() => Pairing[]) | undefined {
    const { screener, mode, keepEqual, keepUnlike } = this.rules;
    const by = readsContent(mode) ? "content" : "details";
    if (!left || !right || keepEqual || filters.some(needsDetails)) return undefined;
    if (by === "content" && keepUnlike) return undefined;
    const twins = pairings.filter(areTwinFiles);
    const answers = twins.length > 0 ? screener?.start({ left, right }, twins.map(nameIn), by) : undefined;
    if (!answers) return undefined;
    return () => {
      const isProven = answers();
      return [
        ...twins.filter((_, index) => !isProven[index]),
        ...pairings.filter((each) => !areTwinFiles(each)),
      ];
    };
  }

  private advance(entryCount: number, path: string): void {
    this.progress.entryCount += entryCount;
    this.progress.path = path;
    this.rules.onProgress?.(this.progress);
  }
}

function areTwinFiles({ left, right, collidesWith }: Pairing): boolean {
  return left?.kind === "file" && right?.kind === "file" && left.name === right.name && !collidesWith;
}
