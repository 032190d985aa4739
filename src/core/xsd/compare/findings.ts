// All differences of two schemas. A declaration that is used in many places differs once.
import { Interner } from "../../sequence/intern.ts";
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { endsOf } from "../mapping/links.ts";
import { pathsOf } from "../mapping/reach.ts";
import { groupedBy, remembered } from "../memo.ts";
import { arrow } from "../values/describe.ts";
import { namespaceText } from "../wildcards.ts";
import type { Change, Finding, Item, Local } from "./change.ts";
import type { Context } from "./context.ts";
import { itemOf, PairingComparison } from "./pairing.ts";
import { documentationChanges, isOpenOnOneSide } from "./properties.ts";

export function findingsOf(context: Context): Finding[] {
  return joinedByPath([...ofNamespaces(context), ...ofDocumentation(context), ...ofPairings(context)]);
}

function ofPairings(context: Context): Finding[] {
  const ids = new Interner<object | undefined>();
  const keyOf = ({ items, changes }: Local): string =>
    JSON.stringify([
      SIDES.map((side) => ids.id(items[side]?.identity)),
      changes.map(({ text, breaks }) => [text, !breaks]),
    ]);
  const found = new Map<string, Finding>();
  const concrete = new Set<Finding>();
  for (const { pairing, paths } of context.reach.visits.filter((each) => !isOpenOnOneSide(each.pairing))) {
    for (const local of new PairingComparison(pairing, context).findings()) {
      const finding = remembered(found, keyOf(local), () => placed(local, paths[0]!));
      for (const base of paths) {
        const { path } = local.at(base);
        if (path !== finding.path) finding.alsoAt.push(path);
      }
      if (!local.isAbstract) concrete.add(finding);
    }
  }
  return [...found.values()].filter((finding) => concrete.has(finding));
}

function placed(local: Local, base: Pair<string>): Finding {
  const { type, items, changes, isGuess } = local;
  const { path, to, beside } = local.at(base);
  return { type, path, to, beside, items, changes, isGuess, alsoAt: [] };
}

/** An element's own changes and those to the arrangement of its children are one difference. */
function joinedByPath(findings: readonly Finding[]): Finding[] {
  const groups = groupedBy(findings, (each) => (each.items.left && each.items.right ? each.path : each));
  return [...groups.values()].map((group) =>
    Object.assign(group.findLast(({ items }) => items.left?.occurs !== undefined) ?? group[0]!, {
      changes: group.flatMap(({ changes }) => changes),
      alsoAt: [...new Set(group.flatMap(({ alsoAt }) => alsoAt))],
    }),
  );
}

/** Each is told at the first item that it affects. */
function ofNamespaces(context: Context): Finding[] {
  const links = context.reach.visits.flatMap(({ pairing, paths }) =>
    pairing.links.map((link) => ({ link, base: paths[0]! })),
  );
  return [...context.mapping.namespaces.moves].map(([from, to]) => {
    const change: Change = {
      what: "namespace",
      text: `namespace ${arrow(namespaceText(from), namespaceText(to))}`,
      breaks: { why: "every name in it changes" },
    };
    const first = links.find(
      ({ link }) => endsOf(link).left.name.uri === from && endsOf(link).right.name.uri === to,
    );
    if (!first) return ofSchemas(context, change);
    return {
      type: "changed",
      path: pathsOf(first.link, first.base).left,
      items: mapPair(endsOf(first.link), itemOf),
      changes: [change],
      alsoAt: [],
    };
  });
}

function ofDocumentation(context: Context): Finding[] {
  const changes = context.documentation
    ? documentationChanges(mapPair(context.mapping.schemas, (each) => each.documentation()))
    : [];
  return changes.map((change) => ofSchemas(context, change));
}

function ofSchemas({ mapping }: Context, change: Change): Finding {
  const items = mapPair(mapping.schemas, (schema): Item => ({
    kind: "schema",
    identity: schema,
    place: undefined,
  }));
  return { type: "changed", path: "/", items, changes: [change], alsoAt: [] };
}
