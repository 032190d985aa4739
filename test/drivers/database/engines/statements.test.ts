// Every statement that the SQL Server and Oracle drivers make, through sqlfluff's parser. That shows only that
// they are well formed: no server has run them.
import { describe, expect } from "@jest/globals";
import { withLiterals, withParameters } from "../../../../src/core/db/dialect.ts";
import { snapshotOf } from "../../../../src/core/db/schema/snapshot.ts";
import { loadSchemaEngine } from "../../../../src/drivers/database/schemas.ts";
import { compare, MERGE } from "../../../db-schema/contract.ts";
import { sqlite } from "../../../support/databases.ts";
import { mssqlAnswers, oracleAnswers } from "../../../support/engines/stand-ins/catalogues.ts";
import { openOracle } from "../../../support/engines/stand-ins/oracle.ts";
import { startTds } from "../../../support/engines/stand-ins/tds.ts";
import { GAPS } from "../../../support/engines/sqlfluff-gaps.ts";
import { needing } from "../../../support/needs.ts";
import { must, put } from "../../../support/sandbox.ts";
import { open } from "../contract.ts";

const PARSER = `import json, sys
from sqlfluff.core import FluffConfig, Linter
linter = Linter(config=FluffConfig(overrides={"dialect": sys.argv[1], "templater": "raw"}))
def fails(sql):
    try:
        return linter.parse_string(sql + "\\n").violations
    except RuntimeError:
        return True
print(json.dumps(list(filter(fails, json.load(sys.stdin)))))`;

const TEXTS = ["", "it's", "é😀\r\n$(x)\\", "\n".repeat(60), "a".repeat(4001), "é".repeat(2001)];
const VALUES = {
  integer: ["-1"],
  decimal: ["1.5"],
  float: ["1e-7", "-Infinity"],
  boolean: ["true"],
  date: ["2024-01-31"],
  time: ["10:00:00.5"],
  timestamp: ["2024-01-31 10:00:00", "2024-01-31 10:00:00.5+01:00"],
  binary: [Buffer.of(), Buffer.of(0, 255), Buffer.alloc(2001)],
};

