// `db-schema --interactive`
import { type ComparedSchemas, compareSchemas } from "../../core/db/schema/compare/compare.ts";
import { comparisonOf } from "../../core/db/schema/compare/report.ts";
import { stepsOf } from "../../core/db/schema/plan/plan.ts";
import { snapshotOf } from "../../core/db/schema/snapshot.ts";
import type { Difference, Facts } from "../../core/result.ts";
import { mapPair, type Pair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import type { Marks } from "../../tui/db/marks.ts";
import type { Compared, Item, Merge } from "../../tui/db/session.ts";
import { loadSyntax } from "../../tui/files/syntax.ts";
import { migrate, planned, scriptOf } from "../db-schema/migrate.ts";
import { openOperands, readBoth } from "../db-schema/operands.ts";
import { labelsOf } from "../db/sources.ts";
import type { Invocation, Status } from "../invocation.ts";
import { merging, showDatabases, type Workshop } from "./databases.ts";
import { lookAt } from "./files.ts";

const MOST_LOSSES_NAMED = 5;

export function run(invocation: Invocation): Promise<Status> {
  if (invocation.operands.includes("-"))
    throw new Trouble("--interactive reads a schema more than once, so it cannot come from standard input");
  return showDatabases(
    invocation,
    invocation.options.scriptFormat === "knex" ? "migration.js" : "migration.sql",
    (workshop) => {
      const { live, view } = workshop;
      return {
        compare: () => compareFor(workshop),
        toggles: () => (["columnOrder", "fuzzyNames", "exactNames"] as const).map((key) => live.toggle(key)),
        openDefinitions({ definitions }, labels, ui) {
          const sides = mapPair(definitions!, (text, side) => ({
            label: labels[side],
            bytes: Buffer.from(text === undefined ? "" : `${text}\n`),
          }));
          return lookAt(sides, { mode: "text", name: "sql" }, live.invocation, { view, ui });
        },
      };
    },
  );
}

async function compareFor(workshop: Workshop): Promise<Compared> {
  const { invocation } = workshop.live;
  const [compared, labels] = await workshop.connected(async (sources) => {
    const opened = await openOperands(sources, invocation);
    const sides = await readBoth(mapPair(opened, (operand) => operand.read()));
    return [compareSchemas(sides, invocation.options), labelsOf(opened, invocation)] as const;
  });
  const comparison = comparisonOf(compared, labels);
  return {
    labels,
    items: Array.from(comparison.differences({ context: 0, withinLines: false }), itemOf),
    warnings: [...comparison.warnings, ...comparison.notes],
    scriptFor: (marks, target) => scriptFor({ compared, labels, target }, marks, invocation, workshop),
  };
}

function itemOf({ type, description, facts }: Difference): Item {
  const definitionOn = (side: Side): string | undefined =>
    (facts[side] as Facts | undefined)?.definition as string | undefined;
  const remark = type === "changed" ? "" : `only on the ${type === "left-only" ? "left" : "right"}`;
  return {
    type,
    title: description,
    remark,
    definitions: { left: definitionOn("left"), right: definitionOn("right") },
  };
}

async function scriptFor(
  job: { compared: ComparedSchemas; labels: Pair<string>; target: Side },
  marks: Marks,
  invocation: Invocation,
  workshop: Workshop,
): Promise<Merge> {
  const { compared, labels, target } = job;
  const ids = [...marks.items.keys()].sort((a, b) => a - b).map((index) => index + 1);
  const toApply = merging(invocation, target, ids, true);
  const run = (): Promise<boolean> =>
    workshop.applying(async (sources) => {
      const operand = (await openOperands(sources, toApply))[target];
      if (snapshotOf((await operand.read()).graph.schema) !== snapshotOf(compared.sides[target].graph.schema))
        throw new Trouble(
          `${labels[target]}: the schema has changed since it was compared, so nothing was run`,
        );
      // The user has said yes to each loss.
      return migrate(
        { ...job, operand },
        { ...toApply, options: { ...toApply.options, allowDestructive: true } },
      );
    });
  const { migration, notes } = planned(job, toApply.options);
  const { script, leftOut } = scriptOf(migration, notes, job, toApply.options);
  const steps = stepsOf(migration);
  const losses = steps.flatMap(({ hazards }) =>
    hazards.flatMap(({ type, reason }) => (type === "loses data" ? reason : [])),
  );
  return {
    summary: counted(steps.length, "step"),
    outcome: counted(steps.length, "step"),
    warnings: [...losses.map((reason) => `loses data: ${reason}`), ...leftOut],
    loss:
      losses.length > 0
        ? losses.slice(0, MOST_LOSSES_NAMED).join("; ") +
          (losses.length > MOST_LOSSES_NAMED ? "; and more" : "")
        : undefined,
    text: () => [script],
    title: `Migration of ${labels[target]}`,
    syntax: await loadSyntax(invocation.options.scriptFormat === "knex" ? "js" : "sql", false),
    run,
  };
}
