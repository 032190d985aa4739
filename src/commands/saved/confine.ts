import { lstatSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { Trouble } from "../../core/trouble.ts";
import type { Command } from "../catalog/command.ts";
import type { Given } from "../options/command-line.ts";
import { entriesOf } from "../options/table.ts";

/**
 * A saved file may come from a stranger, so it writes only beneath its own folder: through no link,
 * into nothing hidden such as `.git`, and not over itself.
 */
export function refuseWritingOutside(
  file: string,
  { command, given }: { command: Command; given: Given },
): void {
  const folder = resolve(file, "..");
  for (const { key, name, option } of entriesOf(command.groups)) {
    for (const path of option.path === "written" ? (given.get(key) ?? []) : []) {
      if (path !== "-" && (resolve(path) === resolve(file) || !isPlainlyBeneath(folder, path)))
        throw new Trouble(
          `${file}: a saved --${name} must be another file beneath this one's folder, not hidden and not behind a link; give it to "diffdog run" instead`,
        );
    }
  }
}

function isPlainlyBeneath(folder: string, path: string): boolean {
  const way = relative(folder, resolve(path));
  const names = way.split(sep);
  const isLink = (count: number): boolean =>
    lstatSync(join(folder, ...names.slice(0, count)), { throwIfNoEntry: false })?.isSymbolicLink() === true;
  return (
    way !== "" &&
    !isAbsolute(way) &&
    names.every((name, index) => !name.startsWith(".") && !isLink(index + 1))
  );
}
