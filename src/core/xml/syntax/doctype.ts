import { withLineFeeds } from "./characters.ts";
import {
  ATTRIBUTE_LIST,
  ATTRIBUTE_RULE,
  CLOSING,
  DECLARATION,
  ELEMENT,
  ENTITY,
  isContentModel,
  NOTATION,
  OPENING,
  PARAMETER_REFERENCE,
  SECTION_END,
  SECTION_START,
  SKIPPED,
} from "./doctype-grammar.ts";
import {
  type Dtd,
  type Entity,
  EntityTrail,
  expansionOverLimit,
  MOST_EXPANDED_CHARACTERS,
  NESTED_REFERENCE_COST,
} from "./dtd.ts";
import type { EntityChecker } from "./entities.ts";
import { Fault } from "./errors.ts";
import { BARE_AMPERSAND, characterOf, referenceFault } from "./references.ts";

/** Declarations from one place: the internal subset, a parameter entity, or an external file. */
interface Passage {
  text: string;
  at: number;
  /** The file, if it is external. Only there may parameter entities stand inside declarations. */
  file: string | undefined;
}

/** Reads the document type declaration that `text` begins with into `dtd`, and gives its length in bytes. */
export function readDoctype(text: string, offset: number, dtd: Dtd, checker: EntityChecker): number {
  return new DoctypeReader({ text, at: 0, file: undefined }, offset, dtd, checker).read();
}

class DoctypeReader {
  private readonly trail = new EntityTrail();
  private expanded = 0;
  /** Where the markup being read began. Faults inside entities and files are reported there too. */
  private markupStart = 0;

  constructor(
    private readonly own: Passage,
    private readonly offset: number,
    private readonly dtd: Dtd,
    private readonly checker: EntityChecker,
  ) {}

  read(): number {
    const { own, dtd } = this;
    const { system, publicId, subset } = take(own, OPENING)?.groups ?? this.fail("the DOCTYPE is malformed");
    dtd.systemId = system?.slice(1, -1);
    dtd.isPublic = publicId !== undefined;
    dtd.mayBeIncomplete = system !== undefined;
    if (subset) this.readDeclarations(own, CLOSING);
    else if (own.text[own.at++] !== ">") this.fail("the DOCTYPE is malformed");
    this.markupStart = 0;
    if (system) this.include("external subset", { text: undefined, systemId: dtd.systemId }, own);
    this.checker.forgetChecks();
    return Buffer.byteLength(own.text.slice(0, own.at));
  }

  private readDeclarations(passage: Passage, end?: RegExp): void {
    while (end ? !take(passage, end) : passage.at < passage.text.length) {
      if (passage === this.own) this.markupStart = passage.at;
      if (take(passage, SKIPPED)) continue;
      const reference = take(passage, PARAMETER_REFERENCE)?.groups?.name;
      const section =
        !reference && passage.file !== undefined ? take(passage, SECTION_START)?.groups?.keyword : undefined;
      if (reference) this.includeParameterEntity(reference, passage);
      else if (section !== undefined) this.readSection(this.substitute(section, " ").trim(), passage);
      else
        this.declare(
          take(passage, DECLARATION)?.[0] ?? this.fail("a markup declaration is expected", passage),
          passage,
        );
    }
  }

  private includeParameterEntity(name: string, from: Passage): void {
    const { dtd } = this;
    const entity = dtd.parameterEntities.get(name);
    if (!entity && dtd.standalone) this.fail(`the parameter entity %${name}; is not declared`, from);
    dtd.mayBeIncomplete = true;
    if (entity) this.include(name, entity, from);
  }

  private include(name: string, entity: Entity, from: Passage): void {
    const text = this.charged(this.dtd.textOf(entity) ?? "");
    const file = entity.systemId === undefined ? from.file : entity.declaredIn;
    this.guarded(name, () => {
      this.readDeclarations({ text, at: 0, file });
    });
  }

