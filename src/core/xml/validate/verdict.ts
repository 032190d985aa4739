import type { XmlDocument } from "../syntax/document.ts";
import type { Problem } from "../syntax/errors.ts";

/** A check that was due and was not made. */
export interface Omission {
  schema: string;
  reason: string;
  /** Nobody expects this check, so it is no trouble. */
  excused?: true;
}

/** All that is known about one document. */
export interface Verdict {
  file: string;
  wellFormed: boolean;
  /** The schemas that it was checked against. */
  checked: string[];
  /** Those of them that found a problem. */
  failed: string[];
  omitted: Omission[];
  problems: Problem[];
  warnings: string[];
}

export type Outcome = "malformed" | "invalid" | "incomplete" | "valid" | "well-formed";

export function outcomeOf(verdict: Verdict): Outcome {
  if (!verdict.wellFormed) return "malformed";
  if (verdict.problems.length > 0) return "invalid";
  if (isIncomplete(verdict)) return "incomplete";
  return verdict.checked.length > 0 ? "valid" : "well-formed";
}

export function isIncomplete({ omitted }: Verdict): boolean {
  return omitted.some(({ excused }) => !excused);
}

export function omit(verdict: Verdict, schemas: readonly string[], reason: string): void {
  for (const schema of schemas) verdict.omitted.push({ schema, reason });
}

export function problemAt(document: XmlDocument, offset: number, cause: string): Problem {
  return { file: document.name, ...document.position(offset), cause };
}
