import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { merge } from "../../../commands/db/contract.ts";
import { compared, differences } from "../../../support/databases.ts";
import { odbcMysql, odbcPostgres, odbcSqlite, odbcStandard } from "../../../support/engines/odbc.ts";
import { at, dog, put } from "../../../support/sandbox.ts";
import { open, tableIn } from "../contract.ts";

const natively = ({ nativeUrl }) => ({ url: nativeUrl });
/** Sizes around those of the first buffers for long values, which the package mishandles. */
const SIZES = [0, 1, 250, 251, 120_008, 120_009, 120_010, 120_011, 120_012, 300_000];
const long = (text, bytes) =>
  SIZES.map(
    (size, index) => `INSERT INTO t (id, s, b) VALUES (${index + 10}, ${text(size)}, ${bytes(size)});`,
  ).join("");

const SAMPLES = [
  [
    odbcSqlite,
    "CREATE TABLE t (id INTEGER PRIMARY KEY, s VARCHAR(3), b BLOB, n INT, f REAL, anything);",
    `INSERT INTO t VALUES (1, 'a' || char(0) || '😀', X'00', 9223372036854775807, 0.1 + 0.2, 1.0), (2, CAST(X'61ff' AS TEXT), 'text', 'word', 9e999, 1),
      (3, 'X''00''', NULL, 1.5, 5e-324, '1'), (4, char(27) || 'i20:1', NULL, NULL, 1e18, X'');
    ${long(
      (size) => `replace(hex(zeroblob(${size})), '00', 'é')`,
      (size) => `randomblob(${size})`,
    )}`,
  ],
  [
    odbcPostgres,
    `CREATE TYPE mood AS ENUM ('a', 'b'); CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR, b BYTEA, n NUMERIC, f REAL, at TIMESTAMPTZ, clock TIME,
      truth BOOLEAN, fixed CHAR(3), doc JSONB, list INT[], m mood, address INET, price MONEY, day DATE);`,
    `INSERT INTO t VALUES (1, E'a\\r\\n{fn ?}😀', '\\x00', 12345678901234567890.12345678901, 0.1, '2024-03-31 02:30:00.000001+02', '01:02:03.000004',
      true, 'a', '{"a": 1.50}', '{1,NULL}', 'b', '10.0.0.1', 1.5, '0044-03-15 BC'), (2, '', '', 'NaN', '-Infinity', 'infinity', NULL, false, '', 'null', '{}', NULL, NULL, NULL, NULL);
    ${long(
      (size) => `repeat('é', ${size})`,
      (size) => `repeat('a', ${size})::bytea`,
    )}`,
  ],
  [
    odbcMysql,
    `CREATE TABLE t (id INT PRIMARY KEY, s LONGTEXT, b LONGBLOB, big BIGINT UNSIGNED, n DECIMAL(40,10), f FLOAT, at DATETIME(6), span TIME(6),
      bits BIT(9), western VARCHAR(3) CHARACTER SET latin1, m ENUM('a', 'b'));`,
    `SET sql_mode = ''; INSERT INTO t VALUES (1, 'a\\0😀', X'fe00', 18446744073709551615, 12345678901234567890.1234567891, 0.1, '0000-00-00', '-838:59:58.000001', 257, 'é€', 'b');
    ${long(
      (size) => `repeat('a', ${size})`,
      (size) => `repeat(X'00', ${size})`,
    )}`,
  ],
  [
    odbcStandard,
    "CREATE TABLE t (id INT PRIMARY KEY, s TEXT, b BYTEA, big BIGINT, n NUMERIC(40,10), f REAL, d FLOAT, at TIMESTAMPTZ, moment TIMESTAMP, clock TIME, truth BOOLEAN, u UUID);",
    `INSERT INTO t VALUES (1, repeat('é😀', 50000), '\\x00ff', 9007199254740993, 12345678901234567890.1234567891, 1.1754944e-38, 0.30000000000000004,
      '2024-03-31 02:30:00.000001+02', '2024-03-31 02:30:00.000001', '01:02:03.000004', true, 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11');`,
  ],
];

for (const [engine, schema, rows] of SAMPLES)
  engine.test(`${engine} reads, writes and finds awkward values as its native driver does`, () => {
    const [source, empty, target] = [
      engine.create(schema + rows),
      engine.create(schema),
      engine.create(schema),
    ];
    expect(differences(natively(source), source)).toEqual([]);
    expect(merge(source, target, "--apply").status).toBe(0);
    expect(differences(natively(source), natively(target), "--compare", "string")).toEqual([]);
    expect(merge(empty, target, "--apply").status).toBe(0);
    expect(target.rows("SELECT id FROM t")).toEqual([]);
  });

