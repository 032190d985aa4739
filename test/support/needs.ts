import { spawnSync } from "node:child_process";
import { test } from "@jest/globals";

const isInstalled = (program) => spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;

/**
 * `test`, for tests that need other programs, or "posix" for a system with modes, links and `sh`.
 * They skip where that is missing, but fail in CI on Linux, where `.ci/run` provides everything.
 */
export function needing(...needs) {
  const missing = needs.find((need) =>
    need === "posix" ? process.platform === "win32" : !isInstalled(need),
  );
  if (missing === undefined) return test;
  const reason = missing === "posix" ? "needs a POSIX system" : `needs ${missing}, which is not installed`;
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
