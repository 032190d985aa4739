// From the definitions in files to the model.
import { SCHEMA_NAMESPACE } from "../../xml/syntax/names.ts";
import type { Source } from "../../xml/syntax/source.ts";
import { Budget, MOST_ITEMS } from "../limits.ts";
import {
  type Attribute,
  type Element,
  type Group,
  keyOf,
  type Name,
  type Particle,
  type Schema,
  type SimpleType,
  type Type,
} from "../model.ts";
import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILTINS } from "../values/builtins.ts";
import { intersectionOf } from "../wildcards.ts";
import {
  ATTRIBUTE_PARTS,
  type Attributes,
  GROUPS,
  type PartReader,
  readComplexType,
} from "./complex-types.ts";
import type { Finder } from "./finder.ts";
import { CONSTRAINTS, Constraints, readOccurs, readPreset, readWildcard } from "./leaves.ts";
import { Library } from "./library.ts";
import type { XmlNode } from "./node.ts";
import { type Lookup, readSimpleType } from "./simple-types.ts";
import {
  blockedBy,
  type Definition,
  documentationOf,
  localName,
  named,
  partsOf,
  refuseVersion,
  resolveName,
  type Scope,
} from "./syntax.ts";

/** Definitions that are made of others, such as a type and its base, this many deep. */
const DEEPEST = 250;

/** Throws `Trouble` with file and line for what is no schema, or refers to something that is missing. */
export function readSchema(source: Source, finder: Finder): Schema {
  return new Reader(new Library(source, finder)).schema();
}

class Reader implements PartReader {
  private readonly built = new Map<Definition, unknown>();
  private readonly building = new Set<Definition>();
  /** An element gets its type after all else is read, which is what lets types be recursive. */
  private readonly untyped: (() => void)[] = [];
  private readonly constraints = new Constraints();
  private readonly used = new Set<Type>();
  private readonly budget: Budget;
  private depth = 0;

  constructor(private readonly library: Library) {
    this.budget = new Budget(library.main.root.file, MOST_ITEMS, "elements, attributes and types");
  }

  schema(): Schema {
    const globals = <T>(space: Definition["space"], read: (definition: Definition) => T): Map<string, T> =>
      new Map(
        this.library.all().flatMap((each) => (each.space === space ? [[keyOf(each.name), read(each)]] : [])),
      );
    const elements = globals("element", (each) => this.globalElement(each));
    const types = globals("type", (each) => this.globalType(each));
    globals("group", (each) => this.globalGroup(each));
    globals("attribute group", (each) => this.attributeGroup(each));
    for (const finish of this.untyped) finish();
    const attributes = globals("attribute", (each) => this.globalAttribute(each));
    this.constraints.resolve();
    const { root, namespace } = this.library.main;
    return {
      file: root.file,
      namespace,
      documentation: () => documentationOf(root),
      elements,
      attributes,
      types,
      unusedTypes: new Set([...types.values()].filter((type) => !this.used.has(type))),
      constraints: this.constraints.all,
      usesIdReferences: ["IDREF", "IDREFS"].some((name) => this.used.has(BUILTINS.get(name)!)),
    };
  }

  type(written: string, node: XmlNode, scope: Scope): Type {
    const { uri, local } = resolveName(written, node, scope);
    const builtin =
      uri !== SCHEMA_NAMESPACE ? undefined : local === "anyType" ? ANY_TYPE : BUILTINS.get(local);
    const type = builtin ?? this.globalType(this.library.find("type", written, node, scope));
    this.used.add(type);
    return type;
  }

  simpleType(node: XmlNode, scope: Scope): SimpleType {
    return readSimpleType(node, scope, this.lookup);
  }

  /** Nothing for what may not occur. */
  particle(node: XmlNode, scope: Scope): Particle | undefined {
    const { min, max } = readOccurs(node);
    const term = this.nested(node, () => this.term(node, scope));
    return max === 0 ? undefined : { min, max, term };
  }

  attributes(parts: readonly XmlNode[], scope: Scope): Attributes {
    const sets = parts.flatMap((node): Attributes[] => {
      if (node.name.local === "attributeGroup")
        return [this.attributeGroup(this.referred("attribute group", node, scope))];
      if (node.name.local !== "attribute") return [];
      const attribute = this.attributeUse(node, scope);
      const isProhibited = node.get("use") === "prohibited";
      return [
        {
          attributes: isProhibited ? [] : [attribute],
          prohibited: isProhibited ? [keyOf(attribute.name)] : [],
          anyAttribute: undefined,
        },
      ];
    });
    const own = named(parts, "anyAttribute");
    const wildcards = [own && readWildcard(own, scope), ...sets.map((set) => set.anyAttribute)].filter(
      (each) => each !== undefined,
    );
    return {
      attributes: [...new Set(sets.flatMap((set) => set.attributes))],
      prohibited: [...new Set(sets.flatMap((set) => set.prohibited))],
      anyAttribute: wildcards.length > 0 ? wildcards.reduce(intersectionOf) : undefined,
    };
  }

  private readonly lookup: Lookup = (written, node, scope) => {
    const type = this.type(written, node, scope);
    return type.kind === "simple" ? type : node.fail(`"${written}" is not a simple type`);
  };

