import { type Comparison, summarize } from "../result.ts";
import { mapPair, type Pair, SIDES } from "../sides.ts";
import { diffDocuments } from "./compare/diff.ts";
import type { DocumentOptions } from "./options.ts";
import { childrenNamed, descendants } from "./package/element.ts";
import { hasTrackedChanges, type WordDocument } from "./read/document.ts";
import { differenceOf, wordView } from "./report/view.ts";
import type { Signature } from "./write/tracker.ts";
import { mergeDocuments, type Redline, redlineOf } from "./write/write.ts";

export interface WordComparison extends Comparison {
  /** `fileName` decides between a document and a template, with macros or without. */
  redline(signature: Signature, fileName: string): Redline;
}

export function compareWordDocuments(
  documents: Pair<WordDocument>,
  labels: Pair<string>,
  options: DocumentOptions,
): WordComparison {
  const diff = diffDocuments(documents, options);
  const { findings } = diff.ledger;
  const warnings = SIDES.filter((side) => hasTrackedChanges(documents[side])).map(
    (side) => `${labels[side]} has tracked changes, which count as accepted`,
  );
  const comments = options.wordComments ? undefined : mapPair(documents, commentsOf);
  if (comments?.left !== comments?.right)
    warnings.push(`the comments in ${labels.left} and ${labels.right} differ; --comments makes them count`);
  return {
    kind: "word",
    labels,
    summary: summarize(findings.map(({ type }) => type)),
    approximate: false,
    warnings,
    notes: [],
    *differences(detail) {
      for (const finding of findings) yield differenceOf(finding, options, detail);
    },
    view: wordView(diff),
    merge: (target, isChosen) => mergeDocuments(diff, target, isChosen),
    redline: (signature, fileName) => redlineOf(diff, signature, fileName),
  };
}

function commentsOf({ main }: WordDocument): string {
  const comments = childrenNamed(main.related("comments")?.root, "w:comment");
  return comments
    .map((each) =>
      descendants(each, "w:t")
        .map(({ text }) => text)
        .join(""),
    )
    .sort()
    .join("\0");
}
