import { describe, expect } from "@jest/globals";
import { ENGINES, mysql, MYSQL_PRODUCT, postgres, sqlite } from "../support/databases.ts";
import { compare, differences, MERGE, migrate } from "./contract.ts";
import { dumpOf } from "./dumps.ts";

const APPLY = [...MERGE, "--apply"];

for (const engine of ENGINES) {
  engine.test(`mapped tables and columns are renamed on ${engine}, with all that uses them`, () => {
    const schema = (
      table,
      a,
      b,
      mail,
    ) => `CREATE TABLE ${table} (id ${engine === postgres ? "serial" : "INT"} PRIMARY KEY, ${a} INT, ${b} INT, ${mail} VARCHAR(9) UNIQUE, CHECK (${a} > 0));
      CREATE TABLE c (p INT, FOREIGN KEY (p) REFERENCES ${table} (id)); CREATE INDEX i ON ${table} (${b}); CREATE VIEW v AS SELECT ${mail} AS m FROM ${table};`;
    const left = engine.create(schema("people", "a", "b", "email"));
    const right = engine.create(`${schema("users", "b", "a", "mail")} ALTER TABLE users ADD email INT;
      INSERT INTO users VALUES (1, 2, 3, 'x', 4); INSERT INTO c VALUES (1);`);
    const maps = ["people.a=b", "people.b=a", "people.email=mail"].flatMap((rule) => ["--map", rule]);
    migrate(left, right, "--table", "people=users", "--table", "*", ...maps);
    expect(right.rows("SELECT id, a, b, email, p, m FROM people, c, v")).toEqual(["1|2|3|x|1|x"]);
    expect(differences(left, right)).toEqual([]);
    if (engine === postgres) expect(dumpOf(engine, right)).toEqual(dumpOf(engine, left));
  });
}

mysql.test("a column is renamed though expressions use it", () => {
  const index = (name) => (MYSQL_PRODUCT === "mysql" ? `KEY i ((${name} + 1))` : `KEY i (${name})`);
  const [left, right] = ["a", "b"].map((name) =>
    mysql.create(`CREATE TABLE t (${name} INT, c INT AS (${name} * 2) STORED, d INT DEFAULT (${name} + 1), ${index(name)}, KEY k (c));
      INSERT INTO t (${name}) VALUES (5);`),
  );
  migrate(left, right, "--map", "t.a=b");
  expect([right.rows("SELECT a, c, d FROM t"), differences(left, right)]).toEqual([["5|10|6"], []]);
});

sqlite.test("a name that differs only in case is renamed", () => {
  const [left, right] = [
    sqlite.create("CREATE TABLE Item (Id);"),
    sqlite.create("CREATE TABLE item (id); INSERT INTO item VALUES (1);"),
  ];
  expect(compare(left, right, ...APPLY).status).toBe(0);
  expect(right.rows("SELECT sql, Id FROM sqlite_schema, Item")).toEqual(['CREATE TABLE "Item" ("Id")|1']);
});

postgres.test("--only takes along what a difference depends on, and no more", () => {
  const left = postgres.create(`CREATE TYPE e AS ENUM ('a'); CREATE TABLE p (id int PRIMARY KEY, e e);
    CREATE TABLE t (p int REFERENCES p, other int); CREATE TABLE z ();`);
  const right = postgres.create("CREATE TABLE t (spare int);");
  const id = differences(left, right).indexOf("left-only foreign-key t.t_p_fkey") + 1;
  expect(compare(left, right, ...APPLY, "--only", `${id}`)).toMatchObject({
    status: 0,
    err: expect.stringContaining("enum e (difference 1) is changed too"),
  });
  expect(differences(left, right)).toEqual([
    "left-only column t.other",
    "right-only column t.spare",
    "left-only table z",
  ]);
});

postgres.test("what is excluded is neither dropped nor made, and outlasts what it depends on", () => {
  const left = postgres.create("CREATE TABLE t (a bigint);");
  const right =
    postgres.create(`CREATE TABLE t (a int, b int); CREATE VIEW va AS SELECT a FROM t; CREATE VIEW vb AS SELECT b FROM t;
    GRANT SELECT ON va TO PUBLIC;`);
  const { status, err } = compare(
    left,
    right,
    ...APPLY,
    "--allow-destructive",
    "--exclude-object-kind",
    "view",
  );
  expect(status).toBe(1);
  expect(err).toContain(
    "column t.b is left out: it needs a change to view vb, but the options leave that out",
  );
  expect(
    right.rows("SELECT pg_typeof((NULL::va).a), has_table_privilege('public', 'va', 'SELECT'), (NULL::vb).b"),
  ).toEqual(["bigint|t|NULL"]);
});

