// libxml2's own functions, below the package's classes. Those drop warnings, and work out an XPath
// for each error, which takes quadratic time when every one of many records is wrong.
import type * as Package from "libxml2-wasm";
import type * as Bindings from "libxml2-wasm/lib/libxml2.mjs";
import { messageOf, Trouble } from "../../trouble.ts";

declare module "libxml2-wasm/lib/libxml2.mjs" {
  export function addFunction(callback: (data: number, error: number) => void, signature: "vii"): number;
}

/** An address in libxml2's memory. Zero is none. */
export type Pointer = number;

export interface Diagnostic {
  message: string;
  level: number;
  file: string | undefined;
  line: number;
  column: number;
  node: Pointer;
}

export const ERROR = 2;
export const FATAL = 3;

export type Grammar = "xsd" | "relax-ng";
export type ParseFlag = keyof typeof Package.ParseOption;

/** Gives a file in UTF-8, or nothing. It must not throw. */
export type Opener = (location: string) => Uint8Array | undefined;

const ALWAYS: readonly ParseFlag[] = [
  "XML_PARSE_NOENT",
  "XML_PARSE_HUGE",
  "XML_PARSE_IGNORE_ENC",
  "XML_PARSE_NO_SYS_CATALOG",
];

function functionsFor(grammar: Grammar, c: typeof Bindings) {
  const isXsd = grammar === "xsd";
  return {
    newCompiler: isXsd ? c.xmlSchemaNewDocParserCtxt : c.xmlRelaxNGNewDocParserCtxt,
    listenToCompiler: isXsd ? c.xmlSchemaSetParserStructuredErrors : c.xmlRelaxNGSetParserStructuredErrors,
    compile: isXsd ? c.xmlSchemaParse : c.xmlRelaxNGParse,
    freeCompiler: isXsd ? c.xmlSchemaFreeParserCtxt : c.xmlRelaxNGFreeParserCtxt,
    newValidator: isXsd ? c.xmlSchemaNewValidCtxt : c.xmlRelaxNGNewValidCtxt,
    listenToValidator: isXsd ? c.xmlSchemaSetValidStructuredErrors : c.xmlRelaxNGSetValidStructuredErrors,
    validate: isXsd ? c.xmlSchemaValidateDoc : c.xmlRelaxNGValidateDoc,
    freeValidator: isXsd ? c.xmlSchemaFreeValidCtxt : c.xmlRelaxNGFreeValidCtxt,
  };
}

export class Libxml2 {
  private diagnostics: Diagnostic[] = [];
  /** After one, such as a stack overflow, nothing that libxml2 says can be trusted. */
  private crash: Trouble | undefined;
  private readonly listener: Pointer;

  private constructor(
    private readonly library: typeof Package,
    private readonly c: typeof Bindings,
  ) {
    const { message, level, file, line, col } = c.XmlErrorStruct;
    this.listener = c.addFunction((_, error) => {
      this.diagnostics.push({
        message: message(error).trim(),
        level: level(error),
        file: file(error) ?? undefined,
        line: line(error),
        column: col(error),
        node: c.XmlErrorStruct.node(error),
      });
    }, "vii");
  }

  static async load(): Promise<Libxml2> {
    return new Libxml2(await import("libxml2-wasm"), await import("libxml2-wasm/lib/libxml2.mjs"));
  }

  /** Runs `action`, with `open` as libxml2's only way to other files, and gives what libxml2 said meanwhile. */
  session<T>(open: Opener, action: () => T): { result: T; diagnostics: Diagnostic[] } {
    const { library } = this;
    if (this.crash) throw this.crash;
    library.xmlRegisterInputProvider({
      match: () => true,
      open: (location) => {
        const bytes = open(location);
        return bytes && library.openBuffer(bytes);
      },
      read: library.readBuffer,
      close: (descriptor) => {
        library.closeBuffer(descriptor);
        return true;
      },
    });
    try {
      const diagnostics = (this.diagnostics = []);
      return { result: action(), diagnostics };
    } catch (error) {
      throw (this.crash = new Trouble(`libxml2 crashed: ${messageOf(error)}`));
    } finally {
      library.xmlCleanupInputProvider();
    }
  }

  parse(utf8: Uint8Array, path: string, flags: readonly ParseFlag[] = []): Pointer {
    const { c, library } = this;
    const options = [...ALWAYS, ...flags].reduce<number>((all, flag) => all | library.ParseOption[flag], 0);
    const parser = c.xmlNewParserCtxt();
    c.xmlCtxtSetErrorHandler(parser, this.listener, 0);
    const document = c.xmlReadMemory(parser, utf8, path, "UTF-8", options);
    c.xmlFreeParserCtxt(parser);
    return document;
  }

  /** The result points into `document`, which must not be freed. */
  compile(grammar: Grammar, document: Pointer): Pointer {
    const { newCompiler, listenToCompiler, compile, freeCompiler } = functionsFor(grammar, this.c);
    const compiler = newCompiler(document);
    listenToCompiler(compiler, this.listener, 0);
    const schema = compile(compiler);
    freeCompiler(compiler);
    return schema;
  }

  /** Zero for valid, more for invalid, less for a failure of libxml2. */
  validate(grammar: Grammar, schema: Pointer, document: Pointer): number {
    const { newValidator, listenToValidator, validate, freeValidator } = functionsFor(grammar, this.c);
    const validator = newValidator(schema);
    listenToValidator(validator, this.listener, 0);
    const status = validate(validator, document);
    freeValidator(validator);
    return status;
  }

  /** In document order. */
  *elementsOf(document: Pointer): Iterable<Pointer> {
    const { type, children, next } = this.c.XmlTreeCommonStruct;
    const element: number = this.c.XmlNodeType.XML_ELEMENT_NODE;
    for (const pending = [children(document)]; pending.length > 0;) {
      const node = pending.pop()!;
      if (node === 0) continue;
      pending.push(next(node));
      if (type(node) !== element) continue;
      yield node;
      pending.push(children(node));
    }
  }

  free(document: Pointer): void {
    if (!this.crash) this.c.xmlFreeDoc(document);
  }
}
