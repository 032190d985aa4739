import { SPACE, viewOf } from "../../bytes.ts";
import { sameBytes } from "../../sequence/hash.ts";
import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  IS_NAME_BYTE,
  IS_ORDINARY_BYTE,
  isSpace,
  LESS_THAN,
  QUOTE,
  SLASH,
} from "./characters.ts";
import type { Dtd } from "./dtd.ts";
import type { EntityChecker, Place } from "./entities.ts";
import { Fault } from "./errors.ts";
import type { NameTable, Spelling } from "./names.ts";
import { BARE_AMPERSAND, decodeAttribute } from "./references.ts";
import { PRESERVES_SPACE, TOP, type Tree } from "./tree.ts";

const SEMICOLON = 0x3b;
const HASH = 0x23;

/** Reads start and end tags, with their attributes and namespaces. Methods give the offset where they stopped. */
export class TagReader {
  private readonly view: DataView;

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
    let at = this.skipName(start + 1);
    const spelling = names.spelling(this.view, start + 1, at);
    tree.flags[node] = tree.flags[tree.parent[node]!]! & PRESERVES_SPACE;
    if (this.dtd.attributeRules.size > 0) this.bindDefaults(node, spelling);
    for (;;) {
      const next = this.skipSpace(at);
      const closer = bytes[next] === SLASH ? next + 1 : next;
      if (bytes[closer] === GREATER_THAN) {
        tree.name[node] = names.elementName(spelling, start + 1);
        this.resolveAttributes(node);
        return closer + 1;
      }
      if (next === at || !IS_NAME_BYTE[bytes[next] ?? 0])
        throw new Fault(next, `an attribute or the end of the tag <${spelling.qualified}> is expected`);
      at = this.attribute(node, owner, next);
    }
  }

  endTag(open: number, start: number): number {
    const { bytes, tree, view } = this;
    const nameEnd = this.skipName(start + 2);
    const length = nameEnd - (start + 2);
    const openedAt = tree.start[open]! + 1;
    if (
      open === TOP ||
      !sameBytes(view, openedAt, view, start + 2, length) ||
      IS_NAME_BYTE[bytes[openedAt + length]!]
    ) {
      const expected =
        open === TOP ? "closes nothing" : `stands where </${tree.nameOf(open).qualified}> is expected`;
      throw new Fault(start, `</${bytes.toString("utf8", start + 2, nameEnd)}> ${expected}`);
    }
    const end = this.skipSpace(nameEnd);
    if (bytes[end] !== GREATER_THAN) throw new Fault(end, 'a ">" is expected');
    return end + 1;
  }

  reference(start: number, place: Place): number {
    const { bytes } = this;
    const end = this.skipName(bytes[start + 1] === HASH ? start + 2 : start + 1);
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

  skipSpace(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && isSpace(bytes[at])) at++;
    return at;
  }

  skipName(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && IS_NAME_BYTE[bytes[at]!]) at++;
    return at;
  }

  private attribute(node: number, owner: number, start: number): number {
    const { bytes, tree } = this;
    const nameEnd = this.skipName(start);
    const spelling = this.names.spelling(this.view, start, nameEnd);
    if (spelling.lastOwner === owner)
      throw new Fault(start, `the attribute "${spelling.qualified}" is given twice`);
    spelling.lastOwner = owner;

    const equals = this.skipSpace(nameEnd);
    const quote = this.skipSpace(equals + 1);
    if (bytes[equals] !== EQUALS || (bytes[quote] !== QUOTE && bytes[quote] !== APOSTROPHE)) {
      throw new Fault(equals, `the attribute "${spelling.qualified}" needs a value in quotes`);
    }
    const end = this.value(quote);
    // The name is resolved later: its prefix may be declared further on in the same tag.
    tree.addAttribute(spelling.id, start, quote + 1, end);
    if (spelling.declares !== undefined)
      this.bind(node, spelling.declares, bytes.toString("utf8", quote + 1, end), start);
    if (spelling.qualified === "xml:space") this.setSpace(node, bytes.toString("utf8", quote + 1, end));
    return end + 1;
  }

  /** Gives the offset of the closing quote. */
  private value(quote: number): number {
    const { bytes } = this;
    for (let at = quote + 1; ;) {
      while (at < bytes.length && IS_ORDINARY_BYTE[bytes[at]!]) at++;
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
    for (const [name, rule] of this.dtd.attributeRules.get(element.qualified) ?? []) {
      if (rule.default === undefined) continue;
      if (/^xmlns(:|$)/.test(name))
        this.bind(node, name.slice("xmlns:".length), rule.default, this.tree.start[node]!);
      if (name === "xml:space") this.setSpace(node, rule.default);
    }
  }

  private bind(node: number, prefix: string, written: string, offset: number): void {
    if (written.includes("&")) this.entities.refuseIfOverLimit();
    const uri = decodeAttribute(written, (name) => this.dtd.entities.get(name)?.text);
    this.names.bind(prefix, uri, offset);
    this.tree.declare(node, prefix, uri);
  }

  private setSpace(node: number, written: string): void {
    const value = decodeAttribute(written).trim();
    if (value === "preserve") this.tree.flags[node]! |= PRESERVES_SPACE;
    if (value === "default") this.tree.flags[node]! &= ~PRESERVES_SPACE;
  }
}
