import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Trouble } from "../../core/trouble.ts";
import { attempt } from "../system-error.ts";

/** These take `+LINE` before the file. To another editor it might be a file's name. */
const TAKES_LINE = /^(\S*\/)?(g?vim?|nvim|view|nano|pico|emacs|emacsclient|micro|joe|mg|ne|kak|mcedit)( |$)/;

/** Lets the user edit a copy of `bytes`, under a name with the same ending, and gives what they left there. */
export function editCopy(name: string, bytes: Buffer, line: number): Buffer {
  const { VISUAL, EDITOR } = process.env;
  const onWindows = process.platform === "win32";
  const editor = [VISUAL, EDITOR].find(Boolean) ?? (onWindows ? "notepad" : "vi");
  const folder = attempt(tmpdir(), () => mkdtempSync(join(tmpdir(), "diffdog-")));
  const path = join(
    folder,
    basename(name)
      .replace(/[^\p{L}\p{N}._-]|^\.*$/gu, "_")
      .slice(-60),
  );
  try {
    attempt(path, () => writeFileSync(path, bytes));
    const words = TAKES_LINE.test(editor) ? [`+${line}`, path] : [path];
    // As in Git, the variable is a shell's command line, and may hold options.
    const { status, signal, error } = onWindows
      ? spawnSync(`${editor} "${path}"`, { shell: true, stdio: "inherit" })
      : spawnSync("sh", ["-c", `${editor} "$@"`, editor, ...words], { stdio: "inherit" });
    const failure = error?.message ?? (signal ? `was ended by ${signal}` : `exited with ${status ?? 0}`);
    if (status !== 0) throw new Trouble(`the editor "${editor}" ${failure}, so nothing was changed`);
    return attempt(path, () => readFileSync(path));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
