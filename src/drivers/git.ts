// Git's configuration, read and written by Git itself.
import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { Trouble } from "../core/trouble.ts";
import { errorCode, troubleWith } from "./system-error.ts";

export type Scope = "local" | "global";

/** What `git config` exits with when asked for a key that is not set. */
const NOT_SET = 1;

/** The value in `scope`, or without one the value in force. */
export function configValue(key: string, scope?: Scope): string | undefined {
  return git(["config", ...(scope ? [`--${scope}`] : []), "--get", key], NOT_SET);
}

export function setConfig(key: string, value: string, scope: Scope): void {
  git(["config", `--${scope}`, "--replace-all", key, value]);
}

export function unsetConfig(key: string, scope: Scope): void {
  git(["config", `--${scope}`, "--unset-all", key]);
}

/** The file of attributes that is not committed. */
export function attributesFile(scope: Scope): string {
  if (scope === "local") return git(["rev-parse", "--git-path", "info/attributes"])!;
  const chosen = git(
    ["config", "--global", "--includes", "--type=path", "--get", "core.attributesFile"],
    NOT_SET,
  );
  const { XDG_CONFIG_HOME = "", HOME = homedir() } = process.env;
  return chosen ?? join(XDG_CONFIG_HOME || join(HOME, ".config"), "git", "attributes");
}

/** Gives what Git prints, or nothing if it exits with `harmlessStatus`. */
function git(args: readonly string[], harmlessStatus?: number): string | undefined {
  const { error, status, stdout, stderr } = spawnSync("git", args, { encoding: "utf8" });
  if (error)
    throw errorCode(error) === "ENOENT"
      ? new Trouble("git: not found on the PATH")
      : troubleWith("git", error);
  if (status === 0) return stdout.replace(/\r?\n$/, "");
  if (status === harmlessStatus) return undefined;
  throw new Trouble(`git: ${stderr.replace(/^(fatal|error): /, "").split(/\r?\n/)[0]!}`);
}
