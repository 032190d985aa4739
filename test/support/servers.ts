// Servers on free loopback ports, which end with the test that started them.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect, createServer as createSocketServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach } from "@jest/globals";
import { at, DIFFDOG, isolatedEnvironment, put } from "./sandbox.ts";

export const LOOPBACK = "127.0.0.1";

/** Another Python on the path would not find Debian's modules. */
const PYTHON = "/usr/bin/python3";

const stoppers = [];

afterEach(() => Promise.all(stoppers.splice(0).map((stop) => stop())));

// The machine's own proxy and logins must play no part.
for (const name of Object.keys(process.env)) if (/_proxy$|^NETRC$/i.test(name)) delete process.env[name];

/** Like `dog`, but it leaves this process free to be the server. */
export function dogOnline(args, env = {}) {
  const options = { cwd: at(), env: { ...isolatedEnvironment(), USERPROFILE: at(), ...env } };
  return new Promise((resolve) => {
    execFile(process.execPath, [DIFFDOG, ...args.split(" ")], options, (error, out, err) =>
      resolve({ status: error?.code ?? 0, out, err }),
    );
  });
}

/** Gives `host:port`. */
export async function listen(server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => undefined)));
  await once(server.listen(0, LOOPBACK), "listening");
  stoppers.push(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `${LOOPBACK}:${server.address().port}`;
}

export const serveHttp = (handle) => listen(createServer(handle));

export async function freePort() {
  const server = createSocketServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function start(program, argsFor) {
  const port = await freePort();
  const child = spawn(program, argsFor(port), { cwd: at(), env: isolatedEnvironment(), stdio: "ignore" });
  const ended = once(child, "exit");
  stoppers.push(() => (child.kill("SIGKILL"), ended));
  while (child.exitCode === null) {
    const socket = connect(port, LOOPBACK);
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) return `${LOOPBACK}:${port}`;
    await sleep(30);
  }
  throw new Error(`${program} exited with ${child.exitCode}`);
}

export function serveWebDav(directory, { user, password } = {}) {
  const login = user ? ["--user", user, "--pass", password] : [];
  return start("rclone", (port) => [
    "serve",
    "webdav",
    directory,
    "--addr",
    `${LOOPBACK}:${port}`,
    "--read-only",
    ...login,
  ]);
}

/** Debian builds rclone without its FTP server. */
export function serveFtp(directory, { user, password } = {}) {
  const login = user ? ["-u", user, "-P", password] : [];
  return start(PYTHON, (port) => [
    "-m",
    "pyftpdlib",
    "-i",
    LOOPBACK,
    "-p",
    String(port),
    "-d",
    directory,
    ...login,
  ]);
}

const hasFtpServer = spawnSync(PYTHON, ["-c", "import pyftpdlib"]).status === 0;

export const REAL_SERVERS = [
  { name: "WebDAV", scheme: "http", serve: serveWebDav, needs: ["rclone"] },
  // A module is no program that `needing` could look for, so it is only told of one that is missing.
  { name: "FTP", scheme: "ftp", serve: serveFtp, needs: hasFtpServer ? [] : ["python3-pyftpdlib"] },
];

/** It logs each request to `proxy.log`. */
export function serveProxy(...lines) {
  return start("tinyproxy", (port) => {
    const settings = [
      `Port ${port}`,
      `Listen ${LOOPBACK}`,
      "Timeout 60",
      `LogFile "${at("proxy.log")}"`,
      ...lines,
    ];
    return ["-d", "-c", put("proxy.conf", `${settings.join("\n")}\n`)];
  });
}
