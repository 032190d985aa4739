import type { Command } from "./command.ts";

export const run: Command = {
  name: "run",
  operands: { usage: "FILE...", least: 1, most: Infinity },
  summary: "Run saved comparisons",
  description:
    "Runs comparisons that --save wrote. It takes the options of the saved commands, and those override what is saved. The exit status is the worst of all.",
  groups: ["output", "general"],
  passesOptionsOn: true,
  examples: [
    ["run site.dirdif", "Run one."],
    ["run checks/*.filedif --format summary", "Run several, with a shorter report."],
  ],
  load: () => import("../run.ts"),
};

const recent: Command = {
  name: "recent",
  operands: { usage: "[NUMBER]", least: 0, most: 1 },
  summary: "List the last comparisons, or run one again",
  description:
    "Lists the last comparisons, the newest first and without passwords. With a number it runs that one again, as diffdog run would.",
  groups: ["output", "general"],
  passesOptionsOn: true,
  examples: [
    ["recent", "List them."],
    ["recent 1 -y", "Run the last one again, side by side."],
  ],
  load: () => import("../recent.ts"),
};

export const SAVED_COMMANDS: readonly Command[] = [run, recent];
