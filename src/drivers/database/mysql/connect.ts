import { readFileSync } from "node:fs";
import { createConnection, isIP } from "node:net";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import mysql from "mysql2";
import type { Connection } from "../../../core/db/connection.ts";
import { messageOf } from "../../../core/trouble.ts";
import { statOf } from "../../storage/local/read.ts";
import { attempt, errorCode } from "../../system-error.ts";
import type { Address } from "../engines.ts";
import { type Network, networkOf, withTlsMode } from "../network.ts";
import { MysqlConnection } from "./connection.ts";

const CLIENT_GROUPS = ["client", "client-server", "client-mariadb", "diffdog"];
const ESCAPES: Record<string, string> = {
  b: "\b",
  t: "\t",
  n: "\n",
  r: "\r",
  s: " ",
  "\\": "\\",
  '"': '"',
  "'": "'",
};

export function wantsPassword(error: unknown): boolean {
  return errorCode(error) === "ER_ACCESS_DENIED_ERROR";
}

export async function connect(address: Address): Promise<Connection> {
  const network = networkOf(address.parameters, ["socket"]);
  const stored = readOptionFile();
  const host = address.host || (stored.get("host") ?? "localhost");
  const user = address.user || (stored.get("user") ?? userInfo().username);
  // A password that is stored for one server or user is not offered to another.
  const isStoredLogin = (stored.get("host") ?? host) === host && (stored.get("user") ?? user) === user;
  const options: mysql.ConnectionOptions = {
    host,
    port: address.port ?? Number(stored.get("port") ?? process.env.MYSQL_TCP_PORT ?? 3306),
    socketPath: address.parameters.get("socket"),
    user,
    password:
      address.password ?? (isStoredLogin ? stored.get("password") : undefined) ?? process.env.MYSQL_PWD,
    database: address.database || undefined,
    connectTimeout: network.connectMilliseconds,
    charset: "utf8mb4",
    timezone: "Z",
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
    rowsAsArray: true,
    // No server may ask for a file of ours. Servers allow few prepared statements.
    flags: ["-LOCAL_FILES", "-IGNORE_SPACE"],
    maxPreparedStatements: 100,
  };
  const client = await withTlsMode(
    network,
    (secure) => start(secure ? secured(options, network) : options),
    (error) => errorCode(error) === "HANDSHAKE_NO_SSL_SUPPORT",
  ).catch(reworded);
  return MysqlConnection.open(client, address.database);
}

/** The package's own advice is about options that our URLs do not have. */
function reworded(error: unknown): never {
  if (!messageOf(error).includes("RSA public key")) throw error;
  throw new Error("the server takes this user's password only over TLS or a socket", { cause: error });
}

/** The package tells Node no name for an IP address, and Node would then look for `localhost` in the certificate. */
function secured(options: mysql.ConnectionOptions, { tls, tlsMode }: Network): mysql.ConnectionOptions {
  const { host, port, socketPath } = options;
  const verifyIdentity = tlsMode === "verify-full";
  const needsName = verifyIdentity && socketPath === undefined && isIP(host!) !== 0;
  const stream = needsName ? () => Object.assign(createConnection(port!, host), { _host: host }) : undefined;
  return { ...options, stream, ssl: { ...tls, verifyIdentity } };
}

function start(options: mysql.ConnectionOptions): Promise<mysql.Connection> {
  return new Promise((resolve, reject) => {
    const client = mysql.createConnection(options);
    client.on("error", reject);
    client.connect((error) => {
      if (error) {
        client.destroy();
        reject(error);
      } else resolve(client);
    });
  });
}

/** The options for clients in `~/.my.cnf`. */
function readOptionFile(): Map<string, string> {
  const path = join(homedir(), ".my.cnf");
  const options = new Map<string, string>();
  let isForUs = false;
  for (const line of statOf(path) ? attempt(path, () => readFileSync(path, "utf8")).split("\n") : []) {
    const group = /^\s*\[(.*)\]/.exec(line)?.[1];
    if (group !== undefined) isForUs = CLIENT_GROUPS.includes(group.trim().toLowerCase());
    const [, name, , quoted, bare] =
      /^\s*([\w-]+)\s*=\s*(?:(["'])((?:\\.|.)*?)\2\s*(?:#|$)|([^#]*))/.exec(line) ?? [];
    if (isForUs && name)
      options.set(
        name,
        (quoted ?? bare!.trim()).replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape),
      );
  }
  return options;
}
