// Comparing values as their type does.
import type { Bound, Facets } from "../model.ts";

const DECIMAL = /^([+-]?)0*(\d*)\.?(\d*?)0*$/;
const ZONE = /(?:Z|([+-]\d\d):(\d\d))$/;
const DURATION = /^(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

/** What stands before and after a partial date to make a whole one. */
const COMPLETIONS: Readonly<Record<string, (text: string) => string>> = {
  dateTime: (text) => text,
  date: (text) => `${text}T00:00:00`,
  time: (text) => `2000-01-01T${text}`,
  gYearMonth: (text) => `${text}-01T00:00:00`,
  gYear: (text) => `${text}-01-01T00:00:00`,
  gMonthDay: (text) => `2000${text.slice(1)}T00:00:00`,
  gMonth: (text) => `2000${text.slice(1)}-01T00:00:00`,
  gDay: (text) => `2000-01${text.slice(2)}T00:00:00`,
};

export function normalized(value: string, whiteSpace: Facets["whiteSpace"]): string {
  if (whiteSpace === "preserve") return value;
  const spaced = value.replace(/[\t\n\r]/g, " ");
  return whiteSpace === "replace" ? spaced : spaced.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** Below, at or above zero; `NaN` where the two have no order, so that every test on the result fails. */
export function compareValues(primitive: string, first: string, second: string): number {
  if (first === second) return 0;
  if (primitive === "decimal") return compareDecimals(first, second);
  if (primitive === "float" || primitive === "double") return compareFloating(first, second);
  if (primitive === "duration") return compareDurations(first, second);
  if (primitive in COMPLETIONS) return compareMoments(COMPLETIONS[primitive]!, first, second);
  if (primitive === "boolean") return /^[t1]/.test(first) === /^[t1]/.test(second) ? 0 : NaN;
  return primitive === "hexBinary" && first.toLowerCase() === second.toLowerCase() ? 0 : NaN;
}

/** Whether `inner` leaves out all that `outer` does. `direction` is 1 for lower bounds and -1 for upper ones. */
export function isAsTight(primitive: string, inner: Bound, outer: Bound, direction: number): boolean {
  const order = direction * compareValues(primitive, inner.value, outer.value);
  return order > 0 || (order === 0 && (outer.inclusive || !inner.inclusive));
}

/** A decimal's digits, without the zeros that do not count. */
export function digitsOf(value: string): { sign: string; whole: string; fraction: string } | undefined {
  const [, sign = "", whole, fraction = ""] = DECIMAL.exec(value) ?? [];
  return whole === undefined ? undefined : { sign, whole, fraction };
}

function compareDecimals(first: string, second: string): number {
  const both = [digitsOf(first), digitsOf(second)].filter((digits) => digits !== undefined);
  if (both.length < 2) return NaN;
  const scale = Math.max(...both.map(({ fraction }) => fraction.length));
  const [a, b] = both.map(({ sign, whole, fraction }) =>
    BigInt(`${sign}0${whole}${fraction.padEnd(scale, "0")}`),
  );
  return Number(a! - b!);
}

function compareFloating(first: string, second: string): number {
  const [a, b] = [first, second].map((text) => Number(text.replace("INF", "Infinity")));
  return a === b ? 0 : a! - b!;
}

/** A moment with a time zone is not compared with one without. */
function compareMoments(complete: (text: string) => string, first: string, second: string): number {
  if (ZONE.test(first) !== ZONE.test(second) || /\.\d{4}/.test(first + second)) return NaN;
  const [a, b] = [first, second].map((text) =>
    Date.parse(complete(text.replace(ZONE, "")) + (ZONE.exec(text)?.[0] ?? "Z")),
  );
  return a! - b!;
}

/** Months differ in length, so both the months and the seconds must agree on the order. */
function compareDurations(first: string, second: string): number {
  const [a, b] = [first, second].map((text) => {
    const [, sign, ...parts]: (string | undefined)[] = DURATION.exec(text) ?? [];
    const [years, months, days, hours, minutes, seconds] = parts.map((part) => Number(sign! + (part ?? "0")));
    return {
      months: years! * 12 + months!,
      seconds: ((days! * 24 + hours!) * 60 + minutes!) * 60 + seconds!,
    };
  });
  const [months, seconds] = [a!.months - b!.months, a!.seconds - b!.seconds];
  return months * seconds < 0 ? NaN : months + seconds;
}
