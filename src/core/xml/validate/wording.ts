import { counted, listed } from "../../wording.ts";
import type { Verdict } from "./verdict.ts";

/** One line that says what was found, and what was and was not checked. */
export function conclusionOf({ file, wellFormed, checked, failed, omitted, problems }: Verdict): string {
  if (!wellFormed) return `${file}: not well-formed`;
  const against = (schemas: readonly string[]): string =>
    schemas.length > 0 ? ` against ${listed(schemas, "and")}` : "";
  const passed = checked.filter((schema) => !failed.includes(schema));
  const unchecked = omitted.map(({ schema }) => schema);
  const clauses: string[] = [];
  if (problems.length > 0) clauses.push(`not valid${against(failed)} (${counted(problems.length, "error")})`);
  if (passed.length > 0) clauses.push(`${problems.length > 0 ? "no error" : "valid"}${against(passed)}`);
  if (clauses.length === 0) clauses.push("well-formed");
  if (unchecked.length > 0 || checked.length === 0)
    clauses.push(`not checked against ${listed(unchecked, "or") || "any schema"}`);
  return `${file}: ${clauses.join("; ")}`;
}
