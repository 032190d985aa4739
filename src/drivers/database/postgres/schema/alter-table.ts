import type { Table } from "../../../../core/db/schema/model.ts";
import type { Ddl } from "../../../../core/db/schema/write/ddl.ts";
import {
  type Action,
  type Alteration,
  locks,
  mayFail,
  rewrites,
} from "../../../../core/db/schema/write/steps.ts";

export function alterTable(alteration: Alteration<Table>, ddl: Ddl): Action[] {
  const { from, to, aspects } = alteration;
  const options = (table: Table): string[] => table.properties?.options?.split(", ") ?? [];
  const reset = options(from)
    .filter((option) => !options(to).includes(option))
    .map((option) => option.split("=")[0]);
  const actions: Action[] = [];
  if (reset.length > 0) actions.push(ddl.alterTable(to, `RESET (${reset.join(", ")})`));
  if (aspects.includes("options") && to.properties?.options)
    actions.push(ddl.alterTable(to, `SET (${to.properties.options})`));
  if (aspects.includes("unlogged"))
    actions.push({
      sql: ddl.alterTable(to, to.properties?.unlogged ? "SET UNLOGGED" : "SET LOGGED"),
      hazards: [rewrites("to change its logging")],
    });
  const isMoving = aspects.includes("parents") || aspects.includes("bound");
  return [...actions, ...tableSettings(from, to, ddl), ...(isMoving ? moving(alteration, ddl) : [])];
}

/** Without `from`, for a new table. */
export function tableSettings(from: Table | undefined, to: Table, ddl: Ddl): Action[] {
  const { properties = {} } = to;
  const clauses = {
    "row security": `${properties["row security"] ? "ENABLE" : "DISABLE"} ROW LEVEL SECURITY`,
    "forced row security": `${properties["forced row security"] ? "FORCE" : "NO FORCE"} ROW LEVEL SECURITY`,
    "replica identity": `REPLICA IDENTITY ${properties["replica identity"] ?? "DEFAULT"}`,
  };
  return Object.entries(clauses)
    .filter(([name]) => from?.properties?.[name] !== properties[name])
    .map(([, clause]) => ddl.alterTable(to, clause));
}

/** It leaves its parents before anything is renamed, and joins the new ones when its columns fit them. */
function moving({ from, to, original = from }: Alteration<Table>, ddl: Ddl): Action[] {
  const leaving = (original.parents ?? []).map((parent) =>
    original.bound
      ? `ALTER TABLE ${ddl.qualified(parent)} DETACH PARTITION ${ddl.qualified(original)}`
      : ddl.alterTable(original, `NO INHERIT ${ddl.qualified(parent)}`),
  );
  const hazards = [
    mayFail("if a row is outside the partition's bounds"),
    locks("while its rows are checked"),
  ];
  const joining = (to.parents ?? []).map((parent) =>
    to.bound
      ? {
          sql: `ALTER TABLE ${ddl.qualified(parent)} ATTACH PARTITION ${ddl.qualified(to)} ${to.bound}`,
          hazards,
        }
      : { sql: ddl.alterTable(to, `INHERIT ${ddl.qualified(parent)}`) },
  );
  return [
    ...leaving.map((sql): Action => ({ sql, stage: "first" })),
    ...joining.map((action): Action => ({ ...action, stage: "last" })),
  ];
}
