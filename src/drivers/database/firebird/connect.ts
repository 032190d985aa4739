import firebird from "node-firebird";
import type { Connection } from "../../../core/db/connection.ts";
import { type Address, NoPassword } from "../engines.ts";
import { networkOf } from "../network.ts";
import { FirebirdConnection, type Wire } from "./connection.ts";
import { withAnySalt } from "./salt.ts";

const DEFAULT_PORT = 3050;
const LARGEST_SEGMENT = 32_000;

export async function connect(address: Address): Promise<Connection> {
  const { env } = process;
  const { tlsMode, connectMilliseconds } = networkOf(address.parameters, ["role"]);
  if (tlsMode !== "prefer" && tlsMode !== "disable")
    throw new Error("Firebird has no TLS; its own encryption is used if the server offers it");
  if (address.database === "") throw new Error("the URL names no database");
  // Without one, the package would try the password of a new installation.
  const password = address.password ?? env.ISC_PASSWORD;
  if (!password) throw new NoPassword("the server wants a password; set ISC_PASSWORD");

  const options = {
    host: address.host || "localhost",
    port: address.port ?? DEFAULT_PORT,
    database: pathOf(address.database),
    user: address.user || (env.ISC_USER ?? "SYSDBA"),
    password,
    role: address.parameters.get("role"),
    numericMode: "string" as const,
    blobChunkSize: LARGEST_SEGMENT,
    blobReadChunkSize: LARGEST_SEGMENT,
    // Otherwise it would quietly replace a lost connection, and the transaction with it.
    isPool: true,
  };
  return FirebirdConnection.open(await withAnySalt(() => attach(options, connectMilliseconds)));
}

/** A name without a slash is an alias, and a path starts at the root or at a drive. */
function pathOf(database: string): string {
  return /^(?![a-z]:)[^/]+\//i.test(database) ? `/${database}` : database;
}

/** The package has no time limit, and leaves its socket open after a failure. */
async function attach(options: firebird.Options, milliseconds: number): Promise<firebird.Database> {
  const attaching = firebird.attachAsync(options);
  const wire = firebird.connection as unknown as Wire;
  let timer: NodeJS.Timeout | undefined;
  const timeOut = new Promise<never>((_, reject) => {
    if (milliseconds > 0) timer = setTimeout(reject, milliseconds, new Error("the server does not answer"));
  });
  try {
    return await Promise.race([attaching, timeOut]);
  } catch (error) {
    wire._socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
