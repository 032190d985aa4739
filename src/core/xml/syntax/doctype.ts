import { NAME, NAME_TOKEN, S, withLineFeeds } from "./characters.ts";
import {
  type AttributeRule,
  type Dtd,
  type Entity,
  EntityTrail,
  expansionOverLimit,
  MOST_EXPANDED_CHARACTERS,
} from "./dtd.ts";
import type { EntityChecker } from "./entities.ts";
import { Fault } from "./errors.ts";
import { BARE_AMPERSAND, characterOf, referenceFault } from "./references.ts";

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const PUBLIC_ID = `(?:"[-\\w \\r\\n'()+,./:=?;!*#@$%]*"|'[-\\w \\r\\n()+,./:=?;!*#@$%]*')`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC${S}+${PUBLIC_ID})${S}+(?<system>${LITERAL})`;
const choiceOf = (item: string): string => `\\(${S}*${item}(?:${S}*\\|${S}*${item})*${S}*\\)`;
const ATTRIBUTE_TYPE = `CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION${S}+${choiceOf(NAME)}|${choiceOf(NAME_TOKEN)}`;

const pattern = (source: string, flags = "y"): RegExp => new RegExp(source, `${flags}u`);

const OPENING = pattern(`<!DOCTYPE${S}+${NAME}(?:${S}+${EXTERNAL_ID})?${S}*(?<subset>\\[)?`);
const CLOSING = pattern(`\\]${S}*>`);
const SKIPPED = pattern(
  `${S}+|<!--(?:(?!--)[^])*-->|<\\?(?![xX][mM][lL](?:${S}|\\?))(?![^ \\t\\r\\n?]*:)${NAME}(?:${S}[^]*?)??\\?>`,
);
const PARAMETER_REFERENCE = pattern(`%(?<name>${NAME});`);
const SECTION_START = pattern(`<!\\[(?<keyword>[^[]*)\\[`);
const SECTION_END = pattern("\\]\\]>");
const DECLARATION = pattern(`<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)(?:[^"'>]|${LITERAL})*>`);

const ELEMENT = pattern(`^<!ELEMENT${S}+${NAME}${S}+(?<model>[^>]*)>$`, "");
const MIXED_MODEL = pattern(`^\\(${S}*#PCDATA(?:${S}*\\)\\*?|(?:${S}*\\|${S}*${NAME})+${S}*\\)\\*)$`, "");
const ATTRIBUTE_LIST = pattern(`^<!ATTLIST${S}+(?<element>${NAME})(?<rules>[^]*)>$`, "");
const ATTRIBUTE_RULE = pattern(
  `${S}+(${NAME})${S}+(${ATTRIBUTE_TYPE})${S}+(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(${LITERAL}))`,
  "gy",
);
const ENTITY = pattern(
  `^<!ENTITY${S}+(?<parameter>%${S}+)?(?<name>${NAME})${S}+(?:(?<value>${LITERAL})|${EXTERNAL_ID}(?<notation>${S}+NDATA${S}+${NAME})?)${S}*>$`,
  "",
);
const NOTATION = pattern(
  `^<!NOTATION${S}+(?![^ \\t\\r\\n]*:)${NAME}${S}+(?:${EXTERNAL_ID}|PUBLIC${S}+${PUBLIC_ID})${S}*>$`,
  "",
);
const NAMES = pattern(NAME, "g");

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
    const { system, subset } = take(own, OPENING)?.groups ?? this.fail("the DOCTYPE is malformed");
    dtd.systemId = system?.slice(1, -1);
    dtd.mayBeIncomplete = system !== undefined;
    if (subset) this.readDeclarations(own, CLOSING);
    else if (own.text[own.at++] !== ">") this.fail("the DOCTYPE is malformed");
    this.markupStart = 0;
    if (system) this.include("external subset", { text: undefined, systemId: dtd.systemId }, own);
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
        };
    const table = parameter ? this.dtd.parameterEntities : this.dtd.entities;
    if (!table.has(name)) table.set(name, entity);
    return true;
  }

  /** Character references are replaced when an entity is declared; other entities when it is used. */
  private replacementText(literal: string, passage: Passage): string {
    if (passage.file === undefined && literal.includes("%"))
      this.fail('"%" cannot stand in an entity\'s value here; write "&#37;"');
    return this.substitute(withLineFeeds(literal), "").replace(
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
    const known = this.dtd.attributeRules.get(element) ?? new Map<string, AttributeRule>();
    for (const [, name = "", type, literal] of rules.matchAll(ATTRIBUTE_RULE)) {
      const value = literal?.slice(1, -1);
      if (value !== undefined) {
        this.reportingHere(() => {
          this.checker.checkAttributeValue(value, 0);
        });
      }
      if (!known.has(name)) known.set(name, { tokenized: type !== "CDATA", default: value });
    }
    this.dtd.attributeRules.set(element, known);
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
    this.expanded += text.length + 1;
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

/** Reduces groups from the inside out: `(a, (b | c)*)` to `(n,(n|n)*)` to `(n,n*)` to `n`. */
function isContentModel(written: string): boolean {
  const model = written.replace(/[ \t\r\n]+$/, "");
  if (model === "EMPTY" || model === "ANY" || MIXED_MODEL.test(model)) return true;
  if (!model.startsWith("(") || /[ \t\r\n][?*+]/.test(model)) return false;
  let shape = model.replace(NAMES, "n").replace(/[ \t\r\n]/g, "");
  for (let before = ""; before !== shape;) {
    before = shape;
    shape = shape.replace(/\(n[?*+]?(?:(?:\|n[?*+]?)+|(?:,n[?*+]?)*)\)/g, "n");
  }
  return /^n[?*+]?$/.test(shape);
}
