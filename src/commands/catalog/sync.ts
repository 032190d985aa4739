import type { Command } from "./command.ts";

const sync: Command = {
  name: "sync",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Synchronise two directories",
  description:
    "Plans to make two trees alike, prints the plan, and on a terminal asks whether to carry it out. By default the newer file wins and what is missing is copied, both ways. A side that changes is a directory or a ZIP archive; a source may also be a WebDAV or FTP URL.",
  groups: [
    "syncActions",
    "syncApply",
    "syncMode",
    "walk",
    "filters",
    "remote",
    "encoding",
    "values",
    "text",
    "xml",
    "interactive",
    "format",
    "report",
    "labels",
    "saving",
    "output",
    "general",
  ],
  examples: [
    ["sync work /mnt/stick", "Copy newer and missing files both ways, after asking."],
    ["sync photos /mnt/backup --mirror left-to-right --dry-run", "Show what a mirror would copy and delete."],
    [
      "sync photos /mnt/backup --mirror left-to-right --backup-dir /mnt/old -q --apply",
      "Mirror from cron, keep what is replaced, and speak only of trouble.",
    ],
    ["sync notes /mnt/notes --state notes.state --apply", "Carry edits and deletions both ways."],
    [
      "sync notes /mnt/notes --state notes.state --override 'todo.txt=copy:left-to-right'",
      "Settle a conflict in favour of the left.",
    ],
  ],
  load: () => import("../sync.ts"),
};

export const SYNC_COMMANDS: readonly Command[] = [sync];
