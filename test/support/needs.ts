import { spawnSync } from "node:child_process";
import { test } from "@jest/globals";

const isInstalled = (program) => spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;

const ABILITIES = {
  posix: ["a POSIX system", () => process.platform !== "win32"],
  mounts: [
    "mounts of its own",
    () => spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0,
  ],
};

/**
 * `test`, for tests that need other programs, "posix" for a system with modes, links and `sh`, or "mounts".
 * They skip where that is missing, but fail in CI on Linux, where `.ci/run` provides everything.
 */
export function needing(...needs) {
  const missing = needs.find((need) => !(ABILITIES[need]?.[1] ?? isInstalled)(need));
  if (missing === undefined) return test;
  const reason = `needs ${ABILITIES[missing]?.[0] ?? `${missing}, which is not installed`}`;
  const substitute = (name) => {
    if (process.env.CI === "true" && process.platform === "linux") {
      test(name, () => Promise.reject(new Error(reason)));
    } else {
      process.stderr.write(`skipped "${name}": ${reason}\n`);
      test.skip(name, () => undefined);
    }
  };
  return Object.assign(substitute, { each: () => substitute });
}
