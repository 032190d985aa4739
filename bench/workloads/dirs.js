import { execSync } from "node:child_process";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { OPERANDS, seeded, sourceLine } from "../inputs.js";

/** Fifty files to a directory, of up to 8 kB each. One in a hundred is edited and keeps its size. */
export function smallFiles(scale, unrelated) {
  const pick = seeded(3);
  const text = Array.from({ length: 250 }, () => sourceLine(pick)).join("\n");
  for (let index = 0; index < 50_000 * scale; index++) {
    const directory = `${Math.floor(index / 1000)}/${Math.floor(index / 50)}`;
    const content = text.slice(0, pick(8000));
    for (const side of ["left", "right"]) {
      const edits = side === "right" && (unrelated || index % 100 === 0) ? 1 : 0;
      const path = `${side}/${directory}/${index}.txt`;
      mkdirSync(`${side}/${directory}`, { recursive: true });
      writeFileSync(path, `${content}\n${edits}\n`);
      utimesSync(path, 1e9, 1e9 + edits * 60);
    }
  }
}

function zippedSmallFiles(scale, unrelated) {
  smallFiles(scale / 5, unrelated);
  for (const side of OPERANDS) execSync(`zip -qr ../${side}.zip .`, { cwd: side });
}

export default [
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
