import { chmodSync, cpSync, readdirSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { parseSource } from "../../../src/drivers/database/source.ts";
import { mysql, postgres, sqlite } from "../../support/databases.ts";
import { dogMeanwhile, gatewayTo } from "../../support/gateway.ts";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, reportOf, ROOT, tool, trouble } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";

const TABLE = "CREATE TABLE t (id INT PRIMARY KEY);";
const oneLine = (pattern) => ({
  status: 2,
  out: "",
  err: expect.stringMatching(new RegExp(`^diffdog: .*${pattern}.*\n$`)),
});

test.each([
  ["postgres://me:p%40ss@db:5433/app?sslmode=require", "postgres://me@db:5433/app", "p@ss"],
  ["postgres://me:12/a#b@c?@db/app", "postgres://me@db/app", "12/a#b@c?"],
  ["mysql://[::1]/app?user=me&password=a@b", "mysql://[::1]/app", "a@b"],
  ["MariaDB://me@db", "MariaDB://me@db", undefined],
])("%s", (url, label, password) => {
  expect(parseSource(url)).toMatchObject({ label, address: { user: "me", password } });
});

sqlite.test("what is no database is refused in one line, and nothing is created", () => {
  const good = sqlite.create(`${TABLE} INSERT INTO t SELECT value FROM generate_series(1, 5000);`).url;
  cpSync(good, at("cut.db"));
  truncateSync(at("cut.db"), 8192);
  put("text.db", "just some text\n".repeat(100));
  const files = readdirSync(at());
  const failure = (other) => dog(["db-data", good, other, "--merge", "left-to-right", "--apply"]);
  expect(failure("absent.db")).toMatchObject(trouble("absent.db: no such file or directory"));
  expect(failure("sqlite::memory:")).toMatchObject(trouble(":memory:: no such file or directory"));
  expect(failure("text.db")).toMatchObject(trouble("text.db: file is not a database"));
  expect(failure("cut.db")).toMatchObject(oneLine("cut.db: .*malformed"));
  expect(failure(".")).toMatchObject(trouble(".: not a database file"));
  expect(failure("redis://me:secret@db")).toMatchObject(
    oneLine("redis://me@db: a database's URL begins with"),
  );
  expect(failure("postgres://me:secret/app")).toMatchObject(oneLine("postgres://me: not a URL like"));
  expect(failure("postgres://me:secret@127.0.0.1/app?sslmod=require")).toMatchObject(
    oneLine("a parameter other than sslmode"),
  );
  expect(readdirSync(at())).toEqual(files);
});

sqlite.test("no output replaces a database, and a read-only side stays so", () => {
  const [left, right] = [sqlite.create(TABLE).url, sqlite.create(TABLE).url];
  const merging = [left, right, "--merge", "left-to-right"];
  expect(dog([left, `sqlite:${right}`, "-o", right])).toMatchObject(oneLine("-o would overwrite an operand"));
  expect(dog([...merging, "--undo-script", left])).toMatchObject(
    oneLine("--undo-script would overwrite an operand"),
  );
  expect(dog([...merging, "--apply", "/ro2"])).toMatchObject(oneLine("the right side is read-only"));
  expect(dog([left, right, "--keep-going"])).toMatchObject(oneLine("--keep-going needs --merge"));
});

sqlite.test("the bare command knows databases by content, scheme or name", () => {
  cpSync(sqlite.create(TABLE).url, at("data/plain"));
  put(
    ".diffdog.json",
    JSON.stringify({ sources: { local: "data/plain", live: "postgres://me:secret@db/app" } }),
  );
  const kindOf = (args) => reportOf(args, { cwd: "data" }).kind;
  expect(["plain plain", "@local sqlite:plain --table t", "plain plain --mode binary"].map(kindOf)).toEqual([
    "db-data",
    "db-data",
    "binary",
  ]);
  expect(dog("data/plain data/plain --tabel t")).toMatchObject(
    trouble("unknown option --tabel; did you mean --table?"),
  );
  expect(dog("@locla @local")).toMatchObject(
    trouble("@locla: the settings have no such source; did you mean @local?"),
  );
  expect(dog("config").out).toContain('"postgres://me@db/app"');
});

needing("posix", "sqlite3")("a missing optional package is named with the command that installs it", () => {
  for (const name of ["bin", "dist"]) cpSync(join(ROOT, name), at(`copy/${name}`), { recursive: true });
  put("copy/node_modules/.keep", "");
  symlinkSync(join(ROOT, "node_modules/fastest-levenshtein"), at("copy/node_modules/fastest-levenshtein"));
  const listing = tool(process.execPath, ["copy/bin/diffdog.js", "db-list", sqlite.create().url]);
  expect(listing).toMatchObject(oneLine('run "npm install better-sqlite3@12"'));
});

