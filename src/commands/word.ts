import { run as runFiles } from "./files.ts";
import type { Invocation, Status } from "./invocation.ts";

export function run(invocation: Invocation): Promise<Status> {
  return runFiles({ ...invocation, options: { ...invocation.options, mode: "word" } });
}
