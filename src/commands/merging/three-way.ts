// What the commands that merge three files have in common.
import { Input } from "../../core/input.ts";
import { mapTriple, tripleOf } from "../../core/sides.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import { markWholeFiles } from "../../core/text/three-way/merge.ts";
import { messageOf } from "../../core/trouble.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { warn } from "../messages.ts";
import { modeFor, type ThreeWayMerge } from "../modes/choose.ts";
import { contentsOf, type FileOperand } from "../operands.ts";
import type { Options } from "../options/table.ts";

export function markerOptionsOf(operands: readonly FileOperand[], options: Options): MarkerOptions {
  const { conflictStyle = "merge", markerSize, prefer } = options;
  return {
    style: conflictStyle,
    size: markerSize,
    prefer,
    labels: tripleOf(operands.map(({ label }) => label)),
  };
}

/** Also gives the merge's warnings. */
export function statusOf({ conflicts, warnings }: ThreeWayMerge): Status {
  warnings.forEach(warn);
  return conflicts === 0 ? DONE : FOUND;
}

/**
 * For Git and Subversion, which put whatever they get into the working copy. Where there is no
 * result, they get all of both sides between markers, which nobody takes for a merged file.
 */
export async function mergeOrMark(
  operands: readonly FileOperand[],
  invocation: Invocation,
  path?: string,
): Promise<ThreeWayMerge & { bytes: Buffer }> {
  const markers = markerOptionsOf(operands, invocation.options);
  const contents = await contentsOf(operands);
  const reopened = operands.map((operand, index) => ({
    ...operand,
    input: Input.of(
      path === undefined ? operand.label : `${path} (${operand.label})`,
      contents[index]!.bytes,
    ),
  }));
  const marked = async (warnings: string[]): Promise<ThreeWayMerge & { bytes: Buffer }> => {
    const sides = mapTriple(tripleOf(contents), ({ bytes }) => bytes);
    return { ...(await markWholeFiles(sides, markers)), warnings };
  };
  try {
    const mode = await modeFor(reopened, invocation, path === undefined ? undefined : [path]);
    const { bytes, conflicts, warnings } = await mode.merge(reopened, invocation, markers);
    return bytes ? { bytes, conflicts, warnings } : await marked(warnings);
  } catch (error) {
    return marked([`${messageOf(error)}; the whole file is a conflict`]);
  }
}
