import {
  type Dtd,
  EntityTrail,
  expansionOverLimit,
  MOST_EXPANDED_CHARACTERS,
  NESTED_REFERENCE_COST,
} from "./dtd.ts";
import { Fault } from "./errors.ts";
import { BARE_AMPERSAND, PREDEFINED, referenceFault } from "./references.ts";

/** What a reference to an entity would bring, all the way down. */
export interface Expansion {
  length: number;
  hasMarkup: boolean;
}

export type Place = "content" | "attribute";

const NOTHING: Expansion = { length: 0, hasMarkup: false };

/** Checks and measures each entity once, without expanding it, so that a small bomb costs nothing. */
export class EntityChecker {
  /** What all the references of the document itself would expand to. */
  readonly total: Expansion = { ...NOTHING };
  /** The entities that were referred to but whose text is not at hand. */
  readonly unread = new Set<string>();
  /** Where the document's references begin to expand beyond the limit. */
  limitPassedAt: number | undefined;

  private readonly trail = new EntityTrail();
  private readonly checked = new Map<string, Expansion>();
  /** Where the reference being checked counts: in `total`, or in the entity that holds it. */
  private account = this.total;

  /** `scanContent` must check a replacement text as element content, and call `check` for its references. */
  constructor(
    private readonly dtd: Dtd,
    private readonly scanContent: (text: string) => void,
  ) {}

  checkAttributeValue(text: string, offset: number): void {
    if (text.includes("<")) throw new Fault(offset, '"<" cannot stand in an attribute\'s value');
    for (const [, body] of text.matchAll(/&(?:([^;&]*);)?/g)) {
      if (body === undefined) throw new Fault(offset, BARE_AMPERSAND);
      this.check(body, offset, "attribute");
    }
  }

  /** To be called before anything is really expanded. */
  refuseIfOverLimit(): void {
    if (this.limitPassedAt !== undefined) throw expansionOverLimit(this.limitPassedAt);
  }

  /** While the DTD was being read, an entity may have been unknown that was declared further on. */
  forgetChecks(): void {
    this.checked.clear();
    this.unread.clear();
  }

  /** Checks the reference `&body;`. */
  check(body: string, offset: number, place: Place): void {
    const key = `${place} ${body}`;
    let expansion = this.checked.get(key);
    if (!expansion) this.checked.set(key, (expansion = this.measure(body, offset, place)));
    this.account.length += expansion.length + (this.account === this.total ? 0 : NESTED_REFERENCE_COST);
    this.account.hasMarkup ||= expansion.hasMarkup;
    if (this.total.length > MOST_EXPANDED_CHARACTERS) this.limitPassedAt ??= offset;
  }

  private measure(body: string, offset: number, place: Place): Expansion {
    const fault = referenceFault(body);
    if (fault) throw new Fault(offset, fault);
    if (body.startsWith("#") || PREDEFINED.has(body)) return NOTHING;

    const entity = this.dtd.lookUp(body, offset);
    if (place === "attribute" && entity?.systemId !== undefined) {
      throw new Fault(offset, `the external entity &${body}; cannot stand in an attribute's value`);
    }
    const text = entity && this.dtd.textOf(entity);
    if (text === undefined) {
      this.unread.add(body);
      return NOTHING;
    }
    return this.trail.within(body, offset, () => this.measureText(body, text, offset, place));
  }

  private measureText(name: string, text: string, offset: number, place: Place): Expansion {
    const outer = this.account;
    const expansion = (this.account = { length: text.length + 1, hasMarkup: text.includes("<") });
    try {
      if (place === "content") this.scanContent(text);
      else this.checkAttributeValue(text, offset);
    } catch (error) {
      if (error instanceof Fault && outer === this.total) {
        error.offset = offset;
        error.message += ` (in &${name};)`;
      }
      throw error;
    }
    this.account = outer;
    return expansion;
  }
}
