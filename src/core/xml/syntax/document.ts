import { viewOf } from "../../bytes.ts";
import type { LineEnd, Text } from "../../text/text.ts";
import { Trouble } from "../../trouble.ts";
import type { Dtd, ExternalLoader } from "./dtd.ts";
import { describeProblem, Fault, OverLimit, SyntaxProblem } from "./errors.ts";
import { expandReferences } from "./expansion.ts";
import { type Position, Positions } from "./positions.ts";
import { decodeAttribute, decodeText, type EntityResolver, PREDEFINED } from "./references.ts";
import { scan, type Syntax } from "./scanner.ts";
import type { Source } from "./source.ts";
import type { Tree } from "./tree.ts";

export interface ParseOptions {
  resolveEntities?: boolean;
  /** Without it, nothing but the document itself is read. */
  loader?: ExternalLoader | undefined;
}

/** A well-formed document: its source, its tree, and the values that they spell. */
export class XmlDocument {
  readonly tree: Tree;
  readonly dtd: Dtd;
  readonly view: DataView;
  /** The entities whose references stay as written although they were to be resolved. */
  readonly unresolved: readonly string[];
  readonly resolve: EntityResolver | undefined;
  private knownPositions: Positions | undefined;
  private knownLines: Text | undefined;
  private knownEnding: LineEnd | undefined;

  /** `bytes` is what the tree's offsets refer to: the source in UTF-8, unless `origin` leads back to that. */
  constructor(
    readonly source: Source,
    readonly bytes: Buffer,
    { tree, dtd, entities }: Syntax,
    resolveEntities: boolean,
    readonly origin?: (offset: number) => number,
  ) {
    this.tree = tree;
    this.dtd = dtd;
    this.view = viewOf(bytes);
    this.unresolved = resolveEntities ? [...entities.unread] : [];
    this.resolve = resolveEntities ? resolverOf(dtd) : undefined;
  }

  get name(): string {
    return this.source.name;
  }

  /** The lines of `bytes`. */
  get lines(): Text {
    return (this.knownLines ??= this.origin
      ? new Positions(this.name, this.bytes).lines
      : this.positions.lines);
  }

  /** The line end that most lines have. */
  get lineEnd(): Exclude<LineEnd, ""> {
    return (this.knownEnding ??= this.lines.usualEnding()) || "\n";
  }

  position(offset: number): Position {
    return this.positions.at(this.origin?.(offset) ?? offset);
  }

  slice(start: number, end: number): string {
    return this.bytes.toString("utf8", start, end);
  }

  text(start: number, end: number): string {
    return decodeText(this.slice(start, end), this.resolve);
  }

  attributeValue(attribute: number, owner: number): string {
    const { tree, dtd } = this;
    const value = decodeAttribute(
      this.slice(tree.valueStart[attribute]!, tree.valueEnd[attribute]!),
      this.resolve,
    );
    if (dtd.attributeRules.size === 0) return value;
    const rule = dtd.attributeRules
      .get(tree.nameOf(owner).qualified)
      ?.get(tree.attributeNameOf(attribute).qualified);
    return rule?.tokenized ? value.replace(/ +/g, " ").replace(/^ | $/g, "") : value;
  }

  private get positions(): Positions {
    return (this.knownPositions ??= new Positions(this.name, this.source.utf8));
  }
}

/** Throws `NotWellFormed`, or `Trouble` for a document beyond a limit, with file, line, column and cause. */
export function parseDocument(
  source: Source,
  { resolveEntities = false, loader }: ParseOptions = {},
): XmlDocument {
  const { name, utf8 } = source;
  const syntax = locatingFaults(source, undefined, () => {
    if (source.fault) throw source.fault;
    const scanned = scan(utf8, name, loader);
    if (resolveEntities) scanned.entities.refuseIfOverLimit();
    return scanned;
  });
  if (!resolveEntities || !syntax.entities.total.hasMarkup)
    return new XmlDocument(source, utf8, syntax, resolveEntities);

  const { bytes, origin } = expandReferences(utf8, syntax.tree, resolverOf(syntax.dtd));
  return new XmlDocument(
    source,
    bytes,
    locatingFaults(source, origin, () => scan(bytes, name, loader)),
    true,
    origin,
  );
}

function resolverOf(dtd: Dtd): EntityResolver {
  return (name) => (PREDEFINED.has(name) ? undefined : dtd.entities.get(name)?.text);
}

function locatingFaults(
  source: Source,
  origin: ((offset: number) => number) | undefined,
  action: () => Syntax,
): Syntax {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const position = new Positions(source.name, source.utf8).at(origin?.(error.offset) ?? error.offset);
    const problem = { file: source.name, ...position, cause: error.message };
    throw error instanceof OverLimit ? new Trouble(describeProblem(problem)) : new SyntaxProblem(problem);
  }
}
