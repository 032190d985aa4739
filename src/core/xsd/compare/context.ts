import type { Mapping } from "../mapping/mapping.ts";
import { Reach } from "../mapping/reach.ts";
import { Openness } from "./openness.ts";

/** What comparing and migrating know about the two schemas as a whole. */
export interface Context {
  mapping: Mapping;
  reach: Reach;
  openness: Openness;
  /** Whether documentation counts. */
  documentation: boolean;
}

export function contextOf(mapping: Mapping, documentation = false): Context {
  return { mapping, reach: new Reach(mapping), openness: new Openness(mapping), documentation };
}
