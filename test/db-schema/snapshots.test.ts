import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ENGINES, mysql, postgres, sqlite } from "../support/databases.ts";
import { bytesOf, dog, put, ROOT, textOf, trouble } from "../support/sandbox.ts";
import { compare, differences, MERGE, migrate } from "./contract.ts";

const stored = (name) => join(ROOT, "fixtures", "schemas", "snapshot-1", name);
const SAVED = stored("sqlite.json");

for (const engine of ENGINES) {
  engine.test(`a snapshot of version 1 still stands for its ${engine} database`, () => {
    const [snapshot, built] = [{ url: stored(`${engine}.json`) }, engine.create()];
    migrate(snapshot, built);
    expect(differences(built, engine.create(readFileSync(stored(`${engine}.sql`), "utf8")))).toEqual([]);
  });
}

for (const product of ["mysql", "mariadb"]) {
  mysql.test(`a snapshot from ${product} stands for the same tables in MySQL and in MariaDB`, () => {
    const [snapshot, built] = [{ url: stored(`kin-${product}.json`) }, mysql.create()];
    const sql = readFileSync(stored("kin.sql"), "utf8");
    migrate(snapshot, built);
    expect(differences(built, mysql.create(sql))).toEqual([]);

    const other = mysql.create(
      sql.replace("> -1", "> -2").replace("JSON", "MEDIUMTEXT").replace("CASCADE", "RESTRICT"),
    );
    expect(new Set(differences(snapshot, other).map((line) => line.split(" ")[1]))).toEqual(
      new Set(["column", "foreign-key", "check"]),
    );
    migrate(snapshot, other);
    expect(differences(built, other)).toEqual([]);
  });
}

postgres.test("the same structure gives the same bytes, however it came about", () => {
  const tables = [
    "CREATE TABLE a (id serial PRIMARY KEY);",
    "CREATE TABLE b (x int); CREATE INDEX i ON b (x); CREATE VIEW v AS SELECT x FROM b;",
  ];
  const [first, second] = [
    tables.join(""),
    `${tables.toReversed().join("")} INSERT INTO a DEFAULT VALUES;`,
  ].map((sql) => dog(["db-schema", postgres.create(sql).url, "--snapshot", "-"]).out);
  expect(JSON.parse(first)).toMatchObject({ format: "diffdog-schema", version: 1, engine: "postgres" });
  expect(second).toBe(first);
});

sqlite.test("a snapshot shows drift, and can be the side that a script is for", () => {
  const live = sqlite.create("CREATE TABLE t (a);");
  dog(["db-schema", live.url, "--snapshot", "schema.json"]);
  live.run("ALTER TABLE t ADD b;");
  expect(dog(["db-schema", "-", live.url], { input: textOf("schema.json") }).status).toBe(1);
  expect(compare(live, { url: "schema.json" }, ...MERGE).out).toContain('ALTER TABLE "t" ADD "b"');
});

test("a snapshot is read however it was saved", () => {
  const text = `\ufeff${readFileSync(SAVED, "utf8").replaceAll("\n", "\r\n")}`;
  expect(
    differences({ url: put("utf8", text) }, { url: put("utf16", Buffer.from(text, "utf16le")) }),
  ).toEqual([]);
});

test.each([
  ["", "not a schema snapshot: Unexpected end of JSON input"],
  ['{"name": "x"}', "not a schema snapshot; --snapshot makes one"],
  ['{"format": "diffdog-schema", "version": 2}', "a snapshot of version 2, but this diffdog reads version 1"],
  [
    readFileSync(SAVED, "utf8").replace('"type": "INTEGER"', '"type": 1'),
    expect.stringMatching(/^a damaged snapshot: objects\.\d+\.type: /),
  ],
])("a bad snapshot is refused (%#)", (content, message) => {
  const { status, out, err } = dog(["db-schema", put("bad.json", content), SAVED]);
  expect([status, out, err.replace(/^diffdog: bad.json: (.*)\n$/, "$1")]).toEqual([2, "", message]);
});

sqlite.test("neither a snapshot nor a database is overwritten by mistake", () => {
  const { url } = sqlite.create("CREATE TABLE t (a);");
  const other = put("other.db", readFileSync(url));
  expect(dog(["db-schema", url, "--snapshot", url])).toMatchObject(
    trouble(`${url}: --snapshot would overwrite a database; choose another file`),
  );
  expect(dog(["db-schema", url, "--snapshot", other]).status).toBe(2);
  expect(bytesOf(other)).toEqual(readFileSync(url));
  expect(dog(["db-schema", url, SAVED, ...MERGE, "--apply"])).toMatchObject(
    trouble(`${SAVED}: a snapshot cannot be migrated; --snapshot writes a new one`),
  );
  expect(dog(["db-schema", url])).toMatchObject(
    trouble("db-schema needs two operands, or one and --snapshot FILE"),
  );
});
