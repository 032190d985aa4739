// Bundles src/ as CommonJS, which Node starts in a third of the time that it takes to link the same
// code as ES modules. What stands behind an `import()` is a chunk that is read only when it is asked for.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "rolldown";
import { isolatedDeclarationSync } from "rolldown/experimental";
import { parseSync } from "rolldown/utils";
import { bytecodeFileOf, compile } from "../bin/chunks.js";

/** A plain comparison of two text files needs these and what they import. One chunk loads sooner than thirty. */
const AT_EVERY_START = [
  "commands/main.ts",
  "commands/files.ts",
  "commands/modes/text.ts",
  "reporters/unified.ts",
  "reporters/tree/unified.ts",
];

/** Turns each `import()` that is left, of a package or of a user's module, into a call of the loader. */
function importThroughLoader(code, { fileName }) {
  let rewritten = code;
  const starts = parseSync(fileName, code).module.dynamicImports.map(({ start }) => start);
  for (const start of starts.sort((a, b) => b - a))
    rewritten = `${rewritten.slice(0, start)}require.${rewritten.slice(start)}`;
  return rewritten;
}

/** V8 compiles a function when it is first called, unless told otherwise, and refuses what other flags made. */
function writeBytecode(file) {
  setFlagsFromString("--no-lazy");
  const script = compile(file);
  setFlagsFromString("--lazy");
  writeFileSync(bytecodeFileOf(file), script.createCachedData());
}

rmSync("dist", { recursive: true, force: true });
const { output: chunks } = await build({
  input: {
    diffdog: "src/commands/main.ts",
    "copier-thread": "src/drivers/storage/local/copier-thread.ts",
    "screener-thread": "src/drivers/storage/local/screener-thread.ts",
  },
  platform: "node",
  // Packages stay outside, but for the compiler's own helpers.
  external: (id, importer, isResolved) =>
    importer !== undefined && !isResolved && !/^(\.|@oxc-project\/runtime)/.test(id),
  transform: { target: "node20" },
  preserveEntrySignatures: "allow-extension",
  checks: { ineffectiveDynamicImport: false },
  plugins: [{ name: "import-through-loader", renderChunk: importThroughLoader }],
  output: {
    dir: "dist",
    format: "cjs",
    strict: true,
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name]-[hash].cjs",
    // Names stay, so that a stack trace can be read.
    minify: { mangle: false },
    codeSplitting: {
      groups: [
        {
          name: "start",
          test: (id) => AT_EVERY_START.some((path) => id.replaceAll("\\", "/").endsWith(`/src/${path}`)),
        },
      ],
    },
  },
});
for (const { fileName } of chunks) writeBytecode(resolve("dist", fileName));

await build({ input: "src/index.ts", platform: "node", output: { file: "dist/index.js", format: "esm" } });
for (const name of ["index", "library/error"]) {
  const { code, errors } = isolatedDeclarationSync(`${name}.ts`, readFileSync(`src/${name}.ts`, "utf8"));
  if (errors.length > 0) throw new Error(errors[0].message);
  writeFileSync(`dist/${name.split("/").at(-1)}.d.ts`, code.replace("./library/error.ts", "./error.js"));
}
