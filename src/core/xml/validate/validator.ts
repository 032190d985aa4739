// Decides which checks are due for a document, and keeps account of those that were and were not made.
import { Trouble } from "../../trouble.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { type Problem, SyntaxProblem } from "../syntax/errors.ts";
import type { Source } from "../syntax/source.ts";
import { Checker } from "./checker.ts";
import { type Mention, schemasNamedBy } from "./named.ts";
import { encodingWarnings, readDocument, type Reading } from "./read.ts";
import { type Files, importedFirst, recognise, REMOTE, type Schema } from "./schema.ts";
import { omit, problemAt, type Verdict } from "./verdict.ts";

/** Schemas to check against in one go. */
type Check = readonly Schema[];

const OWN_DTD: Check = [];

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
    const givenDtd = this.given.find(({ language }) => language === "dtd");
    const { verdict, reading } = read(source, this.files, givenDtd);
    if (!reading) return verdict;
    const { document, unread } = reading;
    const checks = this.given.length > 0 ? checksFor(this.given) : this.ownChecks(reading, verdict);
    const [unknown] = document.unresolved;
    if (unknown === undefined) {
      for (const check of checks) await this.run(check, document, verdict);
    } else if (unread.length === 0) {
      verdict.problems = verdict.problems.concat(undeclaredEntities(document));
    } else {
      for (const check of checks)
        omit(verdict, namesOf(check, document), `the text of &${unknown}; is not at hand`);
    }
    return verdict;
  }

  private ownChecks({ document, unread }: Reading, verdict: Verdict): Check[] {
    const { declaresElements, systemId } = document.dtd;
    const { models, parts, problems } = schemasNamedBy(document);
    verdict.problems = problems;
    verdict.omitted = [...unread];
    const checks: Check[] = [];

    if (declaresElements && unread.length === 0) checks.push(OWN_DTD);
    else if (declaresElements && unread.every(({ schema }) => schema !== systemId))
      omit(verdict, namesOf(OWN_DTD, document), "a file that it refers to is not at hand");

    const follow = (mention: Mention): Schema[] => this.follow(mention, document, verdict);
    const found = parts.flatMap(follow);
    // With a part missing, the errors would mislead.
    if (found.length === parts.length) checks.push(...checksFor(found));
    else
      omit(verdict, [...new Set(found.map(({ name }) => name))], "a schema that goes with it is not at hand");

    for (const model of new Set(models.flatMap(follow))) if (!found.includes(model)) checks.push([model]);
    return checks;
  }

  private follow(
    { location, namespace, offset }: Mention,
    document: XmlDocument,
    verdict: Verdict,
  ): Schema[] {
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
    return schema ? [schema] : [];
  }

  private async run(check: Check, document: XmlDocument, verdict: Verdict): Promise<void> {
    const checker = await this.loadChecker();
    const names = namesOf(check, document);
    const findings = this.attempt(names, verdict, () => checker.check(document, check));
    if (!findings) return;
    verdict.checked.push(...names);
    if (findings.problems.length > 0) verdict.failed.push(...names);
    verdict.problems = verdict.problems.concat(findings.problems);
    if (findings.caveat) verdict.warnings.push(`${document.name}: ${findings.caveat}`);
  }

  private attempt<T>(schemas: readonly string[], verdict: Verdict, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      omit(verdict, schemas, error.message);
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
  return xsd.length > 0 ? [...others, importedFirst(xsd)] : others;
}

function namesOf(check: Check, { dtd }: XmlDocument): string[] {
  return check === OWN_DTD ? [dtd.systemId ?? "its DOCTYPE"] : check.map(({ name }) => name);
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
