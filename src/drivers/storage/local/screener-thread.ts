// An entry point of the build.
import { setFlagsFromString } from "node:v8";
import { parentPort } from "node:worker_threads";
import { type Batch, SmallFiles } from "./small-files.ts";

// Both cores are busy with the kernel, and V8 would take a fifth of their time to optimise code that is barely warm.
// The flag is that of Node 20's V8, and holds for the whole process. Set any sooner, it would void cached bytecode.
if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=2000000");

const files = new SmallFiles();

parentPort!.on("message", (batch: Batch) => {
  files.answer(batch, "first");
});
