import { mapPair, mapTriple, type Pair, SIDES, type Triple } from "../../../sides.ts";
import { describeEncoding } from "../../../text/encoding.ts";
import type { MarkedText, MarkerOptions } from "../../../text/markers.ts";
import { diffDocuments } from "../../compare/diff.ts";
import type { Edit } from "../../compare/edit.ts";
import type { KeyRule } from "../../compare/keys.ts";
import { FOR_MERGING } from "../../compare/pairing/likeness.ts";
import { Operand } from "../../compare/pairing/operand.ts";
import { Reading } from "../../compare/reading.ts";
import { exactRules } from "../../compare/rules.ts";
import { parseDocument, type XmlDocument } from "../../syntax/document.ts";
import { NotWellFormed } from "../../syntax/errors.ts";
import { saveLike, type Source } from "../../syntax/source.ts";
import { firstLostChange } from "./confirm.ts";
import { withMarkers } from "./lines.ts";
import { Merger, TooDeep } from "./merger.ts";
import { Moves } from "./moves.ts";
import { type Clash, isConflict, type Piece, settled } from "./pieces.ts";
import { pick, Versions } from "./versions.ts";

/** Why the documents cannot be merged by node. */
export interface Unmergeable {
  reason: string;
}

interface MergePlan {
  versions: Versions;
  /** From the base to each side. */
  edits: Pair<readonly Edit[]>;
  /** Nothing if the result would lack a moved element's edit or conflict. */
  pieces: readonly Piece[] | undefined;
  clashes: readonly Clash[];
}

/** Merges by node. Like a merge by lines, it takes no ignore options: a change that is not seen would be dropped. */
export function mergeDocuments(
  documents: Triple<XmlDocument>,
  keys: readonly KeyRule[],
  markers: MarkerOptions,
): MarkedText | Unmergeable {
  const sources = mapTriple(documents, ({ source }) => source);
  const unopposed = pick(sources, (a, b) => a.bytes.equals(b.bytes));
  if (unopposed) return { bytes: sources[unopposed].bytes, conflicts: 0 };
  const encodedLike = pick(mapTriple(sources, ({ encoding }) => describeEncoding(encoding)));
  if (!encodedLike) return { reason: "the sides changed the encoding in two ways" };

  const plan = planMerge(withOneLineEnd(documents), keys);
  const result = "reason" in plan ? plan : carryOut(plan, sources[encodedLike], markers);
  return "reason" in result ? result : { ...result, bytes: saveLike(sources[encodedLike], result.bytes) };
}

export function planMerge(documents: Triple<XmlDocument>, keys: readonly KeyRule[]): MergePlan | Unmergeable {
  const rules = exactRules(keys);
  const operands = mapTriple(documents, (document) => new Operand(new Reading(document, rules)));
  const edits = mapPair(
    operands,
    (operand) => diffDocuments({ left: operands.base, right: operand }, { caution: FOR_MERGING }).edits,
  );
  const versions = new Versions(operands);
  const moves = new Moves(versions, edits);
  const merger = new Merger(versions, moves);
  try {
    const pieces = moves.applyTo(merger.document());
    return { versions, edits, pieces, clashes: [...merger.clashes, ...moves.clashes] };
  } catch (error) {
    if (error instanceof TooDeep) return { reason: error.message };
    throw error;
  }
}

/** In UTF-8. */
function carryOut(
  { versions, edits, pieces }: MergePlan,
  like: Source,
  markers: MarkerOptions,
): MarkedText | Unmergeable {
  if (!pieces) return { reason: "an element was moved into a part that both sides changed" };
  const hasConflicts = pieces.some(isConflict);
  if (hasConflicts && !markers.prefer) return withMarkers(versions, pieces, markers);

  const utf8 = Buffer.from(versions.textOf(settled(pieces, markers.prefer ?? "left")));
  const merged = parsed({ ...like, utf8 });
  if (!merged) return { reason: "the result of a merge by node would not be well-formed" };
  const readings = mapTriple(versions.operands, ({ reading }) => reading);
  const lost = hasConflicts
    ? undefined
    : firstLostChange(readings, edits, new Reading(merged, readings.base.rules));
  return lost === undefined
    ? { bytes: utf8, conflicts: 0 }
    : { reason: `a merge by node could not confirm a change to "${lost.slice(0, 60)}"` };
}

/** If one side changed the line ends, the others get those too. Otherwise every line would be an edit of that side. */
function withOneLineEnd(documents: Triple<XmlDocument>): Triple<XmlDocument> {
  const endings = mapTriple(documents, ({ lines }) => lines.usualEnding());
  const wanted = endings[pick(endings) ?? "left"] || endings[SIDES.find((side) => endings[side]) ?? "base"];
  return mapTriple(documents, (document, version) => {
    if (endings[version] === wanted || endings[version] === "") return document;
    return parseDocument({
      ...document.source,
      utf8: Buffer.from(document.bytes.toString().replace(/\r\n?|\n/g, wanted)),
    });
  });
}

function parsed(source: Source): XmlDocument | undefined {
  try {
    return parseDocument(source);
  } catch (error) {
    if (error instanceof NotWellFormed) return undefined;
    throw error;
  }
}
