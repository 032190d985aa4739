import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@jest/globals";
import { mysql, postgres, sqlite } from "../support/databases.ts";
import { at, must, put, ROOT, tool } from "../support/sandbox.ts";
import { compare, differences, MERGE } from "./contract.ts";

const KNEX = [join(ROOT, "node_modules", "knex", "bin", "cli.js"), "--knexfile", "knexfile.cjs"];
const OTHERS = ["--exclude-object", "knex_*"];

function project(client, connection, manifest = {}) {
  symlinkSync(join(ROOT, "node_modules"), at("node_modules"), "junction");
  put("package.json", JSON.stringify(manifest));
  put("knexfile.cjs", `module.exports = ${JSON.stringify({ client, connection, useNullAsDefault: true })};`);
  put("migrations/.keep", "");
}

const writeMigration = (left, right, ...flags) =>
  compare(left, right, ...MERGE, "--script-format", "knex", "-o", "migrations/1_change.js", ...flags);

const TEXT = "'? ?? \\? :a ${x} `'";

for (const [engine, client, more, manifest] of [
  [sqlite, "better-sqlite3", () => "", { type: "module" }],
  [
    postgres,
    "pg",
    (isNew) =>
      `CREATE TYPE e AS ENUM ('a'${isNew ? ", 'b'" : ""}); CREATE TABLE u (e e DEFAULT '${isNew ? "b" : "a"}');`,
  ],
  [
    mysql,
    "mysql2",
    (isNew) => (isNew ? "\nDELIMITER //\nCREATE PROCEDURE p() BEGIN SELECT 1; SELECT '?'; END//" : ""),
  ],
]) {
  engine.test(`knex runs a migration up and down on ${engine}`, () => {
    const schema = (
      column,
      type,
    ) => `CREATE TABLE p (id INT PRIMARY KEY, ${column} ${type}); CREATE VIEW v AS SELECT ${column} AS x FROM p;
      CREATE TABLE c (p INT, FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE);`;
    const left = engine.create(schema("fresh", `VARCHAR(40) DEFAULT ${TEXT}`) + more(true));
    const old = schema("stale", "VARCHAR(9)") + more(false);
    const right = engine.create(`${old} INSERT INTO p VALUES (1, 'a'); INSERT INTO c VALUES (1);`);
    project(client, engine === sqlite ? { filename: right.url } : right.url, manifest);
    expect(writeMigration(left, right, "--map", "p.fresh=stale").status).toBe(0);

    must(process.execPath, [...KNEX, "migrate:latest"]);
    expect(differences(left, right, ...OTHERS)).toEqual([]);
    expect(right.rows("SELECT fresh, p FROM p, c")).toEqual(["a|1"]);
    must(process.execPath, [...KNEX, "migrate:rollback"]);
    expect(differences(engine.create(old), right, ...OTHERS)).toEqual([]);
    expect(right.rows("SELECT stale, p FROM p, c")).toEqual(["a|1"]);
  });
}

sqlite.test("a migration that fails in knex changes nothing, and is not recorded", () => {
  const right = sqlite.create("CREATE TABLE t (v); INSERT INTO t VALUES (NULL);");
  project("better-sqlite3", { filename: right.url });
  writeMigration(sqlite.create("CREATE TABLE a (x); CREATE TABLE t (v NOT NULL);"), right);
  expect(tool(process.execPath, [...KNEX, "migrate:latest"]).status).toBe(1);
  expect(
    right.rows(
      "SELECT name FROM sqlite_schema WHERE name NOT LIKE '%\\_%' ESCAPE '\\' UNION ALL SELECT name FROM knex_migrations",
    ),
  ).toEqual(["t"]);
});

sqlite.test("knex's own tables are not dropped by a migration for it", () => {
  const right = sqlite.create("CREATE TABLE knex_migrations (id); CREATE TABLE knex_migrations_lock (id);");
  const { status, out } = compare(
    sqlite.create("CREATE TABLE t (v);"),
    right,
    ...MERGE,
    "--script-format",
    "knex",
  );
  expect([status, out.includes("Create table t"), out.includes("knex_migrations")]).toEqual([0, true, false]);
});
