import { Trouble } from "../core/trouble.ts";
import { REMOTE } from "../core/xml/validate/schema.ts";
import { checkSyntax, Validator } from "../core/xml/validate/validator.ts";
import { isIncomplete, type Verdict } from "../core/xml/validate/verdict.ts";
import { type Entry, VALIDATION_REPORTERS } from "../reporters/validation.ts";
import { forEachDocument } from "./documents.ts";
import { LOCAL_FILES } from "./external.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { complain, warn } from "./messages.ts";
import { emit, refuseOverwriting } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { options, layers } = invocation;
  // A format in the settings is meant for comparisons.
  const render = VALIDATION_REPORTERS[layers.at(-1)!.given.has("format") ? options.format : "unified"];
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
