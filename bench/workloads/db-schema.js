import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { OPERANDS, save } from "../inputs.js";
import { clientFor, createDatabase, urlOf } from "../tables.js";

/** Eight columns, a key, a foreign key, a check and an index each. On the right, one in a hundred is changed. */
function tableOf(index, side, unrelated) {
  const length = side === "right" && (unrelated || index % 100 === 0) ? 80 : 40;
  return `CREATE TABLE t${index} (id int PRIMARY KEY, parent int REFERENCES t${index >> 1}, name varchar(${length}) NOT NULL,
    amount numeric(10,2) DEFAULT 0 CHECK (amount >= 0), placed timestamptz DEFAULT now(), sent date, note varchar(200), done boolean);
    CREATE INDEX ON t${index} (name, placed);`;
}

const nameOf = (side) => `schema_${side}`;
const urls = OPERANDS.map((side) => urlOf("postgres", nameOf(side)));

export default [
  {
    name: "2,000 tables, PostgreSQL",
    prepare(scale, unrelated) {
      OPERANDS.forEach((side, place) => {
        save(
          "tables.sql",
          Array.from({ length: 2000 * scale }, (_, index) => tableOf(index, side, unrelated)),
        );
        createDatabase("postgres", nameOf(side));
        const [program, ...args] = clientFor(urls[place], "\\i tables.sql", "ANALYZE");
        execFileSync(program, args);
      });
      writeFileSync(
        "dump-both-schemas",
        urls.map((url) => `pg_dump --schema-only '${url}' || exit 2\n`).join(""),
      );
    },
    args: ["db-schema", ...urls],
    peer: ["bash", "dump-both-schemas"],
  },
];
