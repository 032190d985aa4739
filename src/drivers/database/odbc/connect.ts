import type { Connection } from "../../../core/db/connection.ts";
import { textsOf } from "../../../core/db/values.ts";
import { listed } from "../../../core/wording.ts";
import type { Address } from "../engines.ts";
import { OdbcConnection } from "./connection.ts";
import { Link, OdbcError } from "./link.ts";
import type { Profile } from "./profile.ts";
import { MYSQL } from "./profiles/mysql.ts";
import { POSTGRES } from "./profiles/postgres.ts";
import { SQLITE } from "./profiles/sqlite.ts";
import { STANDARD, STANDARD_PRODUCTS } from "./profiles/standard.ts";

const PROFILES = [POSTGRES, SQLITE, MYSQL, ...STANDARD_PRODUCTS, STANDARD];
const NOT_AUTHORIZED = "28000";
const SETTING = /\s*([^;=]+?)\s*(?:=\s*(\{(?:[^}]|\}\})*\}|[^;]*))?\s*(?:;|$)/g;

/** By their names in lower case. */
type Settings = Map<string, { text: string; value: string }>;

export function wantsPassword(error: unknown): boolean {
  return (
    error instanceof OdbcError && (error.state === NOT_AUTHORIZED || error.message.includes("no password"))
  );
}

export async function connect({ database, password }: Address): Promise<Connection> {
  const settings = settingsOf(database);
  if (settings.size === 0) throw new Error("the connection string is empty");
  const candidates = profilesNamed(settings.get("diffdogprofile")?.value);
  settings.delete("diffdogprofile");
  if (password !== undefined && !settings.has("pwd") && !settings.has("password"))
    add(settings, `PWD=${/^[\w.-]*$/.test(password) ? password : `{${password.replaceAll("}", "}}")}}`}`);
  // SQLite's driver would make a missing file.
  if (/sqlite/i.test(settings.get("driver")?.value ?? "")) add(settings, "NoCreat=1");

  const [profile, home] = await recognize(settings, candidates);
  add(settings, profile.settings ?? "");
  return OdbcConnection.open(await Link.open(spelt(settings), profile), profile, home);
}

function profilesNamed(name: string | undefined): Profile[] {
  const named = PROFILES.filter((profile) => name === undefined || profile.name === name.toLowerCase());
  if (named.length > 0) return named;
  throw new Error(
    `DiffdogProfile must be ${listed(
      PROFILES.map((profile) => profile.name),
      "or",
    )}`,
  );
}

/** The package cannot ask a driver what it is, so each product's own query is tried. */
async function recognize(
  settings: Settings,
  candidates: readonly Profile[],
): Promise<[Profile, home: string]> {
  const link = await Link.open(spelt(settings));
  try {
    for (const profile of candidates) {
      const rows = await link.query(profile.probe).catch(() => []);
      if (rows[0]) return [profile, textsOf(rows[0])[0]!.trimEnd()];
    }
    return [candidates.at(-1)!, ""];
  } finally {
    await link.close();
  }
}

/** A lone word is the name of a data source. */
function settingsOf(text: string): Settings {
  const settings: Settings = new Map();
  add(settings, /^[^=;]+$/.test(text) ? `DSN=${text}` : text);
  return settings;
}

function add(settings: Settings, text: string): void {
  for (const [, name = "", value = ""] of text.matchAll(SETTING))
    settings.set(name.toLowerCase(), { text: `${name}=${value}`, value });
}

function spelt(settings: Settings): string {
  return Array.from(settings.values(), ({ text }) => text).join(";");
}
