import { mkdirSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, sep } from "node:path";
import { attributesFile, configValue, type Scope, setConfig, unsetConfig } from "../../drivers/git.ts";
import { chunksOf } from "../../drivers/storage/local/contents.ts";
import { isSameFile, statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import { attempt } from "../../drivers/system-error.ts";
import { print } from "../../drivers/terminal/streams.ts";
import { visible } from "../../reporters/visible.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import {
  type AttributeRule,
  attributeRules,
  CHOICES,
  definitions,
  shellQuoted,
  withAttributes,
  withoutAttributes,
} from "./setup.ts";

export function run({ options, settings }: Invocation): Status {
  const scope = options.global ? "global" : "local";
  const steps = options.undo ? uninstall(scope) : install(scope, attributeRules(settings.fileTypes));
  let silent = true;
  for (const step of steps) {
    print([`${visible(step)}\n`]);
    silent = false;
  }
  if (silent) print(["Nothing was installed\n"]);
  return DONE;
}

/** Says each step once it is done. */
function* install(scope: Scope, rules: readonly AttributeRule[]): Iterable<string> {
  const attributes = attributesFile(scope);
  for (const [key, value] of Object.entries(definitions(program()))) {
    setConfig(key, value, scope);
    yield `Set ${key} = ${value}`;
  }
  for (const key of CHOICES) {
    const chosen = configValue(key, scope) ?? configValue(key) ?? "diffdog";
    if (chosen === "diffdog") setConfig(key, chosen, scope);
    yield `${chosen === "diffdog" ? "Set" : "Kept"} ${key} = ${chosen}`;
  }
  editFile(attributes, (lines) => withAttributes(lines, rules));
  for (const rule of rules) yield `Set ${rule.attributes} in ${attributes} for ${rule.patterns.join(" ")}`;
}

function* uninstall(scope: Scope): Iterable<string> {
  const attributes = attributesFile(scope);
  if (editFile(attributes, withoutAttributes)) yield `Removed the attributes from ${attributes}`;
  const defined = Object.keys(definitions("")).filter((key) => configValue(key, scope) !== undefined);
  for (const key of [...defined, ...CHOICES.filter((each) => configValue(each, scope) === "diffdog")]) {
    unsetConfig(key, scope);
    yield `Removed ${key}`;
  }
}

/** The bare name survives an upgrade of Node, but only if the PATH leads to this program from any directory. */
function program(): string {
  const script = process.argv[1]!;
  const own = statOf(script);
  const isOnPath = (process.env.PATH ?? "")
    .split(delimiter)
    // npm and npx put these on the PATH only while they run.
    .filter((folder) => isAbsolute(folder) && !folder.includes("node_modules"))
    .map((folder) => statOf(join(folder, "diffdog")))
    .some((found) => found && own && isSameFile(found, own));
  if (isOnPath) return "diffdog";
  return [process.execPath, script].map((path) => shellQuoted(path.replaceAll(sep, "/"))).join(" ");
}

/** Says whether anything changed. Latin-1 keeps every byte of the other lines. */
function editFile(path: string, edit: (content: string) => string): boolean {
  const stats = statOf(path);
  const before = stats ? Buffer.concat([...chunksOf(path)]).toString("latin1") : "";
  const after = edit(before);
  if (after === before) return false;
  attempt(path, () => mkdirSync(dirname(path), { recursive: true }));
  writeFile(path, [Buffer.from(after, "latin1")], { unchangedSince: stats });
  return true;
}
