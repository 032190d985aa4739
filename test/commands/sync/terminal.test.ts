import { expect } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { put } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";
import { numbered, putTrees, treeAt } from "../../support/trees.ts";

const MIRROR = "diffdog sync l r --mirror left-to-right";
const QUESTION = "Apply the plan, and copy 1 file (5 B), delete 1 file (4 B)? [y/N]";
const [LEFT, RIGHT] = [{ a: "newer" }, { a: "old", b: "gone" }];

needing("tmux").each([
  [["y", "Enter"], 0, LEFT],
  [["n", "Enter"], 1, RIGHT],
  [["Enter"], 1, RIGHT],
  [["C-d"], 1, RIGHT],
])("the plan is shown, and the answer %j decides", (keys, status, wanted) => {
  putTrees(LEFT, RIGHT);
  return inTerminal(MIRROR, async ({ waitFor, type, finished }) => {
    expect([await waitFor(QUESTION), treeAt("r")]).toEqual([
      expect.stringContaining("(delete on the right)"),
      RIGHT,
    ]);
    for (const key of keys) type(key);
    expect([await finished(), treeAt("r")]).toEqual([expect.stringContaining(`\n[exit ${status}]`), wanted]);
  });
});

needing("tmux")("what is edited while the question waits is skipped and reported", () => {
  putTrees(LEFT, RIGHT);
  return inTerminal(MIRROR, async ({ waitFor, type, finished }) => {
    await waitFor(QUESTION);
    put("r/b", "mine");
    for (const key of ["yes", "Enter"]) type(key);
    expect(await finished()).toContain(
      "Done: copied 1 file (5 B), 1 failed\ndiffdog: r/b: changed since it was read, so it was skipped\n[exit 2]",
    );
    expect(treeAt("r")).toEqual({ a: "newer", b: "mine" });
  });
});

needing("tmux").each([
  ["--dry-run", RIGHT],
  ["| cat", RIGHT],
  ["--apply", LEFT],
])("%s does not ask", (flag, wanted) => {
  putTrees(LEFT, RIGHT);
  return inTerminal(`${MIRROR} ${flag}`, async ({ finished }) => {
    expect([(await finished()).includes("[y/N]"), treeAt("r")]).toEqual([false, wanted]);
  });
});

needing("tmux")("a slow run shows its bytes and the time left, and then clears the line", () => {
  putTrees(numbered(40, "", "x".repeat(1000)), {});
  const slowDisk = `const fs = require("fs"), { renameSync } = fs;
    fs.renameSync = (...args) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100), renameSync(...args));`;
  const command = `export NODE_OPTIONS='--require ./${put("slow.cjs", slowDisk)}'; ${MIRROR} --apply -q`;
  return inTerminal(command, async ({ waitFor, finished }) => {
    expect(await waitFor(" left: ")).toMatch(/^Step \d+ of 40, [\d.]+ k?B of 40 kB, \d+ s left: \d+$/);
    expect(await finished()).toBe("[exit 0]");
  });
});
