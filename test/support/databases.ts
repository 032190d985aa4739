// Scratch databases on each engine, filled and read through the engine's own client.
import { spawnSync } from "node:child_process";
import { afterEach } from "@jest/globals";
import { needing } from "./needs.ts";
import { at, reportOf } from "./sandbox.ts";

export const POSTGRES = new URL(
  process.env.DIFFDOG_TEST_POSTGRES_URL ?? "postgres://root@127.0.0.1:5432/postgres",
);
export const MYSQL = new URL(process.env.DIFFDOG_TEST_MYSQL_URL ?? "mariadb://root@127.0.0.1:3306");
/** The URL's scheme says which product the server is, and so which client reads it. */
export const MYSQL_PRODUCT = MYSQL.protocol.slice(0, -1);

let count = 0;
export const cleanUps = [];
export const newName = () => `diffdog_test_${process.pid}_${Date.now().toString(36)}_${count++}`;
const withPath = (url, name) => Object.assign(new URL(url), { pathname: `/${name}` }).href;

afterEach(() => {
  while (cleanUps.length > 0) cleanUps.pop()();
});

/**
 * `attempt` gives the client's status and output; `run` must succeed; `rows` gives a line for each row,
 * with `|` between the values and `NULL` for null.
 */
export function scratch(url, name, [program, ...args], env = {}) {
  const attempt = (sql) => {
    const options = { input: sql, encoding: "utf8", env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = spawnSync(program, args, options);
    return { status, out: stdout, err: stderr };
  };
  const run = (sql) => {
    const { status, out, err } = attempt(sql);
    if (status !== 0) throw new Error(`${program} exited ${status}: ${err}`);
    return out;
  };
  const rows = (sql) => run(`${sql};`).replaceAll("\t", "|").split(/\r?\n/).slice(0, -1);
  return { url, name, attempt, run, rows };
}

function onPostgres(name) {
  const url = withPath(POSTGRES, name);
  return scratch(url, name, ["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-P", "null=NULL", url], {
    PGCLIENTENCODING: "UTF8",
    PGTZ: "UTC",
  });
}

const postgresServer = () => onPostgres(POSTGRES.pathname.slice(1) || "postgres");

function onMysql(name) {
  const { hostname, port, username, password } = MYSQL;
  const login = ["--protocol=tcp", `-h${hostname}`, `-P${port || 3306}`, `-u${decodeURIComponent(username)}`];
  const client = [MYSQL_PRODUCT, "--no-defaults", ...login, "-Nr", "--default-character-set=utf8mb4"];
  return scratch(withPath(MYSQL, name), name, name ? [...client, name] : client, {
    MYSQL_PWD: decodeURIComponent(password),
  });
}

/** Each engine has `create(sql)`, which makes a database that lasts for one test, and a `test` that needs its client. */
export function engine(name, client, make) {
  const create = (sql = "", options = "") => {
    const database = make(options);
    if (sql) database.run(sql);
    return database;
  };
  return { name, client, create, test: needing(client), toString: () => name };
}

export const sqlite = engine("sqlite", "sqlite3", () => {
  const path = at(`${count++}.db`);
  const database = scratch(path, path, [
    "sqlite3",
    "-batch",
    "-cmd",
    "PRAGMA synchronous = OFF",
    "-nullvalue",
    "NULL",
    path,
  ]);
  database.run("PRAGMA user_version = 1;");
  return database;
});

export const postgres = engine("postgres", "psql", (options) => {
  const [name, server] = [newName(), postgresServer()];
  server.run(`CREATE DATABASE ${name} TEMPLATE template0 ${options || "ENCODING 'UTF8'"}`);
  const sessionsEnded = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`;
  cleanUps.push(() => server.run(`${sessionsEnded}; DROP DATABASE ${name}`));
  return onPostgres(name);
});

export const mysql = engine("mysql", MYSQL_PRODUCT, (options) => {
  const [name, server] = [newName(), onMysql("")];
  server.run(`CREATE DATABASE ${name} ${options || "CHARACTER SET utf8mb4"}`);
  cleanUps.push(() => server.run(`SET foreign_key_checks = 0; DROP DATABASE ${name}`));
  return onMysql(name);
});

/** For `mariadb`, `mysql` or `postgres 18`: whether the engine's server is that product, in that version or later. */
export function serverIs(engine, wanted) {
  const [product, version] = wanted.split(" ");
  if (product !== (engine === mysql ? MYSQL_PRODUCT : engine.name)) return false;
  if (version === undefined) return true;
  const shown =
    engine === mysql ? onMysql("").run("SELECT version()") : postgresServer().run("SHOW server_version");
  return parseInt(shown) >= Number(version);
}

export const ENGINES = [sqlite, postgres, mysql];

/** `test`, for tests that use all three. */
export const onAllEngines = needing(...ENGINES.map(({ client }) => client));

/** `db-data`'s report on two scratch databases. */
export const compared = (left, right, ...flags) => reportOf(["db-data", left.url, right.url, ...flags]);

/** Each difference in a few words: `changed t 4: a, b`. */
export function differences(left, right, ...flags) {
  return compared(left, right, ...flags).differences.map(({ type, path, key, cells = [] }) => {
    const changed =
      type === "changed" && key.length > 0 ? `: ${cells.map(({ column }) => column).join(", ")}` : "";
    const values =
      key.length > 0 ? key.map(({ value }) => value) : cells.map((cell) => cell.left ?? cell.right);
    return `${type} ${path} ${values.map((value) => value ?? "NULL").join()}`.trim() + changed;
  });
}
