import { expect } from "@jest/globals";
import {
  compared,
  differences,
  mysql,
  MYSQL_PRODUCT,
  onAllEngines,
  postgres,
  serverIs,
  sqlite,
} from "../../support/databases.ts";
import { textOf } from "../../support/sandbox.ts";
import { merge } from "./contract.ts";

/** MySQL takes zero dates only if it is told to. */
const lenient = (engine) => (engine === mysql ? "SET sql_mode = 'STRICT_ALL_TABLES';" : "");

/** A table with one row, and a column for each of `columns`: `[type, value]`. */
function withRow(engine, columns) {
  const definitions = columns.map(([type], at) => `c${at} ${type}`);
  const values = columns.map(([, value]) => value);
  return engine.create(
    `${lenient(engine)} CREATE TABLE t (id INT PRIMARY KEY, ${definitions}); INSERT INTO t VALUES (1, ${values});`,
  );
}

/** Each case is `[leftType, leftValue, rightType, rightValue, isEqual]`. Gives those that come out otherwise. */
function misjudged([leftEngine, rightEngine], cases, ...flags) {
  const left = withRow(
    leftEngine,
    cases.map((each) => each.slice(0, 2)),
  );
  const right = withRow(
    rightEngine,
    cases.map((each) => each.slice(2, 4)),
  );
  const changed = compared(left, right, ...flags).differences.flatMap(({ cells }) =>
    cells.map(({ column }) => column),
  );
  return cases.filter((each, at) => changed.includes(`c${at}`) === each[4]);
}

onAllEngines("PostgreSQL and MySQL agree by meaning", () => {
  const uuid = "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'";
  expect(
    misjudged(
      [postgres, mysql],
      [
        ["NUMERIC", "1.50", "DECIMAL(9,4)", "1.5", true],
        ["NUMERIC", "1.00000000000000000001", "DOUBLE", "1", false],
        ["NUMERIC", "18446744073709551615", "BIGINT UNSIGNED", "18446744073709551615", true],
        ["INT", "7", "INT(5) ZEROFILL", "7", true],
        ["INT", "7", "VARCHAR(5)", "'007'", false],
        ["MONEY", "1234.5", "DECIMAL(9,2)", "1234.5", true],
        ["REAL", "0.1", "FLOAT", "0.1", true],
        ["REAL", "1.0000001", "FLOAT", "1.0000002", false],
        ["FLOAT8", "1e21", "DOUBLE", "1e21", true],
        ["BOOL", "true", "BOOL", "1", true],
        ["BOOL", "true", "BOOL", "2", false],
        ["BOOL", "false", "BIT", "0", true],
        ["TIMESTAMPTZ", "'2024-03-01 01:30+02'", "DATETIME(3)", "'2024-02-29 23:30'", true],
        ["DATE", "'2024-03-01'", "DATETIME", "'2024-03-01'", true],
        ["DATE", "NULL", "DATE", "'0000-00-00'", false],
        ["TIME", "'10:00'", "TIME(6)", "'10:00'", true],
        ["JSONB", `'{"b": 1.0, "a": [1, "é"]}'`, "JSON", `'{"a":[1,"\\\\u00e9"],"b":1}'`, true],
        ["JSONB", "'[9007199254740993]'", "JSON", "'[9007199254740992]'", false],
        ["CHAR(5)", "'a'", "VARCHAR(5)", "'a'", true],
        ["TEXT", "'a '", "VARCHAR(5)", "'a'", false],
        ["TEXT", "'é'", "VARCHAR(5) CHARACTER SET latin1", "'é'", true],
        ["BYTEA", "'\\xff00'", "BLOB", "x'ff00'", true],
        ["BYTEA", "'\\xff'", "BLOB", "x'fe'", false],
        ["UUID", uuid, "BINARY(16)", `UNHEX(REPLACE(${uuid}, '-', ''))`, true],
        ["XML", `'<a x="1"></a>'`, "TEXT", `"<a  x='1'/>"`, true],
        ["XML", "'<a>1</a><b/>'", "TEXT", "'<a>2</a><b/>'", false],
      ],
    ),
  ).toEqual([]);
});

