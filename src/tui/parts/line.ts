// A line of the screen: stretches of printable text, each with its role.
import type { Range } from "../../core/result.ts";
import { labelText } from "../../reporters/frame.ts";
import type { Role } from "../../reporters/palette.ts";
import type { Segment } from "../../reporters/segments.ts";

export type Line = readonly Segment[];

/** For text of our own. */
export function span(text: string, role?: Role): Segment {
  return { text, role };
}

/** For a name or a value, which may hold anything. */
export function quote(text: string, role?: Role): Segment {
  return span(labelText(text), role);
}

export function textOf(line: Line): string {
  return line.map(({ text }) => text).join("");
}

/** By characters, like a string's `slice`. */
export function sliceLine(line: Line, start: number, end = Infinity): Segment[] {
  const part: Segment[] = [];
  let at = 0;
  for (const { text, role } of line) {
    const kept = text.slice(Math.max(0, start - at), Math.max(0, end - at));
    if (kept !== "") part.push(span(kept, role));
    at += text.length;
  }
  return part;
}

/** Gives `role` to the characters in `ranges`, which are in order. */
export function marked(line: Line, ranges: readonly Range[], role: Role | undefined): Line {
  const result: Segment[] = [];
  let at = 0;
  for (const [start, end] of ranges) {
    result.push(...sliceLine(line, at, start), span(textOf(sliceLine(line, start, end)), role));
    at = end;
  }
  return [...result, ...sliceLine(line, at)];
}

export function inRole(line: Line, role: Role): Line {
  return [span(textOf(line), role)];
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
