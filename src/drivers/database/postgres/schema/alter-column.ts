import { kindOf, parsePortable } from "../../../../core/db/schema/across/types.ts";
import type { Column } from "../../../../core/db/schema/model.ts";
import { phrase } from "../../../../core/db/schema/write/clauses.ts";
import type { Ddl } from "../../../../core/db/schema/write/ddl.ts";
import {
  type Action,
  type Alteration,
  locks,
  mayFail,
  rewrites,
} from "../../../../core/db/schema/write/steps.ts";
import { IDENTITY_OPTIONS, identityOption } from "./clauses.ts";

const NUMBERS = ["integer", "decimal", "float"];
const DATES = ["date", "timestamp"];

export function baseTypeOf({ type }: Column): string {
  return type.replace(/\([\d,-]+\)/, "");
}

/** A child table's column follows its parent's type and nullity by itself; each has its own default. */
export function alterColumn({ from, to, original = from, aspects }: Alteration<Column>, ddl: Ddl): Action[] {
  const altering = (how: string, only = ""): string =>
    `ALTER TABLE ${only}${ddl.tableOf(to)} ALTER COLUMN ${ddl.dialect.name(to.name)} ${how}`;
  const isRetyped = aspects.includes("type") || aspects.includes("collation");
  const isDefaultNew =
    aspects.includes("default") || (from.default !== to.default && aspects.includes("identity"));
  const actions: Action[] = [];

  // A sequence that takes over may want the name of the identity's own.
  if (from.identity && !to.identity)
    actions.push({
      sql: ddl.alterTable(original, `ALTER COLUMN ${ddl.dialect.name(original.name)} DROP IDENTITY`),
      stage: "first",
    });
  if (from.computed !== undefined && to.computed === undefined && !to.inherited)
    actions.push(altering("DROP EXPRESSION"));
  // The old default may not fit the new type.
  if (from.default !== undefined && (isRetyped || (isDefaultNew && to.default === undefined)))
    actions.push(altering("DROP DEFAULT", isRetyped ? "" : "ONLY "));
  if (isRetyped && !to.inherited) {
    const value =
      aspects.includes("type") && to.computed === undefined && converted(ddl.dialect.name(to.name), from, to);
    const sql = altering(
      phrase(`TYPE ${to.type}`, to.collation && `COLLATE ${to.collation}`, value && `USING ${value}`),
    );
    actions.push({
      sql,
      hazards: [
        isOnlyWidened(from, to) && !aspects.includes("collation")
          ? locks("briefly")
          : rewrites("to convert its values"),
      ],
    });
  }
  if (to.default !== undefined && (isRetyped || isDefaultNew))
    actions.push(altering(`SET DEFAULT ${to.default}`, "ONLY "));
  if (aspects.includes("null") || aspects.includes("not null")) actions.push(...nullity(from, to, ddl));
  if (to.identity && !from.identity) actions.push(altering(`ADD ${ddl.identity(to)}`));
  else if (to.identity && aspects.some((aspect) => aspect.startsWith("identity")))
    actions.push(altering(identitySettings(to)));
  return [
    ...actions,
    ...catchingUp(from, to, ddl),
    ...columnSettings(
      isRetyped ? { ...from, properties: { statistics: from.properties?.statistics } } : from,
      to,
      ddl,
    ),
  ];
}

/** Without `from`, for a column that takes nulls. */
export function nullity(from: Column | undefined, to: Column, ddl: Ddl): Action[] {
  const [name, had, options] = [
    ddl.dialect.name(to.name),
    from?.properties?.["not null"],
    to.properties?.["not null"],
  ];
  const isChecked = had === "NOT VALID" && !to.nullable && !options;
  const clauses = [
    from?.nullable === false && !isChecked && `ALTER COLUMN ${name} DROP NOT NULL`,
    !to.nullable && (options ? `ADD NOT NULL ${name} ${options}` : `ALTER COLUMN ${name} SET NOT NULL`),
  ].filter((clause) => clause !== false);
  const hazards =
    had?.includes("NOT VALID") && !to.nullable ? [mayFail(`if ${to.table}.${to.name} has a null`)] : [];
  return clauses.map((clause) => ({ sql: ddl.alterTable(to, clause), hazards }));
}

