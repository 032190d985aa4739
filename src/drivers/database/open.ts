import { Database, troubleIn } from "../../core/db/database.ts";
import { messageOf, Trouble } from "../../core/trouble.ts";
import { errorCode } from "../system-error.ts";
import { NoPassword } from "./engines.ts";
import type { Source } from "./source.ts";

export interface OpenOptions {
  writable: boolean;
  /** For a source that has no password of its own. */
  password?: string | undefined;
  /** Is called if the server wants a password and none was given. */
  askPassword?: (() => Promise<string | undefined>) | undefined;
}

export async function openDatabase(source: Source, options: OpenOptions): Promise<Database> {
  const password = source.address.password ?? options.password;
  const identity = { label: source.label, secrets: [...source.secrets, ...(password ? [password] : [])] };
  const driver = await source.engine.load().catch((error: unknown) => {
    throw isUnusablePackage(error) ? missingPackage(source) : error;
  });
  try {
    return new Database(await driver.connect({ ...source.address, password }, options), identity);
  } catch (error) {
    if (isUnusablePackage(error)) throw missingPackage(source);
    const mayAsk = password === undefined && (error instanceof NoPassword || driver.wantsPassword?.(error));
    const typed = mayAsk ? await options.askPassword?.() : undefined;
    if (typed === undefined) throw troubleIn(identity, error);
    return openDatabase(source, { ...options, password: typed });
  }
}

/** It is not there, or its native part was never built, or was built for another Node. */
function isUnusablePackage(error: unknown): boolean {
  return (
    ["MODULE_NOT_FOUND", "ERR_MODULE_NOT_FOUND", "ERR_DLOPEN_FAILED"].includes(errorCode(error) ?? "") ||
    messageOf(error).startsWith("Could not locate the bindings file")
  );
}

function missingPackage({ label, engine }: Source): Trouble {
  return new Trouble(
    `${label}: the package for ${engine.title} is missing or not built; run "npm install ${engine.install}" where diffdog is installed`,
  );
}
