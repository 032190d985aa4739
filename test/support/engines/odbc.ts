// The scratch databases of the three native engines, reached through Debian's ODBC drivers.
import { mysql, postgres, sqlite } from "../databases.ts";
import { needing } from "../needs.ts";

function serverIn(url, usualPort) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const login = `UID=${decodeURIComponent(username)}${password && `;PWD={${decodeURIComponent(password)}}`}`;
  return `Server=${hostname};Port=${port || usualPort};Database=${pathname.slice(1)};${login}`;
}

/** `adapt` is applied to all that the product's own client runs. */
function through(native, title, settingsFor, adapt = (sql) => sql) {
  const create = (sql = "", options = "") => {
    const database = native.create(sql, options);
    const [run, attempt] = [(sql) => database.run(adapt(sql)), (sql) => database.attempt(adapt(sql))];
    return { ...database, run, attempt, nativeUrl: database.url, url: `odbc:${settingsFor(database.url)}` };
  };
  return { ...native, native, create, test: needing(native.client, "odbcinst"), toString: () => title };
}

const SQLITE = (path) => `Driver=SQLite3;Database=${path}`;
const POSTGRES = (url) => `Driver=PostgreSQL Unicode;${serverIn(url, 5432)}`;
const MYSQL = (url) => `Driver=MariaDB Unicode;${serverIn(url, 3306)}`;

export const odbcSqlite = through(sqlite, "sqlite through ODBC", SQLITE);
export const odbcPostgres = through(postgres, "postgres through ODBC", POSTGRES);
export const odbcMysql = through(mysql, "mysql through ODBC", MYSQL);

/** As if nothing were known of the product. `X'00'`, the standard's bytes, are bits to psql. */
export const odbcStandard = through(
  postgres,
  "a product in standard SQL through ODBC",
  (url) => `${POSTGRES(url)};DiffdogProfile=standard;LFConversion=0`,
  (sql) => sql.replace(/\bX'([\da-f]*)'/g, "'\\x$1'"),
);
