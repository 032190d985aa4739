// From a value of one column to the value that another column can hold exactly, if there is one.
import { UTF8 } from "../../../text/codec.ts";
import { counted } from "../../../wording.ts";
import { type Column, type ColumnType, familyOf } from "../../catalog.ts";
import type { Dialect } from "../../dialect.ts";
import { textOf, type Value } from "../../values.ts";
import type { ValueOptions } from "../options.ts";
import { canonicalJson } from "../values/json.ts";
import { Meaning, shownText, truthOf, uuidOf, withoutPadding } from "../values/meaning.ts";
import { decimalOf, floatText, isNonFinite, numeralOf, plainNumeral } from "../values/numbers.ts";
import {
  isMidnight,
  timeOf,
  timestampOf,
  timestampText,
  timeText,
  withoutIdleZeros,
} from "../values/times.ts";

/** Why a column cannot hold a value. */
export class Refusal {
  constructor(readonly reason: string) {}
}

type Present = NonNullable<Value>;

const EXACTLY: ValueOptions = {
  dbCompare: "native",
  ignoreCase: false,
  whitespace: "exact",
  ignoreTrailingZeros: false,
  nullAsEmpty: false,
  numericTolerance: undefined,
  dbTimeTolerance: undefined,
};

/** More than any engine's decimals have. */
const MOST_DIGITS = 200_000;
const ROUNDED = new Refusal("it would be rounded");
const TOO_LARGE = new Refusal("it is out of range");

export class Converter {
  private readonly meaning: Meaning;

  constructor(
    private readonly from: ColumnType,
    private readonly to: Column,
    private readonly dialect: Dialect,
  ) {
    this.meaning = new Meaning({ left: from, right: to.type }, EXACTLY);
  }

  convert(value: Value): Value | Refusal {
    if (value === null) return this.to.nullable ? null : new Refusal("it is NOT NULL");
    const { type } = this.to;
    const adapted = type.loose || type.kind === "any" ? this.loosely(value) : this.strictly(value);
    if (adapted instanceof Refusal) return adapted;
    const reason = this.dialect.refusal(adapted, type);
    if (reason !== undefined) return new Refusal(reason);
    const stored = this.dialect.stored(adapted, type);
    if (stored === value || this.meaning.exactForm(value, "left") === this.meaning.exactForm(stored, "right"))
      return stored;
    return new Refusal(`it would become ${stored === null ? "NULL" : shownText(stored, type).slice(0, 60)}`);
  }

  /** The column takes anything, so a value is only given the spelling that is usual there. */
  private loosely(value: Present): Present {
    const { from, to } = this;
    if (from.loose || typeof value !== "string") return value;
    if (to.type.kind === "text") return shownText(value, from);
    if (from.kind === "timestamp" && from.zoned) return value.replace(/\+00$/, "");
    if (familyOf(from) !== "decimal") return value;
    const numeral = numeralOf(truthOf(value), from);
    return to.type.kind === "any"
      ? this.dialect.stored(numeral, { name: "NUMERIC", kind: "decimal", loose: true })!
      : numeral;
  }

  private strictly(value: Present): Present | Refusal {
    const { type } = this.to;
    if (type.kind === "binary") return fittingBytes(this.bytesOf(value), type);
    if (type.kind === "uuid") return uuidOf(value) ?? new Refusal("it is not a UUID");
    if (typeof value === "object") return new Refusal("it is binary");
    if (familyOf(type) === "decimal")
      return fittingNumber(
        numeralOf(this.meaning.kind === "boolean" ? truthOf(String(value)) : value, this.from),
        type,
      );
    const text = typeof value === "number" ? floatText(value) : shownText(value, this.from);
    if (type.kind === "date" || type.kind === "timestamp") return fittingTimestamp(text, type, this.from);
    if (type.kind === "time") return fittingTime(text, type);
    if (type.kind === "json" && this.from.kind !== "json" && canonicalJson(text) === undefined)
      return new Refusal("it is not JSON");
    return fittingText(type.padded || this.from.padded ? withoutPadding(text) : text, type);
  }

  private bytesOf(value: Present): Buffer {
    const uuid = this.from.kind === "uuid" ? uuidOf(value) : undefined;
    if (uuid) return Buffer.from(uuid.replaceAll("-", ""), "hex");
    return typeof value === "object" ? value : UTF8.encode(textOf(value))!;
  }
}

function fittingBytes(bytes: Buffer, { length = Infinity, padded }: ColumnType): Buffer | Refusal {
  if (padded && bytes.length < length) return new Refusal("it would be padded");
  return bytes.length <= length ? bytes : new Refusal(`it has ${counted(bytes.length, "byte")}`);
}

function fittingText(
  text: string,
  { length = Infinity, byteLength = Infinity, labels }: ColumnType,
): string | Refusal {
  if (labels) return labels.includes(text) ? text : new Refusal("it is not one of the labels");
  const characters = text.length > length ? text.replace(/[\ud800-\udbff]/g, "").length : 0;
  if (characters > length) return new Refusal(`it has ${counted(characters, "character")}`);
  const bytes = Buffer.byteLength(text);
  return bytes <= byteLength ? text : new Refusal(`it has ${counted(bytes, "byte")}`);
}

function fittingNumber(text: string, type: ColumnType): string | Refusal {
  const { kind, bits, unsigned, precision } = type;
  const decimal = decimalOf(text);
  if (!decimal)
    return isNonFinite(text) && (kind === "float" || kind === "decimal")
      ? text
      : new Refusal("it is not a number");
  if (Math.abs(decimal.point) > MOST_DIGITS || (unsigned && decimal.negative)) return TOO_LARGE;
  const scale = kind === "integer" || kind === "boolean" ? 0 : (type.scale ?? Infinity);
  if (decimal.digits !== "" && decimal.digits.length - decimal.point > scale) return ROUNDED;
  if (kind === "float") return floatText(Number(text), bits);

  const numeral = plainNumeral(decimal);
  if (kind === "boolean")
    return numeral === "0" || numeral === "1" ? numeral : new Refusal("it is neither true nor false");
  if (kind === "integer") {
    const whole = BigInt(numeral);
    return bits === undefined ||
      (unsigned ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole)) === whole
      ? numeral
      : TOO_LARGE;
  }
  if (precision !== undefined && decimal.digits !== "" && decimal.point > precision - scale) return TOO_LARGE;
  // A column without a scale keeps the zeros of 1.50.
  return type.scale === undefined && /^-?\d+\.\d+$/.test(text) ? text : numeral;
}

function fittingTimestamp(
  text: string,
  { kind, scale = Infinity }: ColumnType,
  from: ColumnType,
): string | Refusal {
  const moment = timestampOf(text);
  if (!moment) {
    // Zero dates and infinities are for the dialect to judge.
    const isSpecial =
      /^-?infinity$|^\d{4}-(00-\d\d|\d\d-00)|^0000-/.test(text) && familyOf(from) !== "decimal";
    return isSpecial ? withoutIdleZeros(text) : new Refusal("it is not a date");
  }
  if (kind === "date" && !isMidnight(moment)) return new Refusal("it has a time of day");
  return moment.fraction.length > scale ? ROUNDED : timestampText(moment, { dateOnly: kind === "date" });
}

function fittingTime(text: string, { scale = Infinity, zoned }: ColumnType): string | Refusal {
  const moment = timeOf(text);
  if (!moment) return new Refusal("it is not a time");
  return moment.fraction.length > scale ? ROUNDED : zoned ? text : timeText(moment);
}