sqlite.test.each(["auto", "stream"])(
  "each value in SQLite has its own type, with strategy %s",
  (strategy) => {
    const cases = [
      ["", "1", "", "1.0", true],
      ["", "1", "", "'1'", false],
      ["", "'a'", "", "x'61'", false],
      ["", "9007199254740993", "", "9007199254740992.0", false],
      ["", "1152921504606847000", "", "1152921504606846976.0", false],
      ["TEXT COLLATE NOCASE", "'a'", "TEXT COLLATE NOCASE", "'A'", false],
      ["TEXT", "'007'", "INT", "7", false],
      ["TEXT", "CAST(x'ff' AS TEXT)", "TEXT", "CAST(x'fe' AS TEXT)", false],
      ["TEXT", "CAST(x'610062' AS TEXT)", "TEXT", "CAST(x'610063' AS TEXT)", false],
      ["DATETIME", "'2024-01-01T12:00:00.000+02:00'", "DATETIME", "'2024-01-01 10:00'", true],
      ["BOOLEAN", "'true'", "BOOLEAN", "1", true],
    ];
    expect(misjudged([sqlite, sqlite], cases, "--strategy", strategy)).toEqual([]);
  },
);

postgres.test("options loosen and tighten what is equal", () => {
  const pairs = {
    zeros: ["NUMERIC", "1.50", "1.5"],
    json: ["JSON", `'{"a":1}'`, `'{ "a":1}'`],
    letters: ["TEXT", "'Straße'", "'STRASSE'"],
    spaces: ["TEXT", "' a  b'", "'a b'"],
    empty: ["TEXT", "NULL", "''"],
    near: ["NUMERIC", "1.1", "1.0"],
    far: ["NUMERIC", "1.100000000000000000001", "1.0"],
    soon: ["TIMESTAMP", "'2023-12-31 23:59:59.5'", "'2024-01-01 00:00:00'"],
    order: ["XML", `'<a x="1" y="2"/>'`, `'<a y="2" x="1"/>'`],
  };
  const [left, right] = [1, 2].map((side) =>
    withRow(
      postgres,
      Object.values(pairs).map((each) => [each[0], each[side]]),
    ),
  );
  const equal = (...flags) => {
    const changed = compared(left, right, ...flags).differences[0].cells.map(({ column }) => column);
    return Object.keys(pairs)
      .filter((_, at) => !changed.includes(`c${at}`))
      .join(" ");
  };
  expect(equal()).toBe("zeros json");
  expect(equal("--compare", "string")).toBe("");
  expect(equal("--compare", "string", "--ignore-trailing-zeros", "-i", "--null-as-empty")).toBe(
    "zeros letters empty",
  );
  expect(equal("/wN", "/iOA", "--numeric-tolerance", "0.1", "--time-tolerance", "0.5")).toBe(
    "zeros json spaces near soon order",
  );
  expect(equal("--ignore", "//@*")).toBe("zeros json order");
});

onAllEngines("keys pair although their types differ", () => {
  const left = sqlite.create(
    "CREATE TABLE t (k TEXT PRIMARY KEY, v INT); INSERT INTO t VALUES ('10', 1), ('9', 1), ('-1', 1), ('x', 1);",
  );
  const right = postgres.create(
    "CREATE TABLE t (k NUMERIC(5,2) PRIMARY KEY, v INT); INSERT INTO t VALUES (10, 1), (9, 2), (-1, 1);",
  );
  expect(differences(left, right)).toEqual(["changed t 9: v", "left-only t x"]);
});

