import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { manualPages } from "../../src/commands/help/manual.ts";
import { needing } from "../support/needs.ts";
import { ROOT, tool } from "../support/sandbox.ts";

const pathOf = (name) => join(ROOT, "man", name);
const PAGES = readdirSync(pathOf(""));

test('the manual is up to date; "npm run man" rewrites it', () => {
  expect(new Map(PAGES.map((name) => [name, readFileSync(pathOf(name), "utf8")]))).toEqual(manualPages());
});

needing("man").each(PAGES)("%s renders without a warning", (name) => {
  const { out, err } = tool("man", ["--warnings=w", "-l", pathOf(name)], { env: { LC_ALL: "C.UTF-8" } });
  expect([err, out.includes(`${name.slice(0, -2)} -`)]).toEqual(["", true]);
});
