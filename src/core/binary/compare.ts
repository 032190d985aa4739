import type { Input } from "../input.ts";
import { type Comparison, type Difference, type Labels, summarize } from "../result.ts";
import { mapPair, mapPairInTurn, type Pair } from "../sides.ts";
import { counted, grouped } from "../wording.ts";

export const CHUNK_LENGTH = 1 << 18;

/** Compares byte for byte in constant memory, and stops reading at the first difference. */
export async function compareBinary(inputs: Pair<Input>, labels: Pair<string>): Promise<Comparison> {
  const mismatch = await firstMismatch(inputs);
  const differences = mismatch ? [differenceAt(mismatch, inputs)] : [];
  return binaryComparison(labels, differences, `Binary files ${labels.left} and ${labels.right} differ`);
}

/** There are no lines to show, so each difference is told in a note that begins with `opening`. */
export function binaryComparison(labels: Labels, differences: Difference[], opening: string): Comparison {
  return {
    kind: "binary",
    labels,
    summary: summarize(differences.map(({ type }) => type)),
    approximate: false,
    warnings: [],
    notes: differences.map(({ description }) => `${opening} ${description}`),
    differences: () => differences,
  };
}

interface Mismatch {
  offset: number;
  /** What each side has there; nothing if it ends there. */
  bytes: Pair<number | undefined>;
}

async function firstMismatch(inputs: Pair<Input>): Promise<Mismatch | undefined> {
  const buffers = mapPair(inputs, () => Buffer.allocUnsafe(CHUNK_LENGTH));
  for (let offset = 0; ; offset += CHUNK_LENGTH) {
    const { left, right } = await mapPairInTurn(inputs, (input, side) => input.fill(buffers[side]));
    if (!left.equals(right)) {
      let index = 0;
      while (left[index] === right[index]) index++;
      return { offset: offset + index, bytes: { left: left[index], right: right[index] } };
    }
    if (left.length < CHUNK_LENGTH) return undefined;
  }
}

function differenceAt({ offset, bytes }: Mismatch, inputs: Pair<Input>): Difference {
  const sides = mapPair(inputs, ({ size }, side) => ({ byte: bytes[side], size }));
  const { left, right } = mapPair(sides, ({ byte }) =>
    byte === undefined ? "the end" : `0x${byte.toString(16).padStart(2, "0")}`,
  );
  const sizes =
    sides.left.size === undefined || sides.right.size === undefined
      ? ""
      : ` (${grouped(sides.left.size)} and ${counted(sides.right.size, "byte")})`;
  const description = `first at offset ${offset}: ${left} against ${right}${sizes}`;
  return { id: 1, type: "changed", description, facts: { offset, ...sides } };
}
