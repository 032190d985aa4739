// What a change may do to the rows that are there, in any engine.
import { labelsIn, parsePortable, type Portable } from "../across/types.ts";
import { type Column, isIndex, isUnique, pathOf, type SchemaObject } from "../model.ts";
import { type Hazard, locks, losesData, mayFail } from "./steps.ts";

export function hazardsOfDropping(object: SchemaObject): Hazard[] {
  if (object.kind === "table") return [losesData(`the rows of ${pathOf(object)}`)];
  const holdsData = object.kind === "column" ? object.computed === undefined : object.holdsData;
  return holdsData ? [losesData(`what ${pathOf(object)} holds`)] : [];
}

/** Of adding a part to a table that may have rows. */
export function hazardsOfAdding(part: SchemaObject): Hazard[] {
  if (part.kind === "column") {
    const isFilled = part.nullable || (part.default ?? part.identity ?? part.computed) !== undefined;
    return isFilled ? [] : [mayFail(`${pathOf(part)} takes no null and has no default for existing rows`)];
  }
  if (isIndex(part))
    return [
      ...(isUnique(part) ? [mayFail(`if rows have the same values for ${part.name}`)] : []),
      locks("while the index is built"),
    ];
  const isConstraint = part.kind === "check" || part.kind === "foreign-key" || part.kind === "exclusion";
  return isConstraint ? [mayFail(`if a row breaks ${part.name}`), locks("while its rows are checked")] : [];
}

/** Apart from those of a new type. */
export function hazardsOfAltering(from: Column, to: Column): Hazard[] {
  const path = pathOf(to);
  return [
    ...(from.nullable && !to.nullable
      ? [mayFail(`if ${path} has a null`), locks("while its rows are checked")]
      : []),
    ...(from.computed === undefined && to.computed !== undefined
      ? [losesData(`what ${path} holds gives way to computed values`)]
      : []),
  ];
}

/** What a type has room for. Types convert within their family. */
interface Room {
  family: string;
  /** More than this is refused. */
  whole: number;
  /** More than this is rounded or cut off. */
  fine: number;
  signed?: boolean;
}

const DIGITS_PER_BIT = Math.log10(2);
/** The decimal digits that survive in a float of so many bits. */
const FLOAT_DIGITS: Partial<Record<string, number>> = { float32: 6, float64: 15 };

function roomIn({ name, sizes }: Portable): Room {
  const [first = Infinity, second = 0] = sizes?.split(",").map(Number) ?? [];
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(name) ?? [];
  if (bits)
    return {
      family: "number",
      whole: (Number(bits) - (unsigned ? 0 : 1)) * DIGITS_PER_BIT,
      fine: 0,
      signed: !unsigned,
    };
  if (name === "boolean") return { family: "number", whole: 0, fine: 0 };
  if (name === "decimal") return { family: "number", whole: first - second, fine: second, signed: true };
  if (name === "number" || name in FLOAT_DIGITS)
    return { family: "number", whole: Infinity, fine: Infinity, signed: true };
  // Spaces at the end are cut off without a word.
  if (["char", "varchar", "text"].includes(name)) return { family: "text", whole: first, fine: first };
  if (["binary", "varbinary", "blob"].includes(name)) return { family: "bytes", whole: first, fine: 0 };
  if (name === "date") return { family: "timestamp", whole: 0, fine: -1 };
  return { family: name, whole: 0, fine: name.startsWith("time") ? Math.min(first, 6) : 0 };
}

/** Where it cannot be told that every value survives, it is taken that some do not. */
export function hazardsOfConverting(from: Column, to: Column): Hazard[] {
  const fails = mayFail(`if a value of ${pathOf(to)} does not fit ${to.type}`);
  const loses = losesData(
    `values of ${pathOf(to)} may be rounded, cut or changed on the way from ${from.type} to ${to.type}`,
  );
  const [before, after] = [parsePortable(from.portable ?? ""), parsePortable(to.portable ?? "")];
  if (after.name === "enum")
    return before.name === "enum" && labelsIn(before).every((label) => labelsIn(after).includes(label))
      ? []
      : [fails];
  const [had, has] = [roomIn(before), roomIn(after)];
  if (has.family === "text" && had.family !== "text" && had.family !== "bytes")
    return has.whole === Infinity ? [] : [fails];
  if (had.family !== has.family || has.family === "") return [loses, fails];
  if (after.name in FLOAT_DIGITS) {
    const digits = FLOAT_DIGITS[before.name] ?? had.whole + had.fine;
    return digits <= FLOAT_DIGITS[after.name]! ? [] : [loses];
  }
  const isLossy =
    has.fine < had.fine ||
    before.name in FLOAT_DIGITS ||
    isPaddedAnew(before, after) ||
    (after.name === "boolean" && had.whole > 0);
  return [
    ...(isLossy ? [loses] : []),
    ...(has.whole < had.whole || (had.signed && !has.signed) ? [fails] : []),
  ];
}

function isPaddedAnew(before: Portable, after: Portable): boolean {
  if (after.name === "binary") return before.name !== after.name || before.sizes !== after.sizes;
  return after.name === "char" && before.name !== "char";
}
