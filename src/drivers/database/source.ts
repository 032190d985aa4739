// From what the user wrote to an engine, an address, and a label without the password.
import { resolve } from "node:path";
import type { Identity } from "../../core/db/database.ts";
import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";
import { isUrl, percentDecoded } from "../storage/remote/address.ts";
import { type Address, type Engine, ENGINES } from "./engines.ts";
import { engineByContent, engineByScheme } from "./recognize.ts";

export interface Source extends Identity {
  engine: Engine;
  address: Address;
}

const NO_SERVER = { host: "", port: undefined, user: "", password: undefined, parameters: new Map() };
const HIGHEST_PORT = 65_535;

/** Like `PWD=secret` or `Password={se;cret}` in a connection string. */
const PASSWORD_SETTING =
  /(?<=(?:^|[;:])\s*\w*(?:pwd|password|secret|token)\s*=\s*)(?:\{(?:[^}]|\}\})*\}|[^;]+)/gi;

/** A relative path starts at `folder`, if one is given. */
export function parseSource(word: string, folder?: string): Source {
  const named = engineByScheme(word);
  if (named?.form === "server") return { engine: named, ...parseServer(word) };
  if (named?.form === "string") {
    const address = { ...NO_SERVER, database: word.slice(word.indexOf(":") + 1) };
    const secrets = (word.match(PASSWORD_SETTING) ?? []).map((secret) => secret.replace(/^\{|\}$/g, ""));
    return { engine: named, address, label: redacted(word), secrets };
  }
  if (!named && isUrl(word)) {
    const known = ENGINES.flatMap(({ schemes }) => schemes.slice(0, 1));
    throw new Trouble(`${redacted(word)}: a database's URL begins with ${listed(known, "or")}`);
  }
  const path = named ? word.replace(/^\w+:(\/\/)?/, "") : word;
  if (path === "" || word === "-") throw new Trouble(`${word}: a database must be a file or a URL`);
  const database = folder === undefined ? path : resolve(folder, path);
  const engine = named ?? engineByContent(database) ?? ENGINES[0]!;
  return { engine, address: { ...NO_SERVER, database }, label: word, secrets: [] };
}

/** A source as it may be shown. */
export function redacted(word: string): string {
  const form = engineByScheme(word)?.form;
  if (form === "string") return word.replace(PASSWORD_SETTING, "***");
  if (form === "file" || (!form && !isUrl(word))) return word;
  const { scheme, user, place } = partsOf(word);
  return `${scheme}${user && `${user}@`}${place.replace(/(?<=^[^[/]*):(?!\d+(\/|$)).*|[;&\s]\w+=.*/s, "")}`;
}

/** People paste passwords with `/`, `#` and `@` unescaped, so the login reaches to the last `@`. */
function partsOf(url: string): Record<"scheme" | "user" | "place" | "query", string> & { password?: string } {
  const [, scheme = "", rest = ""] = /^([^:]*:\/*)(.*)$/s.exec(url) ?? [];
  const queryStart = rest.search(/\?[\w-]+=/);
  const front = queryStart < 0 ? rest : rest.slice(0, queryStart);
  const at = front.lastIndexOf("@");
  const [, user = "", password] = /^([^:]*)(?::(.*))?$/s.exec(front.slice(0, Math.max(at, 0))) ?? [];
  return { scheme, user, password, place: front.slice(at + 1), query: rest.slice(front.length + 1) };
}

function parseServer(url: string): Omit<Source, "engine"> {
  const { scheme, user, password, place, query } = partsOf(url);
  const label = redacted(url);
  const match = /^(?:\[([\da-f:.]+)\]|([^:/]*))(?::(\d+))?(?:\/([^?]*))?$/is.exec(place);
  const [, ipv6, host = "", port, database = ""] = match ?? [];
  if (!match || !scheme.endsWith("://") || Number(port) > HIGHEST_PORT)
    throw new Trouble(`${label}: not a URL like ${scheme.replace(/\/*$/, "//")}USER@HOST:PORT/DATABASE`);

  const parameters = new Map<string, string>();
  for (const setting of query.split("&").filter(Boolean)) {
    const [name = "", ...value] = setting.split("=");
    parameters.set(name, percentDecoded(value.join("=")));
  }
  const address = {
    database: percentDecoded(database),
    host: ipv6 ?? percentDecoded(host),
    port: port === undefined ? undefined : Number(port),
    user: parameters.get("user") ?? percentDecoded(user),
    password: parameters.get("password") ?? (password ? percentDecoded(password) : undefined),
    parameters,
  };
  parameters.delete("user");
  parameters.delete("password");
  return { address, label, secrets: address.password === undefined ? [] : [address.password] };
}
