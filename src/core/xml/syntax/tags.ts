import { SPACE, viewOf } from "../../bytes.ts";
import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  IS_NAME_BYTE,
  isSpace,
  LESS_THAN,
  QUOTE,
  skipName,
  skipOrdinary,
  skipSpace,
  SLASH,
} from "./characters.ts";
import type { Dtd } from "./dtd.ts";
import type { EntityChecker, Place } from "./entities.ts";
import { Fault, OverLimit } from "./errors.ts";
import { type NameTable, type Spelling, standsAt } from "./names.ts";
import { BARE_AMPERSAND, decodeAttribute } from "./references.ts";
import { PRESERVES_SPACE, type Tree } from "./tree.ts";

const SEMICOLON = 0x3b;
const HASH = 0x23;

/** Defaults cost nothing to write for many elements, so they are a way to build a bomb too. */
const USUAL_DEFAULTS = 16;
const MOST_DEFAULTS = 100_000;

/** Reads start and end tags, with their attributes and namespaces. Methods give the offset where they stopped. */
export class TagReader {
  private readonly view: DataView;
  private readonly unclosed: Spelling[] = [];
  private defaultsBound = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly tree: Tree,
    private readonly names: NameTable,
    private readonly dtd: Dtd,
    private readonly entities: EntityChecker,
  ) {
    this.view = viewOf(bytes);
  }

  startTag(node: number): number {
    const { bytes, tree, names } = this;
    const start = tree.start[node]!;
    const owner = names.enterElement();
    const spelling = names.spellingAt(bytes, this.view, start + 1);
    let at = start + 1 + spelling.length;
    tree.flags[node] = tree.flags[tree.parent[node]!]! & PRESERVES_SPACE;
    if (this.dtd.inheritedDefaults.size > 0) this.bindDefaults(node, spelling);
    for (;;) {
      const next = skipSpace(bytes, at);
      const closer = bytes[next] === SLASH ? next + 1 : next;
      if (bytes[closer] === GREATER_THAN) {
        tree.name[node] = names.elementName(spelling, start + 1);
        this.resolveAttributes(node);
        if (closer === next) this.unclosed.push(spelling);
        return closer + 1;
      }
      if (next === at || !IS_NAME_BYTE[bytes[next] ?? 0])
        throw new Fault(next, `an attribute or the end of the tag <${spelling.qualified}> is expected`);
      at = this.attribute(node, owner, next);
    }
  }

  endTag(start: number): number {
    const { bytes } = this;
    const spelling = this.unclosed.pop();
    if (spelling === undefined || !standsAt(spelling, bytes, this.view, start + 2))
      throw this.wrongEndTag(start, spelling);
    const end = skipSpace(bytes, start + 2 + spelling.length);
    if (bytes[end] !== GREATER_THAN) throw new Fault(end, 'a ">" is expected');
    return end + 1;
  }

  reference(start: number, place: Place): number {
    const { bytes } = this;
    const end = skipName(bytes, bytes[start + 1] === HASH ? start + 2 : start + 1);
    if (bytes[end] !== SEMICOLON) throw new Fault(start, BARE_AMPERSAND);
    this.entities.check(bytes.toString("utf8", start + 1, end), start, place);
    return end + 1;
  }

  refuseControl(at: number): void {
    const byte = this.bytes[at]!;
    if (byte < SPACE && !isSpace(byte))
      throw new Fault(
        at,
        `the control character 0x${byte.toString(16).padStart(2, "0")} is not allowed in XML`,
      );
  }

  private wrongEndTag(start: number, expected: Spelling | undefined): Fault {
    const { bytes } = this;
    const nameEnd = skipName(bytes, start + 2);
    if (nameEnd === bytes.length) return new Fault(start, "the end tag is not closed");
    const cause = expected ? `stands where </${expected.qualified}> is expected` : "closes nothing";
    return new Fault(start, `</${bytes.toString("utf8", start + 2, nameEnd)}> ${cause}`);
  }

  private attribute(node: number, owner: number, start: number): number {
    const { bytes, tree } = this;
    const spelling = this.names.spellingAt(bytes, this.view, start);
    if (spelling.lastOwner === owner)
      throw new Fault(start, `the attribute "${spelling.qualified}" is given twice`);
    spelling.lastOwner = owner;

    const equals = skipSpace(bytes, start + spelling.length);
    const quote = skipSpace(bytes, equals + 1);
    if (bytes[equals] !== EQUALS || (bytes[quote] !== QUOTE && bytes[quote] !== APOSTROPHE)) {
      throw new Fault(equals, `the attribute "${spelling.qualified}" needs a value in quotes`);
    }
    const end = this.value(quote);
    // The name is resolved later: its prefix may be declared further on in the same tag.
    tree.addAttribute(spelling.id, start, quote + 1, end);
    if (spelling.declares !== undefined)
      this.bind(node, spelling.declares, bytes.toString("utf8", quote + 1, end), start);
    if (spelling.isXmlSpace) this.setSpace(node, bytes.toString("utf8", quote + 1, end));
    return end + 1;
  }

  /** Gives the offset of the closing quote. */
  private value(quote: number): number {
    const { bytes } = this;
    for (let at = quote + 1; ;) {
      at = skipOrdinary(bytes, at);
      if (at >= bytes.length) throw new Fault(quote, "the attribute's value is not closed");
      const byte = bytes[at];
      if (byte === bytes[quote]) return at;
      if (byte === LESS_THAN)
        throw new Fault(at, '"<" cannot stand in an attribute\'s value; is a quote missing?');
      if (byte === AMPERSAND) at = this.reference(at, "attribute");
      else this.refuseControl(at++);
    }
  }

  private resolveAttributes(node: number): void {
    const { tree, names } = this;
    let prefixed = 0;
    for (let each = tree.firstAttribute[node]!; each < tree.attributeCount; each++) {
      const spelling = names.spellings[tree.attributeName[each]!]!;
      tree.attributeName[each] = names.attributeName(spelling, tree.attributeStart[each]!);
      if (spelling.prefix) prefixed++;
    }
    if (prefixed > 1 && names.hasAliases) this.refuseAliasedDuplicates(node);
  }

  /** `a:x` and `b:x` are the same attribute if both prefixes stand for one namespace. */
  private refuseAliasedDuplicates(node: number): void {
    const seen = new Set<string>();
    for (const attribute of this.tree.attributesOf(node)) {
      const { local, uri, qualified, declares } = this.tree.attributeNameOf(attribute);
      const expanded = `${declares ?? local} ${uri}`;
      if (seen.has(expanded))
        throw new Fault(
          this.tree.attributeStart[attribute]!,
          `the attribute "${qualified}" is given twice, under two prefixes`,
        );
      seen.add(expanded);
    }
  }

  /** A DTD can declare a namespace, or preserve space, by giving the attribute a default. */
  private bindDefaults(node: number, element: Spelling): void {
    const start = this.tree.start[node]!;
    for (const [name, value] of this.dtd.inheritedDefaults.get(element.qualified) ?? []) {
      if (++this.defaultsBound > MOST_DEFAULTS + this.tree.count * USUAL_DEFAULTS)
        throw new OverLimit(start, "the DTD gives the elements too many namespace declarations");
      if (value.includes("&")) this.entities.checkAttributeValue(value, start);
      if (name === "xml:space") this.setSpace(node, value);
      else this.bind(node, name.slice("xmlns:".length), value, start);
    }
  }

  private bind(node: number, prefix: string, written: string, offset: number): void {
    const uri = this.resolved(written);
    this.names.bind(prefix, uri, offset);
    this.tree.declare(node, prefix, uri);
  }

  private setSpace(node: number, written: string): void {
    const value = this.resolved(written).trim();
    if (value === "preserve") this.tree.flags[node]! |= PRESERVES_SPACE;
    if (value === "default") this.tree.flags[node]! &= ~PRESERVES_SPACE;
  }

  private resolved(written: string): string {
    if (written.includes("&")) this.entities.refuseIfOverLimit();
    return decodeAttribute(written, (name) => this.dtd.entities.get(name)?.text);
  }
}
