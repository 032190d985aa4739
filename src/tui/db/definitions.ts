// An object's two definitions, beside each other under the list.
import { mapPair, type Pair } from "../../core/sides.ts";
import { alignLines } from "../../core/text/rows.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import type { Line } from "../parts/line.ts";
import { pairedRow } from "../parts/paired.ts";
import { EXACTLY, highlighted, SIDE_ROLES } from "../parts/values.ts";
import type { Canvas } from "../screen.ts";

/** Of each definition. Opening the object shows all. */
const MOST_LINES = 200;

/** From just before the first line that differs. */
export function drawDefinitions(
  definitions: Pair<string | undefined>,
  height: number,
  canvas: Canvas,
): Line[] {
  const all = mapPair(definitions, (text) => text?.split("\n") ?? []);
  const first = Math.max(0, all.left.findIndex((line, at) => line !== all.right[at]) - (height >> 2));
  const runs = mapPair(all, (lines) => {
    const part = lines.slice(first, first + MOST_LINES);
    return { count: part.length, at: (number: number) => ({ number, text: part[number]! }) };
  });
  return [...alignLines(runs, EXACTLY)].slice(0, height).map((row) => {
    const isEqual = row.left?.text === row.right?.text;
    const roles = mapPair(SIDE_ROLES, (role, side) => (isEqual || !row[side] ? undefined : role));
    const lines = mapPair(roles, (role, side) =>
      highlighted(row[side]?.text ?? "", row[side]?.highlights ?? [], role),
    );
    const type = !row.left ? "right-only" : !row.right ? "left-only" : "changed";
    return pairedRow(lines, isEqual ? { sign: "" } : LOOKS[type], false, canvas, roles);
  });
}
