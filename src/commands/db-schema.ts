import { compareSchemas } from "../core/db/schema/compare/compare.ts";
import { warningsAbout } from "../core/db/schema/compare/remarks.ts";
import { comparisonOf } from "../core/db/schema/compare/report.ts";
import { mapPair } from "../core/sides.ts";
import { Trouble } from "../core/trouble.ts";
import { openOperands, readBoth, saveSnapshot } from "./db-schema/operands.ts";
import { labelsOf, targetOf, withSources } from "./db/sources.ts";
import type { Invocation, Status } from "./invocation.ts";
import { warn } from "./messages.ts";
import { report } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { operands, options } = invocation;
  const target = targetOf(invocation);
  if (options.snapshot !== undefined && (operands.length > 1 || target || options.interactive))
    throw new Trouble("--snapshot saves one database, and neither compares nor merges");
  if (options.snapshot === undefined && operands.length < 2)
    throw new Trouble("db-schema needs two operands, or one and --snapshot FILE");
  if (options.apply && options.scriptFormat === "knex" && invocation.layers.at(-1)?.given.has("scriptFormat"))
    throw new Trouble("--apply runs the migration itself, and so does not go with --script-format knex");
  if (options.interactive) return (await import("./interactive/db-schema.ts")).run(invocation);

  return withSources(invocation, async (sources) => {
    if (options.snapshot !== undefined) return saveSnapshot(options.snapshot, sources, invocation);
    const opened = await openOperands(sources, invocation);
    const labels = labelsOf(opened, invocation);

    const compared = compareSchemas(await readBoth(mapPair(opened, (operand) => operand.read())), options);
    if (!target) return report(comparisonOf(compared, labels), invocation);

    warningsAbout(compared, labels).forEach(warn);
    return (await import("./db-schema/migrate.ts")).migrate(
      { compared, target, labels, operand: opened[target] },
      invocation,
    );
  });
}
