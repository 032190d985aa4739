// Stands between diffdog and a database server, to count, to cut the line, to split answers, or to guard PostgreSQL's door.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Transform } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import { afterEach } from "@jest/globals";
import { at, DIFFDOG, isolatedEnvironment } from "./sandbox.ts";

const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close()));

const SSL_REQUEST = 80_877_103;
const ASK_FOR_PASSWORD = Buffer.from("520000000800000003", "hex");

/** Like `dog`, but lets this process go on serving. */
export function dogMeanwhile(args, env = {}) {
  const options = { cwd: at(), env: { ...isolatedEnvironment(), ...env } };
  return new Promise((resolve) => {
    execFile(process.execPath, [DIFFDOG, ...args], options, (error, out, err) =>
      resolve({ status: error?.code ?? 0, out, err }),
    );
  });
}

/** Gives the database's URL by way of the gateway, and what has passed it. */
export async function gatewayTo(database, { cutAfter = Infinity, pieceSize, tls, password } = {}) {
  const { hostname, port, protocol } = new URL(database.url);
  const seen = { bytes: 0, connections: 0, encrypted: 0 };
  const server = createServer(async (socket) => {
    socket.on("error", () => undefined);
    const { client, greeting } = await (
      tls || password ? admit(socket, tls, password) : Promise.resolve({ client: socket })
    ).catch(() => ({}));
    if (!client) return socket.destroy();
    seen.connections++;
    if (client.encrypted) seen.encrypted++;
    const upstream = connect(Number(port || (protocol.startsWith("postgres") ? 5432 : 3306)), hostname);
    if (greeting) upstream.write(greeting);
    upstream.on("error", () => client.destroy());
    upstream.on("data", ({ length }) => (seen.bytes += length) > cutAfter && client.destroy());
    client.on("close", () => upstream.destroy());
    client.pipe(upstream);
    return (pieceSize ? upstream.pipe(inPieces(pieceSize)) : upstream).pipe(client.setNoDelay());
  });
  servers.push(server.listen(0, "127.0.0.1"));
  await once(server, "listening");
  return {
    url: Object.assign(new URL(database.url), { host: `127.0.0.1:${server.address().port}` }).href,
    seen,
  };
}

function inPieces(size) {
  return new Transform({
    async transform(bytes, _, done) {
      for (let start = 0; start < bytes.length; start += size) {
        this.push(bytes.subarray(start, start + size));
        await setTimeout(0);
      }
      done();
    },
  });
}

/** The first steps of PostgreSQL's protocol, for a test server that offers no TLS and asks for no password. */
async function admit(socket, tls, password) {
  let client = socket;
  let [greeting] = await once(client, "data");
  if (greeting.readInt32BE(4) === SSL_REQUEST) {
    client.write(tls ? "S" : "N");
    if (tls) client = new TLSSocket(socket, { isServer: true, ...tls }).on("error", () => undefined);
    [greeting] = await once(client, "data");
  }
  if (password === undefined) return { client, greeting };
  client.write(ASK_FOR_PASSWORD);
  const [answer] = await once(client, "data");
  return answer.subarray(5, -1).toString() === password ? { client, greeting } : {};
}
