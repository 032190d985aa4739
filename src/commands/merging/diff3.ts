// GNU's `diff3 -m`, which is how Subversion runs its diff3-cmd.
import { Trouble } from "../../core/trouble.ts";
import type { Invocation, Status } from "../invocation.ts";
import { withFiles } from "../operands.ts";
import { printFile } from "./deliver.ts";
import { mergeOrMark, statusOf } from "./three-way.ts";

export function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (!options.printMerge) throw new Trouble("-E needs -m");
  if (invocation.operands.length !== 3) throw new Trouble("-m needs three operands: LEFT BASE RIGHT");
  if (options.merge || options.apply || options.only.length > 0)
    throw new Trouble('-m only prints, and takes no --merge, --only or --apply; see "diffdog merge --help"');

  const conflictStyle = options.showOverlap ? options.conflictStyle : "diff3";
  return withFiles(invocation.operands, options, async (operands) => {
    const merged = await mergeOrMark(operands, { ...invocation, options: { ...options, conflictStyle } });
    await printFile(merged.bytes, invocation);
    return statusOf(merged);
  });
}
