import { spawnSync } from "node:child_process";

/** A port on this machine that was free a moment ago. */
export function closedPort() {
  const script =
    'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })';
  return Number(spawnSync(process.execPath, ["-e", script], { encoding: "utf8" }).stdout);
}
