import { isIPv6 } from "node:net";
import oracledb from "oracledb";
import type { Connection } from "../../../core/db/connection.ts";
import { messageOf } from "../../../core/trouble.ts";
import { type Address, NoPassword } from "../engines.ts";
import { networkOf } from "../network.ts";
import { OracleConnection } from "./connection.ts";

const DEFAULT_PORT = 1521;
const MINUTES_BETWEEN_PROBES = 1;

export async function connect(address: Address): Promise<Connection> {
  const { user, password, parameters } = address;
  const { tls, tlsMode, connectMilliseconds } = networkOf(parameters, ["sid", "schema", "wallet"]);
  if (user === "") throw new Error("the URL names no user");
  if (password === undefined) throw new NoPassword("the server wants a password");
  const pem = [tls.key, tls.cert, tls.ca].filter((part) => part !== undefined).join("\n");
  const attributes = {
    user,
    password,
    // A listener's port speaks one protocol, so there is nothing to prefer.
    connectString: connectStringOf(address, tlsMode !== "prefer" && tlsMode !== "disable"),
    walletContent: pem || undefined,
    walletLocation: parameters.get("wallet"),
    sslServerDNMatch: tlsMode !== "verify-ca" && tlsMode !== "require",
    connectTimeout: connectMilliseconds / 1000 || undefined,
    expireTime: MINUTES_BETWEEN_PROBES,
  };
  const client = await oracledb.getConnection(attributes).catch(withoutHelp);
  return OracleConnection.open(client, parameters.get("schema"));
}

/** Without a host, the database is a name in `tnsnames.ora`. */
function connectStringOf(
  { host, port = DEFAULT_PORT, database, parameters }: Address,
  isSecure: boolean,
): string {
  const sid = parameters.get("sid");
  if (!database && !sid) throw new Error("the URL names no service");
  if (host === "" && database) return database;
  if (![host, sid ?? database].every((word) => /^[\w.$#-]*$/.test(word) || isIPv6(word)))
    throw new Error("the host or the service has a character that Oracle does not allow");
  const place = `(PROTOCOL=${isSecure ? "tcps" : "tcp"})(HOST=${host || "localhost"})(PORT=${port})`;
  return `(DESCRIPTION=(ADDRESS=${place})(CONNECT_DATA=${sid ? `(SID=${sid})` : `(SERVICE_NAME=${database})`}))`;
}

function withoutHelp(error: unknown): never {
  throw new Error(messageOf(error).replace(/\s*\(CONNECTION_ID=[^)]*\)|\s*Help: \S+/g, ""), { cause: error });
}
