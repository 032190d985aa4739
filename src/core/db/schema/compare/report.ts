// Compared schemas as a result: each difference is a text comparison of the object's two definitions.
import {
  type Comparison,
  type Detail,
  type Difference,
  type DifferenceType,
  type Hunk,
  summarize,
} from "../../../result.ts";
import { mapPair, type Pair } from "../../../sides.ts";
import { UTF8 } from "../../../text/codec.ts";
import { diffTexts, type TextOptions } from "../../../text/diff.ts";
import { EXACT } from "../../../text/keys.ts";
import { Text } from "../../../text/text.ts";
import { textView } from "../../../text/view.ts";
import { isDefined, isRelation, pathOf, titleOf } from "../model.ts";
import { aspectsOf } from "./aspects.ts";
import type { ComparedSchemas } from "./compare.ts";
import { isOneSided, type Match } from "./match.ts";
import { notesAbout, warningsAbout } from "./remarks.ts";

const AS_WRITTEN: TextOptions = {
  ...EXACT,
  ignoreEncoding: true,
  minimal: false,
  ignoreBlankLines: false,
  ignoreLines: [],
};

export function comparisonOf(compared: ComparedSchemas, labels: Pair<string>): Comparison {
  const { differences } = compared;
  const definitions = new Map(differences.map((match) => [match, definitionsOf(match, compared)]));
  const lineCounts = [...definitions.values()].map(({ left = "", right = "" }) =>
    Math.max(left.split("\n").length, right.split("\n").length),
  );
  const notes = notesAbout(compared);
  return {
    kind: "db-schema",
    labels,
    summary: summarize(differences.map(typeOf)),
    approximate: false,
    warnings: warningsAbout(compared, labels),
    notes,
    facts: { notes },
    differences: () => differences.map((match) => differenceOf(match, definitions.get(match)!, compared)),
    view: {
      highestLineNumber: lineCounts.reduce((most, count) => Math.max(most, count), 1),
      *hunks(detail) {
        for (const [match, texts] of definitions)
          yield* hunksOf(`${match.id!}: ${describe(match, compared)}`, texts, detail);
      },
    },
  };
}

function typeOf({ left, right }: Match): DifferenceType {
  return left && right ? "changed" : left ? "left-only" : "right-only";
}

function isIncomparable(match: Match, { isAcross }: ComparedSchemas): boolean {
  return isAcross && !isOneSided(match) && isDefined(match.object);
}

function describe(match: Match, compared: ComparedSchemas): string {
  const { object, right, aspects } = match;
  if (isIncomparable(match, compared)) return `${titleOf(object)} (not comparable between engines)`;
  const what = aspects.map((aspect) =>
    aspect === "name"
      ? `named ${right!.table === undefined ? pathOf(right!) : right!.name} on the right`
      : aspect,
  );
  return what.length > 0 ? `${titleOf(object)} (${what.join(", ")})` : titleOf(object);
}

function definitionsOf(match: Match, { sides, matches }: ComparedSchemas): Pair<string | undefined> {
  return mapPair(sides, (ddl, side) => {
    const object = match[side];
    if (!object) return undefined;
    const parts = isRelation(object) ? ddl.graph.partsOf(object) : [];
    if (isOneSided(match))
      return ddl.describe(
        object,
        parts.filter((part) => matches.get(part)!.scope === "inside"),
      );
    // The parts of a table on both sides are differences of their own.
    return ddl
      .describe(object, match.aspects.includes("column order") ? ddl.graph.columnsOf(object) : [])
      .replace(" (\n)", "");
  });
}

function differenceOf(
  match: Match,
  definitions: Pair<string | undefined>,
  compared: ComparedSchemas,
): Difference {
  const values = mapPair(compared.sides, ({ graph }, side): Record<string, string | undefined> => {
    const object = match[side];
    if (!object) return {};
    const order = match.aspects.includes("column order")
      ? graph.columnsOf(object).map(({ name }) => name)
      : [];
    return { ...aspectsOf(object), name: object.name, "column order": order.join(", ") };
  });
  return {
    id: match.id!,
    type: typeOf(match),
    path: pathOf(match.object),
    description: describe(match, compared),
    facts: {
      object: match.object.kind,
      reason: isIncomparable(match, compared) ? "not comparable between engines" : undefined,
      changes: isOneSided(match)
        ? undefined
        : match.aspects.map((aspect) => ({ aspect, ...mapPair(values, (all) => all[aspect]) })),
      ...mapPair(definitions, (definition, side) => match[side] && { path: pathOf(match[side]), definition }),
    },
  };
}

function* hunksOf(heading: string, definitions: Pair<string | undefined>, detail: Detail): Iterable<Hunk> {
  const texts = mapPair(
    definitions,
    (definition, side) =>
      new Text(side, Buffer.from(definition === undefined ? "" : `${definition}\n`), {
        codec: UTF8,
        markLength: 0,
      }),
  );
  const found = diffTexts(texts, AS_WRITTEN);
  if (found.changes.length === 0) yield { heading, blocks: [] };
  for (const { blocks } of textView(found, AS_WRITTEN).hunks(detail)) yield { heading, blocks };
}
