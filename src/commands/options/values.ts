// The kinds of value that only single options take.
import { messageOf, Trouble } from "../../core/trouble.ts";
import { type ValueType, wholeNumber } from "./option.ts";

export const CONTEXT: ValueType<number> = {
  placeholder: "N|all",
  parse: (word) => (word === "all" ? Infinity : wholeNumber(0, Infinity).parse(word)),
};

export const PATTERN: ValueType<RegExp> = {
  placeholder: "REGEX",
  parse(word) {
    try {
      // Unicode mode rejects needless escapes like `\-`, so it is on only for the syntax that needs it.
      return new RegExp(word, /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(word) ? "su" : "s");
    } catch (error) {
      throw new Trouble(
        `"${word}" is not a regular expression: ${messageOf(error).replace(/^.*: /s, "").toLowerCase()}`,
      );
    }
  },
};

export const DECIMAL = matching(
  "NUMBER",
  /^(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i,
  "a number like 0.01 or 1e-9",
);
export const MATCH_BY = matching("WHAT", /^(attributes|text|group:.+)$/, "attributes, text or group:NAME");
export const BINDING = matching("PREFIX=URI", /^[^\s:=]+=./, "like PREFIX=URI");

function matching(placeholder: string, pattern: RegExp, wanted: string): ValueType<string> {
  const parse = (word: string): string => {
    if (pattern.test(word)) return word;
    throw new Trouble(`"${word}" is not ${wanted}`);
  };
  return { placeholder, parse };
}
