import type { Command } from "./command.ts";
import { WHAT_TO_DO } from "./files.ts";

const word: Command = {
  name: "word",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Compare two Word documents",
  description:
    "Compares what a reader sees in two Word documents, whatever they are called: text, tables, notes, headers, images and formatting. Tracked changes in them count as accepted. Word is not needed.",
  groups: ["values", "text", "word", "redline", "gnu", ...WHAT_TO_DO.filter((group) => group !== "diff3")],
  examples: [
    ["word old.docx new.docx", "Show each sentence that differs, under its heading."],
    [
      "word old.docx new.docx --by paragraph --ignore-formatting font,size",
      "Go by paragraph, whatever the typeface.",
    ],
    [
      "word old.docx new.docx --redline changes.docx --author 'A. Editor' -q",
      "Write the differences as tracked changes.",
    ],
    [
      "word old.docx new.docx --merge right-to-left --only 2,5 -o merged.docx",
      "Write old.docx with two of the changes.",
    ],
  ],
  load: () => import("../word.ts"),
};

export const WORD_COMMANDS: readonly Command[] = [word];
