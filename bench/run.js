// Times diffdog beside its peers, as whole processes and in turn.
// usage: npm run bench -- [--scale N] [--rounds N] [--unrelated] [--formats FORMAT,...] [PART_OF_A_NAME]
// With --unrelated the sides differ everywhere. With --formats diffdog runs alone, once in each format.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const DIFFDOG = [
  process.execPath,
  fileURLToPath(new URL("../bin/diffdog.js", import.meta.url)),
  "--no-config",
];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: "string", default: "1" },
    rounds: { type: "string", default: "7" },
    unrelated: { type: "boolean", default: false },
    formats: { type: "string" },
  },
});

/**
 * Each file in workloads/ exports a list. A workload's `prepare(scale, unrelated)` writes its inputs into the working directory.
 * Its `reset`, if it has one, undoes what a run wrote.
 */
const WORKLOADS = [];
for (const name of readdirSync(new URL("workloads", import.meta.url)))
  WORKLOADS.push(...(await import(`./workloads/${name}`)).default);

// Node would load these certificates first, and most users have none.
delete process.env.NODE_EXTRA_CA_CERTS;

/** GNU time reports the peak memory, which Node cannot see for a child. */
function measure(command, reset, output = "pipe") {
  reset?.();
  const start = performance.now();
  const done = spawnSync("time", ["-qf", "%M", "-o", "peak", ...command], {
    maxBuffer: 2 ** 31,
    stdio: ["ignore", output, "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (done.error) throw new Error(`the benchmark needs GNU time: ${done.error.message}`);
  if (done.status > 1) throw new Error(`${command.join(" ")} failed: ${done.stderr}`);
  return { seconds, megabytes: Number(readFileSync("peak", "utf8")) / 1024, outputSize: done.stdout?.length };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function race({ name, reset, args, peer, comparesOutput }) {
  const [, ...rounds] = Array.from({ length: Number(values.rounds) + 1 }, () => [
    measure([...DIFFDOG, ...args], reset),
    measure(peer, reset),
  ]);
  const [ours, theirs] = rounds[0];
  return [
    name,
    `\`${peer.filter((word) => !args.includes(word)).join(" ")}\``,
    `${median(rounds.map(([run]) => run.seconds)).toFixed(2)} s`,
    median(rounds.map(([a, b]) => a.seconds / b.seconds)).toFixed(2),
    `${Math.max(...rounds.map(([run]) => run.megabytes)).toFixed(0)} MB`,
    comparesOutput ? (ours.outputSize / theirs.outputSize).toFixed(3) : "",
  ];
}

const formats = values.formats?.split(",");

function inEachFormat({ name, reset, args }) {
  const runs = formats.map((format) => measure([...DIFFDOG, ...args, "--format", format], reset, "ignore"));
  return [
    name,
    ...runs.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`),
  ];
}

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.version}\n`);
const header = [
  "work",
  ...(formats ?? ["peer", "time", "time ÷ peer's", "peak memory", "patch size ÷ peer's"]),
];
printRow(header);
printRow(header.map(() => "---"));
for (const workload of WORKLOADS.filter(({ name }) => name.includes(positionals[0] ?? ""))) {
  const folder = mkdtempSync(join(tmpdir(), "diffdog-bench-"));
  try {
    process.chdir(folder);
    await workload.prepare(Number(values.scale), values.unrelated);
    printRow(formats ? inEachFormat(workload) : race(workload));
  } finally {
    process.chdir(tmpdir());
    rmSync(folder, { recursive: true });
  }
}
