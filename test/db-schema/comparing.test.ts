import { describe, expect } from "@jest/globals";
import { open } from "../drivers/database/contract.ts";
import { loadSchemaEngine } from "../../src/drivers/database/schemas.ts";
import { mysql, MYSQL_PRODUCT, postgres, serverIs, sqlite } from "../support/databases.ts";
import { reportOf, trouble } from "../support/sandbox.ts";
import { compare, differences, MERGE, migrate } from "./contract.ts";

describe("spelling is no difference", () => {
  sqlite.test("in SQLite", () => {
    const left = sqlite.create(`CREATE TABLE p (id INTEGER PRIMARY KEY);
      CREATE TABLE t (a INT CHECK (a <> 0) REFERENCES p, v VARCHAR(9) UNIQUE DEFAULT 'x', n TEXT DEFAULT NULL);
      CREATE INDEX i ON t (a); CREATE VIEW w AS SELECT a FROM t WHERE v = 'x';`);
    const right = sqlite.create(`create table "p" ([id] integer not null, primary key (ID));
      create table t (a int, /* so */ v varchar ( 9 ) default "x", n text collate binary, unique ("V"), check ((t.A != 0)), foreign key (a) references P (Id) on delete no action);
      create index if not exists i on T (\`a\` asc); create view w as
        select "a" from [t] where V == 'x' -- done
      ;`);
    expect(differences(left, right)).toEqual([]);
  });

  postgres.test("in PostgreSQL, nor is a restored dump", () => {
    const left =
      postgres.create(`CREATE TABLE t (a int4 UNIQUE, v varchar(9) CHECK (v IN ('a', 'b')), CHECK (a BETWEEN 1 AND 2 AND v > ''));
      CREATE VIEW w AS SELECT * FROM t;`);
    const right =
      postgres.create(`create table old (b integer unique, v character varying(9)); alter table old rename to t; alter table t rename b to a;
      alter table old_b_key rename to t_b_key;
      alter table t add check (a >= 1 and a <= 2 and v > ''), add check ((v)::text = ANY ((ARRAY['a'::varchar, 'b'::varchar])::text[]));
      create view w as select t.a, v from public.t;`);
    expect(differences(left, right)).toEqual([]);
  });

  mysql.test("in MariaDB", () => {
    const left =
      mysql.create(`CREATE TABLE t (a INTEGER, b INT, CHECK (a > 0), CHECK (b > 0)); CREATE VIEW w AS SELECT * FROM t;
      CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET NEW.a = 1;`);
    const right =
      mysql.create(`create table t (a int(5) check (a>0), b int, check (b>0)); create view w as select a, b from t;
      create trigger g before insert on t for each row set new.\`a\`=1;`);
    expect(differences(left, right)).toEqual([]);
  });
});

sqlite.test("a string in double quotes keeps its case, and can be migrated", () => {
  const schema = (word) =>
    `CREATE TABLE t (v CHECK (v <> "${word}")); CREATE VIEW w AS SELECT v FROM t WHERE v = "${word}";`;
  const [left, right] = [sqlite.create(schema("no")), sqlite.create(schema("NO"))];
  expect(differences(left, right)).toEqual(["changed check t.t_check", "changed view w"]);
  migrate(left, right);
  expect(right.attempt("INSERT INTO t VALUES ('no');").err).toContain("CHECK constraint failed");
});

mysql.test("strings in a trigger count as they were written", () => {
  const schema = (text) =>
    `CREATE TABLE t (v TEXT); CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET NEW.v = '${text}';`;
  expect(differences(mysql.create(schema("\\\\n")), mysql.create(schema("\\n")))).toEqual([
    "changed trigger t.g",
  ]);
});

mysql.test("an emoji counts in a view, and is named where the server hides it", () => {
  const [left, right] = ["😀", "😡"].map((face) =>
    mysql.create(
      `CREATE TABLE t (v VARCHAR(9) DEFAULT '${face}'); CREATE VIEW w AS SELECT '${face}' AS face;`,
    ),
  );
  const { err } = compare(left, right, ...MERGE, "--apply");
  if (MYSQL_PRODUCT === "mariadb") expect(err).toContain("question marks in t.v that may stand for emoji");
  else expect(right.rows("INSERT INTO t VALUES (); SELECT v FROM t")).toEqual(["😀"]);
  expect(right.rows("SELECT face FROM w")).toEqual(["😀"]);
});

postgres.test("a view's columns count with their tables, though the first table's name is left out", () => {
  const views = (table, joined) => `CREATE TABLE a (x int); CREATE TABLE b (x int); CREATE SCHEMA a;
    CREATE FUNCTION a.f() RETURNS int LANGUAGE sql AS 'SELECT 1'; CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT 2';
    CREATE VIEW paired AS SELECT ${table}.x FROM a, b; CREATE VIEW called AS SELECT ${joined}f() FROM a;
    CREATE VIEW merged AS SELECT ${joined}x FROM a FULL JOIN b USING (x);`;
  expect(differences(postgres.create(views("a", "a.")), postgres.create(views("b", "")))).toEqual(
    ["called", "merged", "paired"].map((name) => `changed view ${name}`),
  );
});

postgres.test("a report names what changed, with both values", () => {
  const [left, right] = ["bigint NOT NULL", "int"].map((type) =>
    postgres.create(`CREATE TABLE t (a ${type}, CONSTRAINT ${type.slice(0, 3)}_check CHECK (a > 0));`),
  );
  expect(reportOf(["db-schema", left.url, right.url])).toMatchObject({
    kind: "db-schema",
    differences: [
      {
        path: "t.a",
        object: "column",
        changes: [
          { aspect: "type", left: "bigint", right: "integer" },
          { aspect: "null", left: "no", right: "yes" },
        ],
        left: { definition: '"a" bigint NOT NULL' },
      },
      { object: "check", changes: [{ aspect: "name", left: "big_check", right: "int_check" }] },
    ],
  });
});

