// Bundles src/ into one CommonJS file, which Node starts in a third of the time that it takes to
// link the same code as ES modules. A module behind `import()` still runs only when it is asked for.
import { rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    diffdog: "src/commands/main.ts",
    manual: "src/commands/help/manual.ts",
    "screener-thread": "src/drivers/storage/local/screener-thread.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  packages: "external",
  // Node scans the whole bundle at each start. Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