  private referred(space: Definition["space"], node: XmlNode, scope: Scope): Definition {
    return this.library.find(space, node.need("ref"), node, scope);
  }

  private nested<T>(node: XmlNode, read: () => T): T {
    if (++this.depth > DEEPEST)
      node.fail(`over the limit of ${DEEPEST} for groups and derivations inside each other`);
    const value = read();
    this.depth--;
    return value;
  }

  private once<T>(definition: Definition, build: () => T): T {
    if (!this.built.has(definition)) {
      const { node, space, name } = definition;
      if (this.building.has(definition)) node.fail(`the ${space} "${name.local}" is defined by itself`);
      this.building.add(definition);
      this.built.set(definition, this.nested(node, build));
    }
    return this.built.get(definition) as T;
  }

  private globalType(definition: Definition): Type {
    const { node, scope, name } = definition;
    return this.once(definition, () => this.typeAt(node, scope, name));
  }

  private typeAt(node: XmlNode, scope: Scope, name?: Name): Type {
    const type =
      node.name.local === "simpleType"
        ? readSimpleType(node, scope, this.lookup, name)
        : readComplexType(node, scope, this, name);
    this.budget.spend(1 + (type.kind === "complex" ? type.attributes.length : 0));
    return type;
  }

  private globalGroup(definition: Definition): Group {
    const { node, scope } = definition;
    return this.once(definition, () =>
      this.group(partsOf(node, GROUPS)[0] ?? node.fail("group needs a sequence, a choice or all"), scope),
    );
  }

  private group(node: XmlNode, scope: Scope): Group {
    const kind = node.name.local as Group["kind"];
    const parts = partsOf(
      node,
      kind === "all" ? ["element"] : ["element", "any", "group", "sequence", "choice"],
    );
    const particles = parts.flatMap((part) => this.particle(part, scope) ?? []);
    if (kind === "all" && particles.some(({ max }) => max > 1))
      refuseVersion(node, "a repeated element in all");
    return { kind, particles };
  }

  private term(node: XmlNode, scope: Scope): Particle["term"] {
    const { local } = node.name;
    if (local === "any") return readWildcard(node, scope);
    if (local === "group") return this.globalGroup(this.referred("group", node, scope));
    if (local !== "element") return this.group(node, scope);
    if (node.get("ref") !== undefined) return this.globalElement(this.referred("element", node, scope));
    return this.element(node, scope, localName(node, scope));
  }

  private globalElement(definition: Definition): Element {
    const { node, scope, name } = definition;
    return this.once(definition, () => {
      const written = node.get("substitutionGroup");
      const head =
        written === undefined
          ? undefined
          : this.globalElement(this.library.find("element", written, node, scope));
      const element = this.element(node, scope, name, head);
      head?.substitutes.push(element);
      return element;
    });
  }

  private element(node: XmlNode, scope: Scope, name: Name, head?: Element): Element {
    this.budget.spend(1);
    const parts = partsOf(node, ["simpleType", "complexType", ...CONSTRAINTS]);
    const element: Element = {
      kind: "element",
      name,
      place: node,
      documentation: () => documentationOf(node),
      type: ANY_TYPE,
      preset: undefined,
      nillable: node.flag("nillable") ?? false,
      abstract: node.flag("abstract") ?? false,
      blocked: blockedBy(node, scope),
      substitutes: [],
      constraints: parts
        .filter((part) => CONSTRAINTS.includes(part.name.local))
        .map((part) => this.constraints.read(part, scope)),
    };
    this.untyped.push(() => {
      const [written, inner] = [node.get("type"), named(parts, "simpleType", "complexType")];
      const own =
        written === undefined ? inner && this.typeAt(inner, scope) : this.type(written, node, scope);
      const type = own ?? head?.type ?? ANY_TYPE;
      element.type = type;
      element.preset = readPreset(node, type.kind === "simple" ? type : type.text, scope);
    });
    return element;
  }

  private attributeGroup(definition: Definition): Attributes {
    return this.once(definition, () =>
      this.attributes(partsOf(definition.node, ATTRIBUTE_PARTS), definition.scope),
    );
  }

  private globalAttribute(definition: Definition): Attribute {
    return this.once(definition, () => this.attribute(definition.node, definition.scope, definition.name));
  }

  private attributeUse(node: XmlNode, scope: Scope): Attribute {
    const required = node.oneOf("use", ["optional", "required", "prohibited"]) === "required";
    if (node.get("ref") === undefined)
      return { ...this.attribute(node, scope, localName(node, scope)), required };
    const refers = this.globalAttribute(this.referred("attribute", node, scope));
    return {
      ...refers,
      place: node,
      refers,
      required,
      preset: readPreset(node, refers.type, scope) ?? refers.preset,
    };
  }

  private attribute(node: XmlNode, scope: Scope, name: Name): Attribute {
    const [written, [inner]] = [node.get("type"), partsOf(node, ["simpleType"])];
    const own =
      written === undefined ? inner && this.simpleType(inner, scope) : this.lookup(written, node, scope);
    const type = own ?? ANY_SIMPLE_TYPE;
    const preset = readPreset(node, type, scope);
    return {
      kind: "attribute",
      name,
      place: node,
      documentation: () => documentationOf(node),
      type,
      preset,
      required: false,
    };
  }
}
