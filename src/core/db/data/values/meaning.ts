// What the values of two paired columns mean, and when they are the same.
import type { Pair, Side } from "../../../sides.ts";
import { UTF8 } from "../../../text/codec.ts";
import { foldCase, normalizeSpace } from "../../../text/normalize.ts";
import { Tolerance } from "../../../xml/compare/numbers.ts";
import { type ColumnType, familyOf, type Kind } from "../../catalog.ts";
import { isIdentical, textOf, type Value } from "../../values.ts";
import type { ValueOptions } from "../options.ts";
import { canonicalJson } from "./json.ts";
import { numeralOf, sortableNumber } from "./numbers.ts";
import { numeralOfMoment, timeOf, timestampOf, withoutIdleZeros, withoutTrailingZeros } from "./times.ts";

/** A form begins with one of these, so values of different sorts never meet, and sort as in SQLite. */
const [NULL, NUMBER, PARSED, TEXT, BYTES] = ["0", "1", "2", "3", "4"];

const TRUTHS = new Map(Object.entries({ true: "1", t: "1", false: "0", f: "0" }));
const UUID = /^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?$/i;
const UUID_BYTES = 16;

/** The kinds that say nothing about what their text means. */
const VAGUE: readonly Kind[] = ["any", "other", "text"];

/** How both columns are read: as the more telling of their kinds, and with `any`, each value as what it is. */
function sharedKind(types: Pair<ColumnType>): Kind {
  const [a, b] = [familyOf(types.left), familyOf(types.right)];
  const telling = [...new Set([a, b])].filter((kind) => !VAGUE.includes(kind));
  if (telling.length === 2) return telling.includes("uuid") && telling.includes("binary") ? "uuid" : "text";
  const [kind = "text"] = telling;
  if (kind === "decimal")
    return types.left.kind === "boolean" || types.right.kind === "boolean" ? "boolean" : kind;
  const keepsTypes = (each: Kind): boolean => each === "any" || each === "binary";
  return keepsTypes(a) && keepsTypes(b) ? "any" : kind;
}

export function truthOf(text: string): string {
  return TRUTHS.get(text.toLowerCase()) ?? text;
}

/** In lower case, with its hyphens. */
export function uuidOf(value: NonNullable<Value>): string | undefined {
  const text =
    typeof value === "object" && value.length === UUID_BYTES ? value.toString("hex") : textOf(value);
  return UUID.exec(text)?.slice(1).join("-").toLowerCase();
}

export class Meaning {
  readonly kind: Kind;
  /** Values can be the same although their forms differ. */
  readonly isInexact: boolean;
  /** Forms are in the order that `Dialect.order` gives. */
  readonly keepsOrder: boolean;
  private readonly isPadded: boolean;
  private readonly tolerance: Tolerance | undefined;
  private readonly isSameXml: ValueOptions["isSameXml"];

  constructor(
    readonly types: Pair<ColumnType>,
    private readonly options: ValueOptions,
  ) {
    this.kind = sharedKind(types);
    this.isPadded = [types.left, types.right].some(({ kind, padded }) => kind === "text" && padded);
    const limit = this.isTemporal
      ? options.dbTimeTolerance
      : this.isNumeric
        ? options.numericTolerance
        : undefined;
    this.tolerance = limit === undefined ? undefined : new Tolerance(limit);
    this.isSameXml = this.kind === "xml" && options.dbCompare === "native" ? options.isSameXml : undefined;
    this.isInexact = this.tolerance !== undefined || this.isSameXml !== undefined;
    const isFolded = this.kind === "text" && (options.ignoreCase || options.whitespace !== "exact");
    this.keepsOrder = familyOf(types.left) === familyOf(types.right) && !isFolded;
  }