const AWKWARD = new Map([
  [
    sqlite,
    [
      ["", "x''"],
      ["", "1.0"],
      ["", "'1'"],
      ["REAL", "-9e999"],
      ["REAL", "0.1 + 0.2"],
      ["INT", "-9223372036854775808"],
      ["INT", "'text'"],
      ["TEXT", "CAST(x'ff00610d0a' AS TEXT)"],
      ["TEXT", "'a' || char(13, 10, 0) || 'b'"],
    ],
  ],
  [
    postgres,
    [
      ["FLOAT8", "'NaN'"],
      ["REAL", "1.0000001"],
      ["NUMERIC", "'-Infinity'"],
      ["NUMERIC", "1e-30"],
      ["TIMESTAMP", "'infinity'"],
      ["TIMESTAMPTZ", "'0044-03-15 12:00:00.000001+01 BC'"],
      ["TIMETZ", "'00:30+02'"],
      ["INTERVAL", "'-1 mon 2 days'"],
      ["INT[]", "'{1,NULL}'"],
      ["JSON", `'{"b":1, "a":2}'`],
      ["XML", "'<a/>'"],
      ["POINT", "'(1,2)'"],
      ["INET", "'10.0.0.1'"],
      ["MONEY", "-1234.5"],
      ["BIT(3)", "B'101'"],
      ["CHAR(4)", "'a'"],
      ["BOOL", "false"],
      ["BYTEA", "''"],
      ["TEXT", "E'$check$ \\\\ :x \\r'"],
    ],
  ],
  [
    mysql,
    [
      ["BIGINT UNSIGNED", "18446744073709551615"],
      ["DECIMAL(65,30)", "-1.000000000000000000000000000001"],
      ["FLOAT", "1.0000001"],
      ["DOUBLE", "1e-300"],
      ["DATETIME(6)", "'0000-00-00'"],
      ["DATE", "'2020-00-00'"],
      ["TIMESTAMP(6) NULL", "'2024-01-01 00:00:00.000001'"],
      ["TIME", "'-800:00:01'"],
      ["YEAR", "2024"],
      ["BIT(64)", "18446744073709551615"],
      ["ENUM('it''s', '2', '1')", "'1'"],
      ["SET('a','b')", "'a,b'"],
      ["JSON", `'{"a": 1}'`],
      ["BINARY(3)", "x'ff'"],
      ["POINT", "POINT(1, 2)"],
      ...(MYSQL_PRODUCT === "mariadb"
        ? [
            ["UUID", "UUID()"],
            ["INET6", "'::1'"],
          ]
        : []),
      ["TEXT CHARACTER SET latin1", "'é€'"],
      ["TEXT", "'\\0\\\\ \\Z😀'"],
    ],
  ],
]);

for (const [engine, usual] of AWKWARD) {
  engine.test(`awkward values survive a merge and its undoing on ${engine}`, () => {
    const columns = serverIs(engine, "mysql 9") ? [...usual, ["VECTOR(2)", "TO_VECTOR('[1, 2]')"]] : usual;
    const source = withRow(engine, columns);
    const target = withRow(
      engine,
      columns.map(([type]) => [type, "NULL"]),
    );
    const [wanted, before] = [source, target].map((database) => database.rows("SELECT * FROM t"));
    expect(merge(source, target, "--apply", "--undo-script", "undo.sql")).toMatchObject({
      status: 0,
      err: "",
    });
    expect([target.rows("SELECT * FROM t"), differences(source, target, "--compare", "string")]).toEqual([
      wanted,
      [],
    ]);
    target.run(textOf("undo.sql"));
    expect(target.rows("SELECT * FROM t")).toEqual(before);
    target.run(merge(source, target).out);
    expect(differences(source, target, "--compare", "string")).toEqual([]);
  });
}

