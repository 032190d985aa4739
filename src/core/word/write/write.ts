// The two documents that a comparison can write: a merge and a redline.
import type { TwoWayMerge } from "../../result.ts";
import { opposite, type Side } from "../../sides.ts";
import { counted, listed } from "../../wording.ts";
import { diffDocuments, type WordDiff } from "../compare/diff.ts";
import { type Finding, pathOf } from "../compare/edit.ts";
import { withChildren } from "../package/element.ts";
import type { EntryChanges, PackageFile } from "../package/package.ts";
import { withTrackedChanges } from "../package/revisions.ts";
import { readDocument } from "../read/document.ts";
import { copyExtra, retype } from "./extras.ts";
import { Job, type Order } from "./job.ts";
import { bookmarkNames, withWholeRanges } from "./ranges.ts";
import { SectionWriter } from "./sections.ts";
import { StoryWriter } from "./stories.ts";
import type { Signature } from "./tracker.ts";

export interface Redline {
  bytes: Buffer;
  warnings: string[];
}

export function mergeDocuments(diff: WordDiff, target: Side, isChosen: (id: number) => boolean): TwoWayMerge {
  const { findings } = diff.ledger;
  const chosen = new Set(findings.filter(({ id }) => isChosen(id)));
  const torn = dropTornFields(diff, chosen);
  const job = written(diff, { target, chosen });
  for (const step of diff.extras) if (job.isChosen(step)) copyExtra(job, step);
  const changes = finished(job);
  const { file } = diff.documents[target].main.owner;
  const leftOut = [...torn, ...job.leftOut];
  const isComplete = chosen.size === findings.length && chosen.size > 0 && leftOut.length === 0;
  return {
    bytes: file.saved(changes),
    leftOut: isComplete ? leftOver(diff, target, changed(file, changes)) : leftOut,
  };
}

/** The right document, with tracked changes whose rejection gives the left. */
export function redlineOf(diff: WordDiff, signature: Signature, fileName: string): Redline {
  const { main, textParts } = diff.documents.right;
  const job = written(diff, { target: "right", chosen: new Set(diff.ledger.findings), signature });
  // Changes that were tracked before would be rejected with the new ones.
  const formatParts = ["styles", "numbering"].flatMap((kind) => main.related(kind) ?? []);
  for (const part of [...textParts, ...formatParts]) job.draft.edit(part).root ??= part.root;
  const lostMacros = retype(job, fileName);
  const untracked = [
    ...job.leftOut,
    ...diff.extras.flatMap(({ finding }) => (finding ? pathOf(finding) : [])),
  ];
  const warnings = [
    ...untracked.map(
      (what) =>
        `${what} differs, which no tracked change can say; the redline has it as the right document does`,
    ),
    ...(lostMacros ? [`${fileName} has no macros; to keep them, end its name in .docm`] : []),
  ];
  return { bytes: main.owner.file.saved(finished(job)), warnings };
}

/** A copied cross-reference may need a bookmark in a paragraph that is equal. That shows only afterwards. */
function written(diff: WordDiff, order: Order): Job {
  const job = writeText(new Job(diff, order, new Set()));
  if (job.mentioned.size === 0) return job;
  const own = new Set(bookmarkNames(job.draft.edit(diff.documents[job.target].main).root!));
  const missing = bookmarkNames(diff.documents[job.source].main.root).filter(
    (name) => job.mentioned.has(name) && !own.has(name),
  );
  return missing.length === 0 ? job : writeText(new Job(diff, order, new Set(missing)));
}

function writeText(job: Job): Job {
  const { documents, body, ledger } = job.diff;
  const { main } = documents[job.target];
  const route = { from: documents[job.source].main, into: job.draft.edit(main) };
  const own = body[job.target].element;
  const edited = new SectionWriter(job, route).finish(new StoryWriter(job, route).edited(body));
  const others = main.root.children.filter((each) => each !== own);
  route.into.root = edited === own ? main.root : withChildren(main.root, [...others, edited]);
  for (const { kind, edit } of ledger.notes)
    if (job.touchesStory(edit))
      job.notes.put(kind, new StoryWriter(job, job.notes.routeOf(kind)).edited(edit));
  job.notes.collect();
  return job;
}

function finished(job: Job): EntryChanges {
  job.importer.lists.collect();
  for (const part of job.draft.parts) {
    const { root, base } = part;
    if (!root) continue;
    const restored = job.tracker ? root : root === base?.root ? base.original : withTrackedChanges(root);
    part.root =
      restored === base?.original ? restored : withWholeRanges(restored, base?.original, job.copiedBookmarks);
  }
  job.notes.tidy();
  return job.draft.changes();
}

/** Half of a field would damage the document, so its start and its end are taken together or not at all. */
function dropTornFields({ documents, ledger }: WordDiff, chosen: Set<Finding>): string[] {
  const fields = [...documents.left.longFields, ...documents.right.longFields];
  const ends = fields.map(({ start, end }) => [ledger.edges.get(start), ledger.edges.get(end)] as const);
  const reasons: string[] = [];
  for (;;) {
    const [start, end] = ends.find(([a, b]) => a && b && chosen.has(a) !== chosen.has(b)) ?? [];
    if (!start || !end) return reasons;
    const [taken, other] = chosen.has(start) ? [start, end] : [end, start];
    chosen.delete(taken);
    reasons.push(
      `difference ${taken.id} was left out: it is one end of a field whose other end is difference ${other.id}`,
    );
  }
}

/** "Merged" must be true, so the result is read and compared once more. */
function leftOver({ documents, options }: WordDiff, target: Side, merged: PackageFile): string[] {
  const { findings } = diffDocuments(
    { ...documents, [target]: readDocument(merged, options.wordComments) },
    options,
  ).ledger;
  if (findings.length === 0) return [];
  const properties = [
    ...new Set(findings.flatMap(({ formatting }) => formatting.map(({ property }) => property))),
  ];
  const what = properties.length > 0 ? ` (${listed(properties, "and")})` : "";
  const source = documents[opposite(target)].name;
  return [
    `the result still has ${counted(findings.length, "difference")} from ${source}${what}, the first at ${pathOf(findings[0]!)}`,
  ];
}

function changed(file: PackageFile, changes: EntryChanges): PackageFile {
  const entries = [...new Map([...file.entries, ...changes])].flatMap(([name, bytes]) =>
    bytes ? [[name, bytes] as const] : [],
  );
  return { ...file, entries: new Map(entries) };
}
