// Scratch databases on the server at DIFFDOG_TEST_FIREBIRD_URL, whose path is a folder, or else on one of our own.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import { afterAll } from "@jest/globals";
import { cleanUps, engine, newName, scratch } from "../databases.ts";
import { closedPort } from "./ports.ts";
import { rowByRow, unlessScript, withQuotedNames } from "./portable.ts";

const SERVER = "/usr/sbin/firebird";
/** Without `-i`, isql takes itself to be interactive and goes on after an error. It cannot open a socket as a file. */
const CLIENT = ["sh", "-c", 'cat | isql-fb -q -ch UTF8 -i /dev/stdin "$@"', "isql-fb"];
const PASSWORD = "testing";

// The package knows an answer that is not yet whole by Node's own RangeError, which is not the one of Jest's sandbox.
globalThis.RangeError = runInThisContext("RangeError");

let url = process.env.DIFFDOG_TEST_FIREBIRD_URL && new URL(process.env.DIFFDOG_TEST_FIREBIRD_URL);
let stop;

afterAll(() => stop?.());

/** Debian's files, as `/usr/lib/ARCHITECTURE/firebird/VERSION`. */
function installation() {
  const base = readdirSync("/usr/lib")
    .map((name) => join("/usr/lib", name, "firebird"))
    .find(existsSync);
  return join(base, readdirSync(base).sort().at(-1));
}

function startServer() {
  const [root, port] = [mkdtempSync(join(tmpdir(), "diffdog-firebird-")), closedPort()];
  const [env, users] = [{ ...process.env, FIREBIRD: root, FIREBIRD_LOCK: root }, join(root, "users.fdb")];
  for (const name of ["plugins", "firebird.msg", "plugins.conf"])
    symlinkSync(join(installation(), name), join(root, name));
  // The server would not know its character sets by a link.
  cpSync(join(installation(), "intl"), join(root, "intl"), { recursive: true });
  const settings = [
    "RemoteBindAddress = 127.0.0.1",
    `RemoteServicePort = ${port}`,
    `SecurityDatabase = ${users}`,
  ];
  writeFileSync(join(root, "firebird.conf"), `${settings.join("\n")}\n`);
  const embedded = (input, ...args) =>
    spawnSync("isql-fb", ["-q", "-user", "SYSDBA", ...args], { env, input });
  embedded(`CREATE DATABASE '${users}';`);
  embedded(`CREATE USER SYSDBA PASSWORD '${PASSWORD}'; COMMIT;`, users);

  const server = spawn(SERVER, [], { env, stdio: "ignore" });
  const exited = once(server, "exit");
  stop = async () => {
    server.kill("SIGKILL");
    await exited;
    rmSync(root, { recursive: true, force: true });
  };
  const waiting = `(function again() { net.connect(${port}, "127.0.0.1", process.exit).on("error", () => setTimeout(again, 50)); })()`;
  if (spawnSync(process.execPath, ["-e", waiting], { timeout: 30_000 }).status !== 0)
    throw new Error("Firebird did not start");
  return new URL(`firebird://SYSDBA:${PASSWORD}@127.0.0.1:${port}${root}`);
}

/** isql prints a line for each value, and an empty one between rows. */
function rowsIn(listing) {
  const valueOf = (line) => line.slice(32).trimEnd().replace("<null>", "NULL");
  const records = listing.split("\n\n").map((record) => record.split("\n").filter(Boolean));
  return records.filter((lines) => lines.length > 0).map((lines) => lines.map(valueOf).join("|"));
}

const adapted = unlessScript((sql) => `SET BAIL ON;\n${rowByRow(withQuotedNames(sql))}\nCOMMIT;\n`);

function make(options) {
  url ||= startServer();
  const name = `${newName()}.fdb`;
  const path = `${url.pathname.replace(/\/$/, "")}/${name}`;
  const place = `${url.hostname}/${url.port || 3050}:${path}`;
  const login = {
    ISC_USER: decodeURIComponent(url.username),
    ISC_PASSWORD: decodeURIComponent(url.password),
  };
  const client = (...args) =>
    scratch(Object.assign(new URL(url), { pathname: path }).href, name, [...CLIENT, ...args], login);
  client("-b").run(`CREATE DATABASE '${place}' ${options || "DEFAULT CHARACTER SET UTF8"};`);
  const database = client(place);
  cleanUps.push(() => database.attempt("DROP DATABASE;"));
  const run = (sql) => database.run(adapted(sql));
  return {
    ...database,
    place,
    login,
    run,
    rows: (sql) => rowsIn(run(`SET LIST ON; ${sql};`)),
  };
}

export const firebird = { ...engine("firebird", "isql-fb", make), spell: withQuotedNames };
