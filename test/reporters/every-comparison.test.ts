// What holds for every kind of comparison: each format, the schemas, and saving.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import Ajv from "ajv";
import { XmlDocument } from "libxml2-wasm";
import { openReport } from "../support/browser.ts";
import { needing } from "../support/needs.ts";
import { putSample } from "../support/samples.ts";
import { dog, must, put, reportOf, ROOT, textOf } from "../support/sandbox.ts";

const HOSTILE = "<img src=x> ``` 100% ::error::";
const ENDINGS = {
  files: ".txt",
  xml: ".xml",
  word: ".docx",
  dirs: "",
  sync: "",
  xsd: ".xsd",
  "db-data": ".db",
  "db-schema": ".db",
};

const jsonAt = (...names) => JSON.parse(readFileSync(join(ROOT, ...names), "utf8"));
function faultsOf(name, data) {
  const validate = new Ajv({ strictTypes: false }).compile(jsonAt("schemas", `${name}.schema.json`));
  return validate(data) ? [] : validate.errors;
}

describe.each(Object.entries(ENDINGS))("%s", (command, ending) => {
  const line = async () => [command, await putSample(`l${ending}`), await putSample(`r${ending}`, HOSTILE)];
  const inFormat = (args, format) => {
    const { status, out } = dog([...args, "--format", format]);
    expect(status).toBe(1);
    return out;
  };

  needing("sqlite3", "xmllint")(
    "reports fit their schemas, and a saved file gives the same report",
    async () => {
      const args = await line();
      const report = reportOf([...args, "--save", "job"]);
      expect([faultsOf("report", report), faultsOf("saved-comparison", JSON.parse(textOf("job")))]).toEqual([
        [],
        [],
      ]);
      expect(reportOf("job")).toEqual(report);
      must("xmllint", [
        "--noout",
        "--schema",
        join(ROOT, "schemas/report.xsd"),
        put("report", inFormat(args, "xml")),
      ]);
    },
  );

  needing("sqlite3")("the formats for CI fail, and keep content as text", async () => {
    const args = await line();
    const junit = XmlDocument.fromString(inFormat(args, "junit"));
    const failures = junit.eval("count(//testcase/failure)");
    expect([failures > 0, junit.eval("number(/testsuites/@failures)"), junit.eval("count(//img)")]).toEqual([
      true,
      failures,
      0,
    ]);
    junit.dispose();

    expect(inFormat(args, "github")).toMatch(
      /^(::(error|warning) [^:\n]*::.*\n)+::notice title=diffdog::.* difference.*\n$/,
    );
    const outsideCode = inFormat(args, "markdown").replace(/^(`{3,})\w+\n[^]*?^\1\n/gm, "");
    expect(outsideCode.trim()).toMatch(/^### `l.*` and `r.*`\n\n\*\*\d+ differences?: .*\*\*$/);
  });

  needing("sqlite3", "chromium")("the page shows the differences, and content stays text", async () => {
    const { page, events } = await openReport(await line());
    await page.keyboard.press("n");
    const counts = await Promise.all(
      [".current:visible", "img"].map((selector) => page.locator(selector).count()),
    );
    expect([counts, events]).toEqual([[1, 0], []]);
    if (command !== "sync") expect(await page.textContent("main")).toContain("img src=x>");
  });
});

test("an annotation is at the right side's file and line, also in a directory", () => {
  put("l/a,b.txt", "1\n2\n");
  put("r/a,b.txt", "1\n100%\n3\n");
  expect(dog("l r --format github").out.split("\n")[0]).toMatch(
    /^::error file=r[/\\]a%2Cb\.txt,line=2,endLine=3,title=changed::/,
  );
});

test("equal operands are a passing case and no annotation", () => {
  put("l", "");
  expect(dog("l l --format junit").out).toContain('<testcase classname="diffdog.text" name="l and l"/>');
  expect(dog("l l --format github").out).toBe("");
});

test("Markdown is cut to fit a comment", () => {
  const { out } = dog([put("l", "old\n".repeat(20_000)), put("r", ""), "--format", "markdown"]);
  expect([out.length < 65_536, out.includes("```\n\n_This report is cut")]).toEqual([true, true]);
});

test('the generated schemas are up to date ("npm run man" rewrites them), and tell good files from bad', async () => {
  const { jsonSchemas } = await import("../../src/commands/help/schemas.ts");
  for (const [name, text] of jsonSchemas()) expect(jsonAt("schemas", name)).toEqual(JSON.parse(text));
  const saved = jsonAt("fixtures/saved/version-1.filedif");
  expect([
    faultsOf("settings", jsonAt("fixtures/settings/version-1.json")),
    faultsOf("saved-comparison", saved),
  ]).toEqual([[], []]);
  expect(faultsOf("settings", { defaults: { apply: true } })).not.toEqual([]);
  expect(faultsOf("saved-comparison", { ...saved, options: { apply: true } })).not.toEqual([]);
  expect(faultsOf("report", { version: 1, kind: "text" })).not.toEqual([]);
});
