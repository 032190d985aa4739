// Dependencies, for engines that keep no record of them.
import { addTo, groupBy } from "../collections.ts";
import { isDefined, isIndex, keyOf, type SchemaObject } from "./model.ts";
import { isIdentifier, type Lexicon, tokensOf } from "./tokens.ts";

/** Each object needs those whose names stand in its SQL. That finds too many rather than too few. */
export function withMentionsAsNeeds(objects: readonly SchemaObject[], lexicon: Lexicon): SchemaObject[] {
  const wholes = groupBy(
    objects.filter(({ table }) => table === undefined),
    ({ name }) => name.toLowerCase(),
  );
  const columns = new Map<string, SchemaObject[]>();
  for (const object of objects) if (object.kind === "column") addTo(columns, object.table, object);

  return objects.map((object) => {
    const sql = sqlIn(object).join(" ");
    if (sql.trim() === "") return object;
    const words = new Set(
      tokensOf(sql, lexicon)
        .filter(isIdentifier)
        .map(({ value }) => value.toLowerCase()),
    );
    const named = [...words]
      .flatMap((word) => wholes.get(word) ?? [])
      .filter((each) => each !== object && (isDefined(object) || each.kind === "sequence"));
    const tables = new Set([object.table ?? "", ...named.map(({ name }) => name)]);
    const used = [...tables]
      .flatMap((table) => columns.get(table) ?? [])
      .filter((column) => column !== object && words.has(column.name.toLowerCase()));
    const needs = [...(object.needs ?? []), ...[...named, ...used].map(keyOf)];
    return needs.length > 0 ? { ...object, needs } : object;
  });
}

function sqlIn(object: SchemaObject): (string | undefined)[] {
  if (isDefined(object)) return [object.definition];
  if (isIndex(object)) return [object.where, ...object.terms.map(({ expression }) => expression)];
  if (object.kind === "check") return [object.expression];
  return object.kind === "column" ? [object.computed, object.default] : [];
}
