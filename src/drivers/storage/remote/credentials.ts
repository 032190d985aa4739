import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { attempt } from "../../system-error.ts";
import { statOf } from "../local/read.ts";
import { percentDecoded } from "./address.ts";

export interface Credentials {
  user: string;
  password: string;
}

/** The first of these that has a password for the URL's host and user: the URL, `.netrc`, the environment. */
export function credentialsFor(url: URL): Credentials | undefined {
  const user = percentDecoded(url.username);
  if (url.password) return { user, password: percentDecoded(url.password) };

  const { DIFFDOG_HOST, DIFFDOG_USER, DIFFDOG_PASSWORD } = process.env;
  const machines = readNetrc();
  const fromEnvironment = { machine: DIFFDOG_HOST, login: DIFFDOG_USER, password: DIFFDOG_PASSWORD };
  const found = [...machines.filter(({ machine }) => machine), fromEnvironment, ...machines].find(
    ({ machine, login, password }) =>
      password !== undefined &&
      (!machine || machine.toLowerCase() === url.hostname) &&
      (!user || !login || login === user),
  );
  if (found) return { user: user || (found.login ?? ""), password: found.password! };
  return user ? { user, password: "" } : undefined;
}

/** The `default` entry has no machine. */
type NetrcEntry = Partial<Record<"machine" | "login" | "password" | "account", string>>;

function readNetrc(): NetrcEntry[] {
  const usual = [".netrc", "_netrc"].map((name) => join(homedir(), name));
  const path = process.env.NETRC ?? usual.find((each) => statOf(each));
  return path ? parseNetrc(attempt(path, () => readFileSync(path, "utf8"))) : [];
}

function parseNetrc(text: string): NetrcEntry[] {
  const withoutMacros = text.replace(/^\s*#.*|(?<!\S)macdef\s.*(\r?\n.+)*/gm, "");
  const words = Array.from(
    withoutMacros.matchAll(/"((?:[^"\\]|\\.)*)"|\S+/g),
    ([word, quoted]) => quoted?.replace(/\\(.)/g, "$1") ?? word,
  );
  const entries: NetrcEntry[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === "machine" || word === "default") entries.push({});
    const entry = entries.at(-1);
    if (entry && (word === "machine" || word === "login" || word === "password" || word === "account"))
      entry[word] = words[++at];
  }
  return entries;
}
