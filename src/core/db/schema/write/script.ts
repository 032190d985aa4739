// A migration as text: SQL for the engine's own client, or a file for knex.
import { relationOf, type SchemaObject } from "../model.ts";
import { type Migration, stepsOf } from "../plan/plan.ts";
import type { Step } from "./steps.ts";

export const NO_ROLLBACK =
  "this engine commits each change of structure at once, so a failure leaves the earlier steps done";

/** A name may have a line break in it, and what followed that would be run. */
function comments(mark: string, lines: readonly string[]): string[] {
  return lines.map((line) => `${mark} ${line.replace(/[\p{Cc}\u2028\u2029]/gu, " ")}`);
}

function headingOf({ title, hazards }: Step, number: number): string[] {
  return [`${number}. ${title}`, ...hazards.map(({ type, reason }) => `   ${type.toUpperCase()}: ${reason}`)];
}

function remarksOn(migration: Migration): string[] {
  const isAtRisk = !migration.ddl.transaction && stepsOf(migration).length > 0;
  return [...migration.leftOut, ...(isAtRisk ? [`Take care: ${NO_ROLLBACK}.`] : [])];
}

export function sqlScript(migration: Migration, preface: readonly string[]): string {
  const { ddl, batches } = migration;
  const { begin = [], commit = [] } = ddl.transaction ?? {};
  const ended = (statements: readonly string[]): string[] => statements.map((sql) => ddl.terminated(sql));
  let number = 0;
  const paragraphs = batches.flatMap(({ opening, steps, closing }) => [
    ended([...begin, ...opening]),
    ...steps.map((step) => [...comments("--", headingOf(step, ++number)), ...ended(step.statements)]),
    ended([...closing, ...commit]),
  ]);
  return textOf([comments("--", [...preface, ...remarksOn(migration)]), ...paragraphs]);
}

function textOf(paragraphs: readonly (readonly string[])[]): string {
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

/** knex's own `raw` would take each `?` for a parameter, so statements go straight to the driver's connection. */
const KNEX_RUNNER = `// The statements begin and commit their own transactions.
CONFIG { transaction: false };

// knex.raw would take every ? for a parameter, so the statements go to the driver as they are.
async function run(knex, statements) {
  const connection = await knex.client.acquireConnection();
  const send = (sql) =>
    new Promise((resolve, reject) => {
      const done = (error) => (error ? reject(error) : resolve());
      if (connection.query) connection.query(sql, done);
      else if (connection.run) connection.exec(sql, done);
      else resolve(connection.exec(sql));
    });
  try {
    for (const sql of statements) await send(sql);
  } catch (error) {
    for (const sql of AFTER_FAILURE) await send(sql).catch(() => {});
    throw error;
  } finally {
    await knex.client.releaseConnection(connection);
  }
}`;

/** The tables in which knex notes what has run, and their sequences. No migration of its own may touch them. */
export function isKnexOwn(object: SchemaObject): boolean {
  return relationOf(object).name.startsWith("knex_migrations");
}

export function knexScript(
  migrations: Record<"up" | "down", Migration>,
  preface: readonly string[],
  isModule: boolean,
): string {
  const exported = (name: string): string => (isModule ? `export const ${name} =` : `exports.${name} =`);
  const { ddl } = migrations.up;
  const cleanUp = [...(ddl.transaction ? ["ROLLBACK"] : []), ...ddl.borrowing.giveBack];
  const direction = (name: "up" | "down"): string[] => [
    ...comments("//", remarksOn(migrations[name])),
    `${exported(name)} (knex) =>`,
    "  run(knex, [",
    ...knexLines(migrations[name]).map((line) => `    ${line}`),
    "  ]);",
  ];
  return textOf([
    comments("//", preface),
    direction("up"),
    direction("down"),
    [`const AFTER_FAILURE = [${cleanUp.map(literalOf).join(", ")}];`],
    [KNEX_RUNNER.replace("CONFIG", exported("config"))],
  ]);
}

function knexLines({ ddl, batches }: Migration): string[] {
  const { begin = [], commit = [] } = ddl.transaction ?? {};
  const items = (statements: readonly string[]): string[] => statements.map((sql) => `${literalOf(sql)},`);
  let number = 0;
  const lines = batches.flatMap(({ opening, steps, closing }) => [
    ...items([...begin, ...opening]),
    ...steps.flatMap((step) => [...comments("//", headingOf(step, ++number)), ...items(step.statements)]),
    ...items([...closing, ...commit]),
  ]);
  return lines.length > 0
    ? [
        ...items(ddl.borrowing.take),
        ...lines,
        ...items(ddl.borrowing.giveBack.filter((sql) => !commit.includes(sql))),
      ]
    : [];
}

function literalOf(sql: string): string {
  if (sql.includes("`") && !sql.includes("\n")) return JSON.stringify(sql);
  return `\`${sql.replace(/[\\`]|\$(?=\{)/g, "\\$&").replaceAll("\r", "\\r")}\``;
}
