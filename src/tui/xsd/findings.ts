// The two trees under one mapping, with each difference noted on the row that stands for it.
import { mapPair, type Pair, type Side } from "../../core/sides.ts";
import type { Context } from "../../core/xsd/compare/context.ts";
import { pathsOf } from "../../core/xsd/mapping/reach.ts";
import { compareSchemas } from "../../core/xsd/report/comparison.ts";
import { type Notes, type Remark, SchemaTree } from "./nodes.ts";
import type { Stop } from "./order.ts";

export interface Findings {
  trees: Pair<SchemaTree>;
  stops: Stop[];
  count: number;
  breakingCount: number;
}

export function findingsIn(context: Context): Findings {
  const notes: Notes = {
    remarks: { left: new Map(), right: new Map() },
    above: { left: new Set(), right: new Set() },
    lowered: loweredIn(context),
  };
  const trees = mapPair(
    notes.above,
    (_, side) => new SchemaTree(context.reach.visits[0]!.pairing, notes, side),
  );
  const comparison = compareSchemas(context, { left: "", right: "" }, "differences");
  const differences = [...comparison.differences({ context: 0, withinLines: false })];
  const stops = differences.flatMap(({ type, path = "", description, facts }) => {
    // The description is `PATH (TEXT)`.
    const remark = { text: description.slice(path.length + 2, -1), isBreaking: facts.breaking === true };
    if (typeof facts.to === "string") note(notes, trees.right, facts.to, remark);
    const side: Side = type === "right-only" ? "right" : "left";
    return note(notes, trees[side], path, remark) ?? [];
  });
  return { trees, stops, count: differences.length, breakingCount: comparison.breakingCount };
}

/** What has no row of its own, such as an element's text or the schema as a whole, is told on the nearest. */
function note({ remarks, above }: Notes, tree: SchemaTree, path: string, remark: Remark): Stop | undefined {
  const { side } = tree;
  const ancestors = tree.lineage(path);
  const node = ancestors.pop() ?? tree.roots[0];
  if (!node) return undefined;
  for (const ancestor of ancestors) above[side].add(ancestor.path);
  const text = node.path === path ? remark.text : `${path === "/" ? "the schema" : path}: ${remark.text}`;
  const earlier = remarks[side].get(node.path);
  remarks[side].set(node.path, {
    text: earlier ? `${earlier.text}; ${text}` : text,
    isBreaking: remark.isBreaking || (earlier?.isBreaking ?? false),
  });
  return { side, path: node.path };
}

function loweredIn({ reach }: Context): Notes["lowered"] {
  const lowered: Notes["lowered"] = new Map();
  for (const { pairing, paths } of reach.visits) {
    for (const link of pairing.links.filter(({ up }) => up > 0)) {
      for (const { left, right } of paths.map((base) => pathsOf(link, base)))
        lowered.set(left, [...(lowered.get(left) ?? []), { path: right, by: link.by }]);
    }
  }
  return lowered;
}
