// Two Word documents, compared for the view.
import { differenceCount } from "../../core/result.ts";
import { mapPair, mapPairInTurn, type Pair } from "../../core/sides.ts";
import { alignProse, equalProse } from "../../tui/files/prose.ts";
import type { Alignment } from "../../tui/files/subject.ts";
import type { Invocation } from "../invocation.ts";
import { compareTwo, textOf } from "../modes/word.ts";
import { type NamedContent, operandOf } from "./two-way.ts";

export async function asWord(contents: Pair<NamedContent>, invocation: Invocation): Promise<Alignment> {
  const { options } = invocation;
  const operands = mapPair(contents, operandOf);
  const comparison = await compareTwo([operands.left, operands.right], invocation);
  return {
    blocks:
      differenceCount(comparison) > 0
        ? alignProse(comparison)
        : equalProse(
            await mapPairInTurn(operands, (operand, side) => textOf(operand, contents[side].bytes, options)),
          ),
    forms: {},
    words: options,
    warnings: comparison.warnings,
    merge: (target, isChosen) => comparison.merge!(target, isChosen),
    isProse: true,
  };
}
