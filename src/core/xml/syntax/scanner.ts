import { CR, LF, viewOf } from "../../bytes.ts";
import { grouped } from "../../wording.ts";
import {
  AMPERSAND,
  BANG,
  CLOSING_BRACKET,
  GREATER_THAN,
  isSpace,
  LESS_THAN,
  QUESTION_MARK,
  S,
  skipName,
  skipOrdinary,
  skipSpace,
  SLASH,
} from "./characters.ts";
import { readDoctype } from "./doctype.ts";
import { doctypeAt } from "./doctype-grammar.ts";
import { Dtd, type ExternalLoader } from "./dtd.ts";
import { EntityChecker } from "./entities.ts";
import { Fault, OverLimit } from "./errors.ts";
import { NameTable } from "./names.ts";
import { TagReader } from "./tags.ts";
import {
  CDATA,
  COMMENT,
  DECLARATION,
  DOCTYPE,
  DOCUMENT,
  ELEMENT,
  HAS_CDATA,
  HAS_LINE_BREAK,
  HAS_SPACE,
  HAS_TEXT,
  INSTRUCTION,
  TOP,
  Tree,
  WITHIN_TEXT,
} from "./tree.ts";

const DEEPEST_NESTING = 20_000;
const BYTES_PER_NODE = 24;
/** Anything but plain text. */
const NEEDS_SCANNING = /[<&\]]|[^\t\n\r -\uffff]/;

/** In `<p><b>a</b> <i>b</i></p>` the space parts two words, though no text shows that this is prose. */
const PROSE = /^(?:p|para|simpara|h[1-6]|li|td|th|span|title|seg|source|target|string)$/;

const quoted = (value: string): string => `${S}*=${S}*(?:"${value}"|'${value}')`;
const XML_DECLARATION = new RegExp(
  `^<\\?xml${S}+version${quoted("1\\.\\d+")}(?:${S}+encoding${quoted("[A-Za-z][\\w.-]*")})?(${S}+standalone${quoted("(?:yes|no)")})?${S}*\\?>$`,
);

export interface Syntax {
  tree: Tree;
  dtd: Dtd;
  entities: EntityChecker;
}

/** Builds the tree of a document in UTF-8, or throws the `Fault` that keeps it from being well-formed. */
export function scan(bytes: Buffer, name: string, loader?: ExternalLoader): Syntax {
  const names = new NameTable();
  const dtd = new Dtd(name, loader);
  const entities: EntityChecker = new EntityChecker(dtd, (text) => {
    if (NEEDS_SCANNING.test(text)) new Scanner(Buffer.from(text), names, dtd, entities).scanFragment();
  });
  const tree = new Scanner(bytes, names, dtd, entities).scanDocument();
  markText(tree);
  return { tree, dtd, entities };
}

function markText(tree: Tree): void {
  for (let node = 1; node < tree.count; node++) {
    if (tree.has(tree.parent[node]!, HAS_TEXT | WITHIN_TEXT)) tree.flags[node]! |= WITHIN_TEXT;
    const hasOnlySpaces = (tree.flags[node]! & (HAS_SPACE | HAS_LINE_BREAK | HAS_TEXT)) === HAS_SPACE;
    if (hasOnlySpaces && tree.hasChildren(node) && PROSE.test(tree.nameOf(node).local))
      tree.flags[node]! |= HAS_TEXT;
  }
}