describe("choosing objects", () => {
  const SCHEMA =
    "CREATE TABLE a (x, y); CREATE TABLE b (x); CREATE INDEX by_x ON a (x); CREATE VIEW v AS SELECT 1;";

  sqlite.test.each([
    ["--object-kind view,index", ["index a.by_x", "view v"]],
    ["--exclude-object-kind table", ["view v"]],
    ["--object by_* --object B", ["index a.by_x", "table b"]],
    ["--exclude-object a.y --exclude-object v", ["index a.by_x", "table b"]],
    ["--table a", ["column a.y", "index a.by_x"]],
    ["--exclude-table a", ["table b", "view v"]],
  ])("%s", (flags, expected) => {
    const found = differences(
      sqlite.create(SCHEMA),
      sqlite.create("CREATE TABLE a (x);"),
      ...flags.split(" "),
    );
    expect(found).toEqual(expected.map((what) => `left-only ${what}`));
  });

  sqlite.test("a pattern that takes nothing is a mistake, not equality", () => {
    expect(compare(sqlite.create(SCHEMA), sqlite.create(), "--object", "c*")).toMatchObject(
      trouble("--object: neither side has an object c*"),
    );
  });

  postgres.test("two schemas of one database compare and migrate", () => {
    const schema = (
      name,
      type,
    ) => `CREATE SCHEMA ${name}; SET search_path = ${name}; CREATE TYPE e AS ENUM ('a'); CREATE TABLE t (id serial PRIMARY KEY, e e, n ${type});
      CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT 1'; CREATE VIEW v AS SELECT n, f() FROM t;`;
    const database = postgres.create(schema("dev", "bigint") + schema("live", "int"));
    expect(differences(database, database, "--schema", "dev=live")).toEqual(["changed column t.n"]);
    migrate(database, database, "--schema", "dev=live");
    expect(database.rows("SELECT pg_typeof((NULL::live.v).n)")).toEqual(["bigint"]);
    expect(compare(database, database, "--schema", "none")).toMatchObject({
      status: 2,
      err: expect.stringContaining("has no schema none"),
    });
  });
});

for (const engine of [sqlite, postgres, mysql]) {
  engine.test(`the order of columns counts only by option, and migrates on ${engine}`, () => {
    const id = {
      sqlite: "INTEGER PRIMARY KEY AUTOINCREMENT",
      postgres: "int GENERATED ALWAYS AS IDENTITY PRIMARY KEY",
      mysql: "INT AUTO_INCREMENT PRIMARY KEY",
    }[engine.name];
    const rest =
      "CREATE TABLE c (t INT, FOREIGN KEY (t) REFERENCES t (id) ON DELETE CASCADE); CREATE VIEW v AS SELECT a FROM t;";
    const left = engine.create(`CREATE TABLE t (a INT, id ${id}, b TEXT); ${rest}`);
    const right = engine.create(`CREATE TABLE t (id ${id}, b TEXT, a INT); ${rest}
      INSERT INTO t (b, a) VALUES ('x', 7), ('y', 8); DELETE FROM t WHERE id = 2; INSERT INTO c VALUES (1);`);
    expect(differences(left, right)).toEqual([]);
    expect(compare(left, right, "--column-order", ...MERGE, "--apply").status).toBe(0);
    right.run("INSERT INTO t (b, a) VALUES ('z', 9);");
    expect(right.rows("SELECT * FROM t, c ORDER BY id")).toEqual(["7|1|x|1", "9|3|z|1"]);
  });
}

describe("what is not read is named", () => {
  postgres.test("in PostgreSQL", () => {
    const left = postgres.create("CREATE TYPE r AS RANGE (SUBTYPE = float8); CREATE PUBLICATION p;");
    expect(reportOf(["db-schema", left.url, postgres.create().url])).toMatchObject({
      differences: [],
      warnings: [`${left.url} has range types and publications, which are not compared`],
    });
  });

  mysql.test("in MariaDB", () => {
    const left = mysql.create("CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO SET @x = 1;");
    expect(compare(left, mysql.create()).err).toBe(
      `diffdog: warning: ${left.url} has events, which are not compared\n`,
    );
  });
});

for (const engine of [sqlite, postgres, mysql]) {
  engine.test(`more tables take no more queries on ${engine}`, async () => {
    const table = (
      n,
    ) => `CREATE TABLE t${n} (id INT PRIMARY KEY, a INT CHECK (a > 0), FOREIGN KEY (a) REFERENCES t0 (id));
      CREATE INDEX i${n} ON t${n} (a, id); CREATE VIEW v${n} AS SELECT a FROM t${n};`;
    const counts = [];
    for (const length of [1, 8]) {
      const database = await open(engine.create(Array.from({ length }, (_, n) => table(n)).join("")));
      const { connection } = database;
      const query = connection.query.bind(connection);
      let count = 0;
      connection.query = (...args) => (count++, query(...args));
      const reader = await loadSchemaEngine(engine.name);
      const { objects } = await database.snapshot(() =>
        reader.readSchema(database, undefined, { isForWriting: true }),
      );
      expect(objects.filter(({ kind }) => kind === "table")).toHaveLength(length);
      counts.push(count);
    }
    const forViews = serverIs(engine, "mysql") ? 7 : 0;
    expect(counts[1]).toBe(counts[0] + forViews);
  });
}
