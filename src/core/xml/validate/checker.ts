import { Trouble } from "../../trouble.ts";
import type { XmlDocument } from "../syntax/document.ts";
import type { Problem } from "../syntax/errors.ts";
import { ELEMENT, type Tree } from "../syntax/tree.ts";
import {
  combined,
  documentBytes,
  documentBytesUnder,
  Doorway,
  emptyDocumentUnder,
  schemaBytes,
} from "./inputs.ts";
import { type Diagnostic, ERROR, FATAL, type Grammar, Libxml2, type Pointer } from "./libxml2.ts";
import { nodesFor, problemWith } from "./locate.ts";
import type { Files, Schema } from "./schema.ts";

/** libxml2's parser, which is also what checks a DTD, says nothing after this many errors. */
const MOST_PARSER_ERRORS = 100;
/** No standard makes this an error. */
const ODD_NAMESPACE = /^xmlns.* is not a valid URI$/s;
/** After these, libxml2 goes on without the entity's text. */
const LOST_ENTITY = /^(Entity '.*' not defined|Can't resolve URI)/;
const IDREF_TYPE = /\b(type|base|itemType|memberTypes)\s*=\s*["'][^"']*\bIDREFS?\b/;
/** The RELAX NG validator is recursive, and its stack is small. */
const DEEPEST_FOR_RELAX_NG = 256;

export interface Findings {
  problems: Problem[];
  /** Why there may be more problems. */
  caveat: string | undefined;
}

interface Compiled {
  schema: Pointer;
  caveat: string | undefined;
}

/** Checks documents against schemas. It throws `Trouble` whenever it cannot tell. */
export class Checker {
  private readonly compiled = new Map<string, Compiled | Trouble>();

  private constructor(
    private readonly libxml2: Libxml2,
    private readonly files: Files,
  ) {}

  static async load(files: Files): Promise<Checker> {
    return new Checker(await Libxml2.load(), files);
  }

  /** `schemas` is one schema, or several XML Schemas that belong together. None means the document's own DTD. */
  check(document: XmlDocument, schemas: readonly Schema[]): Findings {
    const [first] = schemas;
    if (first && first.language !== "dtd")
      return this.checkGrammar(document, first.language, this.prepare(schemas));
    return this.checkDtd(document, first);
  }

  /** Reads `schemas` and all that they include, once. */
  prepare(schemas: readonly Schema[]): Compiled {
    const key = schemas.map(({ name }) => name).join("\0");
    if (!this.compiled.has(key)) this.compiled.set(key, this.compile(schemas));
    const compiled = this.compiled.get(key)!;
    if (compiled instanceof Trouble) throw compiled;
    return compiled;
  }

  private compile(schemas: readonly Schema[]): Compiled | Trouble {
    const { libxml2, files } = this;
    const { language, name, text } = schemas[0]!;
    const path = files.absolute(name);
    const doorway = new Doorway(files, name);
    const { result, diagnostics } = libxml2.session(doorway.open, () => {
      if (language === "dtd") return libxml2.parse(emptyDocumentUnder(path), path, ["XML_PARSE_DTDLOAD"]);
      const document =
        schemas.length > 1
          ? libxml2.parse(Buffer.from(combined(schemas, files)), `${path}+`)
          : libxml2.parse(schemaBytes(text), path);
      return document && libxml2.compile(language, document);
    });
    const error = diagnostics.find((each) => isError(each) || LOST_ENTITY.test(each.message));
    const shadowed = schemas.length > 1 && schemas.find((each) => !doorway.opened.has(each.name));
    if (doorway.failures.length > 0) return new Trouble(`${name} needs ${doorway.failures[0]!}`);
    if (error || !result) return this.troubleIn(name, error);
    if (shadowed) return new Trouble(`${shadowed.name}: another schema has already defined its namespace`);
    const hasReferences =
      language === "xsd" && [text, ...doorway.opened.values()].some((each) => IDREF_TYPE.test(each));
    return {
      schema: result,
      caveat: hasReferences ? "whether each xs:IDREF refers to an ID was not checked" : undefined,
    };
  }

  private checkDtd(document: XmlDocument, given: Schema | undefined): Findings {
    const { libxml2, files } = this;
    const path = files.absolute(document.name);
    const bytes = given ? documentBytesUnder(document, files.absolute(given.name)) : documentBytes(document);
    const doorway = new Doorway(files, given?.name ?? document.name);
    const { result, diagnostics } = libxml2.session(doorway.open, () =>
      libxml2.parse(bytes, path, ["XML_PARSE_DTDLOAD", "XML_PARSE_DTDATTR", "XML_PARSE_DTDVALID"]),
    );
    return this.using(result, diagnostics, () => {
      if (doorway.failures.length > 0) throw new Trouble(doorway.failures[0]);
      refuseLosses(diagnostics);
      const problems = this.located(document, result, diagnostics, given ? path : undefined);
      const cutShort = diagnostics.filter(({ level }) => level >= ERROR).length >= MOST_PARSER_ERRORS;
      if (cutShort && problems.length === 0)
        throw new Trouble("libxml2 stopped: too many namespaces are not URIs");
      return {
        problems,
        caveat: cutShort ? `checking against the DTD stopped after ${MOST_PARSER_ERRORS} errors` : undefined,
      };
    });
  }

  private checkGrammar(document: XmlDocument, grammar: Grammar, { schema, caveat }: Compiled): Findings {
    const { libxml2, files } = this;
    if (grammar === "relax-ng" && depthOf(document.tree) > DEEPEST_FOR_RELAX_NG)
      throw new Trouble(`elements nest deeper than the limit of ${DEEPEST_FOR_RELAX_NG} for RELAX NG`);
    const { open, failures } = new Doorway(files, document.name);
    const parsed = libxml2.session(open, () =>
      libxml2.parse(documentBytes(document), files.absolute(document.name), [
        "XML_PARSE_DTDLOAD",
        "XML_PARSE_DTDATTR",
      ]),
    );
    return this.using(parsed.result, parsed.diagnostics, () => {
      refuseLosses(parsed.diagnostics);
      // A DTD that is not at hand is of no account here, but an entity that we could read and libxml2 cannot, is.
      if (failures.length > 0 && usesExternalEntity(document)) throw new Trouble(failures[0]);
      const { result, diagnostics } = libxml2.session(open, () =>
        libxml2.validate(grammar, schema, parsed.result),
      );
      const problems = result > 0 ? this.located(document, parsed.result, diagnostics) : [];
      if (result !== 0 && problems.length === 0)
        throw new Trouble(`libxml2 failed: ${diagnostics[0]?.message ?? "it gave no reason"}`);
      return { problems, caveat };
    });
  }

  private using(parsed: Pointer, diagnostics: readonly Diagnostic[], use: () => Findings): Findings {
    if (!parsed) {
      const reason = diagnostics.find(({ level }) => level === FATAL)?.message ?? "it gave no reason";
      throw new Trouble(`libxml2 cannot read the document: ${reason}`);
    }
    try {
      return use();
    } finally {
      this.libxml2.free(parsed);
    }
  }

  /** An error in a DTD has no element, but a place, unless that is in the `rewritten` file. */
  private located(
    document: XmlDocument,
    parsed: Pointer,
    diagnostics: readonly Diagnostic[],
    rewritten?: string,
  ): Problem[] {
    const errors = diagnostics.filter(isError);
    const nodes = nodesFor(errors, this.libxml2.elementsOf(parsed), document.tree);
    const problems = errors.map(({ node, file, line, column, message }) => {
      const cause = oneLine(message);
      if (nodes.has(node) || file === undefined || file === rewritten || column === 0)
        return problemWith(document, nodes.get(node) ?? document.tree.root, cause);
      const isOwn = file === this.files.absolute(document.name);
      return { file: isOwn ? document.name : this.files.shown(file), line, column, cause };
    });
    return problems.sort(
      (a, b) =>
        Number(a.file === document.name) - Number(b.file === document.name) ||
        a.line - b.line ||
        a.column - b.column,
    );
  }

  private troubleIn(name: string, error: Diagnostic | undefined): Trouble {
    const place = error?.file === undefined ? name : `${this.files.shown(error.file)}:${error.line}`;
    return new Trouble(`${place}: ${oneLine(error?.message ?? "libxml2 cannot read this schema")}`);
  }
}

function isError({ level, message }: Diagnostic): boolean {
  return level >= ERROR && !ODD_NAMESPACE.test(message);
}

function refuseLosses(diagnostics: readonly Diagnostic[]): void {
  const loss = diagnostics.find(({ message }) => LOST_ENTITY.test(message));
  if (loss) throw new Trouble(`libxml2 lacks an entity: ${loss.message}`);
}

function usesExternalEntity({ dtd }: XmlDocument): boolean {
  return [...dtd.entities.values()].some(
    ({ systemId, text }) => systemId !== undefined && text !== undefined,
  );
}

function depthOf({ count, kind, parent }: Tree): number {
  const depths = new Int32Array(count);
  for (let node = 1; node < count; node++)
    depths[node] = depths[parent[node]!]! + Number(kind[node] === ELEMENT);
  return depths.reduce((a, b) => Math.max(a, b));
}

function oneLine(message: string): string {
  return message.replaceAll("\n", " ");
}
