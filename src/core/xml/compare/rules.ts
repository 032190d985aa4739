// From the options, which overlap and imply each other, to what a comparison has to know.
import type { WordOptions } from "../../text/within-lines.ts";
import { Trouble } from "../../trouble.ts";
import { listed } from "../../wording.ts";
import { CDATA, COMMENT, DECLARATION, DOCTYPE, INSTRUCTION } from "../syntax/tree.ts";
import { ATTRIBUTE, TEXT } from "./item.ts";
import { type KeyRule, keyRules } from "./keys.ts";
import { Tolerance } from "./numbers.ts";
import type { NameFilter, XmlDefinitions, XmlOptions } from "./options.ts";

const KINDS = {
  attributes: ATTRIBUTE,
  cdata: CDATA,
  comments: COMMENT,
  pis: INSTRUCTION,
  doctype: DOCTYPE,
  declaration: DECLARATION,
};

export interface Rules extends WordOptions {
  ignoredKinds: ReadonlySet<number>;
  filter: NameFilter;
  cdataIsText: boolean;
  attributeOrderCounts: boolean;
  childOrderCounts: boolean;
  depthCounts: boolean;
  nameCaseCounts: boolean;
  prefixesCount: boolean;
  namespacesCount: boolean;
  /** `xmlns` attributes are compared. Then a changed namespace is one difference, not one for each name in it. */
  declarationsCount: boolean;
  tolerance: Tolerance | undefined;
  keys: readonly KeyRule[];
  matchBy: MatchBy | undefined;
}

export interface MatchBy {
  attributes: readonly string[] | "all";
  text: boolean;
}

/** Everything counts. */
export function exactRules(keys: readonly KeyRule[]): Rules {
  return {
    ignoreCase: false,
    whitespace: "exact",
    ignoredKinds: new Set(),
    filter: { elements: [], attributes: [] },
    cdataIsText: false,
    attributeOrderCounts: true,
    childOrderCounts: true,
    depthCounts: true,
    nameCaseCounts: true,
    prefixesCount: true,
    namespacesCount: true,
    declarationsCount: true,
    tolerance: undefined,
    keys,
    matchBy: undefined,
  };
}

export function rulesOf(options: XmlOptions, definitions: XmlDefinitions): Rules {
  const { semantic } = options;
  const ignoredKinds = new Set([
    ...options.ignoreNodes.map((type) => KINDS[type]),
    ...(semantic ? [COMMENT, DECLARATION] : []),
    ...(options.ignoreText ? [TEXT, CDATA] : []),
  ]);
  const filters = options.xmlFilter.map((name) => definition(definitions.filters, name, "XML filter"));
  const matchBy = matchByOf(options.matchBy, definitions);
  const childOrderCounts = !options.ignoreChildOrder && !matchBy;
  const prefixesCount = !options.ignorePrefixes && !semantic;
  const seesEveryTag = options.select.length === 0 && !options.ignoreDepth && !ignoredKinds.has(ATTRIBUTE);
  return {
    ignoreCase: options.ignoreCase,
    whitespace: options.whitespace,
    ignoredKinds,
    filter: {
      elements: filters.flatMap(({ elements }) => elements),
      attributes: filters.flatMap(({ attributes }) => attributes),
    },
    cdataIsText: semantic,
    attributeOrderCounts: childOrderCounts && !options.ignoreAttributeOrder && !semantic,
    childOrderCounts,
    depthCounts: !options.ignoreDepth,
    nameCaseCounts: !options.ignoreNameCase,
    prefixesCount,
    namespacesCount: !options.ignoreNamespaces,
    declarationsCount: prefixesCount && !options.ignoreNamespaces && seesEveryTag,
    tolerance: options.numericTolerance === undefined ? undefined : new Tolerance(options.numericTolerance),
    keys: matchBy ? keyRules(options.key) : keyRules(options.key, definitions.keys),
    matchBy,
  };
}

function matchByOf(words: readonly string[], { attributeGroups }: XmlDefinitions): MatchBy | undefined {
  if (words.length === 0) return undefined;
  const grouped = words
    .filter((word) => word.startsWith("group:"))
    .flatMap((word) => definition(attributeGroups, word.slice("group:".length), "attribute group"));
  return { attributes: words.includes("attributes") ? "all" : grouped, text: words.includes("text") };
}

function definition<T>(table: ReadonlyMap<string, T>, name: string, what: string): T {
  const found = table.get(name);
  if (found !== undefined) return found;
  const known = [...table.keys()].map((each) => `"${each}"`);
  throw new Trouble(
    `the settings have no ${what} "${name}"${known.length > 0 ? `, only ${listed(known, "and")}` : ""}`,
  );
}
