// Finds out how one entry of the two trees compares, with as few calls to the storages as it can.
import { type Pair, SIDES } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { grouped } from "../wording.ts";
import { ByteComparer } from "./content.ts";
import { type Filter, needsDetails } from "./filter.ts";
import { type Item, nameOf, type Place, type Storage } from "./storage.ts";
import {
  childrenOf,
  type Contents,
  hasDirectory,
  isOneSided,
  isPairOfFiles,
  type Sides,
  type TreeNode,
} from "./tree.ts";
import {
  judgeByContent,
  judgeByDetails,
  judgeByKind,
  markUnreadable,
  readsContent,
  type VerdictRules,
} from "./verdict.ts";

export interface ExamineRules extends VerdictRules {
  recursive: boolean;
  /** Otherwise equal files are only counted, which spares their details and their memory. */
  keepEqual: boolean;
  /** Keeps the equal files whose names, times or modes are not the very same. */
  keepUnlike?: boolean;
  /** The files whose own differences are wanted. */
  comparisons: "none" | "different" | "different-and-one-sided";
  /** Each holds both files in memory. */
  mostComparisons?: number | undefined;
  /** Without it, an archive is a file like any other. */
  archives?: { isArchive(name: string): boolean; open(file: Item): Promise<Storage> } | undefined;
  onWarning(warning: string): void;
}

interface Walker {
  read(places: Sides<Place>, path: string, filters: readonly Filter[]): Promise<Contents>;
  onRead: () => void;
}

export class Examiner {
  private readonly bytes: ByteComparer;
  private comparisonCount = 0;

  constructor(
    private readonly rules: ExamineRules,
    private readonly walker: Walker,
  ) {
    this.bytes = new ByteComparer(walker.onRead);
  }

  /** Completes `node`, unless a filter turns out to exclude it. */
  async examine(node: TreeNode, filters: readonly Filter[]): Promise<"excluded" | "kept"> {
    try {
      const describedFirst =
        this.rules.keepEqual || this.rules.keepUnlike === true || filters.some(needsDetails);
      if (describedFirst) await describe(node);
      const isExcluded = filters.some((filter) => filter.excludesByDetails?.(node));
      if (isExcluded && !namesArchive(node.name, this.rules)) return "excluded";
      const bytesMaySettleIt = isPairOfFiles(node) && readsContent(this.rules.mode);
      if (bytesMaySettleIt && (await this.bytes.areEqual(node.left, node.right))) return "kept";
      if (!describedFirst) await describe(node);
      if (node.verdict !== "not-comparable") await this.judge(node, filters);
    } catch (error) {
      markUnreadable(node, error);
    }
    const nothingPicked = isOneSided(node) && node.contents && childrenOf(node).length === 0;
    return nothingPicked && filters.some(({ picksFiles }) => picksFiles) ? "excluded" : "kept";
  }

  private async judge(node: TreeNode, filters: readonly Filter[]): Promise<void> {
    const { rules } = this;
    const { left, right } = node;
    const mayOpen = namesArchive(node.name, rules);
    const isTree = ({ kind }: Item): boolean => kind === "directory" || (kind === "file" && mayOpen);
    if (!left || !right) {
      const isWanted = rules.comparisons === "different-and-one-sided" && (left ?? right)!.kind === "file";
      if (isWanted && this.admitsComparison()) node.comparison = await rules.files.compare(node);
    } else if (isTree(left) && isTree(right)) {
      node.verdict = "directories";
    } else if (isPairOfFiles(node)) {
      await this.judgeFiles(node);
    } else {
      Object.assign(node, judgeByKind({ left, right }));
    }
    if (rules.recursive && (node.verdict === "directories" || hasDirectory(node)))
      await this.enter(node, filters);
  }

  private async judgeFiles(node: TreeNode & Pair<Item>): Promise<void> {
    const { rules } = this;
    const { comparison, ...judgement } = readsContent(rules.mode)
      ? await judgeByContent(node, rules)
      : await judgeByDetails(node, rules, this.bytes);
    Object.assign(node, judgement);
    if (node.verdict === "different" && rules.comparisons !== "none" && this.admitsComparison())
      node.comparison = comparison ?? (await rules.files.compare(node));
    for (const warning of (comparison ?? node.comparison)?.warnings ?? []) rules.onWarning(warning);
  }

  private admitsComparison(): boolean {
    const { mostComparisons = Infinity } = this.rules;
    if (this.comparisonCount === mostComparisons)
      this.rules.onWarning(
        `the differences within files are shown for ${grouped(mostComparisons)} of them; --patch shows all`,
      );
    return this.comparisonCount++ < mostComparisons;
  }

  /** Reads the sides that are directories, and the archives that stand for one. */
  private async enter(node: TreeNode, filters: readonly Filter[]): Promise<void> {
    const places: Sides<Place> = {};
    const archives: Storage[] = [];
    try {
      for (const side of SIDES) {
        const item = node[side];
        if (item?.kind === "directory") {
          places[side] = item;
        } else if (item && node.verdict === "directories") {
          const storage = await this.rules.archives!.open(item);
          archives.push(storage);
          places[side] = { storage, path: "" };
        }
      }
      node.contents = await this.walker.read(places, node.path, filters);
    } finally {
      for (const archive of archives) archive.close();
    }
  }
}

/** An archive that will be opened is a directory to the filters too, or they would hide what they pick in it. */
export function namesArchive(name: string, { recursive, archives }: ExamineRules): boolean {
  return recursive && archives?.isArchive(name) === true;
}

async function describe(node: TreeNode): Promise<void> {
  for (const side of SIDES) {
    const item = node[side];
    if (!item) continue;
    const details = await item.storage.stat(item.path);
    if (details?.kind !== item.kind) throw new Trouble(`${nameOf(item)}: changed while it was compared`);
    // This way round the object is made at nearly its full size, which counts in a large tree.
    node[side] = Object.assign(details, { storage: item.storage, path: item.path });
  }
}
