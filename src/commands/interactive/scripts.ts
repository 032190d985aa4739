import { Trouble } from "../../core/trouble.ts";
import { isSameFile, statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import type { ScriptFiles } from "../../tui/parts/script.ts";
import type { Options } from "../options/table.ts";
import { outputFile } from "../output.ts";

/** `-o` names the file to offer. None of `operands` is ever replaced. */
export function scriptFiles(usualName: string, operands: readonly string[], options: Options): ScriptFiles {
  return {
    name: outputFile(options) ?? usualName,
    at(path) {
      const existing = statOf(path);
      if (existing && operands.map(statOf).some((stats) => stats && isSameFile(stats, existing)))
        throw new Trouble(`${path}: is one of the files that are compared; choose another`);
      return { exists: existing !== undefined, write: (text) => writeFile(path, text) };
    },
  };
}
