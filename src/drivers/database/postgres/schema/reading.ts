// One reading of the catalogue: its queries, the objects found so far, and what depends on what.
import type { TableName } from "../../../../core/db/catalog.ts";
import type { Database } from "../../../../core/db/database.ts";
import { keyOf, type SchemaObject } from "../../../../core/db/schema/model.ts";
import { textsOf } from "../../../../core/db/values.ts";

/** Lower ids are those of the system's own objects. */
export const FIRST_USER_OID = 16_384;

const DEPENDENCIES = `SELECT format('%s %s %s', classid::regclass, objid, objsubid), format('%s %s %s', refclassid::regclass, refobjid, refobjsubid), deptype
  FROM pg_depend WHERE objid >= ${FIRST_USER_OID} AND refobjid >= ${FIRST_USER_OID} AND refclassid <> 'pg_namespace'::regclass`;

/** What most queries give for each object. */
export interface Found {
  oid: string;
  schema: string;
  name: string;
  comment?: string;
  /** Unless it is the user who is reading. */
  owner?: string;
  grants?: [privilege: string, grantee: string][];
}

/** A condition: the object is neither an extension's nor an internal part of another. */
export function standsAlone(catalog: string, oid: string): string {
  return `NOT EXISTS (SELECT FROM pg_depend WHERE classid = '${catalog}'::regclass AND objid = ${oid} AND objsubid = 0 AND deptype IN ('e', 'i'))`;
}

/** The columns `owner` and `grants`. */
export function privileges(owner: string, list: string): string {
  return `CASE WHEN pg_get_userbyid(${owner}) <> current_user THEN ${owner}::regrole::text END AS owner,
    CASE WHEN ${list} IS NOT NULL THEN array(
      SELECT json_build_array(privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END || CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END)
      FROM aclexplode(${list}) WHERE grantee <> ${owner}) END AS grants`;
}

export class Reading {
  readonly objects: SchemaObject[] = [];
  /** By `CATALOG OID COLUMN`, as `pg_depend` has them. */
  private readonly addresses = new Map<string, SchemaObject>();
  private readonly comments = new Map<string, string>();

  /** `isWanted` is a condition on a schema `n`. */
  constructor(
    readonly database: Database,
    readonly home: string,
    readonly isWanted: string,
    private readonly version: number,
    readonly isForWriting: boolean,
  ) {}

  async readComments(): Promise<void> {
    const sql = `SELECT format('%s %s %s', classoid::regclass, objoid, objsubid), description FROM pg_description WHERE objoid >= ${FIRST_USER_OID}`;
    for (const [address, text] of (await this.database.query(sql)).map(textsOf))
      this.comments.set(address!, text!);
  }

  /** Each row as an object, without its nulls. Nothing in a catalogue is a number too long for JSON, once cast to text. */
  async rows<Row>(sql: string): Promise<Row[]> {
    const rows = await this.database.query(`SELECT row_to_json(found) FROM (${sql}) found`);
    return rows.map(([json]) => {
      const row = JSON.parse(json as string) as Record<string, unknown>;
      for (const name in row) row[name] ??= undefined;
      return row as Row;
    });
  }

  /** A column of the catalogue that came with `version`, and what stands for it before. */
  since(version: number, column: string, before = "NULL"): string {
    return this.version >= version ? column : before;
  }

  local({ schema, name }: TableName): TableName {
    return { schema: schema === this.home ? "" : schema, name };
  }

  qualified(object: TableName): string {
    return this.database.dialect.tableName(this.local(object));
  }

  commentOn(catalog: string, oid: string, column = 0): string | undefined {
    return this.comments.get(`${catalog} ${oid} ${column}`);
  }

  add<T extends SchemaObject>(object: T, catalog: string, oid: string, column = 0): T {
    const address = `${catalog} ${oid} ${column}`;
    if (this.comments.has(address)) object.comment = this.comments.get(address);
    this.addresses.set(address, object);
    this.objects.push(object);
    return object;
  }

  at(catalog: string, oid: string, column = 0): SchemaObject | undefined {
    return this.addresses.get(`${catalog} ${oid} ${column}`);
  }

  /** What gives an object back its owner and privileges. `designation` is like `FUNCTION f()`. */
  restoring({ owner, grants }: Found, designation: string): string[] {
    const granted = designation.replace(/^(MATERIALIZED )?VIEW/, "TABLE").replace(/^AGGREGATE/, "FUNCTION");
    return [
      ...(owner ? [`ALTER ${designation} OWNER TO ${owner}`] : []),
      ...(grants ? [`REVOKE ALL ON ${granted} FROM PUBLIC`] : []),
      ...(grants ?? []).map(([privilege, grantee]) => `GRANT ${privilege} ON ${granted} TO ${grantee}`),
    ];
  }

  /** Is called last. An array type, a view's rule, a default or an extension's function counts as what it belongs to. */
  async link(): Promise<void> {
    const rows = (await this.database.query(DEPENDENCIES)) as [string, string, string][];
    const wholes = new Map<string, string>();
    for (const [part, whole, type] of rows)
      if (type === "i" || type === "e" || (type === "a" && /^pg_(attrdef|constraint) /.test(part)))
        wholes.set(part, whole);
    const resolve = (address: string): SchemaObject | undefined => {
      const whole =
        wholes.get(address) ?? (address.endsWith(" 0") ? undefined : address.replace(/-?\d+$/, "0"));
      return this.addresses.get(address) ?? (whole === undefined ? undefined : resolve(whole));
    };

    for (const [dependent, needed] of rows) {
      const [object, need] = [resolve(dependent), resolve(needed)];
      if (!object || !need || object === need || isSaidOtherwise(object, need)) continue;
      object.needs = [...(object.needs ?? []), keyOf(need)];
    }
  }
}

function isSaidOtherwise(object: SchemaObject, need: SchemaObject): boolean {
  if (object.kind === "sequence") return need.kind === "column";
  if (need.kind === "table") return need.name === object.table && need.schema === object.schema;
  const isPlainKey =
    object.kind === "primary-key" || object.kind === "unique" || object.kind === "foreign-key";
  return isPlainKey && need.kind === "column";
}

export const flag = (truth: boolean): string | undefined => (truth ? "yes" : undefined);
