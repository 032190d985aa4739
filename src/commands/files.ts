import { Trouble } from "../core/trouble.ts";
import type { Invocation, Status } from "./invocation.ts";
import { modeFor } from "./modes/choose.ts";
import { withFiles } from "./operands.ts";
import { report } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (options.interactive) return (await import("./interactive/files.ts")).run(invocation);
  if (options.printMerge || options.showOverlap) return (await import("./merging/diff3.ts")).run(invocation);
  if (options.wordRedline !== undefined)
    return (await import("./redline.ts")).run(options.wordRedline, invocation);
  if (options.merge) return (await import("./merging/two-way.ts")).run(options.merge, invocation);
  if (options.apply || options.only.length > 0)
    throw new Trouble(`${options.apply ? "--apply" : "--only"} needs --merge left-to-right or right-to-left`);

  const comparison = await withFiles(invocation.operands, options, async (operands) =>
    (await modeFor(operands, invocation)).compare(operands, invocation),
  );
  return report(comparison, invocation);
}