describe("ODBC's own catalogue calls", () => {
  const SCHEMA = `CREATE TABLE parent (a INT NOT NULL, b INT NOT NULL, PRIMARY KEY (a, b));
    CREATE TABLE child (id INT NOT NULL PRIMARY KEY, x INT, y INT, name VARCHAR(9) NOT NULL, day DATE, f DOUBLE PRECISION,
      FOREIGN KEY (x, y) REFERENCES parent (a, b) ON DELETE CASCADE);`;
  const outline = ({ columns, primaryKey, foreignKeys }) => ({
    columns: columns.map(({ name, type, nullable }) => [name, type.kind, nullable]),
    key: primaryKey.columns,
    references: foreignKeys.map(({ columns, parent, parentColumns, onDelete }) => [
      columns,
      parent.name,
      parentColumns,
      onDelete,
    ]),
  });

  for (const engine of [odbcSqlite, odbcPostgres])
    engine.test(`tell what the native catalogue does, on ${engine}`, async () => {
      const database = engine.create(SCHEMA);
      const [standard, native] = [
        await open({ url: `${database.url};DiffdogProfile=standard` }),
        await open(natively(database)),
      ];
      for (const name of ["parent", "child"])
        expect(outline(await tableIn(standard, name))).toEqual(outline(await tableIn(native, name)));
    });
});

describe("what ODBC cannot do exactly is refused", () => {
  const refusal = (pattern) => ({ status: 2, out: "", err: expect.stringMatching(pattern) });

  odbcStandard.test(
    "a text that the driver states too small a size for, and bytes that fill the buffer",
    () => {
      const database =
        odbcStandard.create(`CREATE TABLE cut (v VARCHAR); INSERT INTO cut VALUES (repeat('a', 5000));
      CREATE TABLE whole (v BYTEA); INSERT INTO whole VALUES (repeat('a', 120011)::bytea), ('b');`);
      const cutting = `${database.url};UnknownSizes=0;MaxVarcharSize=10;TextAsLongVarchar=0;UseDeclareFetch=1`;
      for (const [url, table] of [
        [cutting, "cut"],
        [database.url, "whole"],
      ])
        expect(dog(["db-data", url, url, "--table", table])).toMatchObject(
          refusal(/cannot read a value of v whole\n$/),
        );
    },
  );

  odbcStandard.test("--apply warns that the product is untested", () => {
    const [source, target] = ["INSERT INTO t VALUES (1);", ""].map((rows) =>
      odbcStandard.create(`CREATE TABLE t (id INT);${rows}`),
    );
    expect(merge(source, target).err).toBe("");
    expect(merge(source, target, "--apply").err).toMatch(/warning: diffdog has never been tested against/);
  });

  odbcSqlite.test("a missing file, driver or profile, in one line without the password", () => {
    const list = (settings) => dog(["db-list", `odbc:${settings}`]);
    expect(list("Driver=SQLite3;Database=gone.db")).toMatchObject(
      refusal(/^diffdog: odbc:.*gone.db: connect failed\n$/),
    );
    expect(existsSync(at("gone.db"))).toBe(false);
    expect(
      list(`Driver=SQLite3;Database=${put("words.db", "no database, and long enough to tell")}`),
    ).toMatchObject(refusal(/not a database/));
    expect(list("Driver=Nothing;PWD={se;cret}")).toMatchObject(
      refusal(/^diffdog: odbc:Driver=Nothing;PWD=\*\*\*: Can't open lib .*\n$/),
    );
    expect(list("DSN=x;DiffdogProfile=dbase")).toMatchObject(
      refusal(/DiffdogProfile must be postgres, .* or standard\n$/),
    );
  });
});

odbcSqlite.test("a lone word is the name of a data source", () => {
  const { nativeUrl } = odbcSqlite.create("CREATE TABLE t (id INT);");
  const env = { ODBCINI: at(put("odbc.ini", `[shop]\nDriver = SQLite3\nDatabase = ${nativeUrl}\n`)) };
  expect(dog(["db-list", "odbc:shop"], { env }).out).toMatch(/^t +table +0 rows/);
});

const { DIFFDOG_TEST_CHINOOK_FOLDER: CHINOOK } = process.env;

for (const [engine, script] of [
  [odbcSqlite, "Sqlite"],
  [odbcPostgres, "PostgreSql"],
  [odbcStandard, "PostgreSql"],
  [odbcMysql, "MySql"],
])
  (CHINOOK ? engine.test : test.skip)(`Chinook on ${engine} equals Chinook read natively`, () => {
    const sql = readFileSync(join(CHINOOK, `Chinook_${script}.sql`), "utf8");
    const database = engine.create(sql.replace(/^((DROP|CREATE) DATABASE|USE|\\c) .*/gm, ""));
    const { equal, tables } = compared(natively(database), database);
    expect([equal, tables.length]).toEqual([true, 11]);
  });