/** Each thing that a dialect can say, about a column of each type. */
function rowStatements(dialect, tables) {
  const statements = tables.flatMap((table) =>
    table.columns.flatMap((column) => {
      const [from, order] = [dialect.rowsOf(table), dialect.order(column)];
      const values =
        VALUES[column.type.kind] ?? (/^N?CLOB|^nvarchar\(max/.test(column.type.name) ? TEXTS : ["x"]);
      return [
        () => `SELECT ${dialect.read(column)} FROM ${from}${order ? ` ORDER BY ${order}` : ""}`,
        () => (column.identity && dialect.advanceIdentity(table, column)) || "",
        ...values.flatMap((value) => [
          (bind) =>
            dialect.insert(
              table,
              [column],
              Array.from(
                { length: Math.min(2, dialect.mostRowsPerInsert) },
                () => `(${bind(value, column)})`,
              ),
            ),
          (bind) => dialect.deleteOne(table, dialect.holds(column, value, bind)),
        ]),
      ];
    }),
  );
  return [
    ...statements.flatMap((statement) => [
      withLiterals(statement, dialect),
      withParameters(statement, dialect)[0],
    ]),
    ...dialect.scriptOpening({ foreignKeys: true }),
    ...dialect.scriptCheck(`(SELECT count(*) FROM ${dialect.rowsOf(tables[0])}) >= 1`, "100% of\nit's rows"),
    ...dialect.scriptClosing({ rows: 1, checks: 1 }),
  ];
}

const FROM_ELSEWHERE = `CREATE TABLE other (id INTEGER PRIMARY KEY AUTOINCREMENT, a BOOLEAN DEFAULT 1, b TINYINT, c BIGINT, d DECIMAL(9,2), e NUMERIC, f REAL,
  g CHAR(3) UNIQUE, h VARCHAR(9) DEFAULT 'é', i TEXT, j BLOB, k DATE, l TIME, m DATETIME DEFAULT CURRENT_TIMESTAMP, n TIMESTAMPTZ, o JSON, p XML, q UUID,
  up INT REFERENCES other (id) ON DELETE RESTRICT, CHECK (c > 0));`;

/** Runs a driver against its stand-in, and gives all that it sent, could send or printed. */
async function statementsOf(name, answers, connect, { renames, separator }) {
  const [sent, files] = [[], {}];
  for (const version of ["old", "new"]) {
    const database = await connect((sql) => (sent.push(sql), answers(version)(sql)));
    const schema = await database.snapshot(async () => (await loadSchemaEngine(name)).readSchema(database));
    const { tables } = await database.transaction(() => database.readCatalog());
    sent.push(
      ...rowStatements(database.dialect, tables),
      ...schema.objects.flatMap(({ restore = [] }) => restore),
    );
    files[version] = { url: put(`${version}.json`, snapshotOf(schema)) };
    files.empty = { url: put("empty.json", snapshotOf({ ...schema, objects: [] })) };
    await database.close();
  }
  const scripts = [
    compare(files.new, files.old, ...renames, ...MERGE),
    compare(files.new, files.old, "--merge", "right-to-left"),
    compare(files.new, files.empty, ...MERGE),
    compare(files.empty, files.new, ...MERGE),
    compare(sqlite.create(FROM_ELSEWHERE), files.empty, ...MERGE),
  ];
  expect(scripts.filter(({ status }) => status !== 0)).toEqual([]);
  // tedious begins each connection with settings of its own.
  return [
    ...sent.filter((sql) => !sql.startsWith("set ansi_nulls")),
    ...scripts.flatMap(({ out }) => out.replace(/^--.*\n/gm, "").split(separator)),
  ];
}

function expectToParse(statements, dialect) {
  const [NONSENSE, used] = ["SELECT FROM WHERE (", new Set()];
  const bridged = (sql) =>
    GAPS[dialect].reduce((text, [gap, pattern, replacement]) => {
      if (text.match(pattern)) used.add(gap);
      return text.replace(pattern, replacement);
    }, sql.trim());
  // The parser is slow, so of statements that differ only in names, numbers and texts it is given one.
  const shapeOf = (sql) => sql.replace(/'(?:[^']|'')*'|"[^"]*"|\[[^\]]*\]|\d+/g, "?").replace(/\s+/g, " ");
  const distinct = [...new Map(statements.map(bridged).map((sql) => [shapeOf(sql), sql])).values()].filter(
    Boolean,
  );
  const { out } = must("/usr/bin/python3", ["-c", PARSER, dialect], {
    input: JSON.stringify([NONSENSE, ...distinct]),
  });
  expect(JSON.parse(out)).toEqual([NONSENSE]);
  expect(GAPS[dialect].map(([gap]) => gap).filter((gap) => !used.has(gap))).toEqual([]);
  expect(distinct.length).toBeGreaterThan(100);
}

describe("sqlfluff parses every statement", () => {
  const test = needing("sqlfluff", "sqlite3");

  test("for SQL Server", async () => {
    let answer;
    const server = await startTds((sql) => answer(sql));
    const connect = (given) => ((answer = given), open(server));
    const options = {
      renames: ["--table", "fresh=stale", "--table", "*", "--map", "item.now=was"],
      separator: /^GO$|(?<=^:on error exit$)/m,
    };
    expectToParse(await statementsOf("mssql", mssqlAnswers, connect, options).finally(server.stop), "tsql");
  });

  test("for Oracle", async () => {
    const options = {
      renames: ["--table", "FRESH=STALE", "--table", "*", "--map", "ITEM.NOW=WAS"],
      separator: /^\/$|(?<!END);$|(?<=^(?:WHENEVER|SET) .*$)/m,
    };
    expectToParse(await statementsOf("oracle", oracleAnswers, openOracle, options), "oracle");
  });
});
