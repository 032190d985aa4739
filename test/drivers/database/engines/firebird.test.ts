import { describe, expect } from "@jest/globals";
import fc from "fast-check";
import { inBatches } from "../../../../src/core/db/collections.ts";
import { withLiterals, withParameters } from "../../../../src/core/db/dialect.ts";
import { merge } from "../../../commands/db/contract.ts";
import { compare, differences as schemaDifferences, MERGE, migrate } from "../../../db-schema/contract.ts";
import { differences, sqlite } from "../../../support/databases.ts";
import { firebird } from "../../../support/engines/firebird.ts";
import { dogMeanwhile, gatewayTo } from "../../../support/gateway.ts";
import { dog, must } from "../../../support/sandbox.ts";
import { open, rowsIn, tableIn } from "../contract.ts";

const { test, create } = firebird;

const EVERY_TYPE = `CREATE TABLE t (id INT NOT NULL PRIMARY KEY, big BIGINT, cents NUMERIC(9,2), wide DECIMAL(18,4), single FLOAT,
  twice DOUBLE PRECISION, truth BOOLEAN, day DATE, clock TIME, moment TIMESTAMP, fixed CHAR(3), western VARCHAR(9) CHARACTER SET WIN1252,
  unknown VARCHAR(9) CHARACTER SET NONE, octets VARCHAR(4) CHARACTER SET OCTETS, story BLOB SUB_TYPE TEXT,
  old_story BLOB SUB_TYPE TEXT CHARACTER SET WIN1252, raw_story BLOB SUB_TYPE TEXT CHARACTER SET NONE, raw BLOB);`;
const EXTREMES = `INSERT INTO t VALUES (1, -9223372036854775808, -0.01, 922337203685477.5807, 0.1, 1e300, TRUE, '0001-01-01', '23:59:59.9999',
    '2024-03-31 02:30:00.0001', '😀😀', 'é€ ', _NONE X'61e9', X'00ff00', 'a😀' || ASCII_CHAR(13) || ASCII_CHAR(0), 'é€', _NONE X'e9ff', X'00');
  INSERT INTO t (id, truth, fixed, western, octets, story, raw) VALUES (2, FALSE, '', '', X'', '', X'');
  INSERT INTO t (id, story, raw) VALUES (3, CAST(LPAD('', 8000, 'é') AS BLOB SUB_TYPE TEXT) || '' || LPAD('', 8000, '😀''') || LPAD('', 8000, '😀'),
    CAST(LPAD(X'', 30000, X'00ff') AS BLOB) || LPAD(X'', 30000, X'01') || LPAD(X'', 30000, X'02'));`;

describe("Firebird's values", () => {
  test("are read exactly, whatever the time zone and the character set", async () => {
    const database = await open(create(EVERY_TYPE + EXTREMES));
    const [first, empty, long] = await rowsIn(database, await tableIn(database, "t"));
    // prettier-ignore
    expect(first).toEqual(["1", "-9223372036854775808", "-0.01", "922337203685477.5807", "0.1", "1e+300", "true", "0001-01-01",
      "23:59:59.9999", "2024-03-31 02:30:00.0001", "😀😀 ", "é€ ", "a\udce9", "0x00ff00", "a😀\r\0", "é€", "\udce9\udcff", "0x00"]);
    expect(empty.filter((value) => value !== null)).toEqual(["2", "false", "   ", "", "0x", "", "0x"]);
    expect(long[14]).toBe("é".repeat(8000) + "😀'".repeat(4000) + "😀".repeat(8000));
    expect(long[17]).toBe(`0x${"00ff".repeat(15_000)}${"01".repeat(30_000)}${"02".repeat(30_000)}`);
  });

  test("are the same when the answers arrive in pieces", async () => {
    const database =
      create(`${EVERY_TYPE + EXTREMES} CREATE TABLE many (id INT NOT NULL PRIMARY KEY, name VARCHAR(300));
      INSERT INTO many WITH RECURSIVE n (i) AS (SELECT 1 FROM RDB$DATABASE UNION ALL SELECT i + 1 FROM n WHERE i < 250) SELECT i, LPAD(i, i, 'x') FROM n;`);
    const { url } = await gatewayTo(database, { pieceSize: 997 });
    const { status, out, err } = await dogMeanwhile(["db-data", url, database.url, "--format", "json"]);
    expect([status, err, JSON.parse(out).tables.map(({ equalRows }) => equalRows)]).toEqual([
      0,
      "",
      [250, 3],
    ]);
  });

  test("are written and found again, bound and through isql", () => {
    const [full, empty, target] = [create(EVERY_TYPE + EXTREMES), create(EVERY_TYPE), create(EVERY_TYPE)];
    for (const source of [full, empty]) {
      expect(merge(source, target, "--apply")).toMatchObject({ status: 0, err: "" });
      expect(differences(source, target, "--compare", "string")).toEqual([]);
    }
    for (const source of [full, empty]) {
      target.run(merge(source, target).out);
      expect(differences(source, target, "--compare", "string")).toEqual([]);
    }
  });

  test("any double survives, though Firebird's own parser would round some", async () => {
    const database = await open(create("CREATE TABLE t (f DOUBLE PRECISION);"));
    const [column] = (await tableIn(database, "t")).columns;
    const doubles = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 9, numRuns: 80 });
    const short = fc
      .sample(fc.integer(), { seed: 9, numRuns: 40 })
      .map((whole, index) => whole / 10 ** (index % 12));
    const values = [...doubles, ...short, Number.MAX_VALUE, Number.MIN_VALUE].map((value) => value + 0);
    for (const some of inBatches(values, 20)) {
      const select = (bind) => `SELECT ${some.map((value) => bind(String(value), column))} FROM RDB$DATABASE`;
      for (const query of [
        [withLiterals(select, database.dialect)],
        withParameters(select, database.dialect),
      ])
        expect((await database.query(...query))[0].map(Number)).toEqual(some);
    }
  });

  test("of a table with 300 columns and long names are read and written", () => {
    const names = Array.from({ length: 300 }, (_, index) => `a_rather_long_name_number_${index}`);
    const schema = `CREATE TABLE wide (${names.map((name) => `${name} VARCHAR(20)`)});`;
    const [source, target] = [
      create(`${schema} INSERT INTO wide VALUES (${names.map((_, index) => `'${index}'`)});`),
      create(schema),
    ];
    expect(merge(source, target, "--apply")).toMatchObject({ status: 0, err: "" });
    expect(differences(source, target)).toEqual([]);
  });

  test("that a column cannot hold are refused before anything is written", () => {
    const source = sqlite.create(
      "CREATE TABLE t (id INT PRIMARY KEY, v TEXT, at DATETIME); INSERT INTO t VALUES (1, 'Ж', NULL), (2, 'a', '2024-01-01 10:00:00.00001');",
    );
    const target = create(
      "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, v VARCHAR(9) CHARACTER SET WIN1252, at TIMESTAMP);",
    );
    const { status, err } = merge(source, target, "--apply", "--keep-going");
    expect([status, target.rows("SELECT id FROM t")]).toEqual([1, []]);
    expect(err).toMatch(/WIN1252 lacks one of its characters.*\n.*would be rounded/);
  });
});

