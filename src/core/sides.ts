export type Side = "left" | "right";

/** One thing for each side of a comparison. */
export type Pair<T> = Record<Side, T>;

/** One thing for each side and for their common ancestor. */
export type Triple<T> = Record<Side | "base", T>;

export const SIDES: readonly Side[] = ["left", "right"];
export const VERSIONS = ["left", "base", "right"] as const;

export function opposite(side: Side): Side {
  return side === "left" ? "right" : "left";
}

/** The first and the last: the ancestor, if there is one, stands in the middle. */
export function pairOf<T>(items: readonly T[]): Pair<T> {
  return { left: items[0]!, right: items.at(-1)! };
}

export function tripleOf<T>([left, base, right]: readonly T[]): Triple<T> {
  return { left: left!, base: base!, right: right! };
}

export function mapTriple<T, U>(triple: Triple<T>, convert: (value: T, side: Side | "base") => U): Triple<U> {
  return {
    left: convert(triple.left, "left"),
    base: convert(triple.base, "base"),
    right: convert(triple.right, "right"),
  };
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
