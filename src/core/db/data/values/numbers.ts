// Numbers as digits, so that none is rounded.
import type { ColumnType } from "../../catalog.ts";
import type { Value } from "../../values.ts";

/** `007` is a code and no number: it would not survive being stored as one. */
const NUMERAL = /^(-?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?(?:e([+-]?\d{1,6}))?$/i;
const NATURAL = /^[1-9]\d*$/;
const EXPONENT_BIAS = 5_000_000_000;
const MOST_FLOAT32_DIGITS = 9;

/** In order; `sortableNumber` puts the finite ones between them. */
const NOT_FINITE = new Map(Object.entries({ "-Infinity": "A", Infinity: "Y", NaN: "Z" }));

/** `0.DIGITS` times ten to the power of `point`. The digits have no zero at either end, and zero has none. */
export interface Decimal {
  negative: boolean;
  digits: string;
  point: number;
}

export function decimalOf(text: string): Decimal | undefined {
  const match = NUMERAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  const significant = (whole + fraction).replace(/^0+/, "");
  const digits = withoutFinalZeros(significant);
  if (digits === "") return { negative: false, digits, point: 0 };
  return { negative: sign === "-", digits, point: significant.length - fraction.length + Number(exponent) };
}

export function withoutFinalZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

/** Without an exponent. */
export function plainNumeral({ negative, digits, point }: Decimal): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
  const fraction = point > 0 ? digits.slice(point) : "0".repeat(-point) + digits;
  return `${negative ? "-" : ""}${whole}${fraction && "."}${fraction}`;
}

export function isNonFinite(text: string): boolean {
  return NOT_FINITE.has(text);
}

/** The same text for equal numbers, and in the numbers' order. Nothing for what is no number. */
export function sortableNumber(text: string): string | undefined {
  if (NATURAL.test(text)) return `P${EXPONENT_BIAS + text.length}${withoutFinalZeros(text)}`;
  const decimal = decimalOf(text);
  if (!decimal) return NOT_FINITE.get(text);
  const { negative, digits, point } = decimal;
  if (digits === "") return "O";
  if (!negative) return `P${EXPONENT_BIAS + point}${digits}`;
  return `N${EXPONENT_BIAS - point}${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}~`;
}

/** A float stands for the shortest decimal that gives it back, or for its exact value if a 64-bit integer could. */
export function floatText(float: number, bits?: number): string {
  if (bits === 32) {
    const single = Math.fround(float);
    for (let digits = 1; digits <= MOST_FLOAT32_DIGITS; digits++) {
      const shorter = Number(single.toPrecision(digits));
      if (Math.fround(shorter) === single) return String(shorter);
    }
  }
  return Number.isInteger(float) && Math.abs(float) <= 2 ** 64 ? String(BigInt(float)) : String(float);
}

/** The text of a value that may be a number. Engines print the same float in different ways. */
export function numeralOf(value: Exclude<Value, null | Buffer>, { kind, bits, loose }: ColumnType): string {
  if (typeof value === "number") return floatText(value);
  return kind === "float" && !loose && typeof value === "string"
    ? floatText(Number(value), bits)
    : String(value);
}