/** Each case is `[sourceType, value, targetType, reason]`, in a table of its own; without a reason, it merges. */
onAllEngines.each([
  [
    postgres,
    mysql,
    [
      ["NUMERIC", "1.005", "DECIMAL(5,2)", "it would be rounded"],
      ["NUMERIC", "1000", "DECIMAL(5,2)", "it is out of range"],
      ["INT", "128", "TINYINT", "it is out of range"],
      ["INT", "-1", "INT UNSIGNED", "it is out of range"],
      ["FLOAT8", "'NaN'", "DOUBLE", "it is not a finite number"],
      ["FLOAT8", "0.123456789012", "FLOAT", "it would become 0.12345679"],
      ["TIMESTAMP", "'2024-01-01 10:00:00.5'", "DATETIME", "it would be rounded"],
      ["TIMESTAMP", "'2024-01-01 10:00'", "DATE", "it has a time of day"],
      ["DATE", "'1960-01-01'", "TIMESTAMP NULL", "it is not in the years 1970 to 2038"],
      ["TEXT", "'abc '", "VARCHAR(3)", "it has 4 characters"],
      ["TEXT", "'😀'", "TEXT CHARACTER SET utf8mb3", "utf8mb3 lacks one of its characters"],
      ["TEXT", "'A'", "ENUM('a')", "it is not one of the labels"],
      ["BYTEA", "'a'", "BINARY(2)", "it would be padded"],
      ["TEXT", "'😀😀😀'", "VARCHAR(3)"],
      ["BOOL", "true", "BOOL"],
      ["CHAR(9)", "'a'", "VARCHAR(1)"],
      ["TIMESTAMPTZ", "'2024-01-01 10:00+02'", "DATETIME"],
      ["JSONB", `'{"a": 1}'`, "JSON"],
      ["UUID", "md5('a')::uuid", "BINARY(16)"],
    ],
  ],
  [
    mysql,
    postgres,
    [
      ["DATE", "'0000-00-00'", "DATE", "PostgreSQL has no zero dates"],
      ["TEXT", "'a\\0'", "TEXT", "PostgreSQL has no NUL character"],
      ["BOOL", "2", "BOOL", "it is neither true nor false"],
      ["TIME", "'30:00'", "TIME", "it is no time of day"],
      ["BOOL", "1", "BOOL"],
      ["FLOAT", "0.1", "REAL"],
    ],
  ],
  [
    postgres,
    sqlite,
    [
      ["NUMERIC", "0.12345678901234567890", "DECIMAL", "it would become 0.12345678901234568"],
      ["TEXT", "'007'", "INT", "it would become 7"],
      ["NUMERIC", "1.50", "DECIMAL"],
      ["NUMERIC", "0.12345678901234567890", "TEXT"],
      ["BOOL", "true", "BOOLEAN"],
      ["BIGINT", "9007199254740993", ""],
      ["TIMESTAMPTZ", "'2024-01-01 10:00+02'", "DATETIME"],
      ["FLOAT8", "'Infinity'", "REAL"],
    ],
  ],
  [
    sqlite,
    postgres,
    [
      ["INT", "'abc'", "INT", "it is not a number"],
      ["DATE", "'soon'", "DATE", "it is not a date"],
      ["TEXT", "'{'", "JSONB", "it is not JSON"],
      ["REAL", "0.1 + 0.2", "NUMERIC(5,2)", "it would be rounded"],
      ["REAL", "0.99", "NUMERIC(5,2)"],
      ["BOOLEAN", "1", "BOOL"],
      ["DATETIME", "'2024-01-01T10:00Z'", "TIMESTAMP"],
    ],
  ],
])("from %s to %s, a value is written exactly or not at all", (from, to, cases) => {
  const name = (at) => `t${String(at).padStart(2, "0")}`;
  const tables = (column) =>
    cases.map((each, at) => `CREATE TABLE ${name(at)} (id INT PRIMARY KEY, v ${each[column]});`).join("");
  const source = from.create(
    lenient(from) +
      tables(0) +
      cases.map(([, value], at) => `INSERT INTO ${name(at)} VALUES (1, ${value});`).join(""),
  );
  const target = to.create(tables(2));
  const { status, err } = merge(source, target, "--apply", "--keep-going");
  expect(
    err
      .split("\n")
      .slice(0, -1)
      .map((line) => line.replace(/.*: /, "")),
  ).toEqual(cases.flatMap((each) => each[3] ?? []));
  expect([status, differences(source, target)]).toEqual([
    1,
    cases.flatMap((each, at) => (each[3] ? `left-only ${name(at)} 1` : [])),
  ]);
});
