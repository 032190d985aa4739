import type { Layer } from "./options/resolve.ts";
import type { Options } from "./options/table.ts";
import type { Settings } from "./settings/settings.ts";

/** Everything that a command is told. */
export interface Invocation {
  operands: readonly string[];
  options: Options;
  settings: Settings;
  /** Where the options came from, the weakest source first. */
  layers: readonly Layer[];
  /** The operands were wildcards. They are now the directories above those, and this is their pattern. */
  wildcard?: string;
}

export const DONE = 0;
/** Differences, conflicts, an invalid document, or work left undone. */
export const FOUND = 1;
export const TROUBLE = 2;

export type Status = typeof DONE | typeof FOUND | typeof TROUBLE;
