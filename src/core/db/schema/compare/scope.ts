// Which objects the options take.
import { Trouble } from "../../../trouble.ts";
import { type MappingOptions, named } from "../../mapping/names.ts";
import type { ObjectKind } from "../kinds.ts";
import { pathOf, type SchemaObject } from "../model.ts";
import type { Match } from "./match.ts";
import type { Pairing } from "./pairing.ts";

export interface ScopeOptions extends MappingOptions {
  objectKind: readonly ObjectKind[];
  excludeObjectKind: readonly ObjectKind[];
  dbObject: readonly string[];
  excludeDbObject: readonly string[];
}

/** Sets each match's `scope`. A part is taken with its table, and left out with it. */
export function setScopes(
  matches: readonly Match[],
  pairing: Pairing,
  options: ScopeOptions,
  blindTo: readonly string[],
): void {
  const { table, excludeTable, objectKind, excludeObjectKind } = options;
  const tables = table.length > 0 ? pairing.relationsChosenBy({ table, excludeTable: [] }) : undefined;
  const kept = excludeTable.length > 0 ? pairing.relationsChosenBy({ table: [], excludeTable }) : undefined;
  const all = kept && pairing.relationsChosenBy({ table: [], excludeTable: [] });
  const matching = (pattern: string): Match[] => named(pattern, matches, namesOf, options);
  const excluded = new Set(options.excludeDbObject.flatMap(matching));
  const asked = new Set(
    options.dbObject.flatMap((pattern) => {
      const found = matching(pattern);
      if (found.length === 0) throw new Trouble(`--object: neither side has an object ${pattern}`);
      return found;
    }),
  );

  const isExcluded = (match: Match): boolean =>
    excluded.has(match) ||
    excludeObjectKind.includes(match.object.kind) ||
    blindTo.includes(match.object.kind) ||
    (all?.has(match.object) === true && !kept!.has(match.object));
  const isNamed = (match: Match): boolean => asked.has(match) || tables?.has(match.object) === true;
  for (const match of matches) {
    const line = match.owner ? [match, match.owner] : [match];
    const isAsked =
      (objectKind.length === 0 || line.some(({ object }) => objectKind.includes(object.kind))) &&
      ((!tables && asked.size === 0) || line.some(isNamed));
    match.scope = line.some(isExcluded) ? "excluded" : isAsked ? "inside" : "outside";
  }
}

/** A column goes only by its path: `id*` should not take columns out of every table. */
function namesOf({ left, right }: Match): string[] {
  const names = (object: SchemaObject): string[] => [
    pathOf(object),
    pathOf({ ...object, signature: undefined }),
    ...(object.kind === "column" ? [] : [object.name]),
  ];
  return [left, right].flatMap((object) => (object ? names(object) : []));
}
