// Real kills, real locks and a real disk that is full.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, DIFFDOG, dog, isolatedEnvironment, put, tool, trouble } from "../../support/sandbox.ts";
import {
  detailsAt,
  entriesOfZip,
  NOON,
  numbered,
  putAt,
  putTree,
  putTrees,
  putZip,
  treeAt,
} from "../../support/trees.ts";

const MIRROR = "sync l r --mirror left-to-right --apply";
const LEFT = { a: "new a", "d/b": "new b", "moved/c": "c", "was-directory": "file" };
const RIGHT = { a: "old", "d/b": "old", "gone/c": "c", "was-directory/e": "e" };
const isScrap = (path) => path.endsWith(".tmp");

/** The environment in which the program sends itself `signal` just before its change number `count` to a disk. */
function signalAt(count, signal) {
  const script = `const fs = require("fs");
    let count = 0;
    for (const name of ["writeSync", "renameSync", "linkSync", "unlinkSync", "mkdirSync", "rmdirSync", "chmodSync"]) {
      const real = fs[name];
      fs[name] = (...args) => {
        if (++count === ${count}) fs.closeSync(fs.openSync("signalled", "w")), process.kill(process.pid, "${signal}");
        return real(...args);
      };
    }`;
  return { NODE_OPTIONS: `--require ./${put(`${signal}.cjs`, script)}` };
}

/** Sets up and runs again and again, killed one change later each time, until a run gets through. */
async function killedAtEachChange(args, setUp, inspect) {
  for (let count = 1; ; count++) {
    for (const name of readdirSync(at())) rmSync(at(name), { recursive: true });
    await setUp();
    if (dog(`${args} -q`, { env: signalAt(count, "SIGKILL") }).status !== null) return count - 1;
    await inspect(() => expect(dog(`${args} -q`)).toMatchObject({ status: 0, err: "" }));
    expect(Object.keys(treeAt(".")).filter(isScrap)).toEqual([]);
  }
}

