import { viewOf } from "../../bytes.ts";
import { hashBytes, sameBytes } from "../../sequence/hash.ts";
import { IS_NAME_BYTE, LOCAL_NAME, skipName } from "./characters.ts";
import { Fault } from "./errors.ts";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";
export const SCHEMA_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
export const SCHEMA_INSTANCE_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

export interface Name {
  /** As written: `prefix:local`. */
  qualified: string;
  prefix: string;
  local: string;
  /** Empty for no namespace. */
  uri: string;
  /** For an attribute that declares a namespace: the prefix that it binds, empty for the default. */
  declares: string | undefined;
}

/** A name as written, before its prefix is looked up. */
export interface Spelling extends Omit<Name, "uri"> {
  id: number;
  bytes: DataView;
  length: number;
  /** The name that came after it last time. Records repeat, so that is a good guess for the next time. */
  follower: Spelling | undefined;
  isXmlSpace: boolean;
  /** The indexes in `names` that it last resolved to, and the state of the bindings for which that holds. */
  asElement: number;
  asAttribute: number;
  resolvedIn: number;
  /** The last element that had it as an attribute. */
  lastOwner: number;
}

const QUALIFIED_NAME = new RegExp(`^(?:(${LOCAL_NAME}):)?(${LOCAL_NAME})$`, "u");
const UNRESOLVED = -1;

/** Whether the name at `start` is this one, and no longer. */
export function standsAt(spelling: Spelling, bytes: Buffer, view: DataView, start: number): boolean {
  const end = start + spelling.length;
  return (
    end < bytes.length &&
    IS_NAME_BYTE[bytes[end]!] === 0 &&
    sameBytes(spelling.bytes, 0, view, start, spelling.length)
  );
}

/** The names of one document, and the namespace bindings at the place being scanned. */
export class NameTable {
  readonly names: Name[] = [];
  readonly spellings: Spelling[] = [];
  private readonly spellingsByHash = new Map<number, Spelling[]>();
  /** By namespace, then by the name as written. */
  private readonly nameIndexes = new Map<string, Map<string, number>>();
  /** Nothing is deleted here: a large Map slows down when one key comes and goes. */
  private readonly bindings = new Map<string, string | undefined>([["xml", XML_NAMESPACE]]);
  private readonly shadowed: { prefix: string; uri: string | undefined; depth: number }[] = [];
  private readonly prefixesByUri = new Map<string, string>();
  private latest: Spelling | undefined;
  private bindingsState = 0;
  private depth = 0;
  private elementCount = 0;
  /** Some namespace has had more than one prefix. */
  hasAliases = false;

  /** Gives a number that no other element has. */
  enterElement(): number {
    this.depth++;
    return this.elementCount++;
  }

  /** Ends the bindings that the innermost element made. */
  leaveElement(): void {
    while (this.shadowed.length > 0 && this.shadowed.at(-1)!.depth === this.depth) {
      const { prefix, uri } = this.shadowed.pop()!;
      this.bindings.set(prefix, uri);
      this.bindingsState++;
    }
    this.depth--;
  }

  /** Reads the name that begins at `start`. */
  spellingAt(bytes: Buffer, view: DataView, start: number): Spelling {
    const { latest } = this;
    const guess = latest?.follower;
    if (guess !== undefined && standsAt(guess, bytes, view, start)) return (this.latest = guess);
    const spelling = this.spelling(view, start, skipName(bytes, start));
    if (latest) latest.follower = spelling;
    return (this.latest = spelling);
  }

  spelling(source: DataView, start: number, end: number): Spelling {
    // Small integers are the quickest keys of a Map.
    const hash = hashBytes(source, start, end) >> 2;
    const length = end - start;
    const known = this.spellingsByHash.get(hash) ?? [];
    for (const each of known)
      if (each.length === length && sameBytes(each.bytes, 0, source, start, length)) return each;

    const bytes = Buffer.from(source.buffer, source.byteOffset + start, length);
    const qualified = bytes.toString();
    const [, prefix = "", local] = QUALIFIED_NAME.exec(qualified) ?? [];
    if (local === undefined)
      throw new Fault(start, length === 0 ? "a name is expected" : `"${qualified}" is not a valid name`);
    const declares = prefix === "xmlns" ? local : qualified === "xmlns" ? "" : undefined;
    const spelling: Spelling = {
      id: this.spellings.length,
      bytes: viewOf(bytes),
      length,
      follower: undefined,
      isXmlSpace: qualified === "xml:space",
      qualified,
      prefix,
      local,
      declares,
      asElement: UNRESOLVED,
      asAttribute: UNRESOLVED,
      resolvedIn: UNRESOLVED,
      lastOwner: UNRESOLVED,
    };
    this.spellings.push(spelling);
    this.spellingsByHash.set(hash, [...known, spelling]);
    return spelling;
  }

  elementName(spelling: Spelling, offset: number): number {
    this.forgetIfStale(spelling);
    if (spelling.asElement === UNRESOLVED)
      spelling.asElement = this.indexOf(spelling, this.uriOf(spelling.prefix, offset));
    return spelling.asElement;
  }

  /** An attribute without a prefix is in no namespace, whatever the default. */
  attributeName(spelling: Spelling, offset: number): number {
    this.forgetIfStale(spelling);
    if (spelling.asAttribute === UNRESOLVED) {
      const uri =
        spelling.declares !== undefined
          ? XMLNS_NAMESPACE
          : spelling.prefix && this.uriOf(spelling.prefix, offset);
      spelling.asAttribute = this.indexOf(spelling, uri);
    }
    return spelling.asAttribute;
  }

  bind(prefix: string, uri: string, offset: number): void {
    if (prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) {
      throw new Fault(offset, 'the prefixes "xml" and "xmlns" and their namespaces are reserved');
    }
    if (prefix && !uri)
      throw new Fault(offset, `the prefix "${prefix}" cannot be bound to an empty namespace`);
    this.shadowed.push({ prefix, uri: this.bindings.get(prefix), depth: this.depth });
    this.hasAliases ||= (this.prefixesByUri.get(uri) ?? prefix) !== prefix;
    this.prefixesByUri.set(uri, prefix);
    this.bindings.set(prefix, uri);
    this.bindingsState++;
  }

  private uriOf(prefix: string, offset: number): string {
    const uri = this.bindings.get(prefix);
    if (uri === undefined && prefix)
      throw new Fault(offset, `the namespace prefix "${prefix}" is not declared`);
    return uri ?? "";
  }

  private forgetIfStale(spelling: Spelling): void {
    if (spelling.resolvedIn === this.bindingsState) return;
    spelling.asElement = spelling.asAttribute = UNRESOLVED;
    spelling.resolvedIn = this.bindingsState;
  }

  private indexOf({ qualified, prefix, local, declares }: Spelling, uri: string): number {
    const inNamespace = this.nameIndexes.get(uri) ?? new Map<string, number>();
    let index = inNamespace.get(qualified);
    if (index === undefined) {
      index =
        this.names.push({
          qualified,
          prefix,
          local,
          uri,
          declares: uri === XMLNS_NAMESPACE ? declares : undefined,
        }) - 1;
      this.nameIndexes.set(uri, inNamespace.set(qualified, index));
    }
    return index;
  }
}
