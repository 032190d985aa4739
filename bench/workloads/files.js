import { execSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { OPERANDS, save, seeded, shuffled, sourceLine } from "../inputs.js";

const GIT_DIFF = ["git", "diff", "--no-index", ...OPERANDS];

function oneLine() {
  save("left", ["one"]);
  save("right", ["two"]);
}

function editedLines(scale, unrelated) {
  const pick = seeded(1);
  const lines = Array.from({ length: 1_000_000 * scale }, () => sourceLine(pick));
  const edits = [() => [], () => [sourceLine(pick)], (line) => [sourceLine(pick), line]];
  save("left", lines);
  save(
    "right",
    lines.flatMap((line) =>
      unrelated ? [sourceLine(pick)] : pick(100) === 0 ? edits[pick(edits.length)](line) : [line],
    ),
  );
}

function shuffledLines(scale) {
  const pick = seeded(2);
  const lines = Array.from({ length: 100_000 * scale }, () => sourceLine(pick));
  save("left", lines);
  save("right", shuffled(lines, pick));
}

function largeBinary(scale, unrelated) {
  const bytes = Buffer.alloc(200_000_000 * scale, "\0data");
  writeFileSync("left", bytes);
  writeFileSync("right", bytes.fill(1, unrelated ? 0 : bytes.length - 1));
}

function typescriptReleases() {
  for (const [side, version] of Object.entries({ left: "5.4.5", right: "5.9.3" })) {
    const tarball = execSync(`npm pack --silent typescript@${version}`, { encoding: "utf8" }).trim();
    execSync(`tar xzf ${tarball} package/lib/typescript.js`);
    renameSync("package/lib/typescript.js", side);
  }
}

export default [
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
];