describe("connecting to Firebird", () => {
  const line = (pattern) => ({
    status: 2,
    out: "",
    err: expect.stringMatching(new RegExp(`^diffdog: firebird://\\S+: .*${pattern}.*\\n$`)),
  });

  test("takes the password from ISC_PASSWORD, tries no default, and never shows one", () => {
    const { url, login } = create("CREATE TABLE t (id INT);");
    const withPassword = (password) => Object.assign(new URL(url), { password }).href;
    expect(dog(["db-list", withPassword("")], { env: login }).out).toMatch(/^t +table +0 rows/);
    expect(dog(["db-list", withPassword("")], { env: { ISC_PASSWORD: "" } })).toMatchObject(
      line("wants a password"),
    );
    const wrong = dog(["db-list", withPassword("not-this-one")]);
    expect(wrong).toMatchObject(line("password"));
    expect(wrong.err).not.toContain("not-this-one");
    expect(dog(["db-list", `${url}.gone`])).toMatchObject(line("trying to open file"));
    expect(dog(["db-list", `${url}?sslmode=require`])).toMatchObject(line("no TLS"));
  });

  test("works for every user, though one in sixteen gets a salt that the package misreads", async () => {
    const scratch = create();
    const users = Array.from({ length: 48 }, (_, index) => `DIFFDOG_${process.pid}_${index}`);
    scratch.run(users.map((user) => `CREATE USER ${user} PASSWORD 'testing';`).join("\n"));
    try {
      for (const username of users) {
        const database = await open({
          url: Object.assign(new URL(scratch.url), { username, password: "testing" }).href,
        });
        expect(await database.query("SELECT TRIM(CURRENT_USER) FROM RDB$DATABASE")).toEqual([[username]]);
      }
    } finally {
      scratch.run(users.map((user) => `DROP USER ${user};`).join("\n"));
    }
  });

  test("a connection that is lost fails, and is not replaced", async () => {
    const scratch = create("CREATE TABLE t (id INT);");
    const database = await open(scratch);
    const reading = database.snapshot(async () => {
      scratch.run("DELETE FROM MON$ATTACHMENTS WHERE MON$ATTACHMENT_ID <> CURRENT_CONNECTION;");
      await database.query('SELECT * FROM "t"');
    });
    await expect(reading).rejects.toThrow(/shutdown|lost|closed/i);
  });
});

