import type { Command } from "./command.ts";

const WHAT_COUNTS = ["encoding", "gnu", "values", "text", "xml", "xmlSelection", "xmlPairing"] as const;
export const WHAT_TO_DO = [
  "twoWay",
  "apply",
  "backup",
  "backupName",
  "diff3",
  "interactive",
  "format",
  "remote",
  "report",
  "labels",
  "saving",
  "output",
  "general",
] as const;

export const files: Command = {
  name: "files",
  switch: "/cF",
  operands: { usage: "LEFT [BASE] RIGHT", least: 2, most: 3 },
  summary: "Compare two files (the default)",
  description:
    "Compares two files as text, as XML, as Word documents or byte for byte. If one operand is a directory, the file of the other's name in it is used. With a third file, their common ancestor, in the middle, it shows what each side changed and where they conflict.",
  groups: ["mode", "pretty", ...WHAT_COUNTS, "word", "redline", ...WHAT_TO_DO],
  examples: [
    ["old.txt new.txt", "Show the differences."],
    ["old.txt new.txt -y /wN /iC", "Side by side, ignoring spacing and letter case."],
    ["mine.txt base.txt theirs.txt -y", "Show what each side changed, in three panes."],
    ["a.txt b.txt --merge left-to-right --only 1,4-6 --apply", "Copy four of the differences into b.txt."],
    ["old.txt new.txt --interactive", "Look through the differences, and merge them by hand."],
    ["old.c new.c > fix.patch", "Write a patch for patch or git apply."],
    [
      "files expected.log - --ignore-lines '^Date:' -q",
      "Only tell by the exit status whether standard input is as expected.",
    ],
  ],
  load: () => import("../files.ts"),
};

const xml: Command = {
  name: "xml",
  operands: files.operands,
  summary: "Compare two files as XML",
  description:
    "Compares two files node by node, whatever they are called. Layout, quotes, escapes and the encoding never count.",
  groups: ["mode", ...WHAT_COUNTS, ...WHAT_TO_DO],
  examples: [
    ["xml old.xml new.xml", "Show each node that differs, under its XPath."],
    ["xml old.xml new.xml /iOC /iNT C", "Ignore the order of children, and comments."],
    [
      "xml old.xml new.xml --key 'item=@sku' --ignore '//@updated'",
      "Pair items by their SKU and leave out an attribute.",
    ],
    [
      "xml expected.xml actual.xml --semantic --format json",
      "Report what a program that reads them would notice.",
    ],
  ],
  load: () => import("../xml.ts"),
};

export const FILE_COMMANDS: readonly Command[] = [files, xml];
