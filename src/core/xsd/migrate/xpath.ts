// Names and routes as XPath 1.0 has them.
import type { Pair } from "../../sides.ts";
import { SCHEMA_INSTANCE_NAMESPACE, XML_NAMESPACE } from "../../xml/syntax/names.ts";
import type { Rule } from "../mapping/links.ts";
import { remembered } from "../memo.ts";
import type { Name, Schema, Wildcard } from "../model.ts";
import type { Member, Shape } from "../shape.ts";
import { admits } from "../wildcards.ts";

export const IS_NIL = "normalize-space(@xsi:nil) = 'true' or normalize-space(@xsi:nil) = '1'";
const NOT_XSI = "@*[count(. | ../@xsi:*) > count(../@xsi:*)]";

export class XPaths {
  /** From namespace to prefix, for those that were used. */
  readonly prefixes = new Map([[SCHEMA_INSTANCE_NAMESPACE, "xsi"]]);

  constructor(private readonly schemas: Pair<Schema>) {}

  prefix(uri: string): string {
    if (uri === XML_NAMESPACE) return "xml";
    return remembered(this.prefixes, uri, () => {
      const { left, right } = this.schemas;
      if (uri === left.namespace) return uri === right.namespace ? "ns" : "source";
      return uri === right.namespace ? "target" : `ns${this.prefixes.size}`;
    });
  }

  name({ uri, local }: Name): string {
    return uri ? `${this.prefix(uri)}:${local}` : local;
  }

  /** Selects the source of a rule. Text is taken as the value of its element. */
  select({ left, up }: Pick<Rule, "left" | "up">): string {
    const steps = left.flatMap(({ kind, name }) =>
      kind === "element" ? this.name(name) : kind === "attribute" ? `@${this.name(name)}` : [],
    );
    return [...Array<string>(up).fill(".."), ...steps].join("/") || ".";
  }

  /** Holds for a node that is one of `members`. */
  isOneOf(members: readonly Member[]): string {
    const tests = members.map(({ kind, name }) => {
      if (kind === "element") return `self::${this.name(name)}`;
      return name.uri
        ? `(local-name() = '${name.local}' and namespace-uri() = ${stringOf(name.uri)})`
        : `name() = '${name.local}'`;
    });
    return [...new Set(tests)].join(" or ");
  }

  /** Selects these children. In libxml2, one step with a test is much quicker than a union. */
  anyOf(children: readonly Member[]): string {
    return children.length === 1 ? this.name(children[0]!.name) : `*[${this.isOneOf(children)}]`;
  }

  /** Selects the children or attributes that `shape` does not declare. */
  undeclared(kind: "element" | "attribute", { members }: Shape): string {
    return (kind === "element" ? "*" : NOT_XSI) + this.without(members.filter((each) => each.kind === kind));
  }

  /** A predicate that leaves `members` out. */
  without(members: readonly Member[]): string {
    return members.length === 0 ? "" : `[not(${this.isOneOf(members)})]`;
  }
}

/** Holds for a node that `source` lets in, and `target` does once its namespace has moved. */
export function isTaken(source: Wildcard, target: Wildcard, moves: ReadonlyMap<string, string>): string {
  const excludes = source.excludes && target.excludes;
  const uris = [...new Set([...source.uris, ...target.uris, ...moves.keys()])].filter(
    (uri) => (admits(source, uri) && admits(target, moves.get(uri) ?? uri)) !== excludes,
  );
  const isListed = uris.map((uri) => `namespace-uri() = ${stringOf(uri)}`).join(" or ") || "false()";
  return excludes ? `not(${isListed})` : isListed;
}

/** XPath has no escapes. */
export function stringOf(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return `concat('${text.replaceAll("'", `', "'", '`)}')`;
}
