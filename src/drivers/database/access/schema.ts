// An Access file's structure. It is never migrated, so its writer only describes.
import type { Database } from "../../../core/db/database.ts";
import { Dialect } from "../../../core/db/dialect.ts";
import type { SchemaGraph } from "../../../core/db/schema/graph.ts";
import type { Check, Index, Schema, SchemaObject } from "../../../core/db/schema/model.ts";
import { isIdentifier, type Token, withTokensReplaced } from "../../../core/db/schema/tokens.ts";
import { Ddl } from "../../../core/db/schema/write/ddl.ts";
import { type Detail, outlineOf, withDetails } from "../schema-parts.ts";
import type { AccessCatalog, AccessTable } from "./catalog.ts";

const LEXICON = { brackets: true };
const dialect = new Dialect();
const STANDARD_WORDS: Partial<Record<string, string>> = {
  YES: "TRUE",
  NO: "FALSE",
  ON: "TRUE",
  OFF: "FALSE",
};

class AccessDdl extends Ddl {
  override readonly lexicon = LEXICON;
  override readonly hasComments = true;
  override readonly hasSchemas = false;

  protected override canonicalToken(token: Token): string {
    return isIdentifier(token) ? JSON.stringify(token.value.toUpperCase()) : token.text;
  }

  override denotes(token: Token, name: string): boolean {
    return isIdentifier(token) && token.value.toUpperCase() === name.toUpperCase();
  }

  override refusal(): string {
    return "an Access file is read-only";
  }
}

export function ddlFor(schema: SchemaGraph): Ddl {
  return new AccessDdl(schema, dialect);
}

export async function readSchema(database: Database): Promise<Schema> {
  const catalog = (await database.readCatalog()) as AccessCatalog;
  const objects: SchemaObject[] = [
    ...withDetails(outlineOf(catalog), catalog.tables.flatMap(detailsOf)),
    ...catalog.tables.flatMap((table) => [...indexesOf(table), ...checksOf(table)]),
  ];
  return { engine: "access", product: database.product, home: "", objects, unread: catalog.otherKinds };
}

function detailsOf({ name: table, columns, properties }: AccessTable): Detail[] {
  const own = columns.map(({ name }): Detail => {
    const [standard, computed, comment] = ["DefaultValue", "Expression", "Description"].map((key) =>
      properties.get(name)?.get(key),
    );
    // Such a default makes a column an AutoNumber of random values, which no other engine has.
    const isRandom = /^GenGUID\(|^GenUniqueID\(/i.test(standard ?? "");
    return {
      kind: "column",
      schema: "",
      table,
      name,
      default: isRandom ? undefined : inSql(standard),
      properties: { numbering: isRandom ? standard : undefined },
      computed: inSql(computed),
      comment,
    };
  });
  return [
    { kind: "table", schema: "", name: table, comment: properties.get("")?.get("Description") },
    ...own,
  ];
}

/** An index that serves a relationship comes and goes with that. */
function indexesOf({ name: table, definition }: AccessTable): Index[] {
  return definition.indexes
    .filter(({ role }) => role !== "relationship")
    .map(({ name, role, unique, columns }) => ({
      kind: role === "primary" ? "primary-key" : "index",
      schema: "",
      table,
      name,
      madeUpName: role === "primary",
      unique: unique && role !== "primary",
      terms: columns.map(({ name: column, descending }) => ({ column, descending })),
    }));
}

/** A column's rule leaves the column out, as in `>= 0`. */
function checksOf({ name: table, properties }: AccessTable): Check[] {
  return [...properties].flatMap(([column, own]): Check | [] => {
    const rule = own.get("ValidationRule");
    if (!rule) return [];
    const expression = inSql(column === "" ? rule : `[${column}] ${rule}`)!;
    return {
      kind: "check",
      schema: "",
      table,
      name: `${column || table}_rule`,
      madeUpName: true,
      expression,
    };
  });
}

/** Access puts text in double quotes, and has its own words for truth and for today. */
function inSql(expression = ""): string | undefined {
  const bare = expression
    .replace(/^=(?=\s*[\w"])/, "")
    .replace(/^\s*Date\(\)$/i, "CURRENT_DATE")
    .trim();
  if (bare === "") return undefined;
  return withTokensReplaced(bare, LEXICON, ({ type, text, value }) => {
    if (text.startsWith('"')) return dialect.text(value);
    return type === "word" ? STANDARD_WORDS[text.toUpperCase()] : undefined;
  });
}
