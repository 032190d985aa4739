// What a document may put in the place of an element or a type.
import type { Element, Type } from "./model.ts";
import { ANY_TYPE } from "./values/builtins.ts";

/** The elements that may stand where `head` is named, itself included. */
export function standInsFor(head: Element): Element[] {
  if (head.substitutes.length === 0) return head.abstract ? [] : [head];
  const group = new Set([head]);
  if (!head.blocked.includes("substitution"))
    for (const { substitutes } of group) for (const each of substitutes) group.add(each);
  return [...group].filter((each) => !each.abstract && !isBlocked(each.type, head.type, head.blocked));
}

export function ancestorsOf(type: Type): Type[] {
  const ancestors: Type[] = [];
  for (let each = type.base; each && each !== ANY_TYPE; each = each.base) ancestors.push(each);
  return ancestors;
}

/** Whether a step from `ancestor` down to `type` is of a kind that the ancestor or `blocked` forbids. */
export function isBlocked(type: Type, ancestor: Type, blocked: readonly string[]): boolean {
  const forbidden = [...blocked, ...(ancestor.kind === "complex" ? ancestor.blocked : [])];
  for (let each: Type | undefined = type; each && each !== ancestor; each = each.base)
    if (forbidden.includes(each.kind === "complex" ? each.derivation : "restriction")) return true;
  return false;
}
