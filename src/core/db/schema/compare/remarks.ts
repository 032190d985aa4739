// What a comparison has to say beside its differences.
import { type Pair, SIDES } from "../../../sides.ts";
import { listed } from "../../../wording.ts";
import { groupBy } from "../../collections.ts";
import {
  isDefined,
  isIndex,
  kindInWords,
  pathOf,
  type Schema,
  type SchemaObject,
  titleOf,
} from "../model.ts";
import type { ComparedSchemas } from "./compare.ts";
import { isOneSided, type Match } from "./match.ts";

/** All that was not looked at, so that none of it passes for equal. */
export function warningsAbout(compared: ComparedSchemas, labels: Pair<string>): string[] {
  const warnings = SIDES.flatMap((side) => unseenIn(compared.sides[side].graph.schema, labels[side]));
  const own = compared.isAcross ? ownTraitsIn(compared) : [];
  if (own.length > 0) warnings.push(`neither compared nor migrated between engines: ${own.join(", ")}`);
  return [...new Set(warnings)];
}

export function unseenIn({ unread, blindTo = [] }: Schema, label: string): string[] {
  return [
    unread.length > 0 && `${label} has ${listed(unread, "and")}, which are not compared`,
    blindTo.length > 0 &&
      `${label}: not read from this engine, and so not compared: ${blindTo.map(kindInWords).join(", ")}`,
  ].filter((warning) => warning !== false);
}

function ownTraitsIn({ matches }: ComparedSchemas): string[] {
  const traits = new Set<string | false | undefined>();
  for (const [object, { scope }] of matches) {
    if (scope !== "inside" || isDefined(object)) continue;
    for (const [name, value] of Object.entries(object.properties ?? {})) traits.add(value && name);
    if (object.kind === "column") traits.add(object.collation && "collation");
    if (object.kind === "table") traits.add(object.parents && "parent tables");
    if (isIndex(object)) traits.add(object.include && "included columns");
  }
  return [...traits].filter((trait): trait is string => Boolean(trait)).sort();
}

export function notesAbout(compared: ComparedSchemas): string[] {
  return [
    ...compared.loose
      .filter(({ left }) => compared.matches.get(left)!.scope === "inside")
      .map(({ left, right }) => `${titleOf(left)} is paired with ${pathOf(right)}`),
    ...likelyRenames(compared).map(({ left, right }) => {
      const flag =
        left.kind === "table"
          ? `--table ${shellWord(`${pathOf(left)}=${pathOf(right)}`)} --table '*'`
          : `--map ${shellWord(`${pathOf(left)}=${right.name}`)}`;
      return `${titleOf(left)} may be ${pathOf(right)} renamed; if so, add ${flag}`;
    }),
  ];
}

/** Columns of one table with the same type, and tables with the same columns, where each has just one such twin. */
function likelyRenames({ differences, sides }: ComparedSchemas): Pair<SchemaObject>[] {
  const likeness = ({ object, owner, left }: Match): string | undefined => {
    if (object.kind === "column")
      return `${pathOf(owner?.object ?? object)}\0${object.portable ?? object.type}`;
    const columns =
      object.kind === "table" && !object.parents
        ? sides[left ? "left" : "right"].graph.columnsOf(object)
        : undefined;
    return JSON.stringify(columns?.map(({ name }) => name.toLowerCase()).sort());
  };
  return [...groupBy(differences.filter(isOneSided), likeness)].flatMap(([key, group]) => {
    const [lefts, rights] = SIDES.map((side) => group.flatMap((match) => match[side] ?? []));
    return key !== undefined && lefts!.length === 1 && rights!.length === 1
      ? [{ left: lefts![0]!, right: rights![0]! }]
      : [];
  });
}

function shellWord(word: string): string {
  return /^[\w.=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