describe("hazards", () => {
  postgres.test("each conversion has its own", () => {
    const conversions = [
      ["int", "bigint", "REWRITES THE TABLE"],
      ["bigint", "int", "MAY FAIL, REWRITES THE TABLE"],
      ["varchar(9)", "text", "LOCKS THE TABLE"],
      ["text", "varchar(9)", "LOSES DATA, MAY FAIL, REWRITES THE TABLE"],
      ["numeric(9,2)", "numeric(9,1)", "LOSES DATA, REWRITES THE TABLE"],
      ["bigint", "float8", "LOSES DATA, REWRITES THE TABLE"],
      ["timestamp", "date", "LOSES DATA, REWRITES THE TABLE"],
      ["text", "int", "LOSES DATA, MAY FAIL, REWRITES THE TABLE"],
      ["int", "int NOT NULL", "MAY FAIL, LOCKS THE TABLE"],
    ];
    const [right, left] = [0, 1].map((side) =>
      postgres.create(`CREATE TABLE t (${conversions.map((each, index) => `c${index} ${each[side]}`)});`),
    );
    const steps = compare(left, right, ...MERGE)
      .out.split(/^-- \d+\. /m)
      .slice(1);
    expect(steps.map((step) => step.match(/(?<=^-- {4})[A-Z ]+/gm).join(", "))).toEqual(
      conversions.map((each) => each[2]),
    );
  });

  for (const engine of [postgres, mysql]) {
    engine.test(`a value that is too long stops the migration on ${engine}, and is not cut`, () => {
      const right = engine.create("CREATE TABLE t (v INT); INSERT INTO t VALUES (12345);");
      expect(compare(engine.create("CREATE TABLE t (v VARCHAR(2));"), right, ...APPLY).status).toBe(2);
      expect(right.rows("SELECT v FROM t")).toEqual(["12345"]);
    });
  }
});

describe("a failure", () => {
  const WANTED = "CREATE TABLE a (x INT); CREATE TABLE t (v INT NOT NULL);";
  const GIVEN = "CREATE TABLE t (v INT); INSERT INTO t VALUES (NULL);";

  for (const engine of [sqlite, postgres]) {
    engine.test(`changes nothing on ${engine}, applied or as a script`, () => {
      const [left, right] = [engine.create(WANTED), engine.create(GIVEN)];
      const before = dumpOf(engine, right);
      expect(compare(left, right, ...APPLY)).toMatchObject({
        status: 2,
        out: "",
        err: expect.stringMatching(/^.*step 2 \(Alter .*\) failed: .*; nothing was changed\n$/),
      });
      expect(right.attempt(compare(left, right, ...MERGE).out).status).not.toBe(0);
      expect([dumpOf(engine, right), right.rows("SELECT v FROM t")]).toEqual([before, ["NULL"]]);
    });
  }

  mysql.test("on MariaDB is foretold, and says which steps ran", () => {
    const { status, out, err } = compare(mysql.create(WANTED), mysql.create(GIVEN), ...APPLY);
    expect({ status, out }).toEqual({ status: 2, out: "1  Create table a\n" });
    expect(err).toMatch(
      /^.*warning: .*commits each change.*\n.*step 2 \(Alter table t\) failed: .*; step 1 ran and stays done\n$/,
    );
  });

  postgres.test("says that a new enum value stays", () => {
    const left = postgres.create(`CREATE TYPE e AS ENUM ('a', 'b'); ${WANTED}`);
    expect(compare(left, postgres.create(`CREATE TYPE e AS ENUM ('a'); ${GIVEN}`), ...APPLY)).toMatchObject({
      status: 2,
      out: "1  Alter enum e\n",
      err: expect.stringContaining("step 1 ran and stays done"),
    });
  });
});

