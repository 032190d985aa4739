// Counts the bytes that pass between diffdog and the database servers, by way of a relay on this machine.
// usage: npm run build && node bench/traffic.js [SCALE]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadServer, urlOf } from "./tables.js";

const DIFFDOG = fileURLToPath(new URL("../bin/diffdog.js", import.meta.url));
const USUAL_PORTS = { postgres: 5432, mariadb: 3306 };
let bytes = 0;

async function relayed(engine, side) {
  loadServer(engine, side, Number(process.argv[2] ?? 1));
  const url = new URL(urlOf(engine, side));
  const { hostname, port } = url;
  const relay = createServer((client) => {
    const server = connect(Number(port) || USUAL_PORTS[engine], hostname);
    for (const socket of [client, server])
      socket.on("data", ({ length }) => (bytes += length)).on("error", () => undefined);
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, "127.0.0.1").unref(), "listening");
  return Object.assign(url, { host: `127.0.0.1:${relay.address().port}` }).href;
}

const folder = mkdtempSync(join(tmpdir(), "diffdog-bench-"));
process.chdir(folder);
try {
  console.log("| left | right | strategy | transferred |\n| --- | --- | --- | --- |");
  for (const engine of ["postgres", "mariadb"]) {
    const urls = [await relayed("postgres", "left"), await relayed(engine, "right")];
    for (const strategy of ["auto", "stream"]) {
      bytes = 0;
      const args = [DIFFDOG, "--no-config", "-q", ...urls, "--strategy", strategy];
      const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
      if (status !== 1) throw new Error(`diffdog exited ${status}`);
      console.log(`| postgres | ${engine} | ${strategy} | ${(bytes / 1e6).toFixed(2)} MB |`);
    }
  }
} finally {
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
}
