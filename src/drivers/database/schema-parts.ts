// For schema readers that start from their engine's catalogue and add what it leaves out.
import type { Catalog } from "../../core/db/catalog.ts";
import { groupBy } from "../../core/db/collections.ts";
import { type Address, isIndex, keyOf, type SchemaObject } from "../../core/db/schema/model.ts";
import { objectsIn } from "../../core/db/schema/standard.ts";
import { type Lexicon, tokensOf, withoutOuterParentheses } from "../../core/db/schema/tokens.ts";

/** Runs a catalogue query. Null comes as an empty text. */
export type Texts = (sql: string) => Promise<string[][]>;

/** More about the object at an address. */
export type Detail = Address & Partial<SchemaObject>;

/** Tables, columns and foreign keys. Its keys lack directions, and do not tell a constraint from an index. */
export function outlineOf(catalog: Catalog): SchemaObject[] {
  return objectsIn(catalog).filter((object) => !isIndex(object));
}

export function withDetails(objects: readonly SchemaObject[], details: readonly Detail[]): SchemaObject[] {
  const byKey = groupBy(details, keyOf);
  return objects.map(
    (object) => Object.assign({}, object, ...(byKey.get(keyOf(object)) ?? [])) as SchemaObject,
  );
}

/** A part whose table was passed over has nothing to belong to. */
export function withoutOrphans(objects: readonly SchemaObject[]): SchemaObject[] {
  const wholes = new Set(
    objects.filter(({ table }) => table === undefined).map(({ schema, name }) => `${schema}\0${name}`),
  );
  return objects.filter(({ schema, table }) => table === undefined || wholes.has(`${schema}\0${table}`));
}

/** Each row of `grants` is a schema, the name of an object, and a statement that grants something on it. */
export function withGrants(
  objects: readonly SchemaObject[],
  grants: readonly (readonly string[])[],
): SchemaObject[] {
  const byName = groupBy(grants, ([schema, name]) => `${schema!}\0${name!}`);
  return objects.map((object) => {
    const own =
      "definition" in object && object.table === undefined && byName.get(`${object.schema}\0${object.name}`);
    return own ? { ...object, restore: own.map((row) => row[2]!) } : object;
  });
}

/** Which kinds the database has. `sources` gives each its words, and what follows `FROM` to find one. */
export async function unreadIn(texts: Texts, sources: Readonly<Record<string, string>>): Promise<string[]> {
  const counts = Object.entries(sources).map(([, from], index) => `SELECT ${index}, COUNT(*) FROM ${from}`);
  const found = (await texts(counts.join("\nUNION ALL "))).filter(([, count]) => count !== "0");
  return Object.keys(sources).filter((_, index) => found.some(([place]) => place === String(index)));
}

/** Without comments and parentheses around it. Nothing if there is none. */
export function bareExpression(sql: string, lexicon: Lexicon = {}): string | undefined {
  const tokens = withoutOuterParentheses(tokensOf(sql, lexicon));
  return tokens[0] && sql.slice(tokens[0].start, tokens.at(-1)!.end);
}
