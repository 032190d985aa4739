import { compareBinary } from "../../core/binary/compare.ts";
import type { Comparison } from "../../core/result.ts";
import { pairOf } from "../../core/sides.ts";
import { type FileOperand, labelsOf } from "../operands.ts";

export function compare(operands: readonly FileOperand[]): Promise<Comparison> {
  return compareBinary(pairOf(operands.map(({ input }) => input)), labelsOf(operands));
}
