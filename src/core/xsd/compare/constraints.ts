// Keys, unique values and references to keys.
import type { Pair } from "../../sides.ts";
import type { NamespaceMoves } from "../mapping/namespaces.ts";
import type { Constraint, Schema } from "../model.ts";
import { type Change, undecided } from "./change.ts";

const DEMANDS: Readonly<Record<string, string>> = {
  unique: "the values must now be unique",
  key: "the values must now be present and unique",
  keyref: "the values must now match a key",
};

export function constraintChanges(
  { left, right }: Pair<readonly Constraint[]>,
  namespaces: NamespaceMoves,
): Change[] {
  if (left.length + right.length === 0) return [];
  const before = left.map((each) => ({
    each,
    paths: pathsOf(each).replace(/\{([^}]*)\}/g, (_, uri: string) => `{${namespaces.uri(uri)}}`),
  }));
  const after = right.map((each) => ({ each, paths: pathsOf(each) }));
  const has = (all: typeof before, kind: string, paths: string): boolean =>
    all.some((other) => other.each.kind === kind && other.paths === paths);
  const change = ({ kind, selector, fields }: Constraint, verb: string): Change => ({
    what: "constraint",
    text: `${kind} on ${selector} (${fields.join(", ")}) ${verb}`.replace(/\{[^}]*\}/g, ""),
  });
  return [
    ...before
      .filter(({ each, paths }) => !has(after, each.kind, paths))
      .map(({ each }) => change(each, "removed")),
    ...after
      .filter(({ each, paths }) => !has(before, each.kind, paths))
      .map(({ each, paths }) => ({
        ...change(each, "added"),
        breaks:
          each.kind === "unique" && has(before, "key", paths) ? undefined : { why: DEMANDS[each.kind]! },
      })),
  ];
}

function pathsOf({ selector, fields, refers }: Constraint): string {
  return JSON.stringify([selector, fields, refers]);
}

/** Tells the names whose values a constraint may look at. For those, even a wider type can make two values equal. */
export class Keyed {
  private readonly names = new Map<string, Constraint>();

  constructor({ constraints }: Schema) {
    const lastSteps = (path: string): string[] =>
      path
        .replace(/\{[^}]*\}/g, "")
        .split("|")
        .map((each) => each.replace(/\/\.$/, "").replace(/^.*[/@]/, ""));
    for (const constraint of constraints) {
      const fields = constraint.fields
        .flatMap(lastSteps)
        .flatMap((name) => (name === "." ? lastSteps(constraint.selector) : name));
      for (const name of fields) this.names.set(name === "." ? "*" : name, constraint);
    }
  }

  doubtAbout(name: string): Change["breaks"] {
    const constraint = this.names.get(name) ?? this.names.get("*");
    return constraint && undecided(`the ${constraint.kind} "${constraint.name}" still holds`);
  }
}
