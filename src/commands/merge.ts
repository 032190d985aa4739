import type { Invocation, Status } from "./invocation.ts";
import { checkDestination, deliver } from "./merging/deliver.ts";
import { markerOptionsOf, statusOf } from "./merging/three-way.ts";
import { modeFor } from "./modes/choose.ts";
import { withFiles } from "./operands.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (options.interactive) return (await import("./interactive/files.ts")).run(invocation);
  return withFiles(invocation.operands, options, async (operands) => {
    const left = operands[0]!;
    checkDestination(left, operands, options);
    const mode = await modeFor(operands, invocation);
    const merged = await mode.merge(operands, invocation, markerOptionsOf(operands, options));
    if (merged.bytes) await deliver(merged.bytes, left, invocation);
    return statusOf(merged);
  });
}
