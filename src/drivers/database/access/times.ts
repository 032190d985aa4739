// Access's two kinds of time as text, by integer arithmetic.

const DAY_MILLISECONDS = 86_400_000;
/** From 0001-01-01 to 1899-12-30, which is Access's day 0. */
const DAY_ZERO = 693_593;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LAST_DAY = 3_652_058;

/**
 * A double of days. Before day 0 the fraction still counts forward. A millisecond is the least step that a
 * double keeps in all of Access's years, so what is finer is the noise of the format.
 */
export function dateTimeText(bytes: Buffer): string {
  const days = bytes.readDoubleLE();
  const whole = Math.trunc(days);
  const milliseconds = Math.round(Math.abs(days - whole) * DAY_MILLISECONDS);
  const day = DAY_ZERO + whole + Math.floor(milliseconds / DAY_MILLISECONDS);
  if (!(day >= 0 && day <= LAST_DAY)) return String(days);
  const rest = milliseconds % DAY_MILLISECONDS;
  return momentText(day, Math.floor(rest / 1000), padded(rest % 1000, 3));
}

/** Digits: 19 for the days since 0001-01-01, a colon, 12 for the seconds and 7 for their fraction. */
export function extendedDateTimeText(bytes: Buffer): string {
  const [, day, seconds, fraction] = /^0{12}(\d{7}):(\d{12})(\d{7})/.exec(bytes.toString("latin1")) ?? [];
  if (fraction === undefined) throw new RangeError("a Date/Time Extended is malformed");
  return momentText(Number(day), Number(seconds), fraction);
}

function momentText(day: number, seconds: number, fraction: string): string {
  const clock = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    padded(Math.floor(part), 2),
  );
  return `${dayText(day)} ${clock.join(":")}${`.${fraction}`.replace(/\.?0*$/, "")}`;
}

function dayText(day: number): string {
  const daysBefore = (year: number): number =>
    365 * (year - 1) +
    Math.floor((year - 1) / 4) -
    Math.floor((year - 1) / 100) +
    Math.floor((year - 1) / 400);
  let year = Math.floor(day / 366) + 1;
  while (daysBefore(year + 1) <= day) year++;
  const lengths = MONTH_DAYS.with(1, daysBefore(year + 1) - daysBefore(year) === 366 ? 29 : 28);
  let [month, rest] = [0, day - daysBefore(year)];
  for (; rest >= lengths[month]!; month++) rest -= lengths[month]!;
  return `${padded(year, 4)}-${padded(month + 1, 2)}-${padded(rest + 1, 2)}`;
}

function padded(number: number, width: number): string {
  return String(number).padStart(width, "0");
}