  private readSection(keyword: string, passage: Passage): void {
    if (keyword === "INCLUDE") {
      this.readDeclarations(passage, SECTION_END);
      return;
    }
    if (keyword !== "IGNORE") this.fail("a conditional section must be INCLUDE or IGNORE", passage);
    for (let depth = 1; depth > 0;) {
      const bracket =
        take(passage, /[^]*?(<!\[|\]\]>)/y)?.[1] ?? this.fail("a conditional section is not closed", passage);
      depth += bracket === "<![" ? 1 : -1;
    }
  }

  private declare(written: string, passage: Passage): void {
    const outsideLiterals = (piece: string): string =>
      /^["']/.test(piece) ? piece : this.substitute(piece, " ");
    const text =
      passage.file === undefined ? written : written.replace(/"[^"]*"|'[^']*'|[^"']+/g, outsideLiterals);
    const keyword = /\w+/.exec(text)![0];
    this.dtd.declaresElements ||= keyword === "ELEMENT";
    const wellFormed = keyword.startsWith("ENTITY")
      ? this.declareEntity(text, passage)
      : keyword.startsWith("ATTLIST")
        ? this.declareAttributes(text)
        : NOTATION.test(text) || isContentModel(ELEMENT.exec(text)?.groups?.model ?? "");
    if (!wellFormed) this.fail(`the ${keyword} declaration is malformed`, passage);
  }

  private declareEntity(text: string, passage: Passage): boolean {
    const { parameter, name, value, system, notation } = ENTITY.exec(text)?.groups ?? {};
    if (!name || name.includes(":") || (parameter && notation)) return false;
    const entity: Entity = value
      ? { text: this.replacementText(value.slice(1, -1), passage) }
      : {
          text: undefined,
          systemId: system!.slice(1, -1),
          declaredIn: passage.file,
          unparsed: notation !== undefined,
          notation,
        };
    const table = parameter ? this.dtd.parameterEntities : this.dtd.entities;
    if (!table.has(name)) table.set(name, entity);
    return true;
  }

  /** Character references are replaced when an entity is declared; other entities when it is used. */
  private replacementText(literal: string, passage: Passage): string {
    if (passage.file === undefined && literal.includes("%"))
      this.fail('"%" cannot stand in an entity\'s value here; write "&#37;"');
    return this.substitute(passage === this.own ? withLineFeeds(literal) : literal, "").replace(
      /&(?:([^;&]*);)?/g,
      (reference, body?: string) => {
        const fault = body === undefined ? BARE_AMPERSAND : referenceFault(body);
        if (fault) this.fail(fault, passage);
        return body!.startsWith("#") ? characterOf(body!)! : reference;
      },
    );
  }

  private declareAttributes(text: string): boolean {
    const { element, rules = "" } = ATTRIBUTE_LIST.exec(text)?.groups ?? {};
    if (!element || /[^ \t\r\n]/.test(rules.replace(ATTRIBUTE_RULE, ""))) return false;
    for (const [, name = "", type, literal] of rules.matchAll(ATTRIBUTE_RULE)) {
      const value = literal?.slice(1, -1);
      if (value !== undefined) {
        this.reportingHere(() => {
          this.checker.checkAttributeValue(value, 0);
        });
      }
      this.dtd.declareAttribute(element, name, { tokenized: type !== "CDATA", default: value });
    }
    return true;
  }

  /** Puts the texts of parameter entities in place of their references. */
  private substitute(text: string, padding: string): string {
    return text.replace(/%([^\s%;]+);/g, (_, name: string) => {
      const entity = this.dtd.parameterEntities.get(name);
      const replacement = this.charged((entity && this.dtd.textOf(entity)) ?? "");
      return padding + this.guarded(name, () => this.substitute(replacement, padding)) + padding;
    });
  }

  private charged(text: string): string {
    this.expanded += text.length + NESTED_REFERENCE_COST;
    if (this.expanded > MOST_EXPANDED_CHARACTERS) throw expansionOverLimit(this.here());
    return text;
  }

  private guarded<T>(name: string, action: () => T): T {
    return this.reportingHere(() => this.trail.within(name, 0, action));
  }

  /** The offset takes time to find, so it is filled in only when there is a fault. */
  private reportingHere<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof Fault) error.offset = this.here();
      throw error;
    }
  }

  private here(): number {
    return this.offset + Buffer.byteLength(this.own.text.slice(0, this.markupStart));
  }

  private fail(cause: string, passage?: Passage): never {
    throw new Fault(this.here(), passage?.file === undefined ? cause : `${cause} in ${passage.file}`);
  }
}

function take(passage: Passage, sticky: RegExp): RegExpExecArray | undefined {
  sticky.lastIndex = passage.at;
  const match = sticky.exec(passage.text);
  if (match) passage.at = sticky.lastIndex;
  return match ?? undefined;
}
