import type { Side } from "../sides.ts";
import type { Details } from "./storage.ts";
import type { Sides } from "./tree.ts";

export interface TimeRules {
  /** In seconds. */
  timeTolerance: number;
  allowHourShift: boolean;
}

const SECOND = 1000;
export const HOUR = 3600 * SECOND;
/** In milliseconds. Node sets a file's time only to the microsecond, so even a copy is off by this much. */
export const SAME_INSTANT = 0.002;

/**
 * Close times are the same only where one is a whole second, as a coarse file system leaves it.
 * Two exact clocks that differ a little may well have seen two quick edits.
 */
export function compareTimes(
  { left, right }: Sides<Details>,
  { timeTolerance, allowHourShift }: TimeRules,
): "same" | "different" | "unsure" {
  if (left?.modified === undefined || right?.modified === undefined) return "unsure";
  const distance = Math.abs(left.modified - right.modified);
  const gap = allowHourShift ? Math.min(distance, Math.abs(distance - HOUR)) : distance;
  if (gap < SAME_INSTANT) return "same";
  if (gap >= timeTolerance * SECOND) return "different";
  return left.modified % SECOND === 0 || right.modified % SECOND === 0 ? "same" : "unsure";
}

/** Nothing if a side has no time. */
export function newerSide(sides: Sides<Details>, rules: TimeRules): Side | "neither" | undefined {
  const { left, right } = sides;
  if (left?.modified === undefined || right?.modified === undefined) return undefined;
  if (compareTimes(sides, rules) === "same") return "neither";
  return left.modified > right.modified ? "left" : "right";
}
