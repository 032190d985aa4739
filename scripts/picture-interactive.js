// Draws docs/pictures/interactive.svg from what the built program shows in tmux.
// usage: node scripts/picture-interactive.js
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { svgOf } from "./terminal-svg.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [COLUMNS, ROWS] = [112, 24];

const folder = mkdtempSync(join(tmpdir(), "diffdog-picture-"));
const env = { PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8" };
const tmux = (...args) =>
  execFileSync("tmux", ["-u", "-S", join(folder, "tmux"), "-f", "/dev/null", ...args], {
    env,
    encoding: "utf8",
  });

async function screenWith(text) {
  for (let tries = 0; tries < 300; tries++) {
    if (tmux("capture-pane", "-p").includes(text)) return tmux("capture-pane", "-p", "-e", "-N");
    await sleep(100);
  }
  throw new Error(`"${text}" never appeared on:\n${tmux("capture-pane", "-p")}`);
}

try {
  const program = [
    process.execPath,
    join(ROOT, "bin/diffdog.js"),
    "old.js",
    "new.js",
    "--interactive",
    "--no-config",
  ];
  tmux(
    "new-session",
    "-d",
    "-x",
    `${COLUMNS}`,
    "-y",
    `${ROWS}`,
    "-c",
    join(ROOT, "examples"),
    "env",
    "TERM=xterm-256color",
    ...program,
  );
  await screenWith("difference 1 of");
  tmux("send-keys", "n");
  const capture = await screenWith("difference 2 of");
  mkdirSync(join(ROOT, "docs/pictures"), { recursive: true });
  writeFileSync(
    join(ROOT, "docs/pictures/interactive.svg"),
    svgOf(capture, COLUMNS, "Two files side by side in diffdog --interactive"),
  );
} finally {
  tmux("kill-server");
  rmSync(folder, { recursive: true });
}
