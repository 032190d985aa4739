import { expect } from "@jest/globals";
import { mysql, MYSQL_PRODUCT, onAllEngines, postgres, sqlite } from "../support/databases.ts";
import { compare, differences, MERGE, migrate } from "./contract.ts";

const REST = `CREATE TABLE line (item INT NOT NULL, n SMALLINT NOT NULL DEFAULT -1, PRIMARY KEY (item, n), CHECK (n BETWEEN -1 AND 9 OR n IN (20, 30)),
  FOREIGN KEY (item) REFERENCES item (id) ON DELETE CASCADE); CREATE INDEX by_n ON line (n DESC);`;
const item = (
  id,
  more,
) => `CREATE TABLE item (id ${id}, code VARCHAR(9) NOT NULL DEFAULT 'it''s' UNIQUE CHECK (code IN ('a', 'it''s')), price DECIMAL(10,2) DEFAULT 1.5,
  sold BOOLEAN DEFAULT TRUE, day DATE, at TIMESTAMP DEFAULT CURRENT_TIMESTAMP, note TEXT, ${more}); ${REST}`;
const SCHEMAS = [
  [sqlite, item("INTEGER PRIMARY KEY AUTOINCREMENT", "raw BLOB, ratio REAL")],
  [
    postgres,
    item(
      "serial PRIMARY KEY",
      "raw bytea, u uuid, j jsonb, tag text UNIQUE, twice numeric GENERATED ALWAYS AS (price * 2) STORED",
    ),
  ],
  [
    mysql,
    item(
      "INT AUTO_INCREMENT PRIMARY KEY",
      "raw VARBINARY(9), e ENUM('a', 'b') DEFAULT 'a', big BIGINT UNSIGNED, j JSON",
    ),
  ],
];

for (const [from, sql] of SCHEMAS) {
  for (const to of [sqlite, postgres, mysql].filter((engine) => engine !== from)) {
    onAllEngines(`tables, keys and indexes go from ${from} to ${to}, and work there`, () => {
      const [left, right] = [from.create(sql), to.create()];
      migrate(left, right);
      right.run("INSERT INTO item (note) VALUES ('x'); INSERT INTO line (item) VALUES (1);");
      expect(right.rows("SELECT id, code, n FROM item, line WHERE sold AND price = 1.5")).toEqual([
        "1|it's|-1",
      ]);
      expect(right.attempt("INSERT INTO line VALUES (1, 10);").status).not.toBe(0);
      expect(differences(right, left)).toEqual([]);
    });
  }
}

onAllEngines("types that are not equivalent differ, and only what differs is changed", () => {
  const left = postgres.create(
    "CREATE TABLE t (a bigint, b varchar(20), c timestamp(0) NOT NULL DEFAULT now(), d numeric(9,2));",
  );
  const right = mysql.create(
    "CREATE TABLE T (A INT, B VARCHAR(9) COLLATE utf8mb4_bin, C DATETIME DEFAULT now() ON UPDATE now(), D DECIMAL(9,2));",
  );
  expect(differences(left, right)).toEqual(["a", "b", "c"].map((name) => `changed column t.${name}`));
  migrate(left, right);
  expect(right.run("SHOW CREATE TABLE T")).toMatch(
    /`A` bigint.*`B` varchar\(20\).* utf8mb4_bin.*`C` datetime NOT NULL.* ON UPDATE/s,
  );
});

onAllEngines("what cannot be translated is listed, and the rest migrates", () => {
  const left =
    postgres.create(`CREATE TABLE t (a int, tags text[], r float8 DEFAULT random(), CHECK (a % 2 = 0),
    id bigint PRIMARY KEY, FOREIGN KEY (a) REFERENCES t);
    CREATE INDEX by_tags ON t (a, tags); CREATE INDEX some_a ON t (a) WHERE a > 0; CREATE VIEW v AS SELECT 1 AS one;`);
  const right = mysql.create("CREATE VIEW v AS SELECT 1 AS one;");
  expect(differences(left, right)).toEqual(["left-only table t", "changed view v"]);
  const { status, err } = compare(left, right, ...MERGE, "--apply");
  expect(status).toBe(1);
  expect(err.match(/(?<=warning: ).* is left .*/g).sort()).toEqual([
    `check t.t_a_check is left out: (a % 2) = 0 may mean something else to ${MYSQL_PRODUCT}`,
    `column t.tags is left out: ${MYSQL_PRODUCT} has no type like text[]`,
    `foreign key t.t_a_fkey is left out: ${MYSQL_PRODUCT} lets no INTEGER refer to BIGINT`,
    `index t.by_tags is left out: it needs a change to column t.tags, but ${MYSQL_PRODUCT} has no type like text[]`,
    `index t.some_a is left out: ${MYSQL_PRODUCT} has no partial indexes`,
    `the default of column t.r is left out: random() may mean something else to ${MYSQL_PRODUCT}`,
    "view v is left as it is: only tables and their parts migrate between engines",
  ]);
  expect(right.rows("SELECT count(a), count(r) FROM t, v")).toEqual(["0|0"]);
});

onAllEngines("with --fuzzy-names, another engine's habit of naming is no difference", () => {
  const left = sqlite.create(
    "CREATE TABLE InvoiceLine (LineId INT PRIMARY KEY, UnitPrice INT CHECK (UnitPrice > 0));",
  );
  const right = postgres.create("CREATE TABLE invoice_line (line_id int PRIMARY KEY, unit_price int);");
  expect(differences(left, right, "--fuzzy-names")).toEqual([
    "left-only check InvoiceLine.InvoiceLine_check",
  ]);
  migrate(left, right, "--fuzzy-names");
  expect(right.attempt("INSERT INTO invoice_line VALUES (1, 0)").err).toContain("violates check constraint");
});
