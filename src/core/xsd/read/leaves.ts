// Reads the parts of a schema that refer to no definitions.
import {
  type Constraint,
  keyOf,
  type Occurs,
  type Preset,
  type SimpleType,
  type Wildcard,
} from "../model.ts";
import type { XmlNode } from "./node.ts";
import { meaningOf } from "./simple-types.ts";
import { documentationOf, named, partsOf, refuseVersion, resolveName, type Scope } from "./syntax.ts";

export const CONSTRAINTS = ["unique", "key", "keyref"];

export function readOccurs(node: XmlNode): Occurs {
  const min = node.count("minOccurs") ?? 1;
  const max = node.get("maxOccurs") === "unbounded" ? Infinity : (node.count("maxOccurs") ?? 1);
  if (min > max && max > 0) node.fail("minOccurs is greater than maxOccurs");
  return { min, max };
}

export function readPreset(node: XmlNode, type: SimpleType | undefined, scope: Scope): Preset | undefined {
  const fixed = node.raw("fixed");
  const value = fixed ?? node.raw("default");
  if (value === undefined) return undefined;
  return { value: type ? meaningOf(value, type, node, scope) : value, fixed: fixed !== undefined };
}

export function readWildcard(node: XmlNode, { namespace }: Scope): Wildcard {
  for (const attribute of ["notNamespace", "notQName"])
    if (node.get(attribute) !== undefined) refuseVersion(node, attribute);
  const words = node.words("namespace") ?? ["##any"];
  const meanings = new Map([
    ["##any", []],
    ["##other", ["", namespace]],
    ["##local", [""]],
    ["##targetNamespace", [namespace]],
  ]);
  return {
    kind: "wildcard",
    place: node,
    documentation: () => documentationOf(node),
    excludes: words[0] === "##any" || words[0] === "##other",
    uris: [...new Set(words.flatMap((word) => meanings.get(word) ?? word))].sort(),
    process: node.oneOf("processContents", ["skip", "lax", "strict"]) ?? "strict",
  };
}

/** Keys, and references to them, which may come before their key. */
export class Constraints {
  readonly all: Constraint[] = [];
  private readonly byName = new Map<string, Constraint>();
  private readonly references: { constraint: Constraint; node: XmlNode; scope: Scope }[] = [];

  read(node: XmlNode, scope: Scope): Constraint {
    const parts = partsOf(node, ["selector", "field"]);
    const constraint: Constraint = {
      kind: node.name.local,
      name: node.need("name"),
      selector: pathAt(named(parts, "selector") ?? node.fail(`${node.name.local} needs a selector`)),
      fields: parts.filter(({ name }) => name.local === "field").map(pathAt),
      refers: undefined,
    };
    this.all.push(constraint);
    this.byName.set(keyOf({ uri: scope.namespace, local: constraint.name }), constraint);
    if (constraint.kind === "keyref") this.references.push({ constraint, node, scope });
    return constraint;
  }

  resolve(): void {
    for (const { constraint, node, scope } of this.references) {
      const written = node.need("refer");
      const key =
        this.byName.get(keyOf(resolveName(written, node, scope))) ?? node.fail(`unknown key "${written}"`);
      constraint.refers = `${key.selector} (${key.fields.join(", ")})`;
    }
  }
}

function pathAt(node: XmlNode): string {
  return node
    .need("xpath")
    .replace(/\s+|child::/g, "")
    .replaceAll("attribute::", "@")
    .replace(/(?<=^|\|)\.\/(?!\/)/g, "")
    .replace(/([^/|@:]+):/g, (_, prefix: string) => `{${node.namespaceOf(prefix)}}`);
}
