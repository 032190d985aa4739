import { Trouble } from "../../../core/trouble.ts";
import { FORMATTING_KINDS, UNITS } from "../../../core/word/options.ts";
import { anyText, commaList, oneOf, single, toggle, type ValueType } from "../option.ts";

const AUTHOR: ValueType<string> = {
  placeholder: "NAME",
  parse(word) {
    if (/^[^\p{Cc}\ufffe\uffff]{1,255}$/u.test(word)) return word;
    throw new Trouble("a name has 1 to 255 characters, and no control character");
  },
};

const word = {
  wordUnit: single(oneOf(UNITS, "UNIT"), {
    flag: "by",
    help: "What one difference is",
    default: "sentence",
    setting: true,
  }),
  ignoreFormatting: commaList(oneOf(["all", ...FORMATTING_KINDS], "KIND"), {
    help: "Ignore these kinds of formatting",
    setting: true,
  }),
  wordComments: toggle({ flag: "comments", help: "Compare the comments too", setting: true }),
};

const redline = {
  wordRedline: single(anyText("FILE"), {
    flag: "redline",
    path: "written",
    help: "Also write the right document with the differences as tracked changes",
  }),
  wordAuthor: single(AUTHOR, {
    flag: "author",
    help: "Whose name the tracked changes bear",
    default: "diffdog",
    setting: true,
  }),
};

export const WORD_GROUPS = {
  word: { title: "In Word documents", options: word },
  redline: { title: "Redlines", options: redline },
};
