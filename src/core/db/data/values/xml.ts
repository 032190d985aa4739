import { mapPair, type Pair } from "../../../sides.ts";
import { UTF8 } from "../../../text/codec.ts";
import { diffDocuments } from "../../../xml/compare/diff.ts";
import type { XmlDefinitions, XmlOptions } from "../../../xml/compare/options.ts";
import { Operand } from "../../../xml/compare/pairing/operand.ts";
import { Reading } from "../../../xml/compare/reading.ts";
import { rulesOf } from "../../../xml/compare/rules.ts";
import { pickerFor } from "../../../xml/comparison.ts";
import { parseDocument, type ParseOptions, type XmlDocument } from "../../../xml/syntax/document.ts";
import { NotWellFormed } from "../../../xml/syntax/errors.ts";

/** Tells whether two values are the same XML. What is not well-formed differs from any other text. */
export async function xmlComparer(
  options: XmlOptions & ParseOptions,
  definitions: XmlDefinitions,
): Promise<(left: string, right: string) => boolean> {
  const rules = rulesOf(options, definitions);
  const pick = await pickerFor(options);
  return (left, right) => {
    // An XML column may hold a fragment, which has no single root.
    const documents =
      parsed({ left, right }, options) ??
      parsed({ left: `<fragment>${left}</fragment>`, right: `<fragment>${right}</fragment>` }, options);
    if (!documents) return false;
    const { picked } = pick([documents.left, documents.right]);
    const operands = mapPair(
      documents,
      (document, side) => new Operand(new Reading(document, rules, picked[side === "left" ? 0 : 1])),
    );
    return diffDocuments(operands).edits.length === 0;
  };
}

function parsed(texts: Pair<string>, { resolveEntities }: ParseOptions): Pair<XmlDocument> | undefined {
  if (!texts.left.isWellFormed() || !texts.right.isWellFormed()) return undefined;
  try {
    return mapPair(texts, (text, name) => {
      const bytes = Buffer.from(text);
      const source = { name, bytes, utf8: bytes, encoding: { codec: UTF8, markLength: 0 } };
      return parseDocument(source, { resolveEntities });
    });
  } catch (error) {
    if (error instanceof NotWellFormed) return undefined;
    throw error;
  }
}
