// Paths as people write them: `/order/item/@sku`, `/price/text()`, `/~Address/zip`.
import { distance } from "fastest-levenshtein";
import { keyOf } from "../model.ts";
import type { Member, Shape } from "../shape.ts";

const STEP = /(?:\{[^}]*\}|[^/])+/g;

/** The members that a path names, from the top down; or, if it names none, the nearest path that does. */
export function followPath(
  top: Shape,
  path: string,
): { members: Member[] } | { nearest: string; depth: number } {
  const steps = path.match(STEP) ?? [""];
  const members: Member[] = [];
  let depth: number | undefined;
  for (const step of steps) {
    const offered = (members.at(-1)?.inside() ?? top).members.filter(
      (each) => members.at(-1)?.value === undefined && (each.kind !== "text" || step === each.step),
    );
    const exact = named(offered, step);
    if (!exact) depth ??= members.length;
    const member = exact ?? offered.toSorted((a, b) => gap(a, step) - gap(b, step))[0];
    if (!member) break;
    members.push(member);
  }
  return depth === undefined ? { members } : { nearest: pathOf("", members) || "/", depth };
}

/** A prefix is allowed and means nothing, as the two schemas need not agree on it. */
function named(members: readonly Member[], step: string): Member | undefined {
  const unprefixed = step.replace(/^([@~]?)[^{:]+:/, "$1");
  return (
    members.find((each) => each.step === step) ??
    members.find((each) => each.step.replace(/[^@~].*/, () => keyOf(each.name)) === step) ??
    members.find((each) => each.step === unprefixed)
  );
}

function gap(member: Member, step: string): number {
  const penalty = member.kind === "type" && !step.startsWith("~") ? step.length : 0;
  return distance(member.step.toLowerCase(), step.toLowerCase()) + penalty;
}

/** The path of `members` below `base`, after going `up` that many elements. */
export function pathOf(base: string, members: readonly Member[], up = 0): string {
  return members.reduce((path, { step }) => `${path}/${step}`, up > 0 ? above(base, up) : base);
}

/** The steps for a type or a text are no levels of a document. */
function above(path: string, levels: number): string {
  const steps = stepsOf(path);
  for (let climbed = 0; climbed < levels && steps.length > 0;) if (!/^~|\)$/.test(steps.pop()!)) climbed++;
  return steps.map((step) => `/${step}`).join("");
}

export function stepsOf(path: string): string[] {
  return path.match(STEP) ?? [];
}
