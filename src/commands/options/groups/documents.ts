// The options of the commands that work on one XML document at a time.
import { Trouble } from "../../../core/trouble.ts";
import { anyText, repeated, single, toggle, type ValueType } from "../option.ts";

const INDENT: ValueType<number | "tab"> = {
  placeholder: "N|tab",
  parse(word) {
    if (word === "tab") return word;
    if (/^\d+$/.test(word) && Number(word) <= 16) return Number(word);
    throw new Trouble(`"${word}" is not tab or a whole number from 0 to 16`);
  },
};

const validation = {
  schema: repeated(anyText("FILE"), {
    help: "Check against this DTD, XML Schema or RELAX NG schema, in place of those that a document names",
  }),
  wellFormed: toggle({ help: "Check only that a document is well-formed, and read no other file" }),
};

const layout = {
  indent: single(INDENT, { help: "Spaces for each level, or a tab", default: 4, setting: true }),
  check: toggle({ help: "Only say which files would change, and exit with 1 if any would" }),
};

export const DOCUMENT_GROUPS = {
  validation: { title: "What to check", options: validation },
  layout: { title: "Formatting", options: layout },
};
