import type { Command } from "./command.ts";

export const dirs: Command = {
  name: "dirs",
  switch: "/cD",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Compare two directories or archives",
  description:
    "Compares two trees entry by entry. Each may be a directory, a ZIP archive or a directory in one, or a WebDAV or FTP URL. --merge copies entries and never deletes any.",
  groups: [
    "treeMode",
    "walk",
    "filters",
    "treeReport",
    "remote",
    "encoding",
    "values",
    "text",
    "xml",
    "xmlSelection",
    "xmlPairing",
    "word",
    "twoWay",
    "apply",
    "backup",
    "interactive",
    "format",
    "report",
    "labels",
    "saving",
    "output",
    "general",
  ],
  examples: [
    ["dirs old new --gitignore", "Show what differs, apart from what Git ignores."],
    ["dirs photos /mnt/backup --mode quick", "Go by size and time, without reading the files."],
    [
      "dirs v1.zip v2.zip --archives --patch",
      "Look into archives in archives, and show each file's differences.",
    ],
    ["dirs old new -ruN > change.patch", "Write a patch for patch -p1."],
    ["dirs old new --merge right-to-left --only 2,5 --apply", "Copy two entries into old."],
  ],
  load: () => import("../dirs.ts"),
};

export const DIRECTORY_COMMANDS: readonly Command[] = [dirs];
