// The recent comparisons: a line of JSON for each, so that adding one costs a start next to nothing.
import { appendFileSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Command } from "../catalog/command.ts";
import type { Invocation } from "../invocation.ts";
import { userFolder } from "../settings/settings.ts";
import { type Recipe, recipeOf } from "./recipe.ts";

export interface Remembered extends Recipe {
  time: string;
  directory: string;
}

const LARGEST_FILE = 200_000;
const KEPT_WHEN_TRIMMED = 100;

/** Absolute, since Node's recursive `mkdir` never returns for a relative path in a deleted directory. */
async function historyFile(): Promise<string> {
  return resolve(await userFolder("state"), "recent.jsonl");
}

/** A history that cannot be written is no reason to fail a comparison. */
export async function remember(command: Command, { operands, layers }: Invocation): Promise<void> {
  if (operands.some((operand) => /^(-$|\/dev\/)/.test(operand))) return;
  try {
    const file = await historyFile();
    const directory = process.cwd();
    const given = new Map(layers.flatMap((layer) => (layer.isSettings ? [] : [...layer.given])));
    const entry = {
      time: new Date().toISOString(),
      directory,
      ...recipeOf(command, operands, given, directory),
    };
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    appendFileSync(file, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
    if (statSync(file).size > LARGEST_FILE) trim(file);
  } catch {
    return;
  }
}

function trim(file: string): void {
  const temporary = `${file}.${process.pid}`;
  writeFileSync(temporary, linesOf(file).slice(-KEPT_WHEN_TRIMMED).join(""), { mode: 0o600 });
  renameSync(temporary, file);
}

/** The newest first. A line that was cut short is passed over. */
export async function remembered(): Promise<Remembered[]> {
  const file = await historyFile();
  const lines = statSync(file, { throwIfNoEntry: false }) ? linesOf(file) : [];
  return lines.reverse().flatMap((line) => {
    try {
      return JSON.parse(line) as Remembered;
    } catch {
      return [];
    }
  });
}

function linesOf(file: string): string[] {
  return readFileSync(file, "utf8").match(/[^\n]+\n/g) ?? [];
}
