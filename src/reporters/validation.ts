// The reports of `diffdog validate`.
import { describeProblem } from "../core/xml/syntax/errors.ts";
import { outcomeOf, type Verdict } from "../core/xml/validate/verdict.ts";
import { conclusionOf } from "../core/xml/validate/wording.ts";
import type { Format } from "./formats.ts";
import { escapeUnsafe, hex, visible } from "./visible.ts";

/** A verdict, or why a file could not be looked at. */
export type Entry = Verdict | { file: string; trouble: string };

export const VALIDATION_REPORTERS: Partial<Record<Format, typeof asText>> = {
  unified: asText,
  summary: asSummary,
  json: asJson,
};

function* asText(entries: readonly Entry[]): Iterable<string> {
  for (const entry of entries) {
    if ("trouble" in entry) continue;
    for (const problem of entry.problems) yield `${visible(describeProblem(problem))}\n`;
    yield* asSummary([entry]);
  }
}

function asSummary(entries: readonly Entry[]): string[] {
  return entries.flatMap((entry) => ("trouble" in entry ? [] : `${visible(conclusionOf(entry))}\n`));
}

function asJson(entries: readonly Entry[]): string[] {
  const files = entries.map((entry) =>
    "trouble" in entry
      ? { file: entry.file, result: "trouble", cause: entry.trouble }
      : {
          file: entry.file,
          result: outcomeOf(entry),
          checked: entry.checked,
          unchecked: entry.omitted.map(({ schema, reason }) => ({ schema, reason })),
          errors: entry.problems,
          warnings: entry.warnings,
        },
  );
  const lines = JSON.stringify({ version: 1, kind: "validate", files }, undefined, 2).split("\n");
  return lines.map((line) => `${escapeUnsafe(line, (code) => `\\u${hex(code, 4)}`)}\n`);
}
