// A schema as documents meet it: what an element may hold, however the schema spells that.
import { XML_NAMESPACE } from "../xml/syntax/names.ts";
import { EMPTY, type Expression, type Expressions, type Leaf, occurrencesIn } from "./content/expression.ts";
import { ancestorsOf, isBlocked, standInsFor } from "./derivation.ts";
import { Budget, MOST_ITEMS } from "./limits.ts";
import { groupedBy, remembered } from "./memo.ts";
import {
  type Attribute,
  type Element,
  type Group,
  isGroup,
  keyOf,
  type Name,
  type Occurs,
  type Particle,
  type Preset,
  type Schema,
  type SimpleType,
  type Type,
  type Wildcard,
} from "./model.ts";
import { accepts } from "./values/accepts.ts";
import { ANY_SIMPLE_TYPE } from "./values/builtins.ts";

/** An attribute, a child, the text, or a type that `xsi:type` may name. */
export interface Member {
  kind: "attribute" | "element" | "text" | "type";
  name: Name;
  /** Its part of a path. */
  step: string;
  occurs: Occurs;
  /** The same object wherever a type, a group or a reference brings it. */
  declaration: Attribute | Element | Type;
  /** For an attribute or the text. */
  value?: Value | undefined;
  /** For a child. */
  leaf?: Leaf | undefined;
  /** How many earlier children have its name but another declaration. */
  variant: number;
  /** What it holds. An attribute holds text. */
  inside: () => Shape;
}

export interface Value {
  type: SimpleType;
  preset: Preset | undefined;
}

export interface WildcardUse {
  wildcard: Wildcard;
  leaf: Leaf;
  occurs: Occurs;
}

export interface Shape {
  /** Nothing for the document itself, whose members are the global declarations. */
  type: Type | undefined;
  members: readonly Member[];
  model: Expression;
  wildcards: readonly WildcardUse[];
  anyAttribute: Wildcard | undefined;
  mixed: boolean;
}

type Unnamed = Omit<Member, "step" | "variant"> & { variant?: number };

export const OPTIONAL: Occurs = { min: 0, max: 1 };
export const ONCE: Occurs = { min: 1, max: 1 };
const SIGNS = { attribute: "@", element: "", text: "", type: "~" };
const NO_SUBTYPES = ["extension", "restriction"];
const NO_CHILDREN = { model: EMPTY, wildcards: [], anyAttribute: undefined, mixed: false };

/** The shapes of one schema, each made when it is first asked for. */
export class Outline {
  readonly top: Shape;
  private readonly shapes = new Map<Type, Map<string, Shape>>();
  private readonly budget: Budget;
  private readonly subtypes: Map<Type, { type: Type }[]>;

  constructor(
    readonly schema: Schema,
    private readonly expressions: Expressions,
  ) {
    this.budget = new Budget(schema.file, MOST_ITEMS, "items, with groups and derivations spelled out");
    const types = [...schema.types.values()];
    const derivations = types
      .filter((type) => type.kind === "complex" && !type.abstract)
      .flatMap((type) => ancestorsOf(type).map((ancestor) => ({ ancestor, type })));
    this.subtypes = groupedBy(derivations, ({ ancestor }) => ancestor);
    const members = [
      ...[...schema.elements.values()].map((element) => this.elementMember(element, OPTIONAL)),
      ...[...schema.attributes.values()]
        .filter(({ name }) => name.uri !== XML_NAMESPACE)
        .map((each) => this.attributeMember(each)),
      ...types.map((type) => this.typeMember(type)),
    ];
    this.top = { ...NO_CHILDREN, type: undefined, members: withSteps(members) };
  }

  private shapeOf(type: Type, blocked: readonly string[], preset?: Preset): Shape {
    const known = remembered(this.shapes, type, () => new Map<string, Shape>());
    const derived = type.kind === "simple" ? undefined : this.subtypes.get(type);
    const allowed = ({ type: subtype }: { type: Type }): boolean => !isBlocked(subtype, type, blocked);
    const key = (derived?.some(allowed) ? `~${blocked.join()}` : "") + (preset ? JSON.stringify(preset) : "");
    return remembered(known, key, () => {
      const subtypes = (derived ?? []).filter(allowed).map((each) => this.typeMember(each.type, preset));
      const shape = this.newShape(type, preset, subtypes);
      this.budget.spend(shape.members.length);
      return shape;
    });
  }

  private newShape(type: Type, preset: Preset | undefined, subtypes: readonly Unnamed[]): Shape {
    if (type.kind === "simple")
      return { ...NO_CHILDREN, type, members: withSteps([this.textMember(type, type, preset)]) };
    const children = new Children(this.expressions);
    const model = type.particle ? children.modelOf(type.particle) : EMPTY;
    const counts = occurrencesIn(model);
    const text = type.text ?? (type.mixed ? ANY_SIMPLE_TYPE : undefined);
    const members = [
      ...type.attributes.map((attribute) => this.attributeMember(attribute)),
      ...(text ? [this.textMember(type, text, preset)] : []),
      ...[...children.elements]
        .filter(([leaf]) => counts.has(leaf))
        .map(([leaf, { element, variant }]) => this.elementMember(element, counts.get(leaf)!, leaf, variant)),
      ...subtypes,
    ];
    const wildcards = [...children.wildcards].flatMap(([leaf, wildcard]) =>
      counts.has(leaf) ? { wildcard, leaf, occurs: counts.get(leaf)! } : [],
    );
    return {
      type,
      members: withSteps(members),
      model,
      wildcards,
      anyAttribute: type.anyAttribute,
      mixed: type.mixed,
    };
  }