describe("Firebird's schemas", () => {
  /** isql's own account, without the names that the server made up and the order in which objects were made. */
  function dumpOf({ place, login }) {
    const { out } = must("isql-fb", ["-x", "-ch", "UTF8", place], { env: login });
    return out
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => !/^(\/\*|$)/.test(line))
      .sort();
  }

  const version = (old) => {
    const pick = (before, after) => (old ? before : after);
    return `CREATE DOMAIN code AS VARCHAR(${pick(5, 5)}) ${pick("DEFAULT 'x' CHECK (VALUE <> '')", "NOT NULL CHECK (VALUE > 'a')")};
      ${pick("", "CREATE DOMAIN extra AS NUMERIC(9,2) DEFAULT 1;")}
      CREATE SEQUENCE counter INCREMENT BY ${pick(1, 5)};
      CREATE EXCEPTION oops '${pick("Oops", "It''s wrong")}';
      CREATE TABLE item (id INT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY, name VARCHAR(${pick(9, 20)}) ${pick("", "DEFAULT 'é' NOT NULL")},
        amount ${pick("VARCHAR(12)", "INT")}, title VARCHAR(9) ${pick("", "COLLATE UNICODE_CI")}, kind code,
        doubled INT COMPUTED BY (id * ${pick(2, 3)}) ${pick("", ", price extra")});
      CREATE TABLE note (id INT, body VARCHAR(9), CONSTRAINT positive CHECK (id > ${pick(0, 1)})
        ${pick("", ", FOREIGN KEY (id) REFERENCES item (id) ON DELETE CASCADE")});
      ${pick("", "CREATE GLOBAL TEMPORARY TABLE draft (id INT) ON COMMIT PRESERVE ROWS;")}
      CREATE ${pick("", "UNIQUE DESCENDING")} INDEX by_name ON item (name);
      CREATE INDEX by_upper ON note COMPUTED BY (${pick("UPPER", "LOWER")}(body));
      ${pick("", "ALTER INDEX by_upper INACTIVE;")}
      CREATE VIEW named (name) AS SELECT name FROM item WHERE id > ${pick(0, 1)};
      CREATE ROLE reader; GRANT SELECT ON named TO reader;
      COMMENT ON TABLE item IS ${pick("NULL", "'Things'")}; COMMENT ON COLUMN item.amount IS 'How many';
      SET TERM ^ ;
      CREATE FUNCTION plus (a INT, b INT DEFAULT 1) RETURNS INT DETERMINISTIC AS BEGIN RETURN a + b + ${pick(0, 1)}; END^
      CREATE PROCEDURE names (least TYPE OF COLUMN item.id ${pick("", ", wanted code")}) RETURNS (name VARCHAR(20) NOT NULL) AS
        BEGIN FOR SELECT name FROM named WHERE "plus"(:least) > 0 INTO :name DO SUSPEND; END^
      CREATE PACKAGE tools AS BEGIN FUNCTION one RETURNS INT; END^
      CREATE PACKAGE BODY tools AS BEGIN FUNCTION one RETURNS INT AS BEGIN RETURN ${pick(1, 2)}; END END^
      CREATE TRIGGER guard FOR note ${pick("BEFORE INSERT", "INACTIVE AFTER INSERT OR DELETE POSITION 2")} AS BEGIN EXCEPTION oops; END^
      ${pick("", "CREATE TRIGGER greet ON CONNECT AS BEGIN END^")}
      SET TERM ; ^
      COMMIT; INSERT INTO item (id, name, amount, title, kind) VALUES (1, 'n', '7', 't', 'k');`;
  };

  test("every kind of object migrates in both directions, by script and applied", () => {
    const [old, fresh, target] = [create(version(true)), create(version(false)), create(version(true))];
    const expectLike = (source) => {
      expect(dumpOf(target)).toEqual(dumpOf(source));
      expect(schemaDifferences(source, target)).toEqual([]);
      expect(target.rows("SELECT id, name, amount || '', title, kind FROM item")).toEqual(["1|n|7|t|k"]);
    };
    const kinds = new Set(schemaDifferences(fresh, old).map((line) => line.split(" ")[1]));
    // prettier-ignore
    expect([...kinds].sort()).toEqual(["check", "column", "domain", "exception", "foreign-key", "function", "index", "package",
      "procedure", "sequence", "table", "trigger", "view"]);
    target.run(compare(fresh, target, ...MERGE).out);
    expectLike(fresh);
    migrate(old, target);
    expectLike(old);
  });

  test("a whole schema is made in an empty database, and dropped again", () => {
    const [source, empty, target] = [create(version(false)), create(), create()];
    migrate(source, target);
    expect(schemaDifferences(source, target)).toEqual([]);
    target.run(compare(empty, target, ...MERGE).out);
    expect(schemaDifferences(empty, target)).toEqual([]);
  });

  test("what Firebird cannot do is left out, and what is not read is named", () => {
    const left = create("CREATE TABLE fresh (id INT); CREATE COLLATION own FOR UTF8 FROM UNICODE NO PAD;");
    const right = create("CREATE TABLE stale (id INT);");
    const { status, err } = compare(left, right, "--table", "fresh=stale", ...MERGE, "--apply");
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/has collations, which are not compared[^]*neither rename a table/),
    ]);
    expect(compare(left, right, ...MERGE, "--script-format", "knex")).toMatchObject({
      status: 2,
      err: expect.stringContaining("knex is only for"),
    });
  });
});
