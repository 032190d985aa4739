// The parameters of a server's URL that mean the same for every engine: TLS and the time to connect.
import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { listed } from "../../core/wording.ts";
import { attempt } from "../system-error.ts";

const TLS_MODES = ["disable", "prefer", "require", "verify-ca", "verify-full"] as const;
const SHARED = ["sslmode", "sslrootcert", "sslcert", "sslkey", "connect_timeout"];
const DEFAULT_SECONDS_TO_CONNECT = 15;

/** MySQL's words for PostgreSQL's. */
const SYNONYMS = new Map([
  ["ssl-mode", "sslmode"],
  ["ssl-ca", "sslrootcert"],
  ["ssl-cert", "sslcert"],
  ["ssl-key", "sslkey"],
  ["disabled", "disable"],
  ["preferred", "prefer"],
  ["required", "require"],
  ["verify_ca", "verify-ca"],
  ["verify_identity", "verify-full"],
]);

export interface Network {
  tlsMode: (typeof TLS_MODES)[number];
  tls: Pick<ConnectionOptions, "rejectUnauthorized"> & Partial<Record<"ca" | "cert" | "key", Buffer>>;
  connectMilliseconds: number;
}

/** Refuses a parameter that is neither shared nor the engine's `own`: a misspelt one must not turn TLS off. */
export function networkOf(parameters: ReadonlyMap<string, string>, own: readonly string[]): Network {
  const usual = (word: string): string => SYNONYMS.get(word.toLowerCase()) ?? word;
  const given = new Map([...parameters].map(([name, value]) => [usual(name), value]));
  const known = [...SHARED, ...own];
  // Its name is not shown, since it may be the end of a password with an unescaped `&`.
  if ([...given.keys()].some((name) => !known.includes(name)))
    throw new Error(`the URL has a parameter other than ${listed(known, "and")}`);

  const file = (name: string): Buffer | undefined => {
    const path = given.get(name);
    return path === undefined ? undefined : attempt(path, () => readFileSync(path));
  };
  const [ca, cert, key] = [file("sslrootcert"), file("sslcert"), file("sslkey")];
  const word = usual(given.get("sslmode") ?? (ca ? "verify-full" : cert ? "require" : "prefer"));
  const mode = TLS_MODES.find((each) => each === word);
  if (!mode) throw new Error(`sslmode must be ${listed(TLS_MODES, "or")}`);
  const seconds = Number(given.get("connect_timeout") ?? DEFAULT_SECONDS_TO_CONNECT);
  if (!(seconds >= 0 && seconds <= 86_400)) throw new Error("connect_timeout must be a number of seconds");

  // As in libpq, whoever names an authority wants it checked.
  const tlsMode = mode === "require" && ca ? "verify-ca" : mode;
  const tls = { ca, cert, key, rejectUnauthorized: tlsMode.startsWith("verify") };
  return { tlsMode, tls, connectMilliseconds: seconds * 1000 };
}

/** Connects with TLS or without, as the mode says. `isDeclined` tells that the server offers none. */
export async function withTlsMode<T>(
  { tlsMode }: Network,
  connect: (secure: boolean) => Promise<T>,
  isDeclined: (error: unknown) => boolean,
): Promise<T> {
  try {
    return await connect(tlsMode !== "disable");
  } catch (error) {
    if (tlsMode === "prefer" && isDeclined(error)) return connect(false);
    throw error;
  }
}