  private elementMember(declaration: Element, occurs: Occurs, leaf?: Leaf, variant = 0): Unnamed {
    const { name, type, blocked, preset } = declaration;
    let shape: Shape | undefined;
    return {
      kind: "element",
      name,
      occurs,
      declaration,
      leaf,
      variant,
      inside: () => (shape ??= this.shapeOf(type, blocked, preset)),
    };
  }

  private attributeMember(attribute: Attribute): Unnamed {
    const { name, type, preset, required, refers = attribute } = attribute;
    const inside = (): Shape => this.shapeOf(type, [], preset?.fixed ? preset : undefined);
    return {
      kind: "attribute",
      name,
      occurs: required ? ONCE : OPTIONAL,
      declaration: refers,
      value: { type, preset },
      inside,
    };
  }

  private textMember(declaration: Type, type: SimpleType, preset: Preset | undefined): Unnamed {
    const occurs = preset || accepts(type, "") ? OPTIONAL : ONCE;
    const inside = (): Shape => this.shapeOf(type, [], preset);
    return {
      kind: "text",
      name: { uri: "", local: "text()" },
      occurs,
      declaration,
      value: { type, preset },
      inside,
    };
  }

  private typeMember(type: Type, preset?: Preset): Unnamed {
    return {
      kind: "type",
      name: type.name!,
      occurs: OPTIONAL,
      declaration: type,
      inside: () => this.shapeOf(type, NO_SUBTYPES, preset),
    };
  }
}

/** The children of one type, in the order of the schema. */
class Children {
  readonly elements = new Map<Leaf, { element: Element; variant: number }>();
  readonly wildcards = new Map<Leaf, Wildcard>();
  private readonly groups = new Map<Group, Expression>();

  constructor(private readonly expressions: Expressions) {}

  modelOf(particle: Particle): Expression {
    return this.expressions.repeat(this.termOf(particle), particle);
  }

  private termOf({ term }: Particle): Expression {
    const { expressions } = this;
    if (isGroup(term))
      return remembered(this.groups, term, () =>
        expressions[term.kind](term.particles.map((each) => this.modelOf(each))),
      );
    if (term.kind === "element")
      return expressions.choice(standInsFor(term).map((each) => this.leafOf(each)));
    const leaf = expressions.wildcard(term);
    remembered(this.wildcards, leaf, () => term);
    return leaf;
  }

  private leafOf(element: Element): Leaf {
    for (let variant = 0; ; variant++) {
      const leaf = this.expressions.element(element.name, variant);
      if (allowsTheSame(remembered(this.elements, leaf, () => ({ element, variant })).element, element))
        return leaf;
    }
  }
}

function allowsTheSame(first: Element, second: Element): boolean {
  const rules = ({ preset, nillable, blocked, constraints }: Element): string =>
    JSON.stringify([preset, nillable, blocked, constraints]);
  return first === second || (first.type === second.type && rules(first) === rules(second));
}

/** A step has its namespace only where the local name is not enough. */
function withSteps(members: readonly Unnamed[]): Member[] {
  const plain = ({ kind, name }: Unnamed): string =>
    SIGNS[kind] + (name.uri === XML_NAMESPACE ? "xml:" : "") + name.local;
  const namesakes = groupedBy(members, plain);
  return members.map((member) => {
    const { kind, name, occurs, declaration, value, leaf, variant = 0, inside } = member;
    const isClear =
      name.uri === "" || namesakes.get(plain(member))!.every((each) => each.name.uri === name.uri);
    const step =
      (isClear ? plain(member) : SIGNS[kind] + keyOf(name)) + (variant > 0 ? `[${variant + 1}]` : "");
    // Spelled out, as members of one layout are much quicker to read.
    return { kind, name, step, occurs, declaration, value, leaf, variant, inside };
  });
}

export function textIn({ members }: Shape): Member | undefined {
  return members.find(({ kind }) => kind === "text");
}

export function valueIn(member: Member): Value | undefined {
  return member.value ?? textIn(member.inside())?.value;
}

export function hasChildren({ model }: Shape): boolean {
  return model !== EMPTY;
}

export function elementOf({ declaration }: Member): Element | undefined {
  return declaration.kind === "element" ? declaration : undefined;
}

export function isAbstract({ type }: Shape): boolean {
  return type?.kind === "complex" && type.abstract;
}

/** How often the last of `members` occurs in what holds the first. */
export function occursAlong(members: readonly Member[]): Occurs {
  return members.reduce(
    (all, { occurs }) => ({ min: all.min * occurs.min, max: all.max * occurs.max }),
    ONCE,
  );
}

export function occursText({ min, max }: Occurs): string {
  return min === max ? String(min) : `${min}..${max === Infinity ? "*" : max}`;
}
