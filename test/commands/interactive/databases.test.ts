import { basename } from "node:path";
import { expect } from "@jest/globals";
import { sqlite } from "../../support/databases.ts";
import { needing } from "../../support/needs.ts";
import { textOf } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";

const withSqlite = needing("tmux", "sqlite3", "posix");
const OPEN = "? keys";
const TABLES = `CREATE TABLE customer (id INTEGER PRIMARY KEY, name TEXT, city TEXT);
  CREATE TABLE sale (id INTEGER PRIMARY KEY, customer INTEGER REFERENCES customer);`;

function shops() {
  const left = sqlite.create(
    `${TABLES} INSERT INTO customer VALUES (1, 'Ann', 'Oslo'), (2, 'Bob', NULL), (3, 'Cy', 'Rome'); INSERT INTO sale VALUES (7, 3);`,
  );
  const right = sqlite.create(
    `${TABLES} INSERT INTO customer VALUES (1, 'Anne', 'Bern'), (2, 'Bob', 'Graz'), (4, 'Di', 'Pisa');`,
  );
  return {
    left,
    right,
    command: `diffdog db-data ${basename(left.url)} ${basename(right.url)} --interactive`,
  };
}

withSqlite("a cell, a row and a table are marked, and merged after their SQL was shown", async () => {
  const { left, right, command } = shops();
  await inTerminal(command, async ({ waitFor, type, finished }) => {
    await waitFor("2 tables differ");
    type("Enter");
    expect(await waitFor("row 1 of 4")).toMatch(/Ann → Anne *│Oslo → Bern/);
    type("n", "n", ">", "Left", "Left", "Down", "Down", ">", "<");
    await waitFor("The marks so far change the right side");
    type("q", "Down", ">", "a");
    expect(await waitFor("yes, apply")).toContain("customer: 1 to insert, 1 to update; sale: 1 to insert");
    expect(right.rows("SELECT * FROM sale")).toEqual([]);
    type("y");
    await waitFor("Done: customer: 1 inserted, 1 updated");
    type("q");
    expect(await finished()).toContain("[exit 1]");
  });
  expect(right.rows("SELECT * FROM customer")).toEqual([
    "1|Anne|Oslo",
    "2|Bob|Graz",
    "3|Cy|Rome",
    "4|Di|Pisa",
  ]);
  expect([right.rows("SELECT * FROM sale"), left.rows("SELECT count(*) FROM customer")]).toEqual([
    ["7|3"],
    ["3"],
  ]);
});

withSqlite("the SQL is saved on leaving, and does the same in the engine's own client", async () => {
  const { left, right, command } = shops();
  await inTerminal(command, async ({ waitFor, type, finished }) => {
    await waitFor(OPEN);
    type("(", "q", "s", "C-u", left.url, "Enter");
    await waitFor("is one of the files that are compared");
    type("q", "s", "Enter");
    await finished();
  });
  expect(left.rows("SELECT * FROM sale")).toEqual(["7|3"]);
  left.run(textOf("merge.sql"));
  expect([left.rows("SELECT * FROM customer"), left.rows("SELECT * FROM sale")]).toEqual([
    right.rows("SELECT * FROM customer"),
    [],
  ]);
});

withSqlite("a row that changed while the user looked stops the merge", async () => {
  const { right, command } = shops();
  await inTerminal(command, async ({ waitFor, type, finished }) => {
    await waitFor(OPEN);
    right.run("UPDATE customer SET name = 'Else' WHERE id = 1;");
    type(")", "a", "y");
    await waitFor("(id=1): it has changed");
    type("q", "d");
    expect(await finished()).toContain("[exit 2]");
  });
  expect(right.rows("SELECT name FROM customer")).toEqual(["Else", "Bob", "Di"]);
});

withSqlite("a column that is not compared stays in sight beside equal rows", async () => {
  const [left, right] = [sqlite.create("CREATE TABLE t (a);"), sqlite.create("CREATE TABLE t (a, b);")];
  await inTerminal(
    `diffdog db-data '${left.url}' '${right.url}' --interactive`,
    async ({ waitFor, type }) => {
      await waitFor(OPEN);
      type("Down");
      expect(await waitFor("no differences")).toContain("! t: only the right side has b");
    },
  );
});

withSqlite("objects of a schema are migrated, and a loss of data takes a second yes", async () => {
  const left = sqlite.create(
    "CREATE TABLE item (id INTEGER PRIMARY KEY, price REAL); CREATE TABLE wanted (x);",
  );
  const right = sqlite.create(
    "CREATE TABLE item (id INTEGER PRIMARY KEY, old TEXT); INSERT INTO item VALUES (1, 'x');",
  );
  await inTerminal(
    `diffdog db-schema '${left.url}' '${right.url}' --interactive`,
    async ({ waitFor, type, finished }) => {
      await waitFor("3 objects differ");
      type(")", "End", "Enter");
      await waitFor("[read-only]");
      type("q", "Space", "a", "y");
      await waitFor("This loses data.");
      type("C-c");
      await waitFor("2 marked");
      expect(right.rows("SELECT old FROM item")).toEqual(["x"]);
      type("a", "y", "f");
      expect(await waitFor("Done: ")).toContain("table wanted");
      type("q");
      expect(await finished()).toContain("[exit 1]");
    },
  );
  expect([right.rows("SELECT id, price FROM item"), right.rows("SELECT name FROM sqlite_schema")]).toEqual([
    ["1|NULL"],
    ["item"],
  ]);
});

withSqlite("a schema that changed while the user looked is not migrated", async () => {
  const [left, right] = [sqlite.create("CREATE TABLE t (a, b);"), sqlite.create("CREATE TABLE t (a);")];
  await inTerminal(
    `diffdog db-schema ${basename(left.url)} ${basename(right.url)} --interactive`,
    async ({ waitFor, type }) => {
      await waitFor(OPEN);
      right.run("ALTER TABLE t ADD COLUMN c;");
      type(">", "a", "y");
      await waitFor("the schema has changed since it was compared");
    },
  );
  expect(right.rows("SELECT name FROM pragma_table_info('t')")).toEqual(["a", "c"]);
});
