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
