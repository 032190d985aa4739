// A plan as a script, or carried out.
import { Trouble } from "../../../trouble.ts";
import { counted } from "../../../wording.ts";
import { atPlace, type Database } from "../../database.ts";
import { type Dialect, type Statement, withLiterals, withParameters } from "../../dialect.ts";
import type { Plan } from "./plan.ts";
import type { Check, Probe, Write } from "./steps.ts";

/** `remarks` become comments, and must each be one harmless line. */
export function* scriptOf(plan: Plan, dialect: Dialect, remarks: readonly string[]): Iterable<string> {
  const terminated = (statements: readonly string[]): string => statements.map((sql) => `${sql};\n`).join("");
  for (const remark of remarks) yield `-- ${remark}\n`;
  if (plan.tables.length === 0) return;

  yield `\n${terminated(dialect.scriptOpening(plan))}`;
  const counts = { rows: 0, checks: 0 };
  let lastKind: string | undefined;
  for (const step of plan.steps()) {
    if (step.kind !== lastKind) yield "\n";
    lastKind = step.kind;
    if (step.kind === "write") {
      counts.rows += step.rows;
      yield terminated([withLiterals(step.statement, dialect)]);
    } else {
      counts.checks++;
      const condition = `(${withLiterals(counting(step, dialect), dialect)}) ${step.bound} ${expectedBy(step)}`;
      const subject = step.probes[0]!.place() === step.label ? "" : "a row of ";
      yield terminated(dialect.scriptCheck(condition, `${subject}${step.label}: ${step.fault}`));
    }
  }
  yield `\n${terminated(dialect.scriptClosing(counts))}`;
}

export interface ApplyOptions {
  /** Is told of a row that does not hold what was written. It may throw, and so roll everything back. */
  onUnproven(message: string): void;
  onRows?: ((count: number) => void) | undefined;
  /** Runs when all else has gone well. */
  beforeCommit(): void;
}

export function applyPlan(plan: Plan, target: Database, options: ApplyOptions): Promise<void> {
  return target.transaction(async () => {
    for (const step of plan.steps()) {
      if (step.kind === "write") {
        await write(step, target);
        options.onRows?.(step.rows);
      } else {
        for (const failure of await failuresOf(step, target)) throw new Trouble(failure);
      }
    }
    for (const proof of plan.proofs())
      for (const failure of await failuresOf(proof, target)) options.onUnproven(failure);
    options.beforeCommit();
  }, plan);
}

async function write({ statement, place, rows, isCounted }: Write, target: Database): Promise<void> {
  const count = await atPlace(place, () => target.execute(...withParameters(statement, target.dialect)));
  if (isCounted && count !== rows)
    throw new Trouble(
      `${target.label}: ${place}: the statement changed ${counted(count, "row")} in place of ${rows}`,
    );
}

/** All probes are asked at once, and singly only to tell which fail. */
async function failuresOf(check: Check, target: Database): Promise<string[]> {
  const passes = async (probes: readonly Probe[]): Promise<boolean> => {
    const query = withParameters(counting({ ...check, probes }, target.dialect), target.dialect);
    const surplus = (await atPlace(check.label, () => target.count(...query))) - expectedBy({ probes });
    return surplus === 0 || check.bound === (surplus > 0 ? ">=" : "<=");
  };
  if (await passes(check.probes)) return [];
  const places: string[] = [];
  for (const probe of check.probes) if (!(await passes([probe]))) places.push(probe.place());
  return (places.length > 0 ? places : [check.label]).map(
    (place) => `${target.label}: ${place}: ${check.fault}`,
  );
}

function counting({ table, probes }: Check, dialect: Dialect): Statement {
  return (bind) => {
    const conditions = probes.map(({ condition }) => condition(bind));
    return `SELECT count(*) FROM ${dialect.rowsOf(table)} WHERE\n  ${conditions.join(" OR\n  ")}`;
  };
}

function expectedBy({ probes }: Pick<Check, "probes">): number {
  return probes.reduce((sum, { expected }) => sum + expected, 0);
}
