import { portableOf } from "../../../../core/db/schema/across/types.ts";
import type { Defined } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { typeOf } from "../catalog.ts";
import { stable } from "./expressions.ts";
import { type Found, privileges, type Reading, standsAlone } from "./reading.ts";

/** A type as a column or a domain uses it. */
export interface TypeUse {
  typeId: string;
  typeName: string;
  modifier: number;
}

export type PortableOf = (use: TypeUse) => string | undefined;

interface FoundType extends Found, TypeUse {
  form: "e" | "d" | "c";
  labels: string[];
  attributes: [name: string, definition: string, number: number][];
  relation: string;
  base: string;
  default?: string;
  required: boolean;
  checks: [name: string, definition: string, oid: string][];
}

/** `COLLATE ...` or nothing, for something of type `t` with this collation. */
export const collation = (oid: string): string =>
  `CASE WHEN ${oid} <> t.typcollation THEN (SELECT CASE WHEN pg_collation_is_visible(oid) THEN '' ELSE collnamespace::regnamespace || '.' END || quote_ident(collname) FROM pg_collation WHERE oid = ${oid}) END`;

export async function readTypes(reading: Reading): Promise<PortableOf> {
  const types =
    await reading.rows<FoundType>(`SELECT y.oid, nspname AS schema, y.typname AS name, y.typtype AS form, y.typrelid AS relation,
      array(SELECT enumlabel FROM pg_enum WHERE enumtypid = y.oid ORDER BY enumsortorder) AS labels,
      array(SELECT json_build_array(attname, concat_ws(' COLLATE ', format_type(atttypid, atttypmod), ${collation("attcollation")}), attnum)
        FROM pg_attribute JOIN pg_type t ON t.oid = atttypid WHERE attrelid = y.typrelid AND NOT attisdropped ORDER BY attnum) AS attributes,
      concat_ws(' COLLATE ', format_type(t.oid, y.typtypmod), ${collation("y.typcollation")}) AS base,
      t.oid AS "typeId", t.typname AS "typeName", y.typtypmod AS modifier, pg_get_expr(y.typdefaultbin, 0) AS default, y.typnotnull AS required,
      array(SELECT json_build_array(conname, pg_get_constraintdef(oid, true), oid) FROM pg_constraint WHERE contypid = y.oid AND contype = 'c' ORDER BY conname) AS checks,
      ${privileges("y.typowner", "y.typacl")}
    FROM pg_type y JOIN pg_namespace n ON n.oid = y.typnamespace LEFT JOIN pg_type t ON t.oid = y.typbasetype
    WHERE ${reading.isWanted} AND y.typtype IN ('e', 'd', 'c') AND ${standsAlone("pg_type", "y.oid")} ORDER BY 2, 3`);
  for (const type of types) {
    const own = { e: enumOf, d: domainOf, c: compositeOf }[type.form](type, reading);
    reading.add(
      { ...reading.local(type), ...own, restore: reading.restoring(type, `TYPE ${reading.qualified(type)}`) },
      "pg_type",
      type.oid,
    );
  }

  const byId = new Map(types.map((type) => [type.oid, type]));
  return function portable({ typeId, typeName, modifier }): string | undefined {
    const type = byId.get(typeId);
    if (type?.form === "d") return portable(type);
    return portableOf({
      name: typeName,
      ...(type?.form === "e" ? { kind: "text", labels: type.labels } : typeOf(typeName, modifier)),
    });
  };
}

type Own = Pick<Defined, "kind" | "definition" | "members" | "extras" | "implied">;

const inLines = (items: readonly string[]): string => `(${items.map((item) => `\n  ${item}`).join()}\n)`;

function enumOf(type: FoundType, reading: Reading): Own {
  const members = type.labels.map((label) => [label, reading.database.dialect.text(label)] as const);
  const definition = `CREATE TYPE ${reading.qualified(type)} AS ENUM ${inLines(members.map(([, literal]) => literal))}`;
  return { kind: "enum", definition, members, implied: true };
}

function compositeOf(type: FoundType, reading: Reading): Own {
  const { dialect } = reading.database;
  const name = reading.qualified(type);
  return {
    kind: "composite-type",
    definition: `CREATE TYPE ${name} AS ${inLines(type.attributes.map(([attribute, definition]) => `${dialect.name(attribute)} ${definition}`))}`,
    members: type.attributes.map(([attribute, definition]) => [attribute, definition]),
    extras: type.attributes.flatMap(([attribute, , number]) => {
      const comment = reading.commentOn("pg_class", type.relation, number);
      return comment === undefined
        ? []
        : `COMMENT ON COLUMN ${name}.${dialect.name(attribute)} IS ${dialect.text(comment)}`;
    }),
  };
}

/** Its members are its clauses, by their keywords. */
function domainOf(type: FoundType, reading: Reading): Own {
  const { dialect } = reading.database;
  const name = reading.qualified(type);
  const members: [string, string][] = [["AS", type.base]];
  if (type.default !== undefined) members.push(["DEFAULT", type.default]);
  if (type.required) members.push(["NOT NULL", ""]);
  const definition = `CREATE DOMAIN ${name} ${members.map((member) => phrase(...member)).join(" ")}`;
  const extras: string[] = [];
  for (const [check, body, oid] of type.checks) {
    const [constraint, comment] = [
      `CONSTRAINT ${dialect.name(check)}`,
      reading.commentOn("pg_constraint", oid),
    ];
    members.push([constraint, stable(body)]);
    extras.push(`ALTER DOMAIN ${name} ADD ${constraint} ${stable(body)}`);
    if (comment !== undefined)
      extras.push(`COMMENT ON ${constraint} ON DOMAIN ${name} IS ${dialect.text(comment)}`);
  }
  return { kind: "domain", definition, members, extras };
}
