import { type Comparison, type Labels, summarize } from "../result.ts";
import { pairOf } from "../sides.ts";
import { listed } from "../wording.ts";
import { diffDocuments } from "./compare/diff.ts";
import type { XmlOptions } from "./compare/options.ts";
import { Operand } from "./compare/pairing/operand.ts";
import { Reading } from "./compare/reading.ts";
import type { Rules } from "./compare/rules.ts";
import { differenceOf, groupsOf, typeOfGroup } from "./report/facts.ts";
import { xmlView } from "./report/view.ts";
import type { XmlDocument } from "./syntax/document.ts";

export async function compareDocuments(
  documents: readonly XmlDocument[],
  labels: Labels,
  rules: Rules,
  options: XmlOptions,
): Promise<Comparison> {
  const usesXpath = options.ignore.length + options.select.length > 0;
  const found = usesXpath ? (await import("./xpath/pick.ts")).pickNodes(documents, options) : undefined;
  const operands = pairOf(
    documents.map((document, index) => new Operand(new Reading(document, rules, found?.picked[index]))),
  );
  const { edits, approximate } = diffDocuments(operands);
  const groups = groupsOf(edits, options.detail);
  return {
    kind: "xml",
    labels,
    summary: summarize(groups.map(typeOfGroup)),
    approximate,
    warnings: [...documents.flatMap(unresolvedEntities), ...(found?.warnings ?? [])],
    notes: [],
    *differences() {
      for (const [index, group] of groups.entries()) yield differenceOf(index + 1, group, operands);
    },
    view: xmlView(groups, operands),
  };
}

function unresolvedEntities({ name, unresolved }: XmlDocument): string[] {
  if (unresolved.length === 0) return [];
  const references = listed(
    unresolved.slice(0, 5).map((entity) => `&${entity};`),
    "and",
  );
  return [
    `${name}: the text of ${references} is not in the file, so the reference is compared as written; --load-external reads local files`,
  ];
}
