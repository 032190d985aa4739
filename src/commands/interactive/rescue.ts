// A dropped connection or a signal ends the view without a question, and must not take the edits with it.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { messageOf } from "../../core/trouble.ts";
import type { Unsaved } from "../../tui/screen.ts";

const LONGEST_NAME = 100;

/** Writes each into a new folder within `folder`, and gives a sentence about it. */
export function rescue(works: readonly Unsaved[], folder: string): string[] {
  return works.map(({ label, bytes }) => {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const place = mkdtempSync(join(folder, `${new Date().toISOString().slice(0, 10)}-`));
      const name = basename(label)
        .replace(/[^\w.-]/g, "_")
        .slice(-LONGEST_NAME);
      const file = join(place, /\w/.test(name) ? name : "result");
      writeFileSync(file, bytes());
      return `${label} is not saved; your version is in ${file}`;
    } catch (error) {
      return `${label} is not saved, and no copy could be kept: ${messageOf(error)}`;
    }
  });
}
