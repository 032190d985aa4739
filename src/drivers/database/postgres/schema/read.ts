import type { Database } from "../../../../core/db/database.ts";
import { named } from "../../../../core/db/mapping/names.ts";
import { keyOf, type Schema } from "../../../../core/db/schema/model.ts";
import { textsOf } from "../../../../core/db/values.ts";
import { Trouble } from "../../../../core/trouble.ts";
import { IS_OWN } from "../catalog.ts";
import { readConstraintsAndIndexes } from "./read-keys.ts";
import { readRoutines } from "./read-routines.ts";
import { readSequences, readTables } from "./read-tables.ts";
import { readTypes } from "./read-types.ts";
import { readPolicies, readTriggersAndRules, readViews } from "./read-views.ts";
import { FIRST_USER_OID, type Found, Reading, standsAlone } from "./reading.ts";

/** What is not read: its catalogue, the column with its schema, and a further condition. */
const UNREAD: Record<string, readonly [catalog: string, schema?: string, condition?: string]> = {
  "foreign tables": ["pg_class", "relnamespace", "relkind = 'f'"],
  "typed tables": ["pg_class", "relnamespace", "reloftype <> 0"],
  "objects in other tablespaces": ["pg_class", "relnamespace", "reltablespace <> 0"],
  "column options": [
    "pg_class",
    "relnamespace",
    "o.oid IN (SELECT attrelid FROM pg_attribute WHERE attoptions::text ~ 'n_distinct')",
  ],
  "names or comments of NOT NULL constraints": [
    "pg_constraint",
    "connamespace",
    "contype = 'n' AND (conname !~ '_not_null[0-9]*$' OR obj_description(o.oid, 'pg_constraint') IS NOT NULL)",
  ],
  "range types": ["pg_type", "typnamespace", "typtype = 'r'"],
  "base types": ["pg_type", "typnamespace", "typtype = 'b'"],
  collations: ["pg_collation", "collnamespace"],
  conversions: ["pg_conversion", "connamespace"],
  operators: ["pg_operator", "oprnamespace"],
  "operator classes": ["pg_opfamily", "opfnamespace"],
  "extended statistics": ["pg_statistic_ext", "stxnamespace"],
  "text search configurations": ["pg_ts_config", "cfgnamespace"],
  "text search dictionaries": ["pg_ts_dict", "dictnamespace"],
  "text search parsers": ["pg_ts_parser", "prsnamespace"],
  "text search templates": ["pg_ts_template", "tmplnamespace"],
  casts: ["pg_cast"],
  "access methods": ["pg_am"],
  languages: ["pg_language"],
  transforms: ["pg_transform"],
  "event triggers": ["pg_event_trigger"],
  "foreign data wrappers": ["pg_foreign_data_wrapper"],
  "foreign servers": ["pg_foreign_server"],
  publications: ["pg_publication"],
  subscriptions: [
    "pg_subscription",
    "",
    "subdbid = (SELECT oid FROM pg_database WHERE datname = current_database())",
  ],
  "default privileges": ["pg_default_acl"],
};

const GRANTS = [
  [
    "pg_class",
    "relnamespace",
    "(relacl IS NOT NULL OR o.oid IN (SELECT attrelid FROM pg_attribute WHERE attacl IS NOT NULL))",
  ],
  ["pg_proc", "pronamespace", "proacl IS NOT NULL"],
  ["pg_type", "typnamespace", "typacl IS NOT NULL"],
  ["pg_namespace", "o.oid", "nspacl IS NOT NULL"],
] as const;

/**
 * The server leaves the schema out of a name if it is on the search path. So with just the home schema there,
 * definitions read the same whatever that schema is called.
 */