for (const engine of [postgres, mysql]) {
  engine.test(`a connection to ${engine} that is lost is never "equal"`, async () => {
    const rows = Array.from({ length: 300 }, (_, id) => `(${id})`);
    const database = engine.create(
      `${TABLE} INSERT INTO t VALUES ${rows}; CREATE VIEW v AS SELECT a.id * 1000 + b.id AS id FROM t a, t b;`,
    );
    for (const cutAfter of [0, 100_000]) {
      const { url } = await gatewayTo(database, { cutAfter });
      const args = [url, database.url, "--table", "v", "--key", "id", "--strategy", "stream"];
      expect(await dogMeanwhile(args)).toMatchObject(oneLine("Connection"));
    }
  });
}

mysql.test("MariaDB's password comes from the URL, the environment or .my.cnf, and is never shown", () => {
  const database = mysql.create(TABLE);
  const user = `'${database.name}'@'%'`;
  database.run(`CREATE USER ${user} IDENTIFIED BY 'se#cret'; GRANT SELECT ON ${database.name}.* TO ${user};`);
  const urlWith = (password) =>
    Object.assign(new URL(database.url), { username: database.name, password }).href;
  const list = (source, env) => dog(["db-list", source], { env });
  try {
    expect(list(urlWith("se#cret"))).toMatchObject({ status: 0, out: expect.not.stringContaining("cret") });
    expect(list(urlWith("wrong-one"))).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^(?!.*wrong-one).*Access denied/),
    });
    expect(list(urlWith(""), { MYSQL_PWD: "se#cret" }).status).toBe(0);
    put(".diffdog.json", JSON.stringify({ sources: { "my-db": urlWith("") } }));
    expect(list("@my-db", { DIFFDOG_PASSWORD_MY_DB: "se#cret" }).status).toBe(0);
    expect(dog([database.url, urlWith("")], { env: { DIFFDOG_RIGHT_PASSWORD: "se#cret" } }).status).toBe(0);
    put(".my.cnf", '\ufeff[mysqldump]\r\npassword=no\r\n[client]\r\npassword = "se#cret" # mine\r\n');
    expect(list(urlWith("")).status).toBe(0);
  } finally {
    database.run(`DROP USER ${user};`);
  }
});

needing(
  "posix",
  "psql",
  "tmux",
)("PostgreSQL's comes from the environment, .pgpass or a prompt", async () => {
  const { url } = await gatewayTo(postgres.create(TABLE), { password: "se:cret" });
  const list = (env) => dogMeanwhile(["db-list", url], env);
  expect(await list()).toMatchObject(oneLine("the server wants a password"));
  expect((await list({ PGPASSWORD: "se:cret" })).status).toBe(0);
  await inTerminal(`diffdog db-list ${url}`, async ({ waitFor, type, finished }) => {
    await waitFor("Password for");
    type("se:cret");
    type("Enter");
    expect(await finished()).toMatch(/^(?![^]*cret)[^]*1 table[^]*\[exit 0\]/);
  });
  chmodSync(at(put(".pgpass", "elsewhere:*:*:*:no\r\n127.0.0.1:*:*:*:se\\:cret\r\n")), 0o644);
  expect(await list()).toMatchObject(oneLine("others may read it"));
  chmodSync(at(".pgpass"), 0o600);
  expect((await list()).status).toBe(0);
});

needing("psql", "openssl")("sslmode decides whether TLS is used and what is verified", async () => {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem -subj /CN=elsewhere";
  must("openssl", request.split(" "));
  const database = postgres.create(TABLE);
  const secure = await gatewayTo(database, { tls: { key: bytesOf("key.pem"), cert: bytesOf("cert.pem") } });
  const plain = await gatewayTo(database, { password: "secret" });
  const list = ({ url }, query) => dogMeanwhile(["db-list", `${url}?${query}`]);
  for (const query of ["sslmode=prefer", "sslmode=verify-ca&sslrootcert=cert.pem", "sslmode=disable"])
    expect((await list(secure, query)).status).toBe(0);
  expect(secure.seen).toMatchObject({ connections: 3, encrypted: 2 });
  expect(await list(secure, "sslmode=verify-ca")).toMatchObject(oneLine("self-signed"));
  expect(await list(secure, "sslrootcert=cert.pem")).toMatchObject(oneLine("does not match"));
  expect(await list(plain, "sslmode=require")).toMatchObject(oneLine("does not support SSL"));
});