  /** The same for values that mean the same. No option bears on it. */
  exactForm(value: Value, side: Side): string {
    if (value === null) return NULL;
    const parsed = this.parsedForm(value, side);
    if (parsed !== undefined) return parsed;
    if (typeof value === "object") return BYTES + value.toString("latin1");
    if (typeof value === "string") return TEXT + (this.isPadded ? withoutPadding(value) : value);
    const numeral = numeralOf(value, this.types[side]);
    return this.kind === "text" ? TEXT + numeral : NUMBER + sortableNumber(numeral)!;
  }

  /** What pairs rows by this column: the meaning, without what the options ignore. */
  keyForm(value: Value, side: Side): string {
    return this.loosened(this.exactForm(value, side));
  }

  /** The same for values that the options take as equal, apart from tolerances and XML. */
  form(value: Value, side: Side): string {
    if (this.options.dbCompare === "native" || value === null) return this.keyForm(value, side);
    if (typeof value === "object") return this.loosened(BYTES + value.toString("latin1"));
    const text = shownText(value, this.types[side]);
    return this.loosened(TEXT + (this.options.ignoreTrailingZeros ? withoutTrailingZeros(text) : text));
  }

  same(left: Value, right: Value): boolean {
    if (isIdentical(left, right) || this.form(left, "left") === this.form(right, "right")) return true;
    if (this.isSameXml && typeof left === "string" && typeof right === "string")
      return this.isSameXml(left, right);
    return this.tolerance?.allows(this.measure(left, "left"), this.measure(right, "right")) ?? false;
  }

  private get isTemporal(): boolean {
    return this.kind === "timestamp" || this.kind === "time";
  }

  private get isNumeric(): boolean {
    return this.kind === "decimal" || (this.types.left.kind === "any" && this.types.right.kind === "any");
  }

  private parsedForm(value: NonNullable<Value>, side: Side): string | undefined {
    const { kind } = this;
    if (kind === "uuid") return tagged(PARSED, uuidOf(value));
    if (kind === "text" || kind === "any" || typeof value === "object") return undefined;
    const text = numeralOf(value, this.types[side]);
    if (kind === "decimal" || kind === "boolean")
      return tagged(NUMBER, sortableNumber(kind === "boolean" ? truthOf(text) : text));
    if (kind === "json") return tagged(PARSED, canonicalJson(text));
    if (kind === "binary") return tagged(BYTES, UTF8.encode(text)?.toString("latin1"));
    if (!this.isTemporal || typeof value !== "string") return undefined;
    return tagged(PARSED, this.secondsOf(text)) ?? TEXT + withoutIdleZeros(text);
  }

  private loosened(form: string): string {
    const { ignoreCase, whitespace, nullAsEmpty } = this.options;
    if (nullAsEmpty && (form === NULL || form === BYTES)) return TEXT;
    if ((!ignoreCase && whitespace === "exact") || !form.startsWith(TEXT)) return form;
    const spaced = normalizeSpace(form.slice(TEXT.length), whitespace);
    return TEXT + (ignoreCase ? foldCase(spaced) : spaced);
  }

  /** A numeral for tolerances to measure, or else empty. */
  private measure(value: Value, side: Side): string {
    if (value === null || typeof value === "object" || (this.kind === "any" && typeof value === "string"))
      return "";
    const text = numeralOf(value, this.types[side]);
    return this.isTemporal ? (this.secondsOf(text) ?? "") : text;
  }

  private secondsOf(text: string): string | undefined {
    const isTimestamp = this.kind === "timestamp";
    const moment = isTimestamp ? timestampOf(text) : timeOf(text);
    return moment && numeralOfMoment(moment, isTimestamp);
  }
}

/** A value as its engine would print it: a short float is read with more digits than it has. */
export function shownText(value: NonNullable<Value>, type: ColumnType): string {
  return type.kind === "float" && type.bits === 32 && typeof value === "string"
    ? numeralOf(value, type)
    : textOf(value);
}

export function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

function tagged(tag: string, form: string | undefined): string | undefined {
  return form === undefined ? undefined : tag + form;
}
