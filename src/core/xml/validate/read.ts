// The first half of validation: reading a document with its DTD and entities.
import { Trouble } from "../../trouble.ts";
import { parseDocument, type XmlDocument } from "../syntax/document.ts";
import type { ExternalLoader } from "../syntax/dtd.ts";
import { SyntaxProblem, UnsupportedEncoding } from "../syntax/errors.ts";
import { declaredEncoding, type Source } from "../syntax/source.ts";
import { REMOTE, type Schema } from "./schema.ts";
import type { Omission } from "./verdict.ts";

/** HTML's way to name no DTD at all. */
const NO_DTD = "about:legacy-compat";

export interface Reading {
  document: XmlDocument;
  /** The parts of the DTD, and the external entities, that could not be read. */
  unread: Omission[];
}

/** `standIn` takes the place of the DTD that the document names. Throws `SyntaxProblem` or other `Trouble`. */
export function readDocument(source: Source, load: ExternalLoader | undefined, standIn?: Schema): Reading {
  if (source.fault instanceof UnsupportedEncoding)
    throw new Trouble(`${source.name}: ${source.fault.message}`);
  const replaced = standIn && parseDocument(source).dtd.systemId;
  const unread = new Map<string, Omission>();
  const loader: ExternalLoader = (systemId, relativeTo) => {
    if (systemId === replaced) return standIn;
    if (systemId === NO_DTD) return { name: NO_DTD, text: "" };
    let reason = REMOTE;
    try {
      const file = load?.(systemId, relativeTo);
      if (file) return file;
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      reason = error.message;
    }
    unread.set(systemId, { schema: systemId, reason });
    return undefined;
  };
  const document = parseDocument(source, { resolveEntities: true, loader: load && loader });

  // A property list, XHTML or SVG names a DTD on the web to say what it is, not to be checked against it.
  const { isPublic, systemId } = document.dtd;
  const subset = unread.get(systemId ?? "");
  if (isPublic && subset?.reason === REMOTE) subset.excused = true;
  return { document, unread: [...unread.values()] };
}

/** Comparing forgives a declaration that contradicts the bytes, but other programs do not. */
export function encodingWarnings({ name, utf8, encoding: { codec } }: Source): string[] {
  const declared = declaredEncoding(utf8);
  const plain = (encoding: string): string =>
    encoding
      .toLowerCase()
      .replace(/[^a-z\d]/g, "")
      .replace(/^(ucs2|iso10646ucs2|unicode)/, "utf16");
  if (declared === undefined || plain(codec.name).startsWith(plain(declared))) return [];
  const cause = `the declaration says ${declared}, but the file is in ${codec.name}`;
  // libxml2 draws the line here too: it lets a byte-order mark overrule the declaration.
  if (codec.unitSize === 1 && /^utf(16|32)/.test(plain(declared)))
    throw new SyntaxProblem({ file: name, line: 1, column: 1, cause });
  return [`${name}: ${cause}`];
}
