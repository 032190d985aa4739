import { mapPair, type Pair, SIDES } from "../../../sides.ts";
import { byCodeUnit } from "../../collections.ts";
import { OBJECT_KINDS } from "../kinds.ts";
import { pathOf, relationOf, type SchemaObject } from "../model.ts";
import type { Ddl } from "../write/ddl.ts";
import { Judge } from "./judge.ts";
import { differs, isOneSided, type Match } from "./match.ts";
import { Pairing } from "./pairing.ts";
import { type ScopeOptions, setScopes } from "./scope.ts";

export interface SchemaOptions extends ScopeOptions {
  columnOrder: boolean;
}

export interface ComparedSchemas {
  /** Each side's writer, which holds its schema. */
  sides: Pair<Ddl>;
  isAcross: boolean;
  isKin: boolean;
  /** Every object of either side is in just one, equal or not. */
  matches: ReadonlyMap<SchemaObject, Match>;
  /** In the order of their ids. */
  differences: readonly Match[];
  /** What was paired though neither the names nor the user said so. */
  loose: readonly Pair<SchemaObject>[];
}

/** For two schemas whose objects have the same names by now. */
export const BY_NAME: Omit<SchemaOptions, "exactNames" | "fuzzyNames" | "columnOrder"> = {
  table: [],
  excludeTable: [],
  dbMap: [],
  dbSchema: undefined,
  mapBy: "name",

  views: true,
  objectKind: [],
  excludeObjectKind: [],
  dbObject: [],
  excludeDbObject: [],
};

/** With `isWhole`, `options.table` only pairs tables, and leaves none out. */
export function compareSchemas(
  sides: Pair<Ddl>,
  options: SchemaOptions,
  { isWhole = false } = {},
): ComparedSchemas {
  const graphs = mapPair(sides, ({ graph }) => graph);
  const judge = new Judge(sides, options);
  const pairing = new Pairing(graphs, judge, options);
  const matches = new Map<SchemaObject, Match>();
  for (const pair of pairing.pairs) {
    const match: Match = {
      left: pair.left,
      right: pair.right,
      object: pair.left,
      aspects: judge.differences(pair),
      scope: "inside",
    };
    matches.set(pair.left, match).set(pair.right, match);
  }
  for (const side of SIDES) {
    const { objects } = graphs[side].schema;
    for (const object of objects)
      if (!matches.has(object)) matches.set(object, { [side]: object, object, aspects: [], scope: "inside" });
    for (const object of objects) {
      const owner = graphs[side].ownerOf(object);
      if (owner) matches.get(object)!.owner = matches.get(owner);
    }
  }

  const all = [...new Set(matches.values())];
  if (options.columnOrder)
    for (const match of all)
      if (match.object.kind === "table" && areColumnsMoved(match, sides, matches))
        match.aspects.push("column order");
  setScopes(
    all,
    pairing,
    isWhole ? { ...options, table: [] } : options,
    SIDES.flatMap((side) => graphs[side].schema.blindTo ?? []),
  );
  const { isAcross, isKin } = judge;
  const isOwnAffair = ({ implied, kind }: SchemaObject): boolean =>
    !!implied && (isAcross || (isKin && kind === "check"));
  for (const match of all) if (isOwnAffair(match.object) && isOneSided(match)) match.scope = "outside";

  const differences = all.filter(isReported).sort((a, b) => inReadingOrder(a, b));
  differences.forEach((match, index) => (match.id = index + 1));
  return { sides, isAcross, isKin, matches, differences, loose: pairing.loose };
}

/** A table on one side counts once. */
function isReported(match: Match): boolean {
  const { owner, scope } = match;
  return scope === "inside" && differs(match) && !(owner?.scope === "inside" && isOneSided(owner));
}

function areColumnsMoved(table: Match, sides: Pair<Ddl>, matches: ReadonlyMap<SchemaObject, Match>): boolean {
  if (isOneSided(table)) return false;
  const { left, right } = mapPair(sides, ({ graph }, side) =>
    graph
      .columnsOf(table[side]!)
      .map((column) => matches.get(column)!)
      .filter((match) => !isOneSided(match)),
  );
  return left.some((match, index) => match !== right[index]);
}

/** By name, with each table's parts after it. */
function inReadingOrder(a: Match, b: Match): number {
  const whole = ({ owner, object }: Match): string =>
    pathOf({ kind: "table", ...relationOf(owner?.object ?? object) });
  const rank = ({ object }: Match): number =>
    OBJECT_KINDS.indexOf(object.kind) + (object.table === undefined ? 0 : OBJECT_KINDS.length);
  return (
    byCodeUnit(whole(a), whole(b)) ||
    rank(a) - rank(b) ||
    byCodeUnit(pathOf(a.object), pathOf(b.object)) ||
    Number(!a.left) - Number(!b.left)
  );
}
