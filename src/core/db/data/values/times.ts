// Dates and times as whole seconds and the digits after them. `Date` has only milliseconds and guesses zones.
import { withoutFinalZeros } from "./numbers.ts";

const DAY = 86_400;
const CLOCK = String.raw`:([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d){0,2})?`;
const TIMESTAMP = new RegExp(
  String.raw`^(\d{4,6})-(\d\d)-(\d\d)(?:[ T]([01]\d|2[0-3])${CLOCK})?( BC)?$`,
  "i",
);
const TIME = new RegExp(String.raw`^(-?)(\d{1,3})${CLOCK}$`, "i");
const ZERO_DATE = /^(\d{4}-\d\d-\d\d)(?:[ T]00:00:00)?$/;

/** Makes every count of seconds positive, and all equally long. */
const BIAS = 100_000_000_000_000;

export interface Moment {
  /** In UTC, since the year 0 began or since midnight. A time without a zone is taken as UTC. */
  seconds: number;
  /** Without zeros at its end. */
  fraction: string;
  /** Only a span of time can be. */
  negative?: boolean;
}

export function timestampOf(text: string): Moment | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hours, minutes, seconds, fraction = "", zone, beforeChrist] = match;
  const days = daysOf(beforeChrist ? 1 - Number(year) : Number(year), Number(month), Number(day));
  if (days === undefined) return undefined;
  return {
    seconds: days * DAY + secondsOf(hours, minutes, seconds) - offsetOf(zone),
    fraction: withoutFinalZeros(fraction),
  };
}

export function timeOf(text: string): Moment | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes, seconds, fraction = "", zone] = match;
  const [local, offset] = [secondsOf(hours, minutes, seconds), offsetOf(zone)];
  return {
    seconds: offset === 0 ? local : (local - offset + 5 * DAY) % DAY,
    fraction: withoutFinalZeros(fraction),
    negative: sign === "-",
  };
}

/** A numeral of seconds: the same for the same moment. For timestamps, text order is time order. */
export function numeralOfMoment({ seconds, fraction, negative }: Moment, isTimestamp: boolean): string {
  return `${negative ? "-" : ""}${isTimestamp ? seconds + 2 * BIAS : seconds}${fraction && "."}${fraction}`;
}

/** For dates that no calendar has, like MySQL's `0000-00-00`. */
export function withoutIdleZeros(text: string): string {
  return withoutTrailingZeros(text).replace(ZERO_DATE, "$1");
}

/** `1.50` becomes `1.5`, and `10:00:00.000` becomes `10:00:00`. Other text stays. */
export function withoutTrailingZeros(text: string): string {
  const [, front, fraction = "", zone = ""] =
    /^(-?\d+|[\d -]*T?\d+:\d\d:\d\d)\.(\d*)(Z|[+-][\d:]+)?$/.exec(text) ?? [];
  const kept = withoutFinalZeros(fraction);
  return front === undefined ? text : `${front}${kept && "."}${kept}${zone}`;
}

export function isMidnight({ seconds, fraction }: Moment): boolean {
  return seconds % DAY === 0 && fraction === "";
}

/** `2024-01-31 10:00:00.5`, in UTC. */
export function timestampText(moment: Moment, { dateOnly }: { dateOnly: boolean }): string {
  const days = Math.floor(moment.seconds / DAY);
  let year = Math.floor(days / 365.2425) + 1;
  while (daysOf(year, 1, 1)! > days) year--;
  let month = 12;
  while (daysOf(year, month, 1)! > days) month--;
  const day = days - daysOf(year, month, 1)! + 1;
  const date = `${padded(year > 0 ? year : 1 - year, 4)}-${padded(month)}-${padded(day)}`;
  const time = dateOnly ? "" : ` ${timeText({ ...moment, seconds: moment.seconds - days * DAY })}`;
  return `${date}${time}${year > 0 ? "" : " BC"}`;
}

export function timeText({ seconds, fraction, negative }: Moment): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return `${negative ? "-" : ""}${parts.map((part) => padded(part)).join(":")}${fraction && "."}${fraction}`;
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** In the Gregorian calendar, carried backwards. Nothing for a day that does not exist. */
function daysOf(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12) return undefined;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = (index: number): number => DAYS_BEFORE_MONTH[index]! + (index >= 2 ? leap : 0);
  if (day < 1 || day > before(month) - before(month - 1)) return undefined;
  const leapDays = Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
  return year * 365 + leapDays + before(month - 1) + day - 1;
}

function secondsOf(hours = "0", minutes = "0", seconds = "0"): number {
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

function offsetOf(zone: string | undefined): number {
  if (zone === undefined) return 0;
  return (zone.startsWith("-") ? -1 : 1) * secondsOf(...(zone.match(/\d\d/g) ?? []));
}

function padded(count: number, length = 2): string {
  return String(count).padStart(length, "0");
}
