import type { Command } from "./command.ts";

const merge: Command = {
  name: "merge",
  operands: { usage: "LEFT BASE RIGHT", least: 3, most: 3 },
  summary: "Merge what two sides changed in their common ancestor",
  description:
    "Prints BASE with the changes of both LEFT and RIGHT, and markers around each conflict. Nothing is ignored, so no edit is dropped. The exit status is 1 if there are conflicts.",
  groups: [
    "mode",
    "encoding",
    "xmlPairing",
    "markers",
    "apply",
    "backup",
    "backupName",
    "interactive",
    "remote",
    "labels",
    "output",
    "general",
  ],
  examples: [
    ["merge mine.txt base.txt theirs.txt -o merged.txt", "Write the result to a new file."],
    ["merge mine.txt base.txt theirs.txt --apply --backup", "Overwrite mine.txt, and keep mine.txt.bak."],
    ["merge mine.txt base.txt theirs.txt --conflict-style zdiff3", "Show the base in each conflict."],
    ["merge mine.txt base.txt theirs.txt --prefer right", "Where they conflict, take theirs."],
    ["merge mine.txt base.txt theirs.txt -o merged.txt --interactive", "Settle the conflicts by hand."],
  ],
  load: () => import("../merge.ts"),
};

const gitInstall: Command = {
  name: "git install",
  operands: { usage: "", least: 0, most: 0 },
  summary: "Set up Git to use diffdog",
  description:
    "Sets up the difftool, the mergetool, the merge driver and textconv, and attributes that use the last two for XML files and textconv for Word documents. It prints what it set, and can be repeated.",
  groups: ["gitInstall", "general"],
  examples: [
    ["git install", "Set up the repository of this directory."],
    ["git install --global --undo", "Remove the setup for all of your repositories."],
  ],
  load: () => import("../git/install.ts"),
};

const gitDiff: Command = {
  name: "git diff",
  operands: { usage: "PATH [OLD HASH MODE NEW HASH MODE [NEW-PATH [HEADER]]]", least: 1, most: 9 },
  summary: "Be Git's external diff",
  description:
    "Compares one file for Git, which runs it through diff.external or diff.DRIVER.command and adds the operands. Differences do not change the exit status.",
  groups: [
    "mode",
    "encoding",
    "values",
    "text",
    "xml",
    "xmlSelection",
    "xmlPairing",
    "word",
    "format",
    "report",
    "general",
  ],
  examples: [["git diff -y a.xml old.xml 1f2e 100644 a.xml 0000 100644", "Show one file side by side."]],
  load: () => import("../git/diff.ts"),
};

const gitMerge: Command = {
  name: "git merge",
  operands: { usage: "BASE OURS THEIRS [SIZE [PATH [BASE-LABEL OUR-LABEL THEIR-LABEL]]]", least: 3, most: 8 },
  summary: "Be Git's merge driver",
  description:
    "Merges one file for Git and overwrites OURS. The type comes from PATH. If the files cannot be merged, all of both sides is left between conflict markers.",
  groups: ["mode", "encoding", "xmlPairing", "markers", "general"],
  examples: [["git merge -- %O %A %B %L %P %S %X %Y", "The line for merge.DRIVER.driver."]],
  load: () => import("../git/merge.ts"),
};

const gitTextconv: Command = {
  name: "git textconv",
  operands: { usage: "FILE", least: 1, most: 1 },
  summary: "Print a file in the form that Git should compare",
  description:
    "Prints XML pretty-printed, a Word document's text, and other text as it is, all in UTF-8. Binary content is named by its size and hash.",
  groups: ["mode", "encoding", "word", "general"],
  examples: [["git textconv strings.resx", "Show what git diff and git blame see."]],
  load: () => import("../git/textconv.ts"),
};

export const MERGE_COMMANDS: readonly Command[] = [merge, gitInstall, gitDiff, gitMerge, gitTextconv];