needing("posix")(
  "after a kill at any change, each file is old or new, and the next run finishes",
  async () => {
    const killCount = await killedAtEachChange(
      `${MIRROR} --backup-dir old`,
      () => putTrees(LEFT, RIGHT),
      (finish) => {
        const right = treeAt("r");
        for (const path of ["a", "d/b"]) expect([LEFT[path], RIGHT[path]]).toContain(right[path]);
        expect([right["moved/c"], right["gone/c"]]).toContain("c");
        finish();
        expect([treeAt("l"), treeAt("r"), detailsAt("r")]).toEqual([LEFT, LEFT, detailsAt("l")]);
        const kept = Object.entries(treeAt("old")).map(([path, content]) => [
          path.replace(/^.*?\/right\//, ""),
          content,
        ]);
        expect(Object.fromEntries(kept)).toMatchObject(RIGHT);
      },
    );
    expect(killCount).toBeGreaterThan(20);
  },
);

needing("posix")("nor does a kill leave half a state, or make a conflict of what was done", async () => {
  const sync = "sync l r --state state --apply";
  const setUp = () => {
    putTrees({ a: "a", b: "b", c: "c" }, {});
    dog(sync);
    rmSync(at("l/a"));
    for (const path of ["r/b", "l/new"]) putAt(path, "edited", NOON + 60);
  };
  const wanted = { b: "edited", c: "c", new: "edited" };
  const killCount = await killedAtEachChange(sync, setUp, (finish) => {
    finish();
    expect([treeAt("l"), treeAt("r")]).toEqual([wanted, wanted]);
  });
  expect(killCount).toBeGreaterThan(6);
});

needing("posix")("nor half an archive", async () => {
  const setUp = () => putTree("l", { a: "newer" }) && putZip("r.zip", { a: "old", b: "old" });
  const contents = async () => (await entriesOfZip(bytesOf("r.zip"))).join(" ");
  const killCount = await killedAtEachChange(
    "sync l r.zip --mirror left-to-right --apply",
    setUp,
    async (finish) => {
      expect(["a,old b,old", "a,newer"]).toContain(await contents());
      finish();
      expect(await contents()).toBe("a,newer");
    },
  );
  expect(killCount).toBeGreaterThan(2);
});

let child;
afterEach(() => child?.kill("SIGKILL"));

async function startedUntil(args, env, hasBegun) {
  child = spawn(process.execPath, [DIFFDOG, ...args.split(" ")], {
    cwd: at(),
    env: { ...isolatedEnvironment(), ...env },
    stdio: "ignore",
  });
  const ended = once(child, "exit");
  while (child.exitCode === null && !hasBegun()) await sleep(2);
  return () => child.kill("SIGKILL") && ended;
}

needing("posix")("a kill from outside, while two threads copy, leaves only whole files", async () => {
  const files = numbered(3000, "", "content");
  putTrees(files, {});
  const kill = await startedUntil(MIRROR, {}, () => existsSync(at("r/999")));
  await kill();
  expect(
    Object.entries(treeAt("r")).filter(([path, content]) => !isScrap(path) && content !== "content"),
  ).toEqual([]);
  expect([dog(MIRROR).status, treeAt("r")]).toEqual([0, files]);
});

needing("posix")("a run keeps others from its roots for as long as it lives, and no longer", async () => {
  putTrees(LEFT, RIGHT);
  putTree("third", { x: "x" });
  const kill = await startedUntil(MIRROR, signalAt(1, "SIGSTOP"), () => existsSync(at("signalled")));
  const locked = (name) => trouble(`${name}: locked by another sync that is still running`);
  const elsewhere = { env: { HOME: at("third"), TMPDIR: at("third") } };
  expect(dog(`${MIRROR} --force`, elsewhere)).toMatchObject(locked("l and r"));
  expect(dog("sync ../r . --mirror left-to-right --apply", { cwd: "l" })).toMatchObject(locked("../r and ."));
  expect(dog("sync third r --mirror left-to-right --apply")).toMatchObject(locked("r"));
  expect([
    dog(`${MIRROR} --dry-run`).status,
    dog("sync l third --mirror left-to-right --apply").status,
  ]).toEqual([1, 0]);
  expect(treeAt("r")).toEqual(RIGHT);
  await kill();
  expect([dog(MIRROR).status, treeAt("r")]).toEqual([0, LEFT]);
});

/** Runs `script` where `disk` is a file system of 256 KiB with a copy of `r`, and then copies that to `after`. */
function onSmallDisk(script) {
  const lines = [
    `diffdog() { "${process.execPath}" "${DIFFDOG}" "$@"; }`,
    "mkdir disk && mount -t tmpfs -o size=256k none disk && cp -a r/. disk || exit 99",
    `${script}; status=$?`,
    "cp -a disk after; exit $status",
  ];
  return tool("unshare", ["--map-root-user", "--mount", "sh", "-c", lines.join("\n")]);
}

const LARGE = Array.from({ length: 150_000 }, (_, index) =>
  ((index * 2654435761) % 2 ** 32).toString(36),
).join("");

needing("mounts")("a full disk damages no old copy, and what fits is still done", () => {
  putTrees({ a: LARGE, b: "newer", c: LARGE }, { a: "old", b: "old", "c/inner": "old", stale: "old" });
  expect(onSmallDisk("diffdog sync l disk --mirror left-to-right --apply -q")).toMatchObject({
    status: 2,
    err: "diffdog: disk/a: no space left on device\ndiffdog: disk/c: no space left on device\n",
  });
  expect(treeAt("after")).toEqual({ a: "old", b: "newer", "c/inner": "old" });
});

needing("mounts")("nor an archive", async () => {
  putTree("l", { a: LARGE });
  const old = bytesOf(await putZip("r/r.zip", { a: "old" }));
  expect(onSmallDisk("diffdog sync l disk/r.zip --mirror left-to-right --apply -q")).toMatchObject({
    status: 2,
    err: expect.stringMatching(/r\.zip: no space left on device\n$/),
  });
  expect([readdirSync(at("after")), bytesOf("after/r.zip")]).toEqual([["r.zip"], old]);
});

needing("mounts")("backups go to another disk, and where that is full the file stays", () => {
  putTree("r", {});
  putTree("l", { keep: "" });
  putTree("target", { keep: "", large: LARGE, small: "small" });
  expect(onSmallDisk("diffdog sync l target --mirror left-to-right --apply --backup-dir disk").status).toBe(
    2,
  );
  expect([Object.keys(treeAt("target")), Object.values(treeAt("after"))]).toEqual([
    ["keep", "large"],
    ["small"],
  ]);
});

needing("mounts")("a bind mount does not hide that one root is inside the other", () => {
  putTrees({ "d/a": "a" }, {});
  expect(onSmallDisk("mount --bind l disk && diffdog sync l disk/d --apply")).toMatchObject(
    trouble("disk/d: is inside l; the roots must be apart"),
  );
});
