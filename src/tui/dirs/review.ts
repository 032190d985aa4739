import { workOf } from "../../core/dirs/plan-report.ts";
import { grouped } from "../../core/wording.ts";
import { quote, span } from "../parts/line.ts";
import { confirmed } from "../parts/reader.ts";
import type { Ui } from "../screen.ts";
import { Fates, type Proposal } from "./state.ts";

/** Shows every step, and says whether the user wants them taken. */
export async function review(proposal: Proposal, ui: Ui): Promise<boolean> {
  const objection = await proposal.check();
  const fates = new Fates(proposal.plan);
  const { nodes, plan } = fates;
  const work = workOf(plan.steps) ?? "record what the sides agree on";
  const longest = nodes.reduce((most, { path }) => Math.max(most, path.length + 1), 0);
  const pathWidth = Math.min(longest, ui.canvas.width >> 1);
  const lineAt = (index: number) => {
    const node = nodes[index]!;
    const { steps, isLeftOut } = fates.of(node);
    const loses = steps.some(
      ({ hazards }) => hazards.includes("deletes") || hazards.includes("overwrites-newer"),
    );
    const slash = (node.left ?? node.right)!.kind === "directory" ? "/" : "";
    const role = isLeftOut ? "conflict" : loses ? "removed" : undefined;
    const path = [quote(node.path + slash, role)];
    return [
      span(isLeftOut || loses ? "! " : "  ", role),
      ...ui.canvas.ruler.pad(path, pathWidth),
      quote(`  ${fates.remarkOn(node)!}`, "frame"),
    ];
  };
  const leftOut = plan.leftOut.length > 0 ? `; ${grouped(plan.leftOut.length)} left out` : "";
  const reading = {
    title: "The plan: nothing has been changed yet",
    count: nodes.length,
    lineAt,
    status: `This will ${work}${leftOut}`,
  };
  if (!(await confirmed(reading, ui))) return false;
  if (objection === undefined) return true;
  return (
    (await ui.choose({
      text: "This may be an accident.",
      details: [objection],
      answers: { f: "force it" },
    })) === "f"
  );
}
