// What libxml2 is given to read: always UTF-8, with paths that it can follow.
import { messageOf } from "../../trouble.ts";
import type { XmlDocument } from "../syntax/document.ts";
import type { Entity } from "../syntax/dtd.ts";
import { SCHEMA_NAMESPACE } from "../syntax/names.ts";
import { escapeValue, PREDEFINED } from "../syntax/references.ts";
import { DOCTYPE } from "../syntax/tree.ts";
import { type Files, REMOTE, type Schema } from "./schema.ts";

const DECLARED_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/;
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const IN_SCHEMA = `<(?:[\\w.-]+:)?(?:include|import|redefine|externalRef)\\b[^<>]*?\\s(?:schemaLocation|href)\\s*=\\s*`;
const IN_DTD = `<!(?:DOCTYPE|ENTITY)\\s+(?:%\\s+)?[^\\s"'<>[]+\\s+(?:SYSTEM|PUBLIC\\s+${LITERAL})\\s+`;
const FILE_REFERENCE = new RegExp(`(${IN_SCHEMA}|${IN_DTD})(${LITERAL})`, "g");
/** A `%` may begin an escape or a reference to a parameter entity. */
const NOT_IN_URL = /[^!-~]|[[\]^`{|}]|%(?![\da-f]{2}|[\w.-]+;)/giu;

/** Opens files for libxml2, and remembers how that went. */
export class Doorway {
  /** From name to text. */
  readonly opened = new Map<string, string>();
  readonly failures: string[] = [];

  constructor(
    private readonly files: Files,
    private readonly relativeTo: string,
  ) {}

  readonly open = (location: string): Buffer | undefined => {
    try {
      const file = this.files.load(location, this.relativeTo);
      if (file) {
        this.opened.set(file.name, file.text);
        return schemaBytes(file.text);
      }
      this.failures.push(`${location}: ${REMOTE}`);
    } catch (error) {
      this.failures.push(messageOf(error));
    }
    return undefined;
  };
}

export function schemaBytes(text: string): Buffer {
  return Buffer.from(withUrls(text.replace(DECLARED_ENCODING, "$1UTF-8")));
}

/** libxml2 follows only proper URLs, but people write paths, with spaces, accents and backslashes. */
function withUrls(text: string): string {
  return text.replace(FILE_REFERENCE, (_, before: string, literal: string) => {
    const url = literal.slice(1, -1).trim().replaceAll("\\", "/").replace(NOT_IN_URL, encodeURIComponent);
    return before + literal.charAt(0) + url + literal.charAt(0);
  });
}

function urlOf(path: string): string {
  return encodeURI(path).replace(/[#?]/g, encodeURIComponent);
}

/** One XML Schema that takes in all of `schemas`. */
export function combined(schemas: readonly Schema[], files: Files): string {
  const parts = schemas.map(({ name, namespace }) => {
    const opening = namespace ? `import namespace="${escapeValue(namespace, '"')}"` : "include";
    return `<${opening} schemaLocation="${escapeValue(urlOf(files.absolute(name)), '"')}"/>`;
  });
  return `<schema xmlns="${SCHEMA_NAMESPACE}">${parts.join("")}</schema>`;
}

export function documentBytes(document: XmlDocument): Buffer {
  const { bytes, tree } = document;
  const doctype = tree.kind.subarray(0, tree.root).indexOf(DOCTYPE);
  if (doctype < 0) return bytes;
  const [start, end] = [tree.start[doctype]!, tree.end[doctype]!];
  const plain = Buffer.from(withUrls(document.slice(start, end)));
  return Buffer.concat([bytes.subarray(0, start), plain, bytes.subarray(end)]);
}

/** The document under another DTD. Of its own declarations only the entities stay: the rest could loosen that DTD. */
export function documentBytesUnder(document: XmlDocument, dtdPath: string): Buffer {
  const { bytes, tree, dtd } = document;
  const entities = [...dtd.entities].filter(([name]) => !PREDEFINED.has(name)).map(declarationOf);
  const doctype = `<!DOCTYPE ${tree.nameOf(tree.root).qualified} SYSTEM "${urlOf(dtdPath)}" [${entities.join("")}]>`;
  return Buffer.concat([Buffer.from(doctype), bytes.subarray(tree.start[tree.root])]);
}

function declarationOf([name, { text, notation }]: [string, Entity]): string {
  if (notation !== undefined) return `<!ENTITY ${name} SYSTEM "unparsed" NDATA ${notation}>`;
  const value = text?.replace(/[&%"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  return value === undefined ? "" : `<!ENTITY ${name} "${value}">`;
}

/** For reading a DTD by itself. */
export function emptyDocumentUnder(dtdPath: string): Buffer {
  return Buffer.from(`<!DOCTYPE a SYSTEM "${urlOf(dtdPath)}"><a/>`);
}
