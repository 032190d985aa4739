// What `db-data` must do on every engine that can be written to, through the real executable.
import { describe, expect } from "@jest/globals";
import { compared, differences } from "../../support/databases.ts";
import { dog, textOf } from "../../support/sandbox.ts";

export const merge = (source, target, ...flags) =>
  dog(["db-data", source.url, target.url, "--merge", "left-to-right", ...flags]);

const refusal = (pattern) => ({ status: 2, out: "", err: expect.stringMatching(pattern) });
const PLAIN = "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, a VARCHAR(20), b VARCHAR(20));";

/** `identity` and `computed` define the columns `id` and `twice`; the second doubles `n`. */
export function dataContract(engine, { identity, computed }) {
  const { test, create } = engine;
  const both = (schema, left, right) => [create(schema + left), create(schema + right)];
  const all = (database, table = "t") => database.rows(`SELECT * FROM ${table}`).sort();

  describe(`db-data on ${engine}`, () => {
    test("pairs rows by primary key, unique key, chosen key, or as a multiset", () => {
      const schema = `CREATE TABLE by_unique (code VARCHAR(9) UNIQUE, v INT); CREATE TABLE with_nulls (code VARCHAR(9) UNIQUE, v INT);
        CREATE TABLE bag (n INT, v INT); CREATE TABLE chosen (n INT, v INT);`;
      const rows = (
        v,
        copies,
      ) => `INSERT INTO by_unique VALUES ('a', ${v}); INSERT INTO with_nulls VALUES (NULL, ${v});
        INSERT INTO bag VALUES ${Array(copies).fill("(1, NULL)")}; INSERT INTO chosen VALUES (1, ${v}), (2, 0);`;
      const [left, right] = both(schema, rows(1, 4), rows(2, 2));
      expect(differences(left, right, "--key", "chosen=n")).toEqual([
        "left-only bag 1,NULL",
        "left-only bag 1,NULL",
        "changed by_unique a: v",
        "changed chosen 1: v",
        "left-only with_nulls NULL,1",
        "right-only with_nulls NULL,2",
      ]);
      expect(dog([left.url, left.url, "--key", "bag=n"])).toMatchObject(
        refusal(/: bag: more than one row has n=1; /),
      );
      expect(merge(right, left, "--key", "chosen=n", "--apply").status).toBe(0);
      for (const table of ["bag", "by_unique", "chosen", "with_nulls"])
        expect(all(left, table)).toEqual(all(right, table));
    });

    test("compares two tables of one database, a view, and chosen rows and columns", () => {
      const database = create(`${PLAIN} ${PLAIN.replace(" t ", " u ")} CREATE VIEW v AS SELECT * FROM u;
        INSERT INTO t VALUES (1, 'a', 'x'), (2, 'b', 'x'), (3, 'c', 'x'); INSERT INTO u VALUES (1, 'A', 'x'), (2, 'b', 'y');`);
      const found = (...flags) => differences(database, database, ...flags);
      expect(found("--table", "t=v")).toEqual(["changed t 1: a", "changed t 2: b", "left-only t 3"]);
      expect(found("--table", "t=u", "--where", "id < 3 -- small", "--ignore-column", "t.b")).toEqual([
        "changed t 1: a",
      ]);
      expect(merge(database, database, "--table", "t=v")).toMatchObject(refusal(/it is a view/));
      expect(
        merge(database, database, "--table", "t=u", "--column", "b", "--only", "1", "--apply").status,
      ).toBe(0);
      expect(all(database, "u")).toEqual(["1|A|x", "2|b|x"]);
    });

    test("prints a script that changes nothing until the client runs it, and stops if a row has changed", () => {
      const [source, target] = both(
        PLAIN,
        "INSERT INTO t VALUES (1, 'it''s', NULL), (2, 'b', 'b');",
        "INSERT INTO t VALUES (1, 'a', 'a'), (3, 'c', 'c');",
      );
      const { status, out: script } = merge(source, target);
      expect([status, all(target)]).toEqual([0, ["1|a|a", "3|c|c"]]);
      target.run("UPDATE t SET b = 'C' WHERE id = 3;");
      expect(target.attempt(script).status).not.toBe(0);
      expect(all(target)).toEqual(["1|a|a", "3|c|C"]);
      target.run(`UPDATE t SET b = 'c' WHERE id = 3;\n${script}`);
      expect(all(target)).toEqual(all(source));
    });

    test("rolls back whole when a statement fails, applied or as a script", () => {
      const source = create(
        "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 1), (2, -1);",
      );
      const target = create(
        "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, v INT CHECK (v > 0)); INSERT INTO t VALUES (1, 7), (2, 7);",
      );
      expect(merge(source, target, "--apply")).toMatchObject(
        refusal(/^diffdog: .*: t \(id=2\): .*; nothing was changed\n$/),
      );
      expect(target.attempt(merge(source, target).out).status).not.toBe(0);
      expect(all(target)).toEqual(["1|7", "2|7"]);
    });

    test("skips computed columns, keeps identity values, and numbers on after them", () => {
      const schema = `CREATE TABLE t (${identity}, n INT, ${computed});`;
      const [source, target] = both(
        schema,
        "INSERT INTO t (n) VALUES (1), (2), (3); DELETE FROM t WHERE n = 1;",
        "",
      );
      expect(merge(source, target, "--apply")).toMatchObject({ status: 0, out: "t: 2 inserted\n" });
      target.run("INSERT INTO t (n) VALUES (9);");
      expect(all(target)).toEqual(["2|2|4", "3|3|6", "4|9|18"]);
      expect(
        compared(source, target, "--ignore-column-kinds", "identity,computed").tables[0].columns,
      ).toEqual([{ left: "n", right: "n" }]);
    });

    test("never lets a cascade reach rows that are not merged", () => {
      const schema = `CREATE TABLE parent (id INT NOT NULL PRIMARY KEY);
        CREATE TABLE child (id INT NOT NULL PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES parent (id) ON DELETE CASCADE);`;
      const [source, target] = both(
        schema,
        "",
        "INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1, 1);",
      );
      expect(merge(source, target, "--table", "parent", "--apply")).toMatchObject(
        refusal(/parent \(id=1\): rows of child that are not merged/),
      );
      expect(target.attempt(merge(source, target, "--table", "parent").out).status).not.toBe(0);
      expect(all(target, "child")).toEqual(["1|1"]);
    });

    test("reports what the target cannot hold, and with --keep-going merges the rest", () => {
      const schema = (rule) => `CREATE TABLE parent (id INT NOT NULL PRIMARY KEY, v INT ${rule});
        CREATE TABLE child (id INT NOT NULL PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES parent (id));`;
      const source = create(
        `${schema("")} INSERT INTO parent VALUES (1, NULL), (2, 2); INSERT INTO child VALUES (1, 1), (2, 2);`,
      );
      const target = create(schema("NOT NULL"));
      expect(merge(source, target, "--apply")).toMatchObject(
        refusal(/parent \(id=1\): v .* cannot hold NULL.*--keep-going/),
      );
      expect(all(target, "parent")).toEqual([]);
      const { status, err } = merge(source, target, "--apply", "--keep-going");
      expect([status, all(target, "parent"), all(target, "child")]).toEqual([1, ["2|2"], ["2|2"]]);
      expect(err).toMatch(
        /difference 1 is left out: child \(id=1\): it depends on difference 3\n.*difference 3 is left out/,
      );
    });

    test("undoes a merge, ignored columns included, and keeps that script when run again", () => {
      const [source, target] = both(
        PLAIN,
        "INSERT INTO t VALUES (1, 'new', 's');",
        "INSERT INTO t VALUES (1, 'old', 't'), (2, 'gone', 'kept');",
      );
      const flags = ["--ignore-column", "b", "--apply", "--undo-script", "undo.sql"];
      expect([merge(source, target, ...flags).status, all(target)]).toEqual([0, ["1|new|t"]]);
      expect(merge(source, target, ...flags).out).toBe("Nothing to merge.\n");
      target.run(textOf("undo.sql"));
      expect(all(target)).toEqual(["1|old|t", "2|gone|kept"]);
    });
  });
}
