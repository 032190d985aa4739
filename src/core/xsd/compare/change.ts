// What a comparison finds.
import type { DifferenceType } from "../../result.ts";
import type { Pair } from "../../sides.ts";
import type { Occurs, Place } from "../model.ts";
import type { Member } from "../shape.ts";

/** Why a document that was valid can be so no longer. */
export interface Breakage {
  why: string;
  /** It may not break at all, but that could not be shown. */
  undecided?: boolean;
}

export interface Change {
  what:
    | "added"
    | "removed"
    | "name"
    | "place"
    | "kind"
    | "namespace"
    | "occurrence"
    | "order"
    | "content"
    | "type"
    | "facet"
    | "enumeration"
    | "default"
    | "fixed"
    | "nillable"
    | "abstract"
    | "wildcard"
    | "constraint"
    | "documentation";
  text: string;
  breaks?: Breakage | undefined;
}

/** One side of a finding. */
export interface Item {
  kind: Member["kind"] | "wildcard" | "schema";
  /** The same object wherever the declaration is used. */
  identity: object;
  place: Place | undefined;
  occurs?: Occurs | undefined;
  /** A built-in type, or a word for the kind of content. */
  holds?: string | undefined;
}

export interface Finding {
  type: Exclude<DifferenceType, "conflict">;
  /** In the left schema, if the item is there. */
  path: string;
  /** Its path in the right schema, if it was renamed or moved. */
  to?: string | undefined;
  /** For an added item, the path that it would have in the left schema. */
  beside?: string | undefined;
  items: Partial<Pair<Item>>;
  changes: Change[];
  isGuess?: boolean | undefined;
  /** Other places that have the same declaration. */
  alsoAt: string[];
}

/** A finding whose paths depend on where its pairing is used. */
export interface Local extends Omit<Finding, "path" | "to" | "alsoAt"> {
  /** It is in an abstract type, so documents meet it only where a derived type has it too. */
  isAbstract?: boolean;
  at(base: Pair<string>): Pick<Finding, "path" | "to" | "beside">;
}

/** More differences than this that have one cause are told as one. */
export const MOST_TOLD_SINGLY = 3;

export function undecided(question: string): Breakage {
  return { why: `it cannot be decided whether ${question}`, undecided: true };
}

export function breakagesOf(changes: readonly Change[]): Breakage[] {
  return changes.flatMap(({ breaks }) => breaks ?? []);
}
