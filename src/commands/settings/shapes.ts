// The building blocks of the settings' schema.
import * as v from "valibot";
import { suggestion } from "../help/suggest.ts";

const NOT_AN_OBJECT = "must be an object";

export const text = v.string("must be a string");
const object = v.custom(
  (input) => typeof input === "object" && input !== null && !Array.isArray(input),
  NOT_AN_OBJECT,
);

/** An object with just these keys. `explainKey` may say more about another key than that it is unknown. */
export function section<const T extends v.ObjectEntries>(
  entries: T,
  explainKey: (key: string) => string | undefined = () => undefined,
) {
  const explain = ({ input }: v.BaseIssue<unknown>): string =>
    explainKey(String(input)) ?? `unknown key${suggestion(String(input), Object.keys(entries))}`;
  return v.pipe(object, v.strictObject(entries, explain));
}

export function table<T extends v.GenericSchema>(key: v.GenericSchema<string>, value: T) {
  return v.optional(v.pipe(object, v.record(key, value)), {});
}
