import { type Pair, type Side, SIDES } from "../sides.ts";
import { ByteComparer, chunksOf } from "./content.ts";
import { type Item, reading } from "./storage.ts";
import { type Contents, descendants, type TreeNode } from "./tree.ts";
import { tryReading } from "./verdict.ts";

type Candidates = Pair<TreeNode[]>;

const FNV_PRIME = 0x01000193;

/** Links each file that only the left has to one with the same bytes that only the right has. */
export async function findRenames(tree: Contents): Promise<void> {
  const nodes = descendants(tree);
  // Empty files are all alike, so to pair them would be a guess.
  const loneFiles = (side: Side): TreeNode[] =>
    nodes.filter(
      (node) => node.verdict === `${side}-only` && node[side]!.kind === "file" && node[side]!.size,
    );
  const bytes = new ByteComparer();
  const all = { left: loneFiles("left"), right: loneFiles("right") };

  for (const sameSize of await groupsOf(all, (_, { size }) => size)) {
    for (const alike of await groupsOf(sameSize, (node, file) => tryReading(node, () => fingerprint(file)))) {
      for (const sameName of await groupsOf(alike, ({ name }) => name)) await pairUp(sameName, bytes);
      await pairUp(alike, bytes);
    }
  }
}

/** The groups with a key in common that have a candidate on each side. */
async function groupsOf(
  candidates: Candidates,
  keyOf: (node: TreeNode, file: Item) => unknown,
): Promise<Candidates[]> {
  const groups = new Map<unknown, Candidates>();
  for (const side of SIDES) {
    for (const node of candidates[side]) {
      const key = await keyOf(node, node[side]!);
      if (key === undefined) continue;
      if (!groups.has(key)) groups.set(key, { left: [], right: [] });
      groups.get(key)![side].push(node);
    }
  }
  return [...groups.values()].filter(({ left, right }) => left.length > 0 && right.length > 0);
}

/** A fingerprint only proposes a pair; the bytes confirm it. */
async function pairUp(candidates: Candidates, bytes: ByteComparer): Promise<void> {
  const isFree = ({ movedPartner }: TreeNode): boolean => !movedPartner;
  const free = candidates.right.filter(isFree);
  for (const [index, from] of candidates.left.filter(isFree).entries()) {
    const to = free[index];
    if (to && (await tryReading(from, () => bytes.areEqual(from.left!, to.right!)))) {
      from.movedPartner = to;
      to.movedPartner = from;
    }
  }
}

function fingerprint(file: Item): Promise<number> {
  return reading(file, async (stream) => {
    let hash = 0;
    for await (const chunk of chunksOf(stream))
      for (let at = 0; at < chunk.length; at++) hash = Math.imul(hash ^ chunk[at]!, FNV_PRIME);
    return hash;
  });
}