/** Reads everything but the inside of tags, which is `TagReader`'s. */
class Scanner {
  private readonly tree: Tree;
  private readonly tags: TagReader;
  /** The innermost element that is not yet closed. */
  private open = TOP;
  private depth = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly names: NameTable,
    private readonly dtd: Dtd,
    private readonly entities: EntityChecker,
  ) {
    this.tree = new Tree(names.names, Math.ceil(bytes.length / BYTES_PER_NODE) + 8);
    this.tags = new TagReader(bytes, this.tree, names, dtd, entities);
    this.tree.open(DOCUMENT, -1, 0);
  }

  scanDocument(): Tree {
    const { bytes, tree } = this;
    let at = this.startsWith("<?xml", 0) && isSpace(bytes[5]) ? this.declaration() : 0;
    let doctypeAllowed = true;
    let rootAllowed = true;
    while ((at = skipSpace(bytes, at)) < bytes.length) {
      if (bytes[at] !== LESS_THAN)
        throw new Fault(
          at,
          rootAllowed ? 'a "<" is expected: this is not XML' : "there is text after the root element",
        );
      if (doctypeAllowed && this.startsWith("<!DOCTYPE", at)) {
        doctypeAllowed = false;
        at = this.doctype(at);
      } else if (bytes[at + 1] === QUESTION_MARK || this.startsWith("<!--", at)) {
        at = this.markup(at);
      } else if (rootAllowed && bytes[at + 1] !== BANG) {
        doctypeAllowed = rootAllowed = false;
        at = this.markup(at);
        while (this.open !== TOP) at = this.step(at);
      } else {
        throw new Fault(
          at,
          rootAllowed ? "this cannot stand before the root element" : "there is more after the root element",
        );
      }
    }
    if (rootAllowed) throw new Fault(at, "there is no root element");
    tree.close(TOP, at, at);
    return tree;
  }

  /** Checks an entity's replacement text. */
  scanFragment(): void {
    for (let at = 0; at < this.bytes.length || this.open !== TOP;) at = this.step(at);
  }

  /** Reads any text and the markup after it. */
  private step(from: number): number {
    const at = this.text(from);
    if (at < this.bytes.length) return this.markup(at);
    if (this.open !== TOP)
      throw new Fault(at, `the file ends before <${this.tree.nameOf(this.open).qualified}> is closed`);
    return at;
  }

  private markup(at: number): number {
    const second = this.bytes[at + 1];
    if (second === SLASH) return this.endTag(at);
    if (second === QUESTION_MARK) return this.instruction(at);
    if (second !== BANG) return this.startTag(at);
    if (this.startsWith("<!--", at)) return this.comment(at);
    if (!this.startsWith("<![CDATA[", at))
      throw new Fault(at, 'a comment or a CDATA section is expected after "<!"');
    this.tree.flags[this.open]! |= HAS_CDATA;
    return this.leaf(CDATA, at, at + "<![CDATA[".length, "]]>", "the CDATA section");
  }

  private text(from: number): number {
    const { bytes } = this;
    let at = from;
    let flags = 0;
    for (; at < bytes.length && isSpace(bytes[at]); at++)
      flags |= bytes[at] === LF || bytes[at] === CR ? HAS_LINE_BREAK : HAS_SPACE;
    while (at < bytes.length && bytes[at] !== LESS_THAN) {
      flags |= HAS_TEXT;
      const byte = bytes[at]!;
      if (byte === AMPERSAND) at = this.tags.reference(at, "content");
      else if (byte === CLOSING_BRACKET && this.startsWith("]]>", at))
        throw new Fault(at, '"]]>" cannot stand in text; write "]]&gt;"');
      else this.tags.refuseControl(at++);
      at = skipOrdinary(bytes, at);
    }
    this.tree.flags[this.open]! |= flags;
    return at;
  }

  private startTag(at: number): number {
    const { bytes, tree } = this;
    const node = tree.open(ELEMENT, this.open, at);
    const end = (tree.contentStart[node] = this.tags.startTag(node));
    if (bytes[end - 2] === SLASH) {
      this.names.leaveElement();
      tree.close(node, end, end);
    } else {
      if (++this.depth > DEEPEST_NESTING)
        throw new OverLimit(at, `elements nest deeper than the limit of ${grouped(DEEPEST_NESTING)}`);
      this.open = node;
    }
    return end;
  }

  private endTag(at: number): number {
    const { tree, open } = this;
    const end = this.tags.endTag(at);
    this.names.leaveElement();
    tree.close(open, at, end);
    this.open = tree.parent[open]!;
    this.depth--;
    return end;
  }

  private comment(at: number): number {
    const end = this.leaf(COMMENT, at, at + "<!--".length, "-->", "the comment");
    const dashes = this.bytes.indexOf("--", at + "<!--".length);
    if (this.bytes[dashes + 2] !== GREATER_THAN)
      throw new Fault(dashes, '"--" cannot stand inside a comment');
    return end;
  }

  private instruction(at: number): number {
    const { bytes, tree, names } = this;
    const nameEnd = skipName(bytes, at + 2);
    const target = names.spelling(viewOf(bytes), at + 2, nameEnd);
    if (target.qualified.toLowerCase() === "xml")
      throw new Fault(at, "the XML declaration must be the very first thing in the file");
    if (target.prefix || !(isSpace(bytes[nameEnd]) || this.startsWith("?>", nameEnd))) {
      throw new Fault(at, "the processing instruction's target is malformed");
    }
    const end = this.leaf(INSTRUCTION, at, skipSpace(bytes, nameEnd), "?>", "the processing instruction");
    tree.name[tree.count - 1] = names.attributeName(target, at);
    return end;
  }

  private declaration(): number {
    const end = this.leaf(DECLARATION, 0, "<?xml".length, "?>", "the XML declaration");
    const match = XML_DECLARATION.exec(this.bytes.toString("utf8", 0, end));
    if (!match) throw new Fault(0, "the XML declaration is malformed");
    this.dtd.standalone = match[1]?.includes("yes") ?? false;
    return end;
  }

  private doctype(at: number): number {
    const end = at + readDoctype(doctypeAt(this.bytes, at), at, this.dtd, this.entities);
    return this.addLeaf(DOCTYPE, at, at + "<!DOCTYPE".length, end - 1, end);
  }

  private leaf(
    kind: number,
    start: number,
    contentStart: number,
    terminator: string,
    description: string,
  ): number {
    const contentEnd = this.bytes.indexOf(terminator, contentStart);
    if (contentEnd < 0) throw new Fault(start, `${description} is not closed`);
    return this.addLeaf(kind, start, contentStart, contentEnd, contentEnd + terminator.length);
  }

  private addLeaf(
    kind: number,
    start: number,
    contentStart: number,
    contentEnd: number,
    end: number,
  ): number {
    for (let at = contentStart; at < contentEnd; at++) this.tags.refuseControl(at);
    const node = this.tree.open(kind, this.open, start);
    this.tree.contentStart[node] = contentStart;
    this.tree.close(node, contentEnd, end);
    return end;
  }

  private startsWith(ascii: string, at: number): boolean {
    for (let index = 0; index < ascii.length; index++)
      if (this.bytes[at + index] !== ascii.charCodeAt(index)) return false;
    return true;
  }
}
