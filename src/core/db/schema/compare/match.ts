import type { Pair } from "../../../sides.ts";
import type { SchemaObject } from "../model.ts";

/** An object of either side, with its counterpart if it has one. */
export interface Match extends Partial<Pair<SchemaObject>> {
  /** The left one, if there is one. */
  object: SchemaObject;
  /** In which the two differ. */
  aspects: string[];
  /** That of the table or view that it is a part of. */
  owner?: Match;
  /** What is `outside` was not asked for, but a migration may make it if it needs it. */
  scope: "inside" | "outside" | "excluded";
  /** Only a difference that is reported has one. The parts of a table on one side have none. */
  id?: number;
}

export function isOneSided({ left, right }: Match): boolean {
  return !left || !right;
}

export function differs(match: Match): boolean {
  return isOneSided(match) || match.aspects.length > 0;
}
