// Each engine's own account of a schema, as lines.
import { MYSQL_PRODUCT } from "../support/databases.ts";
import { must } from "../support/sandbox.ts";

const DUMPS = {
  /** SQLite keeps statements as they were written, so layout and quotes are left out. */
  sqlite: (database) =>
    database
      .rows(
        "SELECT replace(sql, char(10), ' ') FROM sqlite_schema WHERE sql NOT NULL AND name <> 'sqlite_sequence' ORDER BY name",
      )
      .map((sql) => sql.replace(/["\s]/g, "")),

  postgres: ({ url }) =>
    must("pg_dump", ["--schema-only", "--no-owner", url])
      // From version 18 on, a NOT NULL has a made-up name, which shows once its table or column is renamed.
      .out.replace(/CONSTRAINT \w+_not_null\d* /g, "")
      .split("\n")
      .filter((line) => !/^(--|\\|$)/.test(line)),

  /** Within a table, keys are listed in the order in which they were made. */
  mysql({ url, name }) {
    const { hostname, port, username, password } = new URL(url);
    const login = [
      "--protocol=tcp",
      `-h${hostname}`,
      `-P${port || 3306}`,
      `-u${decodeURIComponent(username)}`,
    ];
    const { out } = must(
      MYSQL_PRODUCT === "mysql" ? "mysqldump" : "mariadb-dump",
      ["--no-defaults", ...login, "--no-data", "--routines", "--compact", name],
      {
        env: { MYSQL_PWD: decodeURIComponent(password) },
      },
    );
    return (
      out
        .replaceAll(name, "")
        // MySQL spells a usual collation out if the statement did.
        .replace(/ CHARACTER SET \w+ COLLATE (utf8mb4_0900_ai_ci|latin1_swedish_ci)/g, "")
        .replace(/ AUTO_INCREMENT=\d+|,$/gm, "")
        .replace(/(^ {2}(\w+ )?KEY .*\n)+/gm, (keys) => `${keys.trimEnd().split("\n").sort().join("\n")}\n`)
        .split("\n")
    );
  },
};

export const dumpOf = (engine, database) => DUMPS[engine.name](database);
