import type { TwoWayMerge } from "../../../result.ts";
import { opposite, type Pair, type Side } from "../../../sides.ts";
import { Trouble } from "../../../trouble.ts";
import { counted } from "../../../wording.ts";
import { diffDocuments, type XmlDiff } from "../../compare/diff.ts";
import type { Edit } from "../../compare/edit.ts";
import type { Operand } from "../../compare/pairing/operand.ts";
import { whereIs } from "../../report/facts.ts";
import { NotWellFormed } from "../../syntax/errors.ts";
import { saveLike } from "../../syntax/source.ts";
import { copyEdits } from "./copy.ts";

/** Copying text into an element turns its layout into text, which a further round takes out. */
const MOST_ROUNDS = 4;

/** The operands, with this as the target's content. */
export type Reread = (utf8: Buffer) => Pair<Operand>;

/** Having copied everything, it compares again, so that it never claims more than it did. */
export function mergeInto(
  targetSide: Side,
  found: XmlDiff,
  chosen: readonly Edit[],
  reread: Reread,
): TwoWayMerge {
  const { document: original, rules } = found.operands[targetSide].reading;
  if (!rules.depthCounts)
    throw new Trouble("cannot merge under --ignore-depth: it leaves open where a copied node belongs");
  if (original.origin)
    throw new Trouble(
      `${original.name}: cannot merge into entities that hold markup; leave out --resolve-entities`,
    );
  if (chosen.length === 0) return { bytes: original.source.bytes, leftOut: [] };

  let current = found;
  let edits = chosen;
  for (let round = 1; ; round++) {
    const { utf8, refused } = copyEdits(current, edits, targetSide);
    const merged = checked(reread, utf8);
    const leftOut = [...refused].map(
      ([edit, reason]) => `${whereIs(edit, current.operands)} was not merged: ${reason}`,
    );
    const remaining =
      chosen.length < found.edits.length ? 0 : diffDocuments(merged).edits.length - refused.size;
    if (remaining > 0 && round === MOST_ROUNDS) {
      leftOut.push(
        `the result still has ${counted(remaining, "difference")} from ${found.operands[opposite(targetSide)].reading.document.name}`,
      );
    }
    if (remaining <= 0 || round === MOST_ROUNDS) return { bytes: saveLike(original.source, utf8), leftOut };
    // Where order is ignored, an insertion or a removal can bring two runs of text together and make them one.
    current = diffDocuments(merged, { ordersText: true });
    edits = current.edits;
  }
}

function checked(reread: Reread, utf8: Buffer): Pair<Operand> {
  try {
    return reread(utf8);
  } catch (error) {
    if (!(error instanceof NotWellFormed)) throw error;
    throw new Trouble(`the merge would not be well-formed, so nothing was written: ${error.message}`);
  }
}
