// An entry point of the build.
import { parentPort } from "node:worker_threads";
import { type Batch, SmallFiles } from "./small-files.ts";

const files = new SmallFiles();

parentPort!.on("message", (batch: Batch) => {
  files.answer(batch, "first");
});