/**
 * What makes `value`, of the old type, fit for assigning to the new one; nothing if it is already. A cast to
 * `varchar(9)` would cut a longer value without a word, so sizes are left to the assignment.
 */
function converted(value: string, from: Column, to: Column): string | undefined {
  const [before, after] = [castKindOf(from), castKindOf(to)];
  if (before === "binary" && after === "text") return `convert_from(${value}, 'UTF8')`;
  if (before === "text" && after === "binary") return `convert_to(${value}, 'UTF8')`;
  if (before === "boolean" && NUMBERS.includes(after)) return `${value}::integer`;
  if (NUMBERS.includes(before) && after === "boolean") return `${value} <> 0`;
  const isAssignable =
    after === "text" || [NUMBERS, DATES].some((family) => family.includes(before) && family.includes(after));
  return isAssignable ? undefined : fromText(`${value}::text`, to);
}

export function fromText(text: string, column: Column): string {
  if (castKindOf(column) === "text") return text;
  return `${text}::${baseTypeOf(column)
    .replace(/^character(?=\[|$)/, "bpchar")
    .replace(/^bit(?=\[|$)/, "varbit")}`;
}

function castKindOf({ portable }: Column): string {
  return portable?.startsWith("enum") ? "other" : kindOf(portable);
}

/** Then the rows stay as they are. */
function isOnlyWidened(from: Column, to: Column): boolean {
  const [before, after] = [parsePortable(from.portable ?? ""), parsePortable(to.portable ?? "")];
  if (before.name === "varchar" && after.name === "text") return true;
  const [[had, scale], [has, newScale]] = [before.sizes?.split(",") ?? [], after.sizes?.split(",") ?? []];
  return (
    before.name === after.name &&
    ["varchar", "decimal"].includes(after.name) &&
    Number(has) > Number(had) &&
    scale === newScale
  );
}

function identitySettings(column: Column): string {
  const start = column.properties?.["identity minimum"];
  const settings = Object.entries(IDENTITY_OPTIONS).map(
    ([option, [keyword, usual]]) =>
      identityOption(column, option, keyword) ??
      (keyword === "START WITH" && start ? `${keyword} ${start}` : usual),
  );
  return [`GENERATED ${column.identity === "always" ? "ALWAYS" : "BY DEFAULT"}`, ...settings]
    .map((setting) => `SET ${setting}`)
    .join(" ");
}

/** A sequence that starts to number a column goes on after the values that are there. */
export function catchingUp(from: Column, to: Column, ddl: Ddl): Action[] {
  const { dialect } = ddl;
  const table = ddl.tableOf(to);
  const ofIdentity = `pg_get_serial_sequence(${dialect.text(table)}, ${dialect.text(to.name)})::regclass`;
  const ofDefault =
    to.default === from.default ? undefined : /^nextval\(('.*'::regclass)\)$/s.exec(to.default ?? "")?.[1];
  const sequence = to.identity && !from.identity ? ofIdentity : ofDefault;
  if (sequence === undefined || kindOf(to.portable) !== "integer") return [];
  return [
    `SELECT setval(seqrelid, used) FROM pg_sequence, (SELECT max(${dialect.name(to.name)}) AS used FROM ${table}) AS t
  WHERE seqrelid = ${sequence} AND seqincrement > 0
  AND used BETWEEN greatest(seqstart, pg_sequence_last_value(seqrelid)) AND seqmax`,
  ];
}

/** Without `from`, for a column that has the usual settings. */
export function columnSettings(from: Column | undefined, to: Column, ddl: Ddl): Action[] {
  const isInline = ["integer", "float", "boolean", "date", "time", "timestamp", "uuid"].includes(
    kindOf(to.portable),
  );
  const usual = {
    storage: isInline ? "PLAIN" : kindOf(to.portable) === "decimal" ? "MAIN" : "EXTENDED",
    compression: "default",
    statistics: "-1",
  };
  return Object.entries(usual)
    .filter(([setting]) => from?.properties?.[setting] !== to.properties?.[setting])
    .map(
      ([setting, value]) =>
        `ALTER TABLE ONLY ${ddl.tableOf(to)} ALTER COLUMN ${ddl.dialect.name(to.name)} SET ${setting.toUpperCase()} ${to.properties?.[setting] ?? value}`,
    );
}
