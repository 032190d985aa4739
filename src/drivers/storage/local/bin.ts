// The recycle bin. On macOS and Windows, the package `trash` asks the system. Elsewhere it is the home trash
// of the FreeDesktop.org specification, written here: the package escapes only spaces in a path, passes over
// names that are not UTF-8, and takes a file away before its replacement is in place.
import { existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { type Bin, preserve } from "../../../core/dirs/gate.ts";
import { type Item, joinPath, nameOf, splitPath } from "../../../core/dirs/storage.ts";
import { messageOf, Trouble } from "../../../core/trouble.ts";
import { attempt } from "../../system-error.ts";
import { percentEncoded } from "../remote/address.ts";
import type { LocalOptions } from "./editor.ts";
import { LocalStorage } from "./storage.ts";

/** In code points. With the rest of the name, that stays within 255 bytes. */
const LONGEST_STEM = 50;

/** Nothing where the system keeps the bin itself. */
export function homeBin(): string | undefined {
  if (process.platform === "darwin" || process.platform === "win32") return undefined;
  const { XDG_DATA_HOME = "" } = process.env;
  return join(isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), ".local", "share"), "Trash");
}

export function openBin({ verify }: LocalOptions): Bin {
  const directory = homeBin();
  if (directory === undefined) return askTheSystem;
  const storage = new LocalStorage(join(directory, "files"), { verify });
  return async (item) => {
    const stem = Array.from(splitPath(item.path)[1].toWellFormed()).slice(0, LONGEST_STEM).join("");
    const noteFor = (name: string): string => join(directory, "info", `${name}.trashinfo`);
    const isTaken = existsSync(noteFor(stem)) || (await storage.stat(stem)) !== undefined;
    const name = isTaken ? `${Math.random().toString(36).slice(2)}-${stem}` : stem;
    const note = noteFor(name);
    // The note comes first, and reserves the name.
    attempt(directory, () => {
      for (const part of ["files", "info"])
        mkdirSync(join(directory, part), { recursive: true, mode: 0o700 });
      writeFileSync(note, noteOn(item), { flag: "wx" });
    });
    try {
      await preserve(item, { storage, path: name });
    } catch (error) {
      if (!(await storage.stat(name))) rmSync(note, { force: true });
      throw error;
    }
  };
}

function noteOn({ storage, path }: Item): string {
  const original = joinPath(realpathSync.native(storage.nameOf("")), path);
  const localTime = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString();
  return `[Trash Info]\nPath=${percentEncoded(original)}\nDeletionDate=${localTime.replace(/\..*/, "")}\n`;
}

async function askTheSystem(item: Item): Promise<void> {
  try {
    await (await import("trash")).default(nameOf(item), { glob: false });
  } catch (error) {
    throw new Trouble(`${nameOf(item)}: the recycle bin failed: ${messageOf(error).split("\n")[0]!}`);
  }
  if (await item.storage.stat(item.path))
    throw new Trouble(`${nameOf(item)}: the recycle bin did not take it`);
}
