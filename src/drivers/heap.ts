import type { Claim } from "../core/claim.ts";
import { Trouble } from "../core/trouble.ts";

const MEBIBYTE = 2 ** 20;
/** V8 counts the space for new objects into its limit, and gives up well before the rest is full. */
const YOUNG_GENERATION = 48 * MEBIBYTE;
const USABLE_SHARE = 0.85;

/** For the work on the document called `name`. */
export function claimFor(name: string): Claim {
  let unchecked = 0;
  return (bytes) => {
    if ((unchecked += bytes) < MEBIBYTE) return;
    unchecked = 0;
    // The module takes some milliseconds to load, which a small document is spared.
    const { used_heap_size: used, heap_size_limit: limit } = process
      .getBuiltinModule("node:v8")
      .getHeapStatistics();
    const size = limit - YOUNG_GENERATION;
    if (used + bytes > size * USABLE_SHARE)
      throw new Trouble(
        `${name}: too large for a heap of ${Math.round(size / MEBIBYTE)} MB; raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES, or use --mode binary`,
      );
  };
}