describe("a rebuild in SQLite", () => {
  const PARENT = "CREATE TABLE p (id INTEGER PRIMARY KEY);";

  sqlite.test("stops at a row that a new foreign key refuses, but not at an old orphan", () => {
    const old = "CREATE TABLE o (p REFERENCES p); INSERT INTO o VALUES (9);";
    const left = sqlite.create(`${PARENT} ${old} CREATE TABLE c (p REFERENCES p);`);
    const right = sqlite.create(`${PARENT} ${old} CREATE TABLE c (p); INSERT INTO c VALUES (1);`);
    expect(compare(left, right, ...APPLY)).toMatchObject({
      status: 2,
      err: expect.stringContaining("a row would break a foreign key"),
    });
    right.run("INSERT INTO p VALUES (1);");
    expect(compare(left, right, ...APPLY).status).toBe(0);
  });

  sqlite.test("refers to a parent by the name that it still has", () => {
    const left = sqlite.create(
      "CREATE TABLE q (id INTEGER PRIMARY KEY); CREATE TABLE c (p REFERENCES q DEFAULT 1);",
    );
    const right = sqlite.create(`${PARENT} CREATE TABLE c (p REFERENCES p);`);
    expect(compare(left, right, ...APPLY, "--table", "q=p", "--table", "c", "--only", "1").status).toBe(0);
    expect(
      right.rows(`SELECT "table", dflt_value FROM pragma_foreign_key_list('c'), pragma_table_info('c')`),
    ).toEqual(["p|1"]);
  });

  sqlite.test("lets no constraint drop rows on the way", () => {
    const right = sqlite.create("CREATE TABLE t (v); INSERT INTO t VALUES (1), (1);");
    expect(
      compare(sqlite.create("CREATE TABLE t (v UNIQUE ON CONFLICT REPLACE);"), right, ...APPLY).status,
    ).toBe(2);
    expect(right.rows("SELECT v FROM t")).toEqual(["1", "1"]);
  });

  sqlite.test("rolls back where its script cannot turn foreign keys off", () => {
    const child = "CREATE TABLE c (p REFERENCES p ON DELETE CASCADE);";
    const left = sqlite.create(`CREATE TABLE p (id INTEGER PRIMARY KEY CHECK (id > 0)); ${child}`);
    const right = sqlite.create(`${PARENT} ${child} INSERT INTO p VALUES (1); INSERT INTO c VALUES (1);`);
    expect(
      right.attempt(`PRAGMA foreign_keys = ON; BEGIN;\n${compare(left, right, ...MERGE).out}`).err,
    ).toContain("foreign keys must be off");
    expect(right.rows("SELECT p FROM c")).toEqual(["1"]);
  });
});

for (const engine of ENGINES) {
  engine.test(`any name stays a name in a script for ${engine}`, () => {
    const quote = engine === mysql ? "`" : '"';
    const name = quote + "a'\"`\nDROP TABLE kept; -- ?\\ é".replaceAll(quote, quote + quote) + quote;
    const left = engine.create(
      `CREATE TABLE kept (a INT); CREATE TABLE ${name} (${name} INT NOT NULL, UNIQUE (${name}), CHECK (${name} > 0));`,
    );
    const right = engine.create(`CREATE TABLE kept (a INT); CREATE TABLE ${name} (${name} INT);`);
    right.run(compare(left, right, ...MERGE).out);
    expect(differences(left, right)).toEqual([]);
  });
}

for (const engine of ENGINES) {
  engine.test(`two tables of one database on ${engine} compare, and neither is renamed`, () => {
    const database =
      engine.create(`CREATE TABLE a (id INT PRIMARY KEY, v INT UNIQUE); CREATE INDEX i ON a (v, id);
      CREATE TABLE b (id INT PRIMARY KEY); INSERT INTO b VALUES (1);`);
    expect(differences(database, database, "--table", "a=b")).toHaveLength(3);
    migrate(database, database, "--table", "a=b");
    expect(differences(database, database, "--table", "a=b")).toEqual([]);
    expect(database.rows("SELECT id, v, (SELECT count(v) FROM a) FROM b")).toEqual(["1|NULL|0"]);
  });
}

postgres.test("a child table does not lose a column that it should keep", () => {
  const left = postgres.create("CREATE TABLE p (a int); CREATE TABLE c (b int) INHERITS (p);");
  const right = postgres.create(
    "CREATE TABLE p (a int, b int); CREATE TABLE c () INHERITS (p); INSERT INTO c VALUES (1, 2);",
  );
  expect(compare(left, right, ...APPLY, "--allow-destructive").status).toBe(1);
  expect(right.rows("SELECT b FROM c")).toEqual(["2"]);
});
