// Each folder in fixtures/cases has the files of one case, and a transcript of commands run on them.
// After a deliberate change, DIFFDOG_TEST_UPDATE=1 rewrites the transcripts; read the diff.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { at, dog, ROOT } from "./support/sandbox.ts";

const CASES = join(ROOT, "fixtures", "cases");

test.each(readdirSync(CASES))("%s", (name) => {
  cpSync(join(CASES, name), at(), { recursive: true });
  const path = join(CASES, name, "transcript.txt");
  const expected = readFileSync(path, "utf8");
  const runs = [...expected.matchAll(/^\$ diffdog (.*)$/gm)].map(([line, args]) => {
    const { out, err, status } = dog(args);
    return `${line}\n${err}${out}[exit ${status}]\n`;
  });
  if (process.env.DIFFDOG_TEST_UPDATE) writeFileSync(path, runs.join("\n"));
  expect(runs.length).toBeGreaterThan(0);
  expect(runs.join("\n")).toBe(readFileSync(path, "utf8"));
});
