// The code between diffdog and the packages for SQL Server and Oracle. A stand-in is not a server.
import { afterEach, describe, expect, test } from "@jest/globals";
import oracledb from "oracledb";
import { withParameters } from "../../../../src/core/db/dialect.ts";
import { mssqlAnswers, oracleAnswers } from "../../../support/engines/stand-ins/catalogues.ts";
import { openOracle } from "../../../support/engines/stand-ins/oracle.ts";
import { startTds } from "../../../support/engines/stand-ins/tds.ts";
import { open, tableIn } from "../contract.ts";

async function refusalsOf(database) {
  const { columns } = await tableIn(database, "kinds");
  return (name, value) =>
    database.dialect.refusal(value, columns.find((column) => column.name === name).type);
}

describe("SQL Server's connection, through the real package", () => {
  let server;
  afterEach(() => server.stop());
  const connect = async (answer) => open((server = await startTds(answer)));
  const MANY = Array.from({ length: 30_000 }, (_, id) => [String(id), 0.1, true]);

  test("streams in batches, and goes on after a stream that was left early", async () => {
    const database = await connect((sql) => (sql === "many" ? MANY : undefined));
    await database.snapshot(async () => {
      for await (const batch of database.stream("many")) if (batch.length > 0) break;
      const batches = [];
      for await (const batch of database.stream("many")) batches.push(batch);
      expect(batches.length).toBeGreaterThan(3);
      expect(batches.flat()).toEqual(MANY.map(([id]) => [id, "0.1", "true"]));
    });
  });

  test.each([
    ["1", 5],
    ["0", 4],
  ])(
    "where snapshots are allowed is %s, it reads at isolation level %d and writes nothing",
    async (allowed, level) => {
      const sent = [];
      const database = await connect(
        (sql) => (sent.push(sql), sql.includes("snapshot_isolation") ? [[allowed]] : undefined),
      );
      await expect(database.snapshot(() => database.execute("DELETE"))).rejects.toThrow("read-only");
      expect(sent.slice(-2)).toEqual([`BEGIN TRANSACTION -- level ${level}`, "ROLLBACK"]);
    },
  );

  test("counts rows, sends IDENTITY_INSERT in the insert's own request, and rolls back at an error", async () => {
    const sent = [];
    const answer = (sql) => (
      sent.push(sql),
      sql === "bad" ? new Error("No.") : sql.includes("INSERT") ? 1 : mssqlAnswers("new")(sql)
    );
    const database = await connect(answer);
    const table = await tableIn(database, "item");
    const insert = (bind) =>
      database.dialect.insert(table, [table.columns[0]], [`(${bind("7", table.columns[0])})`]);
    const writing = database.transaction(async () => {
      expect(await database.execute(...withParameters(insert, database.dialect))).toBe(1);
      await database.query("bad");
    });
    await expect(writing).rejects.toThrow(/shop: No\.$/);
    expect(sent.slice(-3)).toEqual([
      expect.stringMatching(/^SET IDENTITY_INSERT .* ON;\nINSERT .*\nSET .* OFF$/),
      "bad",
      "ROLLBACK",
    ]);
    expect(database.abilities.caveat).toMatch(/never been tested against a live SQL Server/);
  });

  test("a line that drops in the middle of a result is a failure", async () => {
    const database = await connect((sql) => (sql === "many" ? [...MANY, ...MANY, ...MANY] : undefined));
    const reading = database.snapshot(async () => {
      for await (const batch of database.stream("many")) if (batch.length > 0) server.hangUp();
      await database.query("more");
    });
    await expect(reading).rejects.toThrow(database.label);
  });

  test("refuses a server without TLS where that is required", async () => {
    server = await startTds(() => undefined);
    await expect(open({ url: `${server.url}?sslmode=require` })).rejects.toThrow("offers no TLS");
  });

  test("refuses what the server would round or turn into question marks", async () => {
    const refusal = await refusalsOf(await connect(mssqlAnswers("new")));
    const held = [
      refusal("char", "é€"),
      refusal("varchar", "Ж"),
      refusal("datetime", "2024-01-31 10:00:00.003"),
      refusal("smalldatetime", "2024-01-31 10:01:00"),
    ];
    expect(held.filter(Boolean)).toEqual([]);
    expect(refusal("char", "Ж")).toBe("cp1252 lacks one of its characters");
    expect(refusal("nchar", "😀😀")).toMatch(/longer/);
    expect(refusal("datetime", "2024-01-31 10:00:00.001")).toMatch(/1\/300/);
    expect(refusal("smalldatetime", "2024-01-31 10:00:01")).toMatch(/whole minutes/);
    expect(refusal("float", "NaN")).toMatch(/finite/);
  });
});

describe("Oracle's connection, without the package's", () => {
  const { DB_TYPE_NUMBER, DB_TYPE_CLOB, DB_TYPE_BLOB, DB_TYPE_BINARY_FLOAT, DB_TYPE_RAW, DB_TYPE_VARCHAR } =
    oracledb;
  const lob = (type, data) => ({ type, getData: async () => data, on: () => ({ destroy: () => undefined }) });

  test("asks for numbers as text, reads large objects, and takes no Date", async () => {
    const row = ["-.5", Math.fround(0.1), lob(DB_TYPE_CLOB, null), lob(DB_TYPE_BLOB, Buffer.of(1))];
    let asked;
    const database = await openOracle((sql, _, options) => {
      asked = options?.fetchTypeHandler?.({ dbType: DB_TYPE_NUMBER });
      return sql === "dated"
        ? [[new Date()]]
        : Object.assign([[...row]], { types: [DB_TYPE_NUMBER, DB_TYPE_BINARY_FLOAT] });
    });
    expect([await database.query("values"), asked]).toEqual([
      [["-0.5", "0.1", "", Buffer.of(1)]],
      { type: oracledb.STRING },
    ]);
    await expect(database.query("dated")).rejects.toThrow("cannot be read exactly");
    expect(database.abilities.caveat).toMatch(/never been tested against a live Oracle/);
  });

  test("binds long values as large objects, and commits by itself only outside a transaction", async () => {
    const calls = [];
    const database = await openOracle(
      (sql, binds, options) =>
        void (sql === "write" && calls.push([binds.map(({ type }) => type), options.autoCommit])),
    );
    await database.execute("write", ["é".repeat(2000), Buffer.alloc(2000)]);
    await database.transaction(() => database.execute("write", ["é".repeat(2001), Buffer.alloc(2001)]));
    expect(calls).toEqual([
      [[DB_TYPE_VARCHAR, DB_TYPE_RAW], true],
      [[DB_TYPE_CLOB, DB_TYPE_BLOB], false],
    ]);
  });

  test("refuses what the server would turn into null or round", async () => {
    const refusal = await refusalsOf(await openOracle(oracleAnswers("new")));
    expect(
      [
        refusal("CLOB", ""),
        refusal("NUMBER", `${"9".repeat(38)}000`),
        refusal("BINARY_DOUBLE", "NaN"),
      ].filter(Boolean),
    ).toEqual([]);
    expect([refusal("VARCHAR2", ""), refusal("RAW", Buffer.of())]).toEqual(
      Array(2).fill("Oracle would store the empty value as null"),
    );
    expect(refusal("NUMBER", `0.${"1".repeat(39)}`)).toMatch(/more digits/);
  });
});
