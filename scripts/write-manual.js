// Writes the files that are generated from the table of options: the manual and two JSON Schemas.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { build } from "rolldown";

// Built apart, so that none of it is in the package.
const BUNDLE = "node_modules/.cache/diffdog";
await build({
  input: { manual: "src/commands/help/manual.ts", schemas: "src/commands/help/schemas.ts" },
  platform: "node",
  external: (id, importer, isResolved) =>
    importer !== undefined && !isResolved && !/^(\.|@oxc-project)/.test(id),
  checks: { ineffectiveDynamicImport: false },
  output: { dir: BUNDLE, cleanDir: true, entryFileNames: "[name].mjs", chunkFileNames: "[name]-[hash].mjs" },
});
const { manualPages } = await import(`../${BUNDLE}/manual.mjs`);
const { jsonSchemas } = await import(`../${BUNDLE}/schemas.mjs`);

rmSync("man", { recursive: true, force: true });
mkdirSync("man");
for (const [name, text] of manualPages()) writeFileSync(`man/${name}`, text);
for (const [name, text] of jsonSchemas())
  writeFileSync(`schemas/${name}`, await format(text, { parser: "json", printWidth: 110 }));
