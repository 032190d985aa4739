import { type Comparison, type Labels, summarize } from "../result.ts";
import { type Pair, pairOf, type Side, SIDES, tripleOf } from "../sides.ts";
import { Trouble } from "../trouble.ts";
import { listed } from "../wording.ts";
import { diffDocuments } from "./compare/diff.ts";
import type { XmlOptions } from "./compare/options.ts";
import { Operand } from "./compare/pairing/operand.ts";
import { type Picked, Reading } from "./compare/reading.ts";
import type { Rules } from "./compare/rules.ts";
import { mergeInto } from "./merge/two-way/merge.ts";
import { differenceOf, type EditGroup, groupsOf, typeOfGroup } from "./report/facts.ts";
import { xmlView } from "./report/view.ts";
import { parseDocument, type ParseOptions, type XmlDocument } from "./syntax/document.ts";
import { TOP } from "./syntax/tree.ts";

const MOST_ENTITIES_NAMED = 5;

export interface XmlSetup {
  options: XmlOptions;
  rules: Rules;
  parsing: ParseOptions;
}

/** Two documents and what differs in them. The id of a difference is its index plus one. */
export interface PairedNodes {
  operands: Pair<Operand>;
  groups: readonly EditGroup[];
}

export interface XmlComparison extends Comparison {
  nodes?: PairedNodes;
}

type Picker = (documents: readonly XmlDocument[]) => { picked: Picked[]; warnings: string[] };

/** Takes LEFT and RIGHT, or LEFT, BASE and RIGHT. */
export async function compareDocuments(
  documents: readonly XmlDocument[],
  labels: Labels,
  setup: XmlSetup,
): Promise<XmlComparison> {
  const pick = await pickerFor(setup.options);
  const found = pick(documents);
  const operands = operandsOf(documents, setup.rules, found.picked);
  if (
    setup.options.select.length > 0 &&
    operands.every(({ reading }) => reading.childrenOf(TOP).length === 0)
  )
    throw new Trouble("--select: all that it selects is ignored, so nothing would be compared");
  const warnings = [...documents.flatMap(unresolvedEntities), ...found.warnings];
  const frame = { kind: "xml" as const, labels, warnings, notes: [] };
  if (documents.length === 2) return { ...frame, ...compareTwo(pairOf(operands), setup, pick) };

  const { planMerge } = await import("./merge/three-way/merge.ts");
  const { countedClashes } = await import("./report/conflicts.ts");
  const { compareThreeDocuments } = await import("./report/three-way.ts");
  const plan = planMerge(tripleOf(documents), setup.rules.keys);
  if ("reason" in plan)
    throw new Trouble(`conflicts cannot be told by node, since ${plan.reason}; use --mode text`);
  const clashes = countedClashes(plan.clashes, tripleOf(operands), plan.versions.operands);
  return { ...frame, ...compareThreeDocuments(tripleOf(operands), clashes) };
}

function compareTwo(
  operands: Pair<Operand>,
  { options, rules, parsing }: XmlSetup,
  pick: Picker,
): Pick<XmlComparison, "summary" | "approximate" | "differences" | "view" | "merge" | "nodes"> {
  const found = diffDocuments(operands);
  const groups = groupsOf(found.edits, options.detail);
  const withNewVersion = (side: Side, utf8: Buffer): Pair<Operand> => {
    const merged = parseDocument({ ...operands[side].reading.document.source, utf8 }, parsing);
    const documents = SIDES.map((each) => (each === side ? merged : operands[each].reading.document));
    return pairOf(operandsOf(documents, rules, pick(documents).picked));
  };
  return {
    summary: summarize(groups.map(typeOfGroup)),
    approximate: found.approximate,
    *differences() {
      for (const [index, group] of groups.entries()) yield differenceOf(index + 1, group, operands);
    },
    view: xmlView(groups, operands),
    nodes: { operands, groups },
    merge(target, isChosen) {
      const chosen = groups.filter((_, index) => isChosen(index + 1)).flat();
      return mergeInto(target, found, chosen, (utf8) => withNewVersion(target, utf8));
    },
  };
}

function operandsOf(documents: readonly XmlDocument[], rules: Rules, picked: readonly Picked[]): Operand[] {
  return documents.map((document, index) => new Operand(new Reading(document, rules, picked[index])));
}

export async function pickerFor(options: XmlOptions): Promise<Picker> {
  if (options.ignore.length + options.select.length === 0) return () => ({ picked: [], warnings: [] });
  const { pickNodes } = await import("./xpath/pick.ts");
  return (documents) => pickNodes(documents, options);
}

function unresolvedEntities({ name, unresolved }: XmlDocument): string[] {
  if (unresolved.length === 0) return [];
  const references = listed(
    unresolved.slice(0, MOST_ENTITIES_NAMED).map((entity) => `&${entity};`),
    "and",
  );
  return [
    `${name}: the text of ${references} was not read, so the reference is compared as written; --load-external reads local files`,
  ];
}
