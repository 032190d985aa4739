import { differenceCount } from "../../core/result.ts";
import { pairOf } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { warn } from "../messages.ts";
import { modeFor } from "../modes/choose.ts";
import { withFiles } from "../operands.ts";
import type { IdRange } from "../options/groups/merge.ts";
import { checkDestination, deliver } from "./deliver.ts";

export function run(direction: "left-to-right" | "right-to-left", invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (invocation.operands.length !== 2)
    throw new Trouble('--merge takes two operands; "diffdog merge" merges three');

  return withFiles(invocation.operands, options, async (operands) => {
    const side = direction === "left-to-right" ? "right" : "left";
    const target = pairOf(operands)[side];
    if (options.readOnly.includes(side))
      throw new Trouble(`${target.path}: the ${side} side is read-only, so nothing can be merged onto it`);
    checkDestination(target, operands, options);

    const comparison = await (await modeFor(operands, invocation)).compare(operands, invocation);
    comparison.warnings.forEach(warn);
    if (!comparison.merge) throw new Trouble(`${target.path}: this comparison cannot be merged`);
    const { bytes, leftOut } = comparison.merge(side, chooser(options.only, differenceCount(comparison)));
    await deliver(bytes, target, invocation);
    leftOut.forEach(warn);
    return leftOut.length === 0 ? DONE : FOUND;
  });
}

/** Tells whether `--only` chose an id, of those from 1 to `count`. */
export function chooser(only: readonly IdRange[], count: number): (id: number) => boolean {
  const beyond = only.find(({ last }) => last > count);
  if (beyond) {
    const missing = Math.max(beyond.first, count + 1);
    throw new Trouble(
      `--only: there is no difference ${missing}; the comparison has ${counted(count, "difference")}`,
    );
  }
  return (id) => only.length === 0 || only.some(({ first, last }) => first <= id && id <= last);
}
