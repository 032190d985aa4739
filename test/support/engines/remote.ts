// Scratch databases on a SQL Server and on an Oracle server, where the environment names one.
import { test } from "@jest/globals";
import { cleanUps, engine, newName, scratch } from "../databases.ts";
import { lineByLine, rowByRow, unlessScript, withQuotedNames } from "./portable.ts";

const { DIFFDOG_TEST_MSSQL_URL, DIFFDOG_TEST_ORACLE_URL } = process.env;

function whereNamed(url, name, client, make) {
  if (!url) return { name, test: test.skip, toString: () => name };
  return engine(name, client, () => make(new URL(url)));
}

const linesOf = (out) => out.split(/\r?\n/).filter(Boolean);

function onMssql(server, name) {
  const { hostname, port, username, password } = server;
  const login = [
    "-S",
    `${hostname},${port || 1433}`,
    "-U",
    decodeURIComponent(username),
    "-P",
    decodeURIComponent(password),
  ];
  const client = [
    "sh",
    "-c",
    'cat | sqlcmd -C -b -r0 -I -h -1 -W -s "|" -f 65001 -i /dev/stdin "$@"',
    "sqlcmd",
    ...login,
    "-d",
    name,
  ];
  return scratch(Object.assign(new URL(server), { pathname: `/${name}` }).href, name, client);
}

/** A view is a batch of its own, and a literal without `N` is in the database's code page. */
const forMssql = unlessScript((sql) => {
  const national = sql.replace(/\[(?:[^\]]|\]\])*\]|N?('(?:[^']|'')*')/g, (text, literal) =>
    literal ? `N${literal}` : text,
  );
  return `SET NOCOUNT ON;\n${national.replace(/CREATE VIEW [^;]*;/g, "\nGO\n$&\nGO\n")}\nGO\n`;
});

export const mssql = whereNamed(DIFFDOG_TEST_MSSQL_URL, "mssql", "sqlcmd", (server) => {
  const [name, master] = [newName(), onMssql(server, "master")];
  master.run(
    `CREATE DATABASE ${name} COLLATE Latin1_General_100_CI_AS_SC_UTF8;\nGO\nALTER DATABASE ${name} SET ALLOW_SNAPSHOT_ISOLATION ON;\nGO\n`,
  );
  cleanUps.push(() =>
    master.run(
      `ALTER DATABASE ${name} SET SINGLE_USER WITH ROLLBACK IMMEDIATE; DROP DATABASE ${name};\nGO\n`,
    ),
  );
  const database = onMssql(server, name);
  const run = (sql) => database.run(forMssql(sql));
  return { ...database, run, rows: (sql) => linesOf(run(`${sql};`)) };
});

const SQLPLUS_OPENING = `WHENEVER SQLERROR EXIT FAILURE ROLLBACK
SET DEFINE OFF FEEDBACK OFF HEADING OFF PAGESIZE 0 LINESIZE 32767 NULL NULL SQLBLANKLINES ON
SET MARKUP CSV ON DELIMITER | QUOTE OFF
ALTER SESSION SET NLS_DATE_FORMAT = 'YYYY-MM-DD' NLS_TIMESTAMP_FORMAT = 'YYYY-MM-DD HH24:MI:SS.FF';
ALTER SESSION SET DEFERRED_SEGMENT_CREATION = FALSE;
`;

const forOracle = unlessScript((sql) => {
  const typed = sql.replace(/\bBIGINT\b/g, "NUMBER(19)").replace(/\bDOUBLE PRECISION\b/g, "BINARY_DOUBLE");
  // A read-only transaction cannot read a table that was made in the last seconds.
  const pause = sql.includes("CREATE TABLE") ? "EXECUTE DBMS_SESSION.SLEEP(4)\n" : "";
  return `${SQLPLUS_OPENING}${lineByLine(rowByRow(withQuotedNames(typed)))}\nCOMMIT;\n${pause}`;
});

function onOracle(server) {
  const { hostname, port, pathname, username, password } = server;
  const login = `${decodeURIComponent(username)}/"${decodeURIComponent(password)}"@//${hostname}:${port || 1521}${pathname}`;
  const database = scratch(server.href, username, ["sqlplus", "-S", "-L", login], { NLS_LANG: ".AL32UTF8" });
  const run = (sql) => database.run(forOracle(sql));
  return { ...database, run, rows: (sql) => linesOf(run(`${sql};`)) };
}

/** A database is a user. The one in the URL must be allowed to make others. */
export const oracle = {
  ...whereNamed(DIFFDOG_TEST_ORACLE_URL, "oracle", "sqlplus", (server) => {
    const [username, password, system] = [newName().toUpperCase(), "Testing1", onOracle(server)];
    system.run(
      `CREATE USER ${username} IDENTIFIED BY "${password}"; GRANT CONNECT, RESOURCE, CREATE VIEW, UNLIMITED TABLESPACE TO ${username};`,
    );
    cleanUps.push(() => system.attempt(`DROP USER ${username} CASCADE;\n`));
    return onOracle(Object.assign(new URL(server), { username, password }));
  }),
  spell: withQuotedNames,
};
