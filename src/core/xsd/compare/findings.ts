// All differences of two schemas. A declaration that is used in many places differs once.
import { Interner } from "../../sequence/intern.ts";
import { mapPair, SIDES } from "../../sides.ts";
import { endsOf } from "../mapping/links.ts";
import { pathsOf } from "../mapping/reach.ts";
import { groupedBy } from "../memo.ts";
import { arrow } from "../values/describe.ts";
import { namespaceText } from "../wildcards.ts";
import type { Change, Finding, Item } from "./change.ts";
import type { Context } from "./context.ts";
import { itemOf, PairingComparison } from "./pairing.ts";
import { documentationChanges, isOpenOnOneSide } from "./properties.ts";

export function findingsOf(context: Context): Finding[] {
  const ids = new Interner<object | undefined>();
  const all = context.reach.visits
    .filter(({ pairing }) => !isOpenOnOneSide(pairing))
    .flatMap(({ pairing, paths }) =>
      new PairingComparison(pairing, context).findings().map((local): Finding => {
        const [first, ...others] = paths.map((base) => local.at(base));
        return { ...local, ...first!, alsoAt: others.map(({ path }) => path) };
      }),
    );
  const keyOf = ({ items, changes }: Finding): string =>
    JSON.stringify([
      SIDES.map((side) => ids.id(items[side]?.identity)),
      changes.map(({ text, breaks }) => [text, !breaks]),
    ]);
  const groups = [...groupedBy(all, keyOf).values()].filter(
    (group) => !group.every((each) => each.isAbstract),
  );
  const distinct = groups.map(([first, ...others]) => ({
    ...first!,
    alsoAt: [
      ...new Set([...first!.alsoAt, ...others.flatMap(({ path, alsoAt }) => [path, ...alsoAt])]),
    ].filter((path) => path !== first!.path),
  }));
  return joinedByPath([...ofNamespaces(context), ...ofDocumentation(context), ...distinct]);
}

/** An element's own changes and those to the arrangement of its children are one difference. */
function joinedByPath(findings: readonly Finding[]): Finding[] {
  const groups = groupedBy(findings, (each) => (each.items.left && each.items.right ? each.path : each));
  return [...groups.values()].map((group) => ({
    ...(group.findLast(({ items }) => items.left?.occurs !== undefined) ?? group[0]!),
    changes: group.flatMap(({ changes }) => changes),
    alsoAt: [...new Set(group.flatMap(({ alsoAt }) => alsoAt))],
  }));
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
