// Decides which checks are due for a document, and keeps account of those that were and were not made.
import { Trouble } from "../../trouble.ts";
import { listed } from "../../wording.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { type Problem, SyntaxProblem } from "../syntax/errors.ts";
import type { Source } from "../syntax/source.ts";
import { Checker } from "./checker.ts";
import { type Mention, schemasNamedBy } from "./named.ts";
import { encodingWarnings, readDocument, type Reading } from "./read.ts";
import { type Files, recognise, REMOTE, type Schema } from "./schema.ts";
import { problemAt, type Verdict } from "./verdict.ts";

/** Schemas to check against in one go. None stands for the document's own DTD. */
type Check = readonly Schema[];

/** Reads no other file. */
export function checkSyntax(source: Source): Verdict {
  const { verdict, reading } = read(source, undefined);
  const [unknown] = reading?.document.unresolved ?? [];
  if (unknown !== undefined)
    verdict.warnings.push(
      `${source.name}: entities from other files, such as &${unknown};, were not checked`,
    );
  return verdict;
}

export class Validator {
  private checker: Promise<Checker> | undefined;
  private readonly schemas = new Map<string, Schema>();
  private readonly given: Schema[] = [];

  private constructor(private readonly files: Files) {}

  /** If there are `schemaPaths`, they take the place of all that documents name. */
  static async create(files: Files, schemaPaths: readonly string[]): Promise<Validator> {
    const validator = new Validator(files);
    for (const path of schemaPaths) {
      const schema = validator.loadSchema(path, ".");
      if (!schema) throw new Trouble(`${path}: ${REMOTE}`);
      validator.given.push(schema);
    }
    for (const check of checksFor(validator.given)) (await validator.loadChecker()).prepare(check);
    return validator;
  }

  async validate(source: Source): Promise<Verdict> {
    const { verdict, reading } = read(
      source,
      this.files,
      this.given.find(({ language }) => language === "dtd"),
    );
    if (!reading) return verdict;
    const { document, unread } = reading;
    const checks = this.given.length > 0 ? checksFor(this.given) : this.ownChecks(reading, verdict);
    const [unknown] = document.unresolved;
    if (unknown === undefined) {
      for (const check of checks) await this.run(check, document, verdict);
    } else {
      if (unread.length === 0) verdict.problems = [...verdict.problems, ...undeclaredEntities(document)];
      const reason = `the text of &${unknown}; is not at hand`;
      if (unread.length > 0)
        verdict.omitted.push(
          ...checks.flatMap((check) => namesOf(check, document).map((schema) => ({ schema, reason }))),
        );
    }
    return verdict;
  }

  private ownChecks({ document, unread }: Reading, verdict: Verdict): Check[] {
    const { mentions, problems } = schemasNamedBy(document);
    verdict.problems = problems;
    verdict.omitted = [...unread];
    const schemas = mentions.map((mention) => this.follow(mention, document, verdict));
    // The XML Schemas that xsi: attributes name are parts of one whole. With a part missing, errors would mislead.
    const parts = schemas.filter((_, index) => mentions[index]!.namespace !== undefined);
    const models = schemas
      .filter((_, index) => mentions[index]!.namespace === undefined)
      .filter((schema) => schema !== undefined);
    const found = [...new Set(parts.filter((schema) => schema !== undefined))];
    const isWhole = !parts.includes(undefined);
    if (!isWhole)
      verdict.omitted.push(
        ...found.map(({ name }) => ({ schema: name, reason: "a schema that goes with it is not at hand" })),
      );
    return [
      ...(document.dtd.declaresElements && unread.length === 0 ? [[]] : []),
      ...(isWhole ? checksFor(found) : []),
      ...[...new Set(models)].filter((model) => !found.includes(model)).map((model) => [model]),
    ];
  }

  private follow(
    { location, namespace, offset }: Mention,
    document: XmlDocument,
    verdict: Verdict,
  ): Schema | undefined {
    const schema = this.attempt([location], verdict, () => {
      const loaded = this.loadSchema(location, document.name);
      if (!loaded) throw new Trouble(REMOTE);
      return loaded;
    });
    if (schema?.language === "xsd" && namespace !== undefined && schema.namespace !== namespace) {
      const [actual, claimed] = [schema.namespace, namespace].map((uri) =>
        uri ? `the namespace ${uri}` : "no namespace",
      );
      verdict.problems.push(
        problemAt(document, offset, `${schema.name} is for ${actual!}, not for ${claimed!}`),
      );
    }
    return schema;
  }

  private async run(check: Check, document: XmlDocument, verdict: Verdict): Promise<void> {
    const checker = await this.loadChecker();
    const names = namesOf(check, document);
    const findings = this.attempt(names, verdict, () => checker.check(document, check));
    if (!findings) return;
    verdict.checked.push(...names);
    if (findings.problems.length > 0) verdict.failed.push(...names);
    verdict.problems = verdict.problems.concat(findings.problems);
    if (findings.cutShort)
      verdict.warnings.push(
        `${document.name}: checking against ${listed(names, "and")} stopped after 100 errors`,
      );
  }

  private attempt<T>(schemas: readonly string[], verdict: Verdict, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      verdict.omitted.push(...schemas.map((schema) => ({ schema, reason: error.message })));
      return undefined;
    }
  }

  private loadSchema(location: string, relativeTo: string): Schema | undefined {
    const file = this.files.load(location, relativeTo);
    if (file && !this.schemas.has(file.name)) this.schemas.set(file.name, recognise(file));
    return file && this.schemas.get(file.name);
  }

  /** libxml2 takes a while to start, and many documents name no schema. */
  private loadChecker(): Promise<Checker> {
    return (this.checker ??= Checker.load(this.files));
  }
}

function read(
  source: Source,
  files: Files | undefined,
  standIn?: Schema,
): { verdict: Verdict; reading?: Reading } {
  const verdict = {
    file: source.name,
    wellFormed: true,
    checked: [],
    failed: [],
    omitted: [],
    problems: [],
    warnings: [],
  };
  try {
    const reading = readDocument(source, files?.load, standIn);
    return { verdict: { ...verdict, warnings: encodingWarnings(source) }, reading };
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    return { verdict: { ...verdict, wellFormed: false, problems: [error.problem] } };
  }
}

/** XML Schemas are checked together, since each may be for one of a document's namespaces. */
function checksFor(schemas: readonly Schema[]): Check[] {
  const distinct = [...new Set(schemas)];
  const xsd = distinct.filter(({ language }) => language === "xsd");
  const others = distinct.filter(({ language }) => language !== "xsd").map((schema) => [schema]);
  return xsd.length > 0 ? [...others, xsd] : others;
}

function namesOf(check: Check, { dtd }: XmlDocument): string[] {
  return check.length > 0 ? check.map(({ name }) => name) : [dtd.systemId ?? "its DOCTYPE"];
}

/** With the whole DTD read, an entity that is still unknown is an error. */
function undeclaredEntities(document: XmlDocument): Problem[] {
  const { bytes, tree, unresolved } = document;
  const rootStart = tree.start[tree.root]!;
  return unresolved.map((name) =>
    problemAt(
      document,
      Math.max(rootStart, bytes.indexOf(`&${name};`, rootStart)),
      `the entity &${name}; is not declared`,
    ),
  );
}
