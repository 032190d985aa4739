import { withLineFeeds } from "./characters.ts";
import { Fault, OverLimit } from "./errors.ts";

export interface Entity {
  /** The replacement text. An external entity has none until it is loaded. */
  text: string | undefined;
  systemId?: string;
  /** The file in which it was declared, which its system identifier is relative to. */
  declaredIn?: string;
  /** Not XML, such as a picture. */
  unparsed?: boolean;
  notation?: string | undefined;
}

export interface AttributeRule {
  /** Of a type other than CDATA, so that its spaces are collapsed. */
  tokenized: boolean;
  default: string | undefined;
}

/** Reads a file that a document refers to. Gives nothing for one that is not local. */
export type ExternalLoader = (
  systemId: string,
  relativeTo: string,
) => { name: string; text: string } | undefined;

const DEEPEST_ENTITY = 40;
export const MOST_EXPANDED_CHARACTERS = 10_000_000;
/** A reference inside an entity takes time to follow even if it brings nothing, so it counts as this many characters. */
export const NESTED_REFERENCE_COST = 20;

const TEXT_DECLARATION = /^<\?xml[ \t\n][^>]*\?>/;

/** What a document type declares, as far as well-formedness and values depend on it. */
export class Dtd {
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  /** By the name of the element, then of the attribute. */
  readonly attributeRules = new Map<string, Map<string, AttributeRule>>();
  /** By the name of the element: the defaults for `xmlns`, `xmlns:*` and `xml:space`, which reach its content. */
  readonly inheritedDefaults = new Map<string, Map<string, string>>();
  /** The address of the external subset. */
  systemId: string | undefined;
  /** The external subset also has a public identifier. */
  isPublic = false;
  /** Without such declarations, no document could be valid. */
  declaresElements = false;
  /** Some declarations may be where we do not look, so an unknown entity is no error. */
  mayBeIncomplete = false;
  standalone = false;

  constructor(
    readonly documentName: string,
    private readonly loader: ExternalLoader | undefined,
  ) {}

  /** The replacement text, if it is at hand or may be loaded. */
  textOf(entity: Entity): string | undefined {
    if (entity.text === undefined && entity.systemId !== undefined && !entity.unparsed) {
      const file = this.loader?.(entity.systemId, entity.declaredIn ?? this.documentName);
      entity.text = file && withLineFeeds(file.text).replace(TEXT_DECLARATION, "");
      entity.declaredIn = file?.name ?? entity.declaredIn;
    }
    return entity.text;
  }

  /** Of two declarations of one attribute, the first counts. */
  declareAttribute(element: string, name: string, rule: AttributeRule): void {
    const rules = this.attributeRules.get(element) ?? new Map<string, AttributeRule>();
    if (rules.has(name)) return;
    this.attributeRules.set(element, rules.set(name, rule));
    if (rule.default === undefined || !/^(xmlns(:|$)|xml:space$)/.test(name)) return;
    const defaults = this.inheritedDefaults.get(element) ?? new Map<string, string>();
    this.inheritedDefaults.set(element, defaults.set(name, rule.default));
  }

  /** The entity that `&name;` at `offset` refers to; nothing if it may be declared elsewhere. */
  lookUp(name: string, offset: number): Entity | undefined {
    const entity = this.entities.get(name);
    if (!entity && (this.standalone || !this.mayBeIncomplete))
      throw new Fault(offset, `the entity &${name}; is not declared`);
    if (entity?.unparsed)
      throw new Fault(offset, `the entity &${name}; is not XML and cannot be referred to`);
    return entity;
  }
}

/** Follows references from entity to entity, and refuses loops and deep chains. */
export class EntityTrail {
  private readonly names: string[] = [];

  within<T>(name: string, offset: number, action: () => T): T {
    if (this.names.includes(name)) throw new Fault(offset, `the entity "${name}" refers to itself`);
    if (this.names.length === DEEPEST_ENTITY)
      throw new OverLimit(offset, `entities nest deeper than the limit of ${DEEPEST_ENTITY}`);
    this.names.push(name);
    const result = action();
    this.names.pop();
    return result;
  }
}

export function expansionOverLimit(offset: number): OverLimit {
  return new OverLimit(offset, "entities expand to more than the limit of 10,000,000 characters");
}
