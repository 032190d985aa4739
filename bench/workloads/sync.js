import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { OPERANDS } from "../inputs.js";
import { smallFiles } from "./dirs.js";

const MIRROR = ["--mirror", "left-to-right"];
const TWO_WAY = ["sync", "left", "copy", "--state", "state", "--apply"];

function emptyCopy() {
  rmSync("copy", { recursive: true, force: true });
  mkdirSync("copy");
}

export default [
  {
    name: "sync: planning a mirror of 50,000 files",
    prepare: smallFiles,
    args: ["sync", ...OPERANDS, ...MIRROR],
    peer: ["rsync", "-ani", "--delete", "left/", "right/"],
  },
  {
    name: "sync: the first copy of 50,000 files",
    prepare: smallFiles,
    reset: emptyCopy,
    args: ["sync", "left", "copy", ...MIRROR, "--apply"],
    peer: ["rsync", "-a", "left/", "copy/"],
  },
  {
    name: "sync: 50,000 unchanged files, both ways with a state",
    prepare(scale) {
      smallFiles(scale);
      emptyCopy();
      execFileSync(process.execPath, [
        fileURLToPath(new URL("../../bin/diffdog.js", import.meta.url)),
        ...TWO_WAY,
      ]);
    },
    args: TWO_WAY,
    peer: ["rsync", "-a", "left/", "copy/"],
  },
];
