import { compareBinary } from "../../core/binary/compare.ts";
import { compareThreeBinaries, mergeBinaries } from "../../core/binary/three-way.ts";
import { Input } from "../../core/input.ts";
import type { Comparison } from "../../core/result.ts";
import { mapPair, opposite, pairOf, tripleOf } from "../../core/sides.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Invocation } from "../invocation.ts";
import { type FileOperand, labelsOf } from "../operands.ts";
import type { ThreeWayMerge } from "./choose.ts";

/** A merge holds its files in memory. */
const MOST_BYTES_MERGED = 2 ** 30;

export async function compare(
  operands: readonly FileOperand[],
  { options }: Invocation,
): Promise<Comparison> {
  const inputs = operands.map(({ input }) => input);
  const labels = labelsOf(operands);
  const { base } = labels;
  if (base !== undefined) return compareThreeBinaries(tripleOf(inputs), { ...labels, base });
  if (!options.merge) return compareBinary(pairOf(inputs), labels);

  const contents = pairOf(await readAll(operands));
  const reopened = mapPair(contents, (bytes, side) => Input.of(labels[side], bytes));
  return {
    ...(await compareBinary(reopened, labels)),
    merge: (target, isChosen) => ({ bytes: contents[isChosen(1) ? opposite(target) : target], leftOut: [] }),
  };
}

export async function merge(
  operands: readonly FileOperand[],
  _: Invocation,
  { prefer, labels }: MarkerOptions,
): Promise<ThreeWayMerge> {
  const contents = tripleOf(await readAll(operands));
  const bytes = mergeBinaries(contents) ?? (prefer && prefer !== "both" ? contents[prefer] : undefined);
  if (bytes) return { bytes, conflicts: 0, warnings: [] };
  const clash = `${labels.left} and ${labels.right} changed a binary file in different ways, which cannot be merged`;
  return { bytes, conflicts: 1, warnings: [`${clash}; --prefer left or right takes one of them`] };
}

async function readAll(operands: readonly FileOperand[]): Promise<Buffer[]> {
  const contents: Buffer[] = [];
  for (const { input } of operands) {
    const bytes = await input.whole(MOST_BYTES_MERGED);
    if (!bytes) throw new Trouble(`${input.name}: over the limit of 1 GiB for a merge`);
    contents.push(bytes);
  }
  return contents;
}
