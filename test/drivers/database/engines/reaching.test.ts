// What happens before any of these engines answers.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { closedPort } from "../../../support/engines/ports.ts";
import { needing } from "../../../support/needs.ts";
import { at, dog, put, ROOT, tool } from "../../../support/sandbox.ts";

const OPTIONAL = ["mssql", "tedious", "oracledb", "node-firebird", "odbc", "mdb-reader"];

test.each(["mssql", "oracle", "firebird"])(
  "%s: a closed port is one line, without the password",
  (scheme) => {
    const place = `127.0.0.1:${closedPort()}/shop`;
    const { status, out, err } = dog(["db-list", `${scheme}://ann:s3cret@${place}`]);
    expect([status, out]).toEqual([2, ""]);
    expect(err).toMatch(
      new RegExp(`^diffdog: ${scheme}://ann@${place}: [^\\n]*(ECONNREFUSED|Could not connect)[^\\n]*\\n$`),
    );
    expect(err).not.toContain("s3cret");
  },
);

test.each([
  ["mssql://ann@PLACE/shop", "the server wants a password; set SQLCMDPASSWORD"],
  ["mssql://ann:x@PLACE/shop?authentication=magic", "authentication must be password or entra"],
  ["mssql://ann:x@PLACE/shop?encrypt=false", "the URL has a parameter other than"],
  ["oracle://ann@PLACE/shop", "the server wants a password"],
  ["oracle://ann:x@PLACE", "the URL names no service"],
  ["oracle://ann:x@PLACE/a)(b", "a character that Oracle does not allow"],
  ["firebird://ann:x@PLACE", "the URL names no database"],
])("%s is refused", (url, reason) => {
  const { status, err } = dog(["db-list", url.replace("PLACE", `127.0.0.1:${closedPort()}`)]);
  expect([status, err]).toEqual([2, expect.stringContaining(reason)]);
});

needing("posix")("without the optional packages, each engine names its own and all else works", () => {
  for (const folder of ["bin", "dist", "package.json"])
    cpSync(join(ROOT, folder), at(join("bare", folder)), { recursive: true });
  mkdirSync(at("bare/node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((each) => !OPTIONAL.includes(each)))
    symlinkSync(join(ROOT, "node_modules", name), at(join("bare/node_modules", name)));
  const run = (...args) => tool(process.execPath, ["bare/bin/diffdog.js", ...args]);
  const server = `ann:x@127.0.0.1:${closedPort()}/shop`;
  const commands = {
    [`mssql://${server}`]: "mssql@12 tedious@19",
    [`oracle://${server}`]: "oracledb@26",
    [`firebird://${server}`]: "node-firebird@2.17",
    "odbc:DSN=shop": "odbc@2",
    [put("shop.mdb", "\0\x01\0\0Standard Jet DB\0".padEnd(4096, "\0"))]: "mdb-reader@3.2.0 better-sqlite3@12",
  };
  for (const [source, install] of Object.entries(commands))
    expect(run("db-list", source)).toMatchObject({
      status: 2,
      err: expect.stringContaining(`run "npm install ${install}"`),
    });
  expect(run(put("a.txt", "a\n"), put("b.txt", "b\n")).status).toBe(1);

  // As it is left where its build failed.
  const unbuilt = (path) => !/[\\/](bindings|build)$/.test(path);
  cpSync(join(ROOT, "node_modules/odbc"), at("bare/node_modules/odbc"), { recursive: true, filter: unbuilt });
  expect(run("db-list", "odbc:DSN=shop").err).toContain('run "npm install odbc@2"');
});
