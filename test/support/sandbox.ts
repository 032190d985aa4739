// A scratch folder for each test, and ways to run programs in it.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach } from "@jest/globals";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIFFDOG = join(ROOT, "bin", "diffdog.js");

let folder = "";

beforeEach(() => {
  folder = realpathSync.native(mkdtempSync(join(tmpdir(), "diffdog-test-")));
});

afterEach(() => {
  for (const path of [folder, `${folder}-state`])
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
});

export const at = (name = ".") => join(folder, name);

export function put(name, content) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), content);
  return name;
}

export const bytesOf = (name) => readFileSync(at(name));
export const textOf = (name) => readFileSync(at(name), "utf8");

/** An environment in which nothing of the user's own configuration is found. */
export function isolatedEnvironment() {
  const unwanted =
    /^(NO_COLOR|FORCE_COLOR|COLORTERM|PAGER|LESS|TMUX|CI$|GITHUB_ACTIONS|GIT_|DIFFDOG_|NODE_EXTRA_CA_CERTS)/;
  const inherited = Object.entries(process.env).filter(([name]) => !unwanted.test(name));
  const own = {
    HOME: at(),
    XDG_CONFIG_HOME: at(".config"),
    XDG_STATE_HOME: `${folder}-state`,
    GIT_CONFIG_NOSYSTEM: "1",
    TERM: "xterm-256color",
  };
  return { ...Object.fromEntries(inherited), ...own };
}

export function tool(command, args, { input = "", cwd = ".", env = {}, shell = false } = {}) {
  const done = spawnSync(command, args, {
    input,
    shell,
    cwd: at(cwd),
    env: { ...isolatedEnvironment(), ...env },
    maxBuffer: 2 ** 28,
    timeout: 100_000,
  });
  if (done.error && done.error.code !== "EPIPE") throw done.error;
  return {
    status: done.status,
    bytes: done.stdout,
    out: done.stdout.toString(),
    err: done.stderr.toString(),
  };
}

/** Like `tool`, for a step that must succeed. */
export function must(command, args, options = {}) {
  const done = tool(command, args, options);
  if (done.status !== 0)
    throw new Error(`${command} ${args.join(" ")} exited ${done.status}: ${done.err}${done.out}`);
  return done;
}

/** Runs the real executable. `args` is a list, or a string to split at spaces. */
export function dog(args, options = {}) {
  return tool(
    process.execPath,
    [DIFFDOG, ...(typeof args === "string" ? args.split(" ").filter(Boolean) : args)],
    options,
  );
}

export function reportOf(args, options = {}) {
  const { out, err, status } = dog(
    typeof args === "string" ? `${args} --format json` : [...args, "--format", "json"],
    options,
  );
  if (status === 2) throw new Error(err);
  return JSON.parse(out);
}

/** What a refusal looks like: status 2, no result, and one line. */
export function trouble(message) {
  return { status: 2, out: "", err: `diffdog: ${message}\n` };
}
