import { writeFileSync } from "node:fs";
import { OPERANDS } from "../inputs.js";
import { clientFor, loadServer, loadSqlite, urlOf } from "../tables.js";

const ROWS = "SELECT * FROM orders ORDER BY id";
const DUMPS = { postgres: [`COPY (${ROWS}) TO STDOUT`], mariadb: ["SET time_zone = '+00:00'", ROWS] };

const quoted = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");

/** The peer dumps both sides with their own clients into `diff`. */
function onServers(name, engines) {
  const urls = OPERANDS.map((side, index) => urlOf(engines[index], side));
  return {
    name,
    prepare(scale, unrelated) {
      OPERANDS.forEach((side, index) => loadServer(engines[index], side, scale, unrelated));
      const dumps = urls.map((url, index) => `<(${quoted(clientFor(url, ...DUMPS[engines[index]]))})`);
      writeFileSync("dump-both-into-diff", `diff ${dumps.join(" ")}\n`);
    },
    args: urls,
    peer: ["bash", "dump-both-into-diff"],
  };
}

export default [
  {
    name: "1,000,000 rows, SQLite",
    prepare: (scale, unrelated) => OPERANDS.forEach((side) => loadSqlite(side, scale, unrelated)),
    args: OPERANDS,
    peer: ["sqldiff", "--primarykey", ...OPERANDS],
  },
  onServers("1,000,000 rows, PostgreSQL", ["postgres", "postgres"]),
  onServers("1,000,000 rows, PostgreSQL against MariaDB", ["postgres", "mariadb"]),
];
