// A named filter for directories, as the settings write it.
import * as v from "valibot";
import { section, text } from "./shapes.ts";

const DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)?)?$/;
/** Without a flag, which a JSON Schema could not have. */
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgtKMGT])([iI]?))?[bB]?$/;

const globs = v.optional(
  v.pipe(
    v.union([v.string(), v.array(v.string())], "must be a string or a list of strings"),
    v.transform((lists) =>
      [lists].flat().flatMap((list) => list.split(";").flatMap((glob) => glob.trim() || [])),
    ),
  ),
  [],
);

const patterns = v.optional(section({ include: globs, ignore: globs }), {});
const taken = v.optional(v.boolean("must be true or false"), true);

/** A day alone means this time of it, on the user's clock. */
function moment(timeOfDay: string) {
  const wanted = 'must be like "2024-05-31" or "2024-05-31T18:00"';
  return v.optional(
    v.pipe(
      text,
      v.check((written) => DATE.test(written) && isDay(written.slice(0, 10)), wanted),
      v.transform((written) => new Date(written.includes("T") ? written : `${written}T${timeOfDay}`)),
      v.date(wanted),
    ),
  );
}

/** `Date` would take the 31st of February for a day in March. */
function isDay(day: string): boolean {
  return !Number.isNaN(Date.parse(day)) && new Date(day).toISOString().startsWith(day);
}

const SIZE_WANTED = 'must be a number of bytes, or like "10 kB" or "2 MiB"';
const size = v.optional(
  v.pipe(
    v.union([v.string(), v.number()], SIZE_WANTED),
    v.transform(String),
    v.regex(SIZE, SIZE_WANTED),
    v.transform((written) => {
      const [, count, prefix = " ", binary] = SIZE.exec(written)!;
      return Number(count) * (binary ? 1024 : 1000) ** " kmgt".indexOf(prefix.toLowerCase());
    }),
  ),
);

const DAYS_WANTED = "must be a number above 0";
const BACKWARDS = "the range ends before it begins";

const modified = v.pipe(
  section({
    from: moment("00:00"),
    to: moment("23:59:59.999"),
    lastDays: v.optional(v.pipe(v.number(DAYS_WANTED), v.gtValue(0, DAYS_WANTED))),
  }),
  v.check(({ from, lastDays }) => !from || !lastDays, "takes from or lastDays, but not both"),
  v.check(({ from, to }) => !from || !to || from <= to, BACKWARDS),
);

const sizes = v.pipe(
  section({ min: size, max: size }),
  v.check(({ min = 0, max = Infinity }) => min <= max, BACKWARDS),
);

export const FILTER = section({
  files: patterns,
  directories: patterns,
  hidden: taken,
  readOnly: taken,
  modified: v.optional(modified, {}),
  size: v.optional(sizes, {}),
});
