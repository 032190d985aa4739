export type Side = "left" | "right";

/** One thing for each side of a comparison. */
export type Pair<T> = Record<Side, T>;

/** One thing for each side and for their common ancestor. */
export type Triple<T> = Record<Side | "base", T>;

export const SIDES: readonly Side[] = ["left", "right"];

export function opposite(side: Side): Side {
  return side === "left" ? "right" : "left";
}

export function mapPair<T, U>(pair: Pair<T>, convert: (value: T, side: Side) => U): Pair<U> {
  return { left: convert(pair.left, "left"), right: convert(pair.right, "right") };
}

/** Converts the left side first, so that the same input always fails with the same message. */
export async function mapPairInTurn<T, U>(
  pair: Pair<T>,
  convert: (value: T, side: Side) => Promise<U>,
): Promise<Pair<U>> {
  return { left: await convert(pair.left, "left"), right: await convert(pair.right, "right") };
}
