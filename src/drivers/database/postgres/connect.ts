import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { checkServerIdentity, type ConnectionOptions } from "node:tls";
import pg from "pg";
import type { Connection } from "../../../core/db/connection.ts";
import { messageOf } from "../../../core/trouble.ts";
import { statOf } from "../../storage/local/read.ts";
import { errorCode } from "../../system-error.ts";
import { type Address, NoPassword } from "../engines.ts";
import { type Network, networkOf, withTlsMode } from "../network.ts";
import { PostgresConnection } from "./connection.ts";
import { SETTINGS } from "./dialect.ts";

const BYTEA: number = pg.types.builtins.BYTEA;
const NOT_AUTHORIZED = "28000";

/** The parameters that libpq also takes from the environment. */
const VARIABLES = {
  sslmode: "PGSSLMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
};

/** Every value stays the text that the server sent, apart from bytes. */
const RAW_TYPES = {
  getTypeParser: (type: number) =>
    type === BYTEA ? (text: string) => Buffer.from(text.slice("\\x".length), "hex") : (text: string) => text,
};

export async function connect(address: Address): Promise<Connection> {
  const { env } = process;
  const inherited = Object.entries(VARIABLES).flatMap(([name, variable]) =>
    env[variable] ? [[name, env[variable]] as const] : [],
  );
  const parameters = new Map([...inherited, ...address.parameters]);
  const network = networkOf(parameters, ["host", "port", "options", "application_name"]);
  const user = address.user || (env.PGUSER ?? userInfo().username);
  const login = {
    host: parameters.get("host") ?? (address.host || (env.PGHOST ?? "localhost")),
    port: Number(parameters.get("port") ?? address.port ?? env.PGPORT ?? 5432),
    database: address.database || (env.PGDATABASE ?? user),
    user,
  };
  const config: pg.ClientConfig = {
    ...login,
    password() {
      const password = address.password ?? env.PGPASSWORD ?? storedPassword(login);
      if (password) return password;
      throw new NoPassword("the server wants a password; set PGPASSWORD, or add it to ~/.pgpass");
    },
    options: parameters.get("options"),
    application_name: parameters.get("application_name") ?? "diffdog",
    connectionTimeoutMillis: network.connectMilliseconds,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    types: RAW_TYPES,
  };
  const isSocket = login.host.startsWith("/");
  const open = (): Promise<pg.Client> =>
    withTlsMode(
      network,
      (secure) => start({ ...config, ssl: secure && !isSocket && tlsOptions(network, login.host) }),
      (error) => messageOf(error).includes("does not support SSL") || errorCode(error) === NOT_AUTHORIZED,
    );
  return PostgresConnection.open(open);
}

function tlsOptions({ tls, tlsMode }: Network, host: string): ConnectionOptions {
  return {
    ...tls,
    servername: isIP(host) ? undefined : host,
    checkServerIdentity: (_, certificate) =>
      tlsMode === "verify-full" ? checkServerIdentity(host, certificate) : undefined,
  };
}

async function start(config: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(config);
  // The query that is under way, or the next one, fails too and says why.
  client.on("error", () => undefined);
  try {
    await client.connect();
    await client.query(SETTINGS.map((setting) => `SET ${setting};`).join(""));
    return client;
  } catch (error) {
    client.connection.stream.destroy();
    throw error;
  }
}

/** From the first line of `.pgpass` that fits. As for libpq, a file that others may read does not count. */
function storedPassword(login: {
  host: string;
  port: number;
  database: string;
  user: string;
}): string | undefined {
  const isWindows = process.platform === "win32";
  const usual = isWindows
    ? join(process.env.APPDATA ?? "", "postgresql", "pgpass.conf")
    : join(homedir(), ".pgpass");
  const path = process.env.PGPASSFILE ?? usual;
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  if (!isWindows && (stats.mode & 0o077n) !== 0n)
    throw new NoPassword(`the server wants a password, and ${path} is not used since others may read it`);

  const wanted = [
    login.host.startsWith("/") ? "localhost" : login.host,
    String(login.port),
    login.database,
    login.user,
  ];
  const unescaped = (field: string): string => field.replace(/\\(.)/g, "$1");
  for (const line of readFileSync(path, "utf8")
    .replace(/^\ufeff/, "")
    .split(/[\r\n]+/)) {
    const fields = Array.from(`${line}:`.matchAll(/((?:\\.|[^:\\])*):/g), ([, field]) => field!);
    const fits = wanted.every(
      (value, index) => fields[index] === "*" || unescaped(fields[index] ?? "") === value,
    );
    if (fits && fields[4] !== undefined) return unescaped(fields[4]);
  }
  return undefined;
}
