// A table of 1,000,000 orders on each engine. On the right, every 10,000th row is changed.
import { execFileSync } from "node:child_process";
import { phrase, saveMade, seeded } from "./inputs.js";

const SERVERS = {
  postgres: process.env.DIFFDOG_TEST_POSTGRES_URL ?? "postgres://root@127.0.0.1:5432/postgres",
  mariadb: process.env.DIFFDOG_TEST_MYSQL_URL ?? "mariadb://root@127.0.0.1:3306",
};

const TABLE = `CREATE TABLE orders
  (id INTEGER PRIMARY KEY, client VARCHAR(40), amount DECIMAL(10,2), placed TIMESTAMP NULL, note VARCHAR(200))`;

const nameOf = (side) => `diffdog_bench_${process.pid}_${side}`;
const loaded = new Set();

export const urlOf = (engine, side) =>
  Object.assign(new URL(SERVERS[engine]), { pathname: nameOf(side) }).href;

/** The command that runs SQL with the server's own client. */
export function clientFor(url, ...statements) {
  const { protocol, hostname, port, username, password, pathname } = new URL(url);
  if (protocol.startsWith("postgres"))
    return ["psql", "-Xq", url, ...statements.flatMap((sql) => ["-c", sql])];
  const login = [
    `-h${hostname}`,
    `-P${port || 3306}`,
    `-u${username}`,
    `--password=${decodeURIComponent(password)}`,
  ];
  const database = pathname.length > 1 ? [pathname.slice(1)] : [];
  return [
    "mariadb",
    "--no-defaults",
    "--protocol=tcp",
    ...login,
    "--local-infile",
    "-Nq",
    ...database,
    "-e",
    statements.join(";"),
  ];
}

const run = ([program, ...args]) => execFileSync(program, args, { stdio: ["ignore", "ignore", "inherit"] });

function writeRows(side, scale, unrelated) {
  const pick = seeded(5);
  saveMade("rows.csv", 1_000_000 * scale, (index) => {
    const client = phrase(pick, 2);
    const placed = new Date(1.6e12 + pick(1e8) * 1000).toISOString().slice(0, 19).replace("T", " ");
    const isChanged = side === "right" && (unrelated || index % 10_000 === 5000);
    return `${index + 1},${isChanged ? "changed" : client},${pick(1e4)}.${10 + pick(90)},${placed},${phrase(pick, 8)}`;
  });
}

export function loadSqlite(side, scale, unrelated) {
  writeRows(side, scale, unrelated);
  run(["sqlite3", side, TABLE, ".import --csv rows.csv orders"]);
}

/** The database is dropped when the process ends. */
export function createDatabase(engine, side) {
  run(clientFor(SERVERS[engine], `CREATE DATABASE ${nameOf(side)}`));
  process.on("exit", () => run(clientFor(SERVERS[engine], `DROP DATABASE ${nameOf(side)}`)));
}

export function loadServer(engine, side, scale, unrelated) {
  const url = urlOf(engine, side);
  if (loaded.has(url)) return;
  loaded.add(url);
  writeRows(side, scale, unrelated);
  createDatabase(engine, side);
  const loading = {
    postgres: ["\\copy orders FROM rows.csv CSV", "VACUUM ANALYZE"],
    mariadb: [
      "SET time_zone = '+00:00'",
      "LOAD DATA LOCAL INFILE 'rows.csv' INTO TABLE orders FIELDS TERMINATED BY ','",
    ],
  };
  run(clientFor(url, TABLE, ...loading[engine]));
}
