#!/usr/bin/env node
// CommonJS, like the build: Node's loader for ES modules alone takes longer than a small comparison.

// Until the program says otherwise. Node's own status for a crash is 1, which here means "differences".
process.exitCode = 2;
process.on("uncaughtException", (error) => {
  const unbuilt = ["MODULE_NOT_FOUND", "ENOENT"].includes(error.code) ? '; run "npm ci"' : "";
  console.error(`diffdog: ${String(error.message).split("\n")[0]}${unbuilt}`);
  process.exit(2);
});

require("./chunks.js")
  .load("./diffdog.cjs")
  .main(process.argv.slice(2))
  .then((status) => (process.exitCode = status));
