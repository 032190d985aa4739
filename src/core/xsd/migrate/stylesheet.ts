// The XSLT 1.0 stylesheet that converts documents of the left schema to the right one.
import { counted } from "../../wording.ts";
import type { Context } from "../compare/context.ts";
import type { Pairing } from "../mapping/links.ts";
import { stepsOf } from "../mapping/paths.ts";
import { pathsOf, type Visit } from "../mapping/reach.ts";
import { remembered } from "../memo.ts";
import { ContentWriter } from "./content.ts";
import { Fills, type GivenValue } from "./fills.ts";
import { Gaps } from "./gaps.ts";
import { HELPER_NAMES, Helpers } from "./helpers.ts";
import { fileName, locationParameter } from "./locations.ts";
import { converted, type Workshop } from "./nodes.ts";
import { Plans } from "./plans.ts";
import { rootTemplate } from "./root.ts";
import { call, documentText, type Node, template, xsl } from "./tags.ts";
import { XPaths } from "./xpath.ts";

interface Notes {
  /** A sentence for each pair that is only a guess. */
  guesses: string[];
  /** A sentence for each thing that is lost, missing or may be invalid. */
  gaps: string[];
}

export interface Migration extends Notes {
  stylesheet: string;
}

const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
const OPEN_MODE = "open";

export function migrationOf(context: Context, values: readonly GivenValue[] = []): Migration {
  return new Stylesheet(context, new Fills(context.mapping, values)).migration();
}

class Stylesheet implements Workshop {
  readonly plans: Plans;
  readonly xpaths: XPaths;
  readonly helpers: Helpers;
  readonly openMode: string | undefined;
  private readonly templates = new Map<string, { pairing: Pairing; isWhole: boolean }>();
  private readonly names = new Map<Pairing, Map<boolean, string>>();
  private readonly keys = new Map<string, { name: string; match: string; use: string }>();
  private readonly notes = new Map<Pairing, Notes>();
  private readonly timesNamed = new Map(HELPER_NAMES.map((name) => [name, 1]));

  constructor(
    readonly context: Context,
    fills: Fills,
  ) {
    this.plans = new Plans(context, fills);
    this.xpaths = new XPaths(context.mapping.schemas);
    this.helpers = new Helpers(context.mapping, this.xpaths);
    const isOpen =
      context.reach.openings.left.some(({ kind }) => kind === "element") ||
      context.reach.openings.right.length > 0;
    this.openMode = isOpen && this.plans.convertedGlobals.length > 0 ? OPEN_MODE : undefined;
    for (const visit of context.reach.visits) this.notes.set(visit.pairing, this.notesOn(visit));
  }

  migration(): Migration {
    const { mapping } = this.context;
    const converting = [rootTemplate(this), ...this.openTemplates()];
    for (const [name, { pairing, isWhole }] of this.templates)
      converting.push(...this.namedTemplate(name, pairing, isWhole));
    const children = [
      xsl("output", { method: "xml", encoding: "UTF-8" }),
      ...locationParameter(mapping),
      ...[...this.keys.values()].map((key) => xsl("key", key)),
      ...converting,
      ...this.helpers.templates(),
    ];
    const prefixes = [...this.xpaths.prefixes];
    const attributes = {
      version: "1.0",
      "xmlns:xsl": XSLT_NAMESPACE,
      ...Object.fromEntries(prefixes.map(([uri, prefix]) => [`xmlns:${prefix}`, uri])),
      "exclude-result-prefixes": prefixes.map(([, prefix]) => prefix).join(" "),
    };
    const [guesses, gaps] = (["guesses", "gaps"] as const).map((kind) => [
      ...new Set([...this.notes.values()].flatMap((notes) => notes[kind])),
    ]);
    const { left, right } = mapping.schemas;
    const heading = [
      `Converts documents that are valid under ${fileName(left.file)} to ${fileName(right.file)}. Written by diffdog.`,
      ...[...guesses!, ...gaps!].flatMap((note, index) => [...(index === 0 ? [""] : []), `Warning: ${note}`]),
    ];
    return {
      stylesheet: documentText(heading, xsl("stylesheet", attributes, children), right.namespace),
      guesses: guesses!,
      gaps: gaps!,
    };
  }

  contentOf(pairing: Pairing, isWhole: boolean): readonly Node[] {
    if (pairing.shapes.left.type?.kind === "simple")
      return new ContentWriter(this.plans.of(pairing), isWhole, this).content();
    const name = remembered(
      remembered(this.names, pairing, () => new Map<boolean, string>()),
      isWhole,
      () => this.newName(pairing),
    );
    this.templates.set(name, { pairing, isWhole });
    return [call(name)];
  }

  keyFor(match: string, use: string): string {
    return remembered(this.keys, `${match} ${use}`, () => ({
      name: `round-${this.keys.size + 1}`,
      match,
      use,
    })).name;
  }

  private newName(pairing: Pairing): string {
    const step = stepsOf(this.context.reach.visitOf(pairing).paths[0]!.left).at(-1)!;
    const stem = pairing.shapes.left.type?.name?.local ?? step.replace(/\{.*\}|\[\d+\]/g, "");
    const count = (this.timesNamed.get(stem) ?? 0) + 1;
    this.timesNamed.set(stem, count);
    const name = count === 1 ? stem : `${stem}-${count}`;
    return this.templates.has(name) ? this.newName(pairing) : name;
  }

  private namedTemplate(name: string, pairing: Pairing, isWhole: boolean): Node[] {
    const [first, ...others] = this.context.reach.visitOf(pairing).paths;
    const comment = `The content of ${first!.left}${others.length > 0 ? `, and of ${counted(others.length, "more element")} like it` : ""}.`;
    return [
      { comment },
      template({ name }, [
        ...this.commentsOn(pairing),
        ...new ContentWriter(this.plans.of(pairing), isWhole, this).content(),
      ]),
    ];
  }

  private commentsOn(pairing: Pairing): Node[] {
    const { guesses, gaps } = this.notes.get(pairing)!;
    return [...guesses, ...gaps].map((note) => ({ comment: `Warning: ${note}` }));
  }

  private openTemplates(): Node[] {
    const mode = this.openMode;
    if (!mode) return [];
    return [
      { comment: "What a wildcard lets in is copied, but for the global elements in it." },
      template({ match: "*", mode }, this.helpers.elementCopy(mode)),
      template({ match: "comment() | processing-instruction()", mode }, [xsl("copy")]),
      ...this.plans.convertedGlobals.map((link) =>
        template({ match: this.xpaths.select(link), mode }, converted(link, this)),
      ),
    ];
  }

  private notesOn({ pairing, paths }: Visit): Notes {
    const plan = pairing.shapes.left.type ? this.plans.of(pairing) : this.plans.top;
    const [base, ...others] = paths;
    const elsewhere =
      others.length === 0
        ? ""
        : `; likewise in ${others[0]!.left}${others.length > 1 ? ` and ${counted(others.length - 1, "other place")}` : ""}`;
    const guesses = plan.links.filter(({ by }) => by === "guess").map((link) => pathsOf(link, base!));
    return {
      guesses: guesses.map(({ left, right }) => `it is a guess that ${left} becomes ${right}`),
      gaps: new Gaps(plan, base!, this.context, this.plans).all().map((gap) => gap + elsewhere),
    };
  }
}
