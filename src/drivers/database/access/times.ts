// Access's two kinds of time as text, without a `Date`.
import { withoutFinalZeros } from "../../../core/db/data/values/numbers.ts";
import { timestampText } from "../../../core/db/data/values/times.ts";

const DAY_SECONDS = 86_400;
/** The days from the start of the year 0 to 0001-01-01, to 1899-12-30 and to the year 10000. */
const [YEAR_ONE, DAY_ZERO, END] = [366, 693_959, 3_652_425];

/**
 * A double of days. Before day 0 the fraction still counts forward. A millisecond is the least step that a
 * double keeps in all of Access's years, so what is finer is the noise of the format.
 */
export function dateTimeText(bytes: Buffer): string {
  const days = bytes.readDoubleLE();
  const whole = Math.trunc(days);
  if (!(DAY_ZERO + whole >= YEAR_ONE && DAY_ZERO + whole < END)) return String(days);
  const milliseconds = Math.round(Math.abs(days - whole) * DAY_SECONDS * 1000);
  return momentText(
    DAY_ZERO + whole,
    Math.floor(milliseconds / 1000),
    String(milliseconds % 1000).padStart(3, "0"),
  );
}

/** Digits: 19 for the days since 0001-01-01, a colon, 12 for the seconds and 7 for their fraction. */
export function extendedDateTimeText(bytes: Buffer): string {
  const [, day, seconds, fraction] = /^0{12}(\d{7}):(\d{12})(\d{7})/.exec(bytes.toString("latin1")) ?? [];
  if (fraction === undefined) throw new RangeError("a Date/Time Extended is malformed");
  return momentText(YEAR_ONE + Number(day), Number(seconds), fraction);
}

function momentText(day: number, seconds: number, fraction: string): string {
  const moment = { seconds: day * DAY_SECONDS + seconds, fraction: withoutFinalZeros(fraction) };
  return timestampText(moment, { dateOnly: false });
}
