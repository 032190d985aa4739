// Times the interactive view from a key to the end of the frame that answers it, through a real pseudo-terminal.
// usage: npm run bench:keys -- [--lines N] [--columns N] [--rows N] [--rounds N]
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { save, seeded, sourceLine } from "./inputs.js";

const DEFAULTS = { lines: 1_000_000, columns: 200, rows: 50, rounds: 30 };
const { values } = parseArgs({
  options: Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: "string" }])),
});
const { lines, columns, rows, rounds } = Object.fromEntries(
  Object.entries(DEFAULTS).map(([name, usual]) => [name, Number(values[name] ?? usual)]),
);

const END_OF_FRAME = "\x1b[?2026l";
const PAGE_DOWN = "\x1b[6~";

/** What is measured: the keys that lead up to it, the key itself, and those that go back to where it began. */
const LOOKING = {
  "a line down": { key: "j" },
  "a page down": { key: PAGE_DOWN },
  "next difference": { key: "n" },
  "to the end": { key: "G", after: ["g"] },
  "fold equal lines": { key: "z", after: ["z"] },
  "finish an edit of a line": { before: [PAGE_DOWN, "e", "x"], key: "\r" },
  undo: { key: "u" },
};
const SCENES = [
  {
    name: "two files",
    operands: "left.js right.js",
    keys: { ...LOOKING, "copy a difference": { before: ["n"], key: ">" } },
  },
  {
    name: "three files",
    operands: "left.js base.js right.js",
    keys: { ...LOOKING, "settle a conflict": { before: ["c"], key: "2" } },
  },
];

/** Each side edits 0.5% of the lines. In the second half, both edit some of the same. */
function prepare() {
  const pick = seeded(1);
  const base = Array.from({ length: lines }, () => sourceLine(pick));
  const isEdited = (at) => pick(200) === 0 || (at > lines / 2 && at % 1000 === 0);
  save("base.js", base);
  for (const name of ["left.js", "right.js"])
    save(
      name,
      base.map((line, at) => (isEdited(at) ? `${line} // ${name}` : line)),
    );
}

/** util-linux's `script` provides the terminal. */
function open(operands) {
  const env = { ...process.env, TERM: "xterm-256color", NODE_EXTRA_CA_CERTS: undefined, NO_COLOR: undefined };
  Object.assign(env, {
    NODE: process.execPath,
    PROGRAM: fileURLToPath(new URL("../bin/diffdog.js", import.meta.url)),
  });
  const command = `stty cols ${columns} rows ${rows}; echo $$ > pid; exec "$NODE" "$PROGRAM" --no-config --interactive ${operands}`;
  const child = spawn("script", ["-qfc", command, "/dev/null"], { env });
  let output = "";
  let onOutput;
  child.stdout.setEncoding("latin1").on("data", (text) => onOutput?.((output += text)));
  const press = (key) =>
    new Promise((resolve, reject) => {
      const start = performance.now();
      const timer = setTimeout(
        () => reject(new Error(`no answer to ${JSON.stringify(key)}: ${output}`)),
        120_000,
      );
      output = "";
      onOutput = () =>
        output.includes(END_OF_FRAME) && (clearTimeout(timer), resolve(performance.now() - start));
      child.stdin.write(key);
    });
  return { press, close: () => child.kill() };
}

/** How long the program's main thread has run. Unlike the wall clock, a busy machine hardly changes it. */
const processorTime = () => parseInt(readFileSync(`/proc/${parseInt(readFileSync("pid"))}/schedstat`)) / 1e6;

function figures(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return [sorted[sorted.length >> 1], sorted.at(-1)].map((time) => `${time.toFixed(1)} ms`).join(" | ");
}

async function measure({ name, operands, keys }) {
  const view = open(operands);
  try {
    console.log(`| ${name} | start | ${figures([await view.press("")])} | ${figures([processorTime()])} |`);
    for (const [what, { before = [], key, after = [] }] of Object.entries(keys)) {
      const [waited, used] = [[], []];
      for (let round = 0; round < rounds; round++) {
        for (const each of before) await view.press(each);
        await sleep(20);
        const start = processorTime();
        waited.push(await view.press(key));
        await sleep(20);
        used.push(processorTime() - start);
        for (const each of after) await view.press(each);
      }
      console.log(`| ${name} | ${what} | ${figures(waited)} | ${figures(used)} |`);
    }
  } finally {
    view.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), "diffdog-bench-"));
try {
  process.chdir(folder);
  prepare();
  console.log(
    `${cpus().length} cores, ${cpus()[0].model}, Node ${process.version}; ${lines} lines, ${columns} by ${rows}\n`,
  );
  console.log(
    "| files | key | median | slowest | processor, median | processor, most |\n| --- | --- | --- | --- | --- | --- |",
  );
  for (const scene of SCENES) await measure(scene);
} finally {
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
}
