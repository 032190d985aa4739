// Views, and the triggers, rules and policies that tables and views have.
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import { exactly, stable } from "./expressions.ts";
import { FIRST_USER_OID, type Found, privileges, type Reading, standsAlone } from "./reading.ts";

const FIRINGS: Partial<Record<string, string>> = { D: "DISABLE", R: "ENABLE REPLICA", A: "ENABLE ALWAYS" };
const COMMANDS: Partial<Record<string, string>> = { r: "SELECT", a: "INSERT", w: "UPDATE", d: "DELETE" };

interface FoundView extends Found {
  materialized: boolean;
  query: string;
  plain?: string;
  options?: string;
  columns: [name: string, number: number, value: string | null][];
}

export async function readViews(reading: Reading): Promise<void> {
  const { dialect } = reading.database;
  const views =
    await reading.rows<FoundView>(`SELECT c.oid, nspname AS schema, relname AS name, relkind = 'm' AS materialized,
      pg_get_viewdef(c.oid, true) AS query, ${reading.isForWriting ? "pg_get_viewdef(c.oid)" : "NULL"} AS plain, (SELECT string_agg(o, ', ' ORDER BY o COLLATE "C") FROM unnest(reloptions) o) AS options,
      array(SELECT json_build_array(attname, attnum, pg_get_expr(adbin, adrelid)) FROM pg_attribute
        LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum WHERE attrelid = c.oid AND attnum > 0 ORDER BY attnum) AS columns,
      ${privileges("relowner", "relacl")}
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE ${reading.isWanted} AND relkind IN ('v', 'm') AND ${standsAlone("pg_class", "c.oid")} ORDER BY 2, 3`);
  for (const view of views) {
    const name = reading.qualified(view);
    const designation = `${view.materialized ? "MATERIALIZED VIEW" : "VIEW"} ${name}`;
    const extras = view.columns.flatMap(([column, number, value]) => {
      const comment = reading.commentOn("pg_class", view.oid, number);
      return [
        ...(value === null
          ? []
          : [`ALTER VIEW ${name} ALTER COLUMN ${dialect.name(column)} SET DEFAULT ${value}`]),
        ...(comment === undefined
          ? []
          : [`COMMENT ON COLUMN ${name}.${dialect.name(column)} IS ${dialect.text(comment)}`]),
      ];
    });
    const [definition = "", statement] = [stable(view.query), exactly(view.plain)].map(
      (query) =>
        query &&
        phrase(
          `CREATE ${designation}`,
          view.options && `WITH (${view.options})`,
          `AS\n${query.replace(/;$/, "")}`,
        ),
    );
    const kind = view.materialized ? "materialized-view" : "view";
    reading.add(
      {
        kind,
        ...reading.local(view),
        definition,
        statement,
        extras,
        restore: reading.restoring(view, designation),
      },
      "pg_class",
      view.oid,
    );
  }
}

interface FoundPart {
  oid: string;
  name: string;
  table: string;
}

/** A partition's copy of a trigger depends on the original, and is left out. */
export async function readTriggersAndRules(reading: Reading): Promise<void> {
  const parts = await reading.rows<
    FoundPart & { kind: "trigger" | "rule"; definition: string; firing: string }
  >(
    `SELECT 'trigger' AS kind, oid, tgname AS name, tgrelid AS table, pg_get_triggerdef(oid, true) AS definition, tgenabled AS firing FROM pg_trigger t
      WHERE NOT tgisinternal AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_trigger'::regclass AND objid = t.oid AND deptype = 'P')
    UNION ALL SELECT 'rule', oid, rulename, ev_class, pg_get_ruledef(oid, true), ev_enabled FROM pg_rewrite
      WHERE ev_class >= ${FIRST_USER_OID} AND rulename <> '_RETURN' ORDER BY 4, 3`,
  );
  for (const { kind, oid, name, table, definition, firing } of parts) {
    const owner = reading.at("pg_class", table);
    if (!owner) continue;
    const { dialect } = reading.database;
    const how = FIRINGS[firing];
    const extras = how
      ? [`ALTER TABLE ${dialect.tableName(owner)} ${how} ${kind.toUpperCase()} ${dialect.name(name)}`]
      : [];
    const part = {
      kind,
      schema: owner.schema,
      table: owner.name,
      name,
      definition: stable(definition).replace(/;$/, ""),
      extras,
    };
    reading.add(part, kind === "rule" ? "pg_rewrite" : "pg_trigger", oid);
  }
}

export async function readPolicies(reading: Reading): Promise<void> {
  const { dialect } = reading.database;
  const policies = await reading.rows<
    FoundPart & { command: string; permissive: boolean; roles?: string; filter?: string; check?: string }
  >(
    `SELECT oid, polname AS name, polrelid AS table, polcmd AS command, polpermissive AS permissive,
      (SELECT string_agg(r::regrole::text, ', ' ORDER BY r::regrole::text COLLATE "C") FROM unnest(polroles) r WHERE r <> 0) AS roles,
      pg_get_expr(polqual, polrelid, true) AS filter, pg_get_expr(polwithcheck, polrelid, true) AS check FROM pg_policy ORDER BY 3, 2`,
  );
  for (const { oid, name, table, command, permissive, roles, filter, check } of policies) {
    const owner = reading.at("pg_class", table);
    if (!owner) continue;
    const definition = phrase(
      `CREATE POLICY ${dialect.name(name)} ON ${dialect.tableName(owner)}`,
      !permissive && "AS RESTRICTIVE",
      COMMANDS[command] && `FOR ${COMMANDS[command]}`,
      roles && `TO ${roles}`,
      filter && `USING (${stable(filter)})`,
      check && `WITH CHECK (${stable(check)})`,
    );
    reading.add(
      { kind: "policy", schema: owner.schema, table: owner.name, name, definition },
      "pg_policy",
      oid,
    );
  }
}
