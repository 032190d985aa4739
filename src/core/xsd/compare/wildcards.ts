// The difference between two wildcards, or of one that has no partner.
import type { Pair } from "../../sides.ts";
import type { Wildcard } from "../model.ts";
import { arrow } from "../values/describe.ts";
import { admitsTheSame, namespacesText } from "../wildcards.ts";
import type { Breakage, Change, Item, Local } from "./change.ts";
import type { Context } from "./context.ts";
import { documentationChanges } from "./properties.ts";

/** Has the last word on what breaks. It is told if fewer namespaces are admitted. */
type Judge = (narrowing: Breakage | undefined) => Breakage | undefined;

export function wildcardFinding(
  { left, right }: Partial<Pair<Wildcard>>,
  step: string,
  context: Context,
  judge: Judge,
): Local {
  const changes = left && right ? changesBetween({ left, right }, context, judge) : [];
  if (left && !right)
    changes.push({
      what: "removed",
      text: "wildcard removed",
      breaks: judge({ why: "what it let in is no longer allowed" }),
    });
  if (right && !left)
    changes.push({
      what: "added",
      text: `wildcard added for ${namespacesText(right)}`,
      breaks: judge(undefined),
    });
  return {
    type: !right ? "left-only" : left ? "changed" : "right-only",
    items: { left: left && wildcardItem(left), right: right && wildcardItem(right) },
    changes,
    at: (base) => ({ path: `${base[left ? "left" : "right"]}/${step}`, beside: `${base.left}/${step}` }),
  };
}

function changesBetween(
  { left, right }: Pair<Wildcard>,
  { mapping, openness, documentation }: Context,
  judge: Judge,
): Change[] {
  const isSame = admitsTheSame(mapping.namespaces.wildcard(left), right);
  const texts = [
    ...(isSame ? [] : [`admits ${arrow(namespacesText(left), namespacesText(right))}`]),
    ...(left.process === right.process ? [] : [`processContents ${arrow(left.process, right.process)}`]),
  ];
  return [
    ...texts.map((text, index): Change => ({
      what: "wildcard",
      text,
      breaks: index > 0 ? undefined : judge(openness.narrowing({ left, right })),
    })),
    ...(documentation
      ? documentationChanges({ left: left.documentation(), right: right.documentation() })
      : []),
  ];
}

export function wildcardItem(wildcard: Wildcard): Item {
  return { kind: "wildcard", identity: wildcard, place: wildcard.place, holds: wildcard.process };
}
