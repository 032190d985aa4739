import { cpSync, existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { at, must, put, ROOT, tool } from "./support/sandbox.ts";

// npm needs the user's own registry settings and cache, and on Windows a shell.
const npm = (args, cwd) =>
  must("npm", args, {
    cwd,
    shell: process.platform === "win32",
    env: { HOME: homedir(), NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS },
  });

test("the packed package installs, runs, and serves as a typed library", () => {
  // Packing builds, which would take dist/ away under the other tests, so a copy is packed as it is.
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of manifest.files.filter((each) => !each.startsWith("!")))
    cpSync(join(ROOT, name), at(`source/${name}`), { recursive: true });
  put("source/package.json", JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = npm(["pack", "--silent"], "source").out.trim();

  put("user/package.json", "{}");
  npm(["install", "--omit=optional", "--prefer-offline", `../source/${tarball}`], "user");
  const installed = at("user/node_modules/diffdog");
  const { status, out } = tool(process.execPath, [
    join(installed, "bin/diffdog.js"),
    put("l", "a\n"),
    put("r", "b\n"),
    "-y",
    "--color=always",
  ]);
  expect([status, out.includes("1 difference"), existsSync(join(installed, "man/diffdog.1"))]).toEqual([
    1,
    true,
    true,
  ]);

  const program = `import { compare, type Report } from "diffdog";
    const report: Report = await compare("l", { name: "r", content: "b\\n" });
    // @ts-expect-error -- the types are real
    report.summary.unknown;
    console.log(report.summary.changed);`;
  const compiler = [join(ROOT, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext"];
  must(process.execPath, [...compiler, put("user/use.mts", program)]);
  expect(must(process.execPath, ["user/use.mjs"]).out).toBe("1\n");
});