export async function readSchema(
  database: Database,
  only: string | undefined,
  { isForWriting }: { isForWriting: boolean },
): Promise<Schema> {
  const { dialect } = database;
  const home = only === undefined ? "public" : await schemaNamed(only, database);
  await database.execute(`SET LOCAL search_path = ${dialect.name(home)}`);
  await database.execute("SET LOCAL quote_all_identifiers = off");
  const [version] = textsOf((await database.query("SHOW server_version_num"))[0]!);
  const reading = new Reading(
    database,
    home,
    only === undefined ? IS_OWN : `n.nspname = ${dialect.text(home)}`,
    Number(version) / 10_000,
    isForWriting,
  );

  await reading.readComments();
  await readSchemasAndExtensions(reading);
  await readTables(reading, await readTypes(reading));
  for (const read of [
    readSequences,
    readRoutines,
    readViews,
    readConstraintsAndIndexes,
    readTriggersAndRules,
    readPolicies,
  ])
    await read(reading);
  if (isForWriting) await reading.link();
  return {
    engine: "postgres",
    product: database.product,
    home,
    objects: reading.objects,
    unread: await unreadIn(reading),
  };
}

async function schemaNamed(word: string, database: Database): Promise<string> {
  const schemas = (await database.query("SELECT nspname FROM pg_namespace")).flatMap(textsOf);
  const [schema, another] = named(word, schemas, (name) => [name], { exactNames: false });
  if (schema === undefined || another !== undefined)
    throw new Trouble(`--schema: ${database.label} has ${another ? "more than one" : "no"} schema ${word}`);
  return schema;
}

async function readSchemasAndExtensions(reading: Reading): Promise<void> {
  const { dialect } = reading.database;
  const schemas = `SELECT oid, nspname AS name FROM pg_namespace n WHERE ${reading.isWanted} AND ${standsAlone("pg_namespace", "n.oid")} ORDER BY 2`;
  for (const { oid, name } of await reading.rows<Found>(schemas))
    if (name !== reading.home)
      reading.add(
        { kind: "schema", schema: "", name, definition: `CREATE SCHEMA ${dialect.name(name)}` },
        "pg_namespace",
        oid,
      );

  const extensions = `SELECT e.oid, nspname AS schema, extname AS name, extversion AS version, extconfig IS NOT NULL AS "holdsData"
    FROM pg_extension e JOIN pg_namespace n ON n.oid = extnamespace
    WHERE e.oid >= ${FIRST_USER_OID} AND (${reading.isWanted} OR nspname = 'pg_catalog') ORDER BY 3`;
  for (const found of await reading.rows<Found & { version: string; holdsData: boolean }>(extensions)) {
    const { name, version, holdsData } = found;
    const { schema } = reading.local(found);
    const definition = `CREATE EXTENSION ${dialect.name(name)}${schema && ` SCHEMA ${dialect.name(schema)}`} VERSION ${dialect.text(version)}`;
    const needs = schema ? [keyOf({ kind: "schema", schema: "", name: schema })] : [];
    reading.add(
      {
        kind: "extension",
        schema: "",
        name,
        definition,
        properties: { schema: schema || undefined, version },
        holdsData,
        needs,
      },
      "pg_extension",
      found.oid,
    );
  }
}

async function unreadIn(reading: Reading): Promise<string[]> {
  const exists = ([catalog, schema, condition = "true"]: (typeof UNREAD)[string]): string =>
    `EXISTS (SELECT FROM ${catalog} o WHERE o.oid >= ${FIRST_USER_OID} AND ${condition} AND ${standsAlone(catalog, "o.oid")}
      ${schema ? `AND ${schema} IN (SELECT oid FROM pg_namespace n WHERE ${reading.isWanted})` : ""})`;
  const tests = {
    ...Object.fromEntries(Object.entries(UNREAD).map(([what, where]) => [what, exists(where)])),
    "security labels": "EXISTS (SELECT FROM pg_seclabel)",
    privileges: GRANTS.map(exists).join(" OR "),
  };
  const [answers] = await reading.database.query(`SELECT ${Object.values(tests).join()}`);
  return Object.keys(tests).filter((_, index) => answers![index] === "t");
}
