// What db-schema must do on every engine. An engine is like those of `test/support/databases.ts`.
import { describe, expect } from "@jest/globals";
import { sqlite } from "../support/databases.ts";
import { dog, reportOf } from "../support/sandbox.ts";

export const MERGE = ["--merge", "left-to-right"];

export const compare = (left, right, ...flags) => dog(["db-schema", left.url, right.url, ...flags]);

/** Like `left-only column t.a`. */
export function differences(left, right, ...flags) {
  const report = reportOf(["db-schema", left.url, right.url, ...flags]);
  return report.differences.map(({ type, object, path }) => `${type} ${object} ${path}`);
}

/** Applies the migration, which must leave nothing undone. */
export function migrate(source, target, ...flags) {
  const { status, err } = compare(source, target, ...MERGE, "--apply", "--allow-destructive", ...flags);
  expect({ status, err: status === 0 ? "" : err }).toEqual({ status: 0, err: "" });
}

const PARENT = "CREATE TABLE parent (id INT NOT NULL PRIMARY KEY);";
const NEW = `${PARENT}
  CREATE TABLE item (id INT NOT NULL PRIMARY KEY, name VARCHAR(40) NOT NULL, parent_id INT,
    CONSTRAINT item_name UNIQUE (name), CONSTRAINT item_parent FOREIGN KEY (parent_id) REFERENCES parent (id));`;
const OLD = `CREATE TABLE item (id INT NOT NULL PRIMARY KEY, name VARCHAR(9), spare INT);
  INSERT INTO item VALUES (1, 'a', 7);`;

/** `blindTo` is what the engine's reader declares; a test of such a thing expects the warning in its place. */
export function schemaContract(engine, { blindTo = [] } = {}) {
  const { test, create } = engine;
  const inLowerCase = (lines) => lines.map((line) => line.toLowerCase());

  describe(`the schema of ${engine}`, () => {
    test("equals itself, and its snapshot", () => {
      const [left, right] = [create(NEW), create(NEW)];
      expect(compare(left, right)).toMatchObject({ status: 0, out: "" });
      expect(dog(["db-schema", left.url, "--snapshot", "schema.json"]).status).toBe(0);
      expect(differences({ url: "schema.json" }, right)).toEqual([]);
    });

    test("shows tables, columns and keys that differ", () => {
      expect(inLowerCase(differences(create(NEW), create(OLD)))).toEqual(
        expect.arrayContaining([
          "changed column item.name",
          "left-only column item.parent_id",
          "right-only column item.spare",
          expect.stringMatching(/^left-only unique item\./),
          expect.stringMatching(/^left-only foreign-key item\./),
          "left-only table parent",
        ]),
      );
    });

    test("migrates with its rows, and loses data only when allowed to", () => {
      const [left, right] = [create(NEW), create(OLD)];
      const refused = compare(left, right, ...MERGE, "--apply");
      expect(refused).toMatchObject({ status: 2, err: expect.stringContaining("--allow-destructive") });
      expect(right.rows("SELECT id, name, spare FROM item")).toEqual(["1|a|7"]);
      migrate(left, right);
      expect(right.rows("SELECT id, name FROM item")).toEqual(["1|a"]);
      expect(differences(left, right)).toEqual([]);
    });

    test("prints a script that its own client runs, there and back", () => {
      const [full, empty, target] = [create(NEW), create(), create()];
      for (const source of [full, empty]) {
        expect(differences(source, target)).not.toEqual([]);
        target.run(compare(source, target, ...MERGE).out);
        expect(differences(source, target)).toEqual([]);
      }
    });

    test("renames a mapped column", () => {
      const left = create("CREATE TABLE item (id INT, fresh INT);");
      const right = create("CREATE TABLE item (id INT, stale INT); INSERT INTO item VALUES (1, 7);");
      expect(compare(left, right, "--map", "item.fresh=stale", ...MERGE, "--apply").status).toBe(0);
      expect(right.rows("SELECT fresh FROM item")).toEqual(["7"]);
    });

    test.each([
      ["default", "CREATE TABLE item (id INT DEFAULT #);"],
      ["check", "CREATE TABLE item (id INT, CONSTRAINT positive CHECK (id > #));"],
      ["index", "CREATE TABLE item (c1 INT, c2 INT); CREATE INDEX item_index ON item (c#);"],
      ["view", `${PARENT} CREATE VIEW big AS SELECT id FROM parent WHERE id > #;`],
    ])("migrates a changed %s, or says that it cannot see one", (what, sql) => {
      const [left, right] = [create(sql.replace("#", "1")), create(sql.replace("#", "2"))];
      if (blindTo.includes(what))
        return expect(compare(left, right).err).toMatch(new RegExp(`not compared: .*${what}`));
      expect(differences(left, right)).toHaveLength(1);
      migrate(left, right);
      expect(differences(left, right)).toEqual([]);
    });

    test("takes tables and keys from another engine", () => {
      const [left, right] = [sqlite.create(NEW), create()];
      migrate(left, right);
      expect(differences(left, right)).toEqual([]);
    });
  });
}
