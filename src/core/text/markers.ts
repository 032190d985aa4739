import type { Region } from "../sequence/regions.ts";
import { mapTriple, type Side, type Triple } from "../sides.ts";
import { TextBuilder } from "./builder.ts";
import { encodingChange } from "./saved-form.ts";
import type { LineEnd, Text } from "./text.ts";

export interface MarkerOptions {
  /** `diff3` and `zdiff3` also show the base. They differ only in how conflicts are cut beforehand. */
  style: "merge" | "diff3" | "zdiff3";
  labels: Triple<string>;
  size: number;
  /** Settles each conflict with the lines of that side, or of the left and then the right. */
  prefer?: Side | "both" | undefined;
}

export interface MarkedText {
  bytes: Buffer;
  /** How many are marked. Settled ones do not count. */
  conflicts: number;
}

/**
 * Writes out `regions` of lines just as they are cut. An encoding or a line end that only one side
 * changed is the result's; otherwise the left side's is.
 */
export function drawMarkers(
  texts: Triple<Text>,
  regions: Iterable<Region>,
  options: MarkerOptions,
): MarkedText {
  const { prefer } = options;
  const encodedLike = sideThatEncodes(texts, prefer);
  const result = new TextBuilder(texts[encodedLike].encoding, markerEnding(texts));
  let conflicts = 0;
  for (const region of regions) {
    const copy = (side: Side | "base"): void => {
      result.copy(texts[side], ...region[side]);
    };
    if (region.type === "left" || region.type === "right") {
      copy(region.type);
    } else if (region.type !== "conflict") {
      copy(encodedLike);
    } else if (prefer) {
      if (prefer !== "right") copy("left");
      if (prefer !== "left") copy("right");
    } else {
      conflicts++;
      for (const [marker, side] of conflictLayout(options)) {
        result.addLine(marker);
        if (side) copy(side);
      }
    }
  }
  return { bytes: result.bytes(), conflicts };
}

/** Each marker line, and the side whose lines follow it. */
export function conflictLayout({
  style,
  labels,
  size,
}: MarkerOptions): [marker: string, side?: Side | "base"][] {
  const marker = (sign: string, label = ""): string =>
    `${sign.repeat(size)} ${label.replace(/[^\t -~\xa0-\uffff]/g, " ")}`.trimEnd();
  const base: [string, "base"][] = style === "merge" ? [] : [[marker("|", labels.base), "base"]];
  return [[marker("<", labels.left), "left"], ...base, [marker("="), "right"], [marker(">", labels.right)]];
}

function sideThatEncodes(texts: Triple<Text>, prefer: MarkerOptions["prefer"]): Side {
  const change = encodingChange(texts);
  return change === "right" || (change === "conflict" && prefer === "right") ? "right" : "left";
}

function markerEnding(texts: Triple<Text>): Exclude<LineEnd, ""> {
  const { left, base, right } = mapTriple(texts, (text) => text.usualEnding());
  return (left === base ? right : left) || right || base || "\n";
}
