// The mapping as a list and a tree: every pair, and what is left over.
import type { Facts, TreeEntry } from "../../result.ts";
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { counted, grouped } from "../../wording.ts";
import { itemOf } from "../compare/pairing.ts";
import { endsOf, type Ground, isDirect, type Link, textLinkIn } from "../mapping/links.ts";
import { pathOf } from "../mapping/paths.ts";
import { pathsOf, type Reach } from "../mapping/reach.ts";
import { PathTree, type Row } from "./tree.ts";

interface Entry extends Partial<Pair<string>> {
  by?: Ground;
  /** Where the pairs inside it are listed, if not here. */
  sameAs?: string | undefined;
}

const GROUNDS: Record<Ground, string | undefined> = {
  name: undefined,
  hand: "by hand",
  parent: "as a parent",
  guess: "a guess",
};

export function mappingReport(reach: Reach): { entries: TreeEntry[]; facts: Facts[]; closing: string } {
  const tree = new PathTree<Entry>();
  for (const { pairing, paths } of reach.visits) {
    const [base, texts] = [paths[0]!, textLinkIn(pairing)];
    for (const link of pairing.links) if (link !== texts) tree.add(rowOf(link, base, reach));
    for (const side of SIDES) {
      for (const route of [...pairing.holders[side], ...pairing.unpaired[side]]) {
        const path = pathOf(base[side], route);
        const remark = pairing.holders[side].includes(route) ? "only what it holds is mapped" : undefined;
        tree.add({
          path: pathOf(base.left, route),
          type: `${side}-only`,
          remark,
          items: { [side]: itemOf(route.at(-1)!) },
          value: { [side]: path },
        });
      }
    }
  }
  const all = tree.rows().map(([, entry]) => entry);
  const [pairs, guesses] = [all.filter(({ by }) => by), all.filter(({ by }) => by === "guess")];
  return {
    entries: tree.entries,
    facts: all.map((entry) => ({ ...entry, guess: entry.by && entry.by === "guess" })),
    closing: `${counted(pairs.length, "pair")}, ${grouped(guesses.length)} guessed, ${grouped(all.length - pairs.length)} left over`,
  };
}

function rowOf(link: Link, base: Pair<string>, reach: Reach): Row<Entry> {
  const [paths, ends, inner] = [pathsOf(link, base), endsOf(link), link.inner()];
  const listedAt = inner?.links.some((each) => each !== textLinkIn(inner))
    ? reach.visitOf(inner).paths[0]!.left
    : undefined;
  const sameAs = listedAt === paths.left ? undefined : listedAt;
  const isSame = isDirect(link) && ends.left.step === ends.right.step;
  const remarks = [
    isSame ? undefined : `→ ${paths.right}`,
    GROUNDS[link.by],
    sameAs && `inside as in ${sameAs}`,
  ];
  return {
    path: paths.left,
    type: isSame ? "equal" : isDirect(link) ? "changed" : "moved",
    remark: remarks.filter(Boolean).join(", ") || undefined,
    items: mapPair(ends, itemOf),
    value: { ...paths, by: link.by, sameAs },
  };
}
