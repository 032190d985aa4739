import { relative, resolve } from "node:path";
import { Trouble } from "../core/trouble.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { visible } from "../reporters/visible.ts";
import { DONE, type Invocation, type Status } from "./invocation.ts";
import { splitAtFile } from "./operand-kinds.ts";
import { emit } from "./output.ts";
import { type Remembered, remembered } from "./saved/history.ts";
import { parseRecipe } from "./saved/read.ts";
import { isLocal } from "./saved/recipe.ts";
import { replay } from "./saved/replay.ts";
import { hasWildcard } from "./wildcards.ts";

const MOST_LISTED = 20;

export async function run(invocation: Invocation): Promise<Status> {
  const [number] = invocation.operands;
  const entries = distinct((await remembered()).filter(canRun)).slice(0, MOST_LISTED);
  if (number === undefined) {
    await emit(() => entries.map(lineFor), invocation.options);
    return DONE;
  }
  const entry = /^\d+$/.test(number) ? entries[Number(number) - 1] : undefined;
  if (!entry) throw new Trouble(`there is no recent comparison "${number}"; "diffdog recent" lists them`);
  const { version, command, operands, options, directory } = entry;
  const folder = relative("", directory);
  const job = parseRecipe(`recent ${number}`, folder, { version, command, operands, options });
  return replay([{ ...job, settings: undefined }], invocation);
}

/** Version control compares temporary files, which are gone by now. */
function canRun({ directory, operands }: Remembered): boolean {
  return operands
    .filter((operand) => isLocal(operand) && !hasWildcard(operand) && !operand.startsWith("sqlite:"))
    .every((operand) => {
      const path = resolve(directory, operand);
      return statOf(path) ?? splitAtFile(path);
    });
}

function distinct(entries: readonly Remembered[]): Remembered[] {
  const byLine = new Map<string, Remembered>();
  for (const entry of entries) {
    const line = `${entry.directory}\0${commandLineOf(entry)}`;
    if (!byLine.has(line)) byLine.set(line, entry);
  }
  return [...byLine.values()];
}

function lineFor(entry: Remembered, index: number): string {
  const moment = new Date(entry.time);
  const local = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString();
  const place = entry.directory === process.cwd() ? "" : `  (in ${entry.directory})`;
  return `${String(index + 1).padStart(2)}  ${local.slice(0, 16).replace("T", " ")}  ${visible(commandLineOf(entry) + place)}\n`;
}

function commandLineOf({ command, operands, options }: Remembered): string {
  const flags = Object.entries(options).flatMap(([name, value]) =>
    typeof value === "boolean"
      ? `--${value ? "" : "no-"}${name}`
      : [value].flat().flatMap((each) => [`--${name}`, each]),
  );
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return [command, ...operands, ...flags].map(quoted).join(" ");
}
