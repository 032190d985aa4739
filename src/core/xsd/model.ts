// A schema with every reference followed. Types and groups are shared objects, so this is a graph with cycles.

export interface Name {
  /** Empty for no namespace. */
  uri: string;
  local: string;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

interface Component {
  /** Nothing for what is built in. */
  place: Place | undefined;
  /** It is most of many schemas, and is seldom asked for. */
  documentation: () => string;
}

/** A default or fixed value. */
export interface Preset {
  value: string;
  fixed: boolean;
}

export interface Element extends Component {
  kind: "element";
  name: Name;
  type: Type;
  preset: Preset | undefined;
  nillable: boolean;
  abstract: boolean;
  /** Of `extension`, `restriction` and `substitution`. */
  blocked: readonly string[];
  /** The elements that name this one as their substitution group. */
  substitutes: Element[];
  constraints: readonly Constraint[];
}

export interface Constraint {
  kind: string;
  name: string;
  /** XPaths, with `{namespace}` in place of prefixes. */
  selector: string;
  fields: readonly string[];
  /** For a `keyref`, the selector and fields of its key. */
  refers: string | undefined;
}

export interface Attribute extends Component {
  kind: "attribute";
  name: Name;
  type: SimpleType;
  preset: Preset | undefined;
  required: boolean;
  /** The global declaration, where this is a reference to one. */
  refers?: Attribute;
}

export interface Wildcard extends Component {
  kind: "wildcard";
  /** It admits every namespace but `uris`, in place of just those. */
  excludes: boolean;
  uris: readonly string[];
  process: "skip" | "lax" | "strict";
}

export interface Group {
  kind: "sequence" | "choice" | "all";
  particles: readonly Particle[];
}

export interface Occurs {
  min: number;
  max: number;
}

export interface Particle extends Occurs {
  term: Element | Wildcard | Group;
}

export interface ComplexType extends Component {
  kind: "complex";
  name: Name | undefined;
  base: Type | undefined;
  derivation: "extension" | "restriction";
  abstract: boolean;
  blocked: readonly string[];
  mixed: boolean;
  particle: Particle | undefined;
  /** For simple content. */
  text: SimpleType | undefined;
  attributes: readonly Attribute[];
  anyAttribute: Wildcard | undefined;
}

export interface SimpleType extends Component {
  kind: "simple";
  name: Name | undefined;
  base: SimpleType | undefined;
  /** The nearest built-in type that it is derived from. */
  builtin: string;
  /** For a list. */
  item?: SimpleType | undefined;
  /** For a union. */
  members?: readonly SimpleType[] | undefined;
  /** Its own and those that it inherits. */
  facets: Facets;
}

export type Type = ComplexType | SimpleType;

export interface Bound {
  value: string;
  inclusive: boolean;
}

export interface Facets {
  whiteSpace: "preserve" | "replace" | "collapse";
  /** A value must match one pattern of each list. */
  patterns: readonly (readonly string[])[];
  enumeration?: ReadonlySet<string>;
  minLength?: number;
  maxLength?: number;
  lower?: Bound;
  upper?: Bound;
  totalDigits?: number;
  fractionDigits?: number;
}

/** The global components, each by `keyOf` its name. */
export interface Schema {
  /** The file that the others were reached from, and its target namespace. */
  file: string;
  namespace: string;
  documentation: () => string;
  elements: ReadonlyMap<string, Element>;
  attributes: ReadonlyMap<string, Attribute>;
  types: ReadonlyMap<string, Type>;
  /** The named types that nothing in the schema refers to. */
  unusedTypes: ReadonlySet<Type>;
  constraints: readonly Constraint[];
  usesIdReferences: boolean;
}

export function keyOf({ uri, local }: Name): string {
  return `{${uri}}${local}`;
}

export function isSameName(first: Name, second: Name): boolean {
  return first.local === second.local && first.uri === second.uri;
}

export function isGroup(term: Particle["term"]): term is Group {
  return "particles" in term;
}

export function isWithin(inner: Occurs, outer: Occurs): boolean {
  return inner.min >= outer.min && inner.max <= outer.max;
}
