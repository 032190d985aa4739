import { Fault, OverLimit } from "./errors.ts";

export interface Entity {
  /** The replacement text. An external entity has none until it is loaded. */
  text: string | undefined;
  systemId?: string;
  /** The file in which it was declared, which its system identifier is relative to. */
  declaredIn?: string;
  /** Not XML, such as a picture. */
  unparsed?: boolean;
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

export const DEEPEST_ENTITY = 40;
export const MOST_EXPANDED_CHARACTERS = 10_000_000;

/** What a document type declares, as far as well-formedness and values depend on it. */
export class Dtd {
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  /** By the name of the element, then of the attribute. */
  readonly attributeRules = new Map<string, Map<string, AttributeRule>>();
  /** The address of the external subset. */
  systemId: string | undefined;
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
      entity.text = file?.text.replace(/^<\?xml[ \t\r\n][^>]*\?>/, "");
      entity.declaredIn = file?.name ?? entity.declaredIn;
    }
    return entity.text;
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
