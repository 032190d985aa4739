import { execSync } from "node:child_process";
import { renameSync } from "node:fs";
import { editedLines, largeBinary, oneLine, shuffledLines, smallFiles } from "./inputs.js";

const OPERANDS = ["left", "right"];
const GIT_DIFF = ["git", "diff", "--no-index", ...OPERANDS];

function typescriptReleases() {
  for (const [side, version] of Object.entries({ left: "5.4.5", right: "5.9.3" })) {
    const tarball = execSync(`npm pack --silent typescript@${version}`, { encoding: "utf8" }).trim();
    execSync(`tar xzf ${tarball} package/lib/typescript.js`);
    renameSync("package/lib/typescript.js", side);
  }
}

function zippedSmallFiles(scale) {
  smallFiles(scale / 5);
  for (const side of OPERANDS) execSync(`zip -qr ../${side}.zip .`, { cwd: side });
}

/** `prepare` writes the inputs into the working directory. */
export const WORKLOADS = [
  { name: "two one-line files", prepare: oneLine, args: OPERANDS, peer: ["node", "-e", "0"] },
  {
    name: "1,000,000 lines, 1% edited",
    prepare: editedLines,
    args: OPERANDS,
    peer: ["diff", "-u", ...OPERANDS],
    comparesOutput: true,
  },
  {
    name: "100,000 shuffled lines",
    prepare: shuffledLines,
    args: OPERANDS,
    peer: GIT_DIFF,
    comparesOutput: true,
  },
  {
    name: "typescript.js, 5.4.5 and 5.9.3",
    prepare: typescriptReleases,
    args: OPERANDS,
    peer: GIT_DIFF,
    comparesOutput: true,
  },
  { name: "200 MB of binary data", prepare: largeBinary, args: OPERANDS, peer: ["cmp", ...OPERANDS] },
  {
    name: "two trees of 50,000 files, by content",
    prepare: smallFiles,
    args: OPERANDS,
    peer: ["diff", "-rq", ...OPERANDS],
  },
  {
    name: "two trees of 50,000 files, by size and time",
    prepare: smallFiles,
    args: [...OPERANDS, "--mode", "quick"],
    peer: ["rsync", "-ani", "left/", "right/"],
  },
  {
    name: "two archives of 10,000 files",
    prepare: zippedSmallFiles,
    args: ["left.zip", "right.zip"],
    peer: ["unzip", "-tq", "*.zip"],
  },
];
