import type { Input } from "../input.ts";
import type { Comparison, Difference } from "../result.ts";
import { classify, type Region } from "../sequence/regions.ts";
import { mapTriple, type Triple } from "../sides.ts";
import { binaryComparison, CHUNK_LENGTH } from "./compare.ts";

/** Which two of the three files have the same bytes. */
interface Likeness {
  leftAndBase: boolean;
  rightAndBase: boolean;
  leftAndRight: boolean;
}

const STORIES = {
  left: "left changed the file",
  right: "right changed the file",
  both: "both changed the file in the same way",
  conflict: "left and right changed the file in different ways",
};

/** A binary file is one piece: either side changed it or did not. Takes constant memory. */
export async function compareThreeBinaries(
  inputs: Triple<Input>,
  labels: Triple<string>,
): Promise<Comparison> {
  const who = whoChanged(await streamedLikeness(inputs));
  const differences: Difference[] = [];
  if (who !== "equal") {
    const { type, changedBy } = classify(who);
    const facts = { changedBy, ...mapTriple(inputs, ({ size }) => ({ size })) };
    differences.push({ id: 1, type, description: STORIES[who], facts });
  }
  return binaryComparison(
    labels,
    differences,
    `Binary files ${labels.left}, ${labels.base} and ${labels.right} differ:`,
  );
}

/** Nothing if the sides changed the file in different ways. */
export function mergeBinaries(contents: Triple<Buffer>): Buffer | undefined {
  const who = whoChanged(likenessOf(contents));
  if (who === "conflict") return undefined;
  return who === "right" ? contents.right : contents.left;
}

function whoChanged({ leftAndBase, rightAndBase, leftAndRight }: Likeness): Region["type"] {
  if (leftAndRight) return leftAndBase ? "equal" : "both";
  return rightAndBase ? "left" : leftAndBase ? "right" : "conflict";
}

function likenessOf({ left, base, right }: Triple<Buffer>): Likeness {
  return {
    leftAndBase: left.equals(base),
    rightAndBase: right.equals(base),
    leftAndRight: left.equals(right),
  };
}

async function streamedLikeness(inputs: Triple<Input>): Promise<Likeness> {
  const buffers = mapTriple(inputs, () => Buffer.allocUnsafe(CHUNK_LENGTH));
  const alike = { leftAndBase: true, rightAndBase: true, leftAndRight: true };
  for (let more = true; more && whoChanged(alike) !== "conflict";) {
    const chunks = {
      left: await inputs.left.fill(buffers.left),
      base: await inputs.base.fill(buffers.base),
      right: await inputs.right.fill(buffers.right),
    };
    const here = likenessOf(chunks);
    alike.leftAndBase &&= here.leftAndBase;
    alike.rightAndBase &&= here.rightAndBase;
    alike.leftAndRight &&= here.leftAndRight;
    more = Object.values(chunks).some(({ length }) => length === CHUNK_LENGTH);
  }
  return alike;
}
