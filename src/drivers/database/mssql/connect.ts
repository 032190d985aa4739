import sql from "mssql";
import type { Connection } from "../../../core/db/connection.ts";
import { listed } from "../../../core/wording.ts";
import { type Address, NoPassword } from "../engines.ts";
import { networkOf } from "../network.ts";
import { MssqlConnection } from "./connection.ts";

const DEFAULT_PORT = 1433;
const LONGEST_TIMER = 2 ** 31 - 1;
const AUTHENTICATIONS = ["password", "entra"];

export async function connect(address: Address): Promise<Connection> {
  const { parameters } = address;
  const { tls, tlsMode, connectMilliseconds } = networkOf(parameters, [
    "instance",
    "domain",
    "authentication",
  ]);
  const [server = "", instanceName = parameters.get("instance")] = address.host.split("\\");
  const timeOut = connectMilliseconds || LONGEST_TIMER;
  const line = { isSecure: false };
  const pool = new sql.ConnectionPool({
    server: server || "localhost",
    port: address.port ?? DEFAULT_PORT,
    database: address.database || undefined,
    ...loginOf(address),
    connectionTimeout: timeOut,
    // The package's 15 seconds would end any long comparison.
    requestTimeout: 0,
    arrayRowMode: true,
    pool: { min: 1, max: 1, acquireTimeoutMillis: timeOut, createTimeoutMillis: timeOut },
    options: {
      instanceName: address.port === undefined ? instanceName : undefined,
      appName: "diffdog",
      encrypt: tlsMode !== "disable",
      trustServerCertificate: !tls.rejectUnauthorized,
      cryptoCredentialsDetails: { ca: tls.ca, cert: tls.cert, key: tls.key },
      abortTransactionOnError: true,
    },
    beforeConnect: (connection) => connection.on("secure", () => (line.isSecure = true)),
  });
  // The request that is under way, or the next one, fails too and says why.
  pool.on("error", () => undefined);
  await pool.connect();
  if (line.isSecure || tlsMode === "prefer" || tlsMode === "disable") return new MssqlConnection(pool);
  await pool.close();
  throw new Error("the server offers no TLS");
}

function loginOf({ user, password = process.env.SQLCMDPASSWORD, parameters }: Address): Partial<sql.config> {
  const authentication = parameters.get("authentication") ?? "password";
  if (!AUTHENTICATIONS.includes(authentication))
    throw new Error(`authentication must be ${listed(AUTHENTICATIONS, "or")}`);
  if (authentication === "entra")
    return {
      authentication: { type: "azure-active-directory-default", options: { clientId: user || undefined } },
    };
  const name = user || process.env.SQLCMDUSER;
  if (!name) throw new Error("the URL names no user");
  if (password === undefined) throw new NoPassword("the server wants a password; set SQLCMDPASSWORD");
  return { user: name, password, domain: parameters.get("domain") };
}
