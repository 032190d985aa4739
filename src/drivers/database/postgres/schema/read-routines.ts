import { type Found, privileges, type Reading, standsAlone } from "./reading.ts";

interface FoundRoutine extends Found {
  form: "f" | "w" | "p" | "a";
  /** Its name with the schema, as the server spells it in a definition. */
  spelled: string;
  signature: string;
  arguments: string;
  result?: string;
  definition?: string;
  settings?: string;
}

const KINDS = { f: "function", w: "function", p: "procedure", a: "aggregate" } as const;

const modifies = (column: string): string =>
  `CASE ${column} WHEN 's' THEN 'SHAREABLE' WHEN 'w' THEN 'READ_WRITE' ELSE 'READ_ONLY' END`;
const routine = (column: string): string => `nullif(${column}::oid, 0)::regproc`;

/** The server prints no definition for an aggregate. A setting whose value is null is left out. */
const AGGREGATE_SETTINGS = Object.entries({
  SFUNC: routine("aggtransfn"),
  STYPE: "format_type(aggtranstype, NULL)",
  SSPACE: "nullif(aggtransspace, 0)",
  INITCOND: "quote_literal(agginitval)",
  FINALFUNC: routine("aggfinalfn"),
  FINALFUNC_EXTRA: "nullif(aggfinalextra, false)::text",
  FINALFUNC_MODIFY: `CASE WHEN aggfinalfn::oid <> 0 THEN ${modifies("aggfinalmodify")} END`,
  COMBINEFUNC: routine("aggcombinefn"),
  SERIALFUNC: routine("aggserialfn"),
  DESERIALFUNC: routine("aggdeserialfn"),
  MSFUNC: routine("aggmtransfn"),
  MINVFUNC: routine("aggminvtransfn"),
  MSTYPE: "format_type(nullif(aggmtranstype, 0), NULL)",
  MSSPACE: "nullif(aggmtransspace, 0)",
  MINITCOND: "quote_literal(aggminitval)",
  MFINALFUNC: routine("aggmfinalfn"),
  MFINALFUNC_EXTRA: "nullif(aggmfinalextra, false)::text",
  MFINALFUNC_MODIFY: `CASE WHEN aggmfinalfn::oid <> 0 THEN ${modifies("aggmfinalmodify")} END`,
  SORTOP:
    "(SELECT format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) FROM pg_operator WHERE oid = aggsortop)",
  PARALLEL: "CASE proparallel WHEN 's' THEN 'SAFE' WHEN 'r' THEN 'RESTRICTED' END",
  HYPOTHETICAL: "nullif(aggkind = 'h', false)::text",
}).map(([name, value]) => `'${name} = ' || ${value}`);

export async function readRoutines(reading: Reading): Promise<void> {
  const routines =
    await reading.rows<FoundRoutine>(`SELECT p.oid, nspname AS schema, proname AS name, prokind AS form, format('%I.%I', nspname, proname) AS spelled,
      CASE prokind WHEN 'a' THEN coalesce(nullif(pg_get_function_identity_arguments(p.oid), ''), '*') ELSE oidvectortypes(proargtypes) END AS signature,
      pg_get_function_arguments(p.oid) AS arguments, pg_get_function_result(p.oid) AS result,
      CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END AS definition,
      (SELECT concat_ws(E',\\n  ', ${AGGREGATE_SETTINGS.join()}) FROM pg_aggregate WHERE aggfnoid = p.oid) AS settings, ${privileges("proowner", "proacl")}
    FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace WHERE ${reading.isWanted} AND ${standsAlone("pg_proc", "p.oid")} ORDER BY 2, 3, 6`);
  for (const found of routines) {
    const [kind, name, signature] = [KINDS[found.form], reading.qualified(found), `(${found.signature})`];
    const definition =
      found.definition?.replace(`${found.spelled}(`, () => `${name}(`).trimEnd() ??
      `CREATE AGGREGATE ${name}${signature} (\n  ${found.settings!}\n)`;
    const properties = { arguments: found.arguments, result: found.result };
    const restore = reading.restoring(found, `${kind.toUpperCase()} ${name}${signature}`);
    reading.add(
      { kind, ...reading.local(found), signature, definition, properties, restore },
      "pg_proc",
      found.oid,
    );
  }
}
