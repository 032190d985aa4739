// The files are in DIFFDOG_TEST_ACCESS_FOLDER; nothing here can make one.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { AccessFile } from "../../../../src/drivers/database/access/file.ts";
import { dateTimeText, extendedDateTimeText } from "../../../../src/drivers/database/access/times.ts";
import { merge } from "../../../commands/db/contract.ts";
import { differences as schemaDifferences, migrate } from "../../../db-schema/contract.ts";
import { differences, sqlite } from "../../../support/databases.ts";
import { needing } from "../../../support/needs.ts";
import { at, dog, must, put } from "../../../support/sandbox.ts";
import { open, rowsIn } from "../contract.ts";

const { DIFFDOG_TEST_ACCESS_FOLDER: FOLDER } = process.env;
const FILES = FOLDER ? readdirSync(FOLDER).filter((name) => /\.(mdb|accdb)$/.test(name)) : [];
const withFiles = FOLDER ? needing("mdb-export", "sqlite3") : test.skip;
const file = (name) => ({ url: join(FOLDER, name) });
const linesOf = (program, ...args) => must(program, args).out.split("\n").filter(Boolean);

const double = (value) => Buffer.from(Float64Array.of(value).buffer);

test("times are spelt without a Date, also before Access's day 0", () => {
  const days = [0, 1.5, -1.25, 45_382 + 9_000.001 / 86_400, 0.999_999_999_9, -657_434, 2_958_465];
  expect(days.map((value) => dateTimeText(double(value)))).toEqual([
    "1899-12-30 00:00:00",
    "1899-12-31 12:00:00",
    "1899-12-29 06:00:00",
    "2024-03-31 02:30:00.001",
    "1899-12-31 00:00:00",
    "0100-01-01 00:00:00",
    "9999-12-31 00:00:00",
  ]);
  expect(extendedDateTimeText(Buffer.from("0000000000000738975:0000000090000000001:7\0"))).toBe(
    "2024-03-31 02:30:00.0000001",
  );
});

test("a file that is not Access's is refused", () => {
  expect(dog(["db-list", `access:${put("notes.mdb", "words")}`])).toMatchObject({
    status: 2,
    err: "diffdog: access:notes.mdb: not an Access file\n",
  });
});

describe("beside mdbtools", () => {
  /** As mdb-export prints a value. */
  function exported(value, { kind }) {
    if (value === null) return "<null>";
    if (kind === "boolean") return value === "true" ? "1" : "0";
    if (kind === "uuid") return `{${value.toUpperCase()}}`;
    return kind === "binary" ? value.slice(2).toUpperCase() : value;
  }

  for (const name of FILES) {
    withFiles(`${name} has the same tables and rows`, async () => {
      const database = await open(file(name));
      const { tables } = await database.readCatalog();
      const listed = linesOf("mdb-tables", "-1", file(name).url).filter((table) => !table.startsWith("~"));
      expect(tables.map((table) => table.name).sort()).toEqual(listed.sort());
      for (const table of tables) {
        const format = [
          "-Q",
          "-d",
          "\x1f",
          "-R",
          "\x1e",
          "-0",
          "<null>",
          "-b",
          "hex",
          "-D",
          "%F %T",
          "-T",
          "%F %T",
        ];
        const [head, ...theirs] = must("mdb-export", [...format, file(name).url, table.name])
          .out.split("\x1e")
          .slice(0, -1);
        const ours = (await rowsIn(database, table)).map((row) =>
          row.map((value, index) => exported(value, table.columns[index].type)).join("\x1f"),
        );
        expect([table.columns.map((column) => column.name), ours.sort()]).toEqual([
          head.split("\x1f"),
          theirs.sort(),
        ]);
      }
    });

    withFiles(`${name} has the same indexes`, async () => {
      const { tables } = await (await open(file(name))).readCatalog();
      const ours = tables.flatMap(({ name: table, definition }) =>
        definition.indexes.map(
          ({ role, columns }) => `${table} ${role === "primary"} ${columns.map((column) => column.name)}`,
        ),
      );
      const statements = must("mdb-schema", ["--indexes", "--no-relations", file(name).url, "mysql"]).out;
      const theirs = Array.from(
        statements.matchAll(/^ALTER TABLE `([^~].*?)` ADD (\w+).*\((.*)\)/gm),
        ([, table, word, columns]) => `${table} ${word === "PRIMARY"} ${columns.replace(/[` ]/g, "")}`,
      );
      expect(ours.sort()).toEqual(theirs.sort());
    });
  }
});

describe("an Access file", () => {
  const [OLD, NEW] = ["V1997-test.mdb", "V2010-test.accdb"];
  const changed = (name, change) => {
    const bytes = readFileSync(file(name).url);
    return { url: put("changed.accdb", change(bytes) ?? bytes) };
  };
  /** In place of 3.5, in ten-thousandths. */
  const withCurrency = (amount) =>
    changed(
      NEW,
      (bytes) =>
        void bytes.writeBigInt64LE(amount, bytes.indexOf(Buffer.from(BigInt64Array.of(35_000n).buffer))),
    );

  withFiles("is known by its content, and takes a --where on numbers", () => {
    const other = withCurrency(-35_001n);
    expect(dog([file(OLD).url, file(NEW).url]).status).toBe(0);
    expect(differences(file(OLD), other)).toEqual(["changed Table1 abcdefg: H"]);
    expect(differences(file(OLD), other, "--table", "Table1", "--where", "H > 1 AND I")).toEqual([
      "left-only Table1 abcdefg",
    ]);
  });

  withFiles("gives a negative currency the same way twice, which the package alone does not", async () => {
    const database = await open({ url: at(withCurrency(-1n).url) });
    const [table] = (await database.readCatalog()).tables;
    for (let time = 0; time < 2; time++) expect((await rowsIn(database, table))[1][7]).toBe("-0.0001");
  });

  withFiles("moves into another engine, and nothing moves into it", () => {
    const copy = sqlite.create();
    migrate(file(NEW), copy);
    expect(merge(file(NEW), copy, "--apply").status).toBe(0);
    expect([schemaDifferences(file(NEW), copy), differences(file(NEW), copy)]).toEqual([[], []]);
    expect(copy.rows("SELECT A, G, H, I FROM Table1 ORDER BY A")).toEqual([
      "a|1981-12-12 00:00:00|0|0",
      "abcdefg|1974-09-21 00:00:00|3.5|1",
    ]);
    for (const command of ["db-data", "db-schema"])
      expect(dog([command, copy.url, file(NEW).url, "--merge", "left-to-right"])).toMatchObject({
        status: 2,
        err: expect.stringContaining("read-only"),
      });
  });

  withFiles("has its attachments as JSON", async () => {
    const access = await AccessFile.open(readFileSync(file("V2016-currency.accdb").url), "");
    const [{ Data }] = access.systemRows("MSysResources");
    expect(JSON.parse(Data)).toMatchObject([
      { FileName: expect.stringMatching(/\.thmx$/), FileData: expect.stringMatching(/^0x[\da-f]{1000}/) },
    ]);
  });

  withFiles("that is cut short anywhere is refused, or has lost nothing", () => {
    for (const pages of [1, 3, 20, 75, 80, 100]) {
      const { status, err } = dog([
        "db-data",
        file(NEW).url,
        changed(NEW, (bytes) => bytes.subarray(0, pages * 4096)).url,
      ]);
      expect([pages, status, err]).toEqual(
        status === 0 && pages > 75
          ? [pages, 0, ""]
          : [pages, 2, expect.stringMatching(/^diffdog: changed.accdb: .*damaged.*\n$/)],
      );
    }
  });
});
