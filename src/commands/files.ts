import type { Invocation, Status } from "./invocation.ts";
import { modeFor } from "./modes/choose.ts";
import { withFiles } from "./operands.ts";
import { report } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const comparison = await withFiles(invocation.operands, invocation.options, async (operands) =>
    (await modeFor(operands, invocation)).compare(operands, invocation),
  );
  return report(comparison, invocation);
}
