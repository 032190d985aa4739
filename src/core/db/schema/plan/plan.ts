import type { Side } from "../../../sides.ts";
import type { ComparedSchemas } from "../compare/compare.ts";
import type { Match } from "../compare/match.ts";
import { isDefined, titleOf } from "../model.ts";
import type { Ddl } from "../write/ddl.ts";
import { type Batch, type Hazard, sqlOf, type Stage, STAGES, type Step } from "../write/steps.ts";
import { Changes } from "./changes.ts";
import { choose } from "./choose.ts";
import { Schedule } from "./order.ts";
import { type Draft, type Outcome, Writer } from "./write.ts";

export interface Migration {
  /** The target's writer. */
  ddl: Ddl;
  /** Each is committed before the next begins. None is empty. */
  batches: readonly Batch[];
  /** The differences that it removes: those chosen, and what they need. */
  applied: readonly Match[];
  /** For each chosen thing that cannot be done, a sentence that says why. */
  leftOut: readonly string[];
  /** The target's objects as it leaves them, each with what it was before. */
  outcome(): Outcome[];
}

export function planMigration(compared: ComparedSchemas, target: Side, chosen: readonly Match[]): Migration {
  const changes = new Changes(compared, target);
  // What cannot be brought over from another engine is not taken away for its sake either.
  const isKept = (match: Match): boolean =>
    compared.isAcross && isDefined(match.object) && match[target] !== undefined;
  const choice = choose(
    changes,
    chosen.filter((match) => !isKept(match)).map(({ object }) => changes.of(object)),
  );
  const schedule = new Schedule(changes, choice);
  const writer = new Writer(changes, schedule);
  const drafts = schedule.inOrder().flatMap((operation) => writer.write(operation));

  const [ahead = [], ...rest] = STAGES.map((stage) => drafts.flatMap((draft) => stepOf(draft, stage) ?? []));
  const kept = chosen.filter((match) => isKept(match) && !choice.applied.has(changes.of(match.object)));
  return {
    ddl: changes.target,
    batches: [ahead, rest.flat()]
      .filter((steps) => steps.length > 0)
      .map((steps) => changes.target.batch(steps)),
    applied: [...choice.applied].filter(({ omission }) => !omission).map(({ match }) => match),
    outcome: () => writer.outcomes(),
    leftOut: [
      ...[...choice.leftOut].map(([{ match }, reason]) => `${titleOf(match.object)} is left out: ${reason}`),
      ...[...choice.applied].flatMap(({ match, omission }) =>
        omission ? `the default of ${titleOf(match.object)} is left out: ${omission}` : [],
      ),
      ...kept.map(
        ({ object }) =>
          `${titleOf(object)} is left as it is: only tables and their parts migrate between engines`,
      ),
    ],
  };
}

export function stepsOf({ batches }: Migration): Step[] {
  return batches.flatMap(({ steps }) => steps);
}

/** The draft's own hazards go with its main statements, or else with its first. */
function stepOf({ title, actions, hazards }: Draft, stage: Stage): Step | undefined {
  const stages = actions.map((action) => (typeof action === "string" ? "main" : (action.stage ?? "main")));
  const own = actions.filter((_, index) => stages[index] === stage);
  if (own.length === 0) return undefined;
  const isChief = stage === (stages.includes("main") ? "main" : stages[0]);
  const all: Hazard[] = [
    ...(isChief ? hazards : []),
    ...own.flatMap((action) => (typeof action === "string" ? [] : (action.hazards ?? []))),
  ];
  const isRewritten = all.some(({ type }) => type === "rewrites the table");
  const distinct = new Map(all.map((hazard) => [hazard.type + hazard.reason, hazard]));
  return {
    title: isChief ? title : `${title} (${stage === "last" ? "concluded" : "prepared"})`,
    statements: own.map(sqlOf),
    // A table that is rewritten is locked all the while.
    hazards: [...distinct.values()].filter(({ type }) => !(isRewritten && type === "locks the table")),
  };
}
