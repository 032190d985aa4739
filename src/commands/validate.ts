import { resolve, sep } from "node:path";
import { Trouble } from "../core/trouble.ts";
import { describeProblem } from "../core/xml/syntax/errors.ts";
import { type Files, REMOTE } from "../core/xml/validate/schema.ts";
import { checkSyntax, Validator } from "../core/xml/validate/validator.ts";
import { isIncomplete, outcomeOf, type Verdict } from "../core/xml/validate/verdict.ts";
import { conclusionOf } from "../core/xml/validate/wording.ts";
import type { Format } from "../reporters/formats.ts";
import { escapeUnsafe, hex, visible } from "../reporters/visible.ts";
import { loadLocalFile, shortened } from "./external.ts";
import { forEachDocument } from "./format.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { complain, warn } from "./messages.ts";
import { emit, refuseOverwriting } from "./output.ts";

const LOCAL_FILES: Files = {
  load: loadLocalFile,
  absolute: (name) => resolve(name).replaceAll(sep, "/"),
  shown: shortened,
};

/** A verdict, or why a file could not be looked at. */
type Entry = Verdict | { file: string; trouble: string };

const REPORTERS: Partial<Record<Format, typeof asText>> = {
  unified: asText,
  summary: asSummary,
  json: asJson,
};

export async function run(invocation: Invocation): Promise<Status> {
  const { options, layers } = invocation;
  // A format in the settings is meant for comparisons.
  const render = layers.at(-1)!.given.has("format") ? REPORTERS[options.format] : asText;
  if (!render) throw new Trouble(`--format: validate has no ${options.format} report; use summary or json`);
  if (options.wellFormed && options.schema.length > 0)
    throw new Trouble("--well-formed and --schema cannot be combined");
  refuseOverwriting(options.schema, options);

  const validator = await Validator.create(LOCAL_FILES, options.schema);
  const entries: Entry[] = [];
  const status = await forEachDocument(
    invocation,
    async (source) => {
      const verdict = options.wellFormed ? checkSyntax(source) : await validator.validate(source);
      entries.push(verdict);
      explainGaps(verdict);
      return isIncomplete(verdict) ? TROUBLE : verdict.problems.length > 0 ? FOUND : DONE;
    },
    (file, { message }) => entries.push({ file, trouble: message }),
  );
  await emit(() => render(entries), options);
  return status;
}

function explainGaps({ file, omitted, warnings }: Verdict): void {
  warnings.forEach(warn);
  for (const { schema, reason, excused } of omitted) {
    const advice = reason === REMOTE && !excused ? "; give a copy with --schema, or use --well-formed" : "";
    const cause = reason.startsWith(`${schema}: `) ? reason.slice(`${schema}: `.length) : reason;
    (excused ? warn : complain)(`${file}: not checked against ${schema}: ${cause}${advice}`);
  }
}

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
