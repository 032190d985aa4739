// Runs the property tests on many more cases than `npm test` does, from a new seed each time.
// `npm run fuzz -- test/core/xml` narrows it; DIFFDOG_TEST_SEED and DIFFDOG_TEST_SCALE repeat or resize a run.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

const A_DAY = 24 * 60 * 60 * 1000;

const seed = process.env.DIFFDOG_TEST_SEED ?? String(randomInt(2 ** 31));
const scale = process.env.DIFFDOG_TEST_SCALE ?? "30";
const wanted = process.argv.slice(2).map(withSlashes);

const files = readdirSync("test", { recursive: true })
  .map((name) => withSlashes(`test/${name}`))
  .filter((path) => path.endsWith(".test.ts") && readFileSync(path, "utf8").includes("holds("))
  .filter((path) => wanted.length === 0 || wanted.some((part) => path.includes(part)));
if (files.length === 0) {
  console.error(`no property tests match ${wanted.join(" ")}`);
  process.exit(2);
}

console.log(`DIFFDOG_TEST_SEED=${seed} DIFFDOG_TEST_SCALE=${scale}`);
await import("./build.js");
const jest = ["--experimental-vm-modules", "--no-warnings", "node_modules/jest/bin/jest.js"];
const { status } = spawnSync(
  process.execPath,
  [...jest, `--testTimeout=${A_DAY}`, "--runTestsByPath", ...files],
  {
    stdio: "inherit",
    env: { ...process.env, DIFFDOG_TEST_SEED: seed, DIFFDOG_TEST_SCALE: scale },
  },
);
process.exitCode = status ?? 1;

function withSlashes(path) {
  return path.replaceAll("\\", "/");
}
