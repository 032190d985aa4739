// The state file: JSON, with an entry on each line.
import * as v from "valibot";
import type { Pair } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import type { Agreement } from "./memory.ts";

const FORMAT = "diffdog-sync-state";
const VERSION = 1;

/** Everything that decides which entries a run sees, and how they pair. */
export type FilterRecord = Record<string, unknown>;

export interface State {
  roots: Pair<string>;
  filter: FilterRecord;
  entries: readonly Agreement[];
}

const number = v.optional(v.number());
const version = v.object({
  path: v.string(),
  kind: v.picklist(["file", "directory", "link", "pipe", "socket", "device"]),
  size: number,
  modified: number,
  statusChanged: number,
  mode: number,
  linkTarget: v.optional(v.string()),
});
const ENTRY = v.object({ left: version, right: version });
const STATE = v.object({
  roots: v.object({ left: v.string(), right: v.string() }),
  filter: v.record(v.string(), v.unknown()),
  entries: v.custom(Array.isArray),
});

/** A file that is not wholly sound is refused: it is either someone else's, or would mislead. */
export function parseState(name: string, text: string): State {
  const data = parseJson(text) as { format?: unknown; version?: unknown } | null | undefined;
  if (data === undefined && text.slice(0, 100).includes(FORMAT)) throw damage(name, "it is not valid JSON");
  if (data?.format !== FORMAT) throw new Trouble(`${name}: not a state file of diffdog sync`);
  if (typeof data.version === "number" && data.version > VERSION)
    throw new Trouble(`${name}: a state of version ${data.version} needs a newer diffdog`);
  if (data.version !== VERSION) throw damage(name, "it has no version");
  check(name, STATE, data, []);
  const state = data as State;
  // One by one, so that the checked copies never take memory all at once.
  for (const [index, entry] of state.entries.entries()) check(name, ENTRY, entry, ["entries", index]);
  return state;
}

function check(name: string, schema: v.GenericSchema, value: unknown, path: (string | number)[]): void {
  const [issue] = v.safeParse(schema, value, { abortEarly: true }).issues ?? [];
  if (issue) throw damage(name, `${path.concat(v.getDotPath(issue) ?? []).join(".")} is wrong`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function damage(name: string, cause: string): Trouble {
  return new Trouble(`${name}: damaged: ${cause}; without the file, the next run deletes nothing`);
}

export function* stateText({ roots, filter, entries }: State): Iterable<string> {
  yield "{\n";
  for (const [name, value] of Object.entries({ format: FORMAT, version: VERSION, roots, filter }))
    yield `  "${name}": ${JSON.stringify(value)},\n`;
  yield '  "entries": [';
  for (const [index, entry] of entries.entries())
    yield `${index === 0 ? "" : ","}\n    ${JSON.stringify(entry)}`;
  yield "\n  ]\n}\n";
}
