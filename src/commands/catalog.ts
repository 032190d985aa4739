// Every command, as data. A command's code loads only when it is run.
import type { Invocation, Status } from "./invocation.ts";
import type { GroupName } from "./options/table.ts";

export interface Command {
  name: string;
  /** DiffDog's switch for it. */
  switch?: string;
  operands: { usage: string; least: number; most: number };
  summary: string;
  description: string;
  groups: readonly GroupName[];
  examples: readonly (readonly [commandLine: string, meaning: string])[];
  load(): Promise<{ run(invocation: Invocation): Status | Promise<Status> }>;
}

const files: Command = {
  name: "files",
  switch: "/cF",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Compare two files (the default)",
  description:
    "Compares two files as text or byte for byte. If one operand is a directory, the file of the other's name in it is used.",
  groups: ["input", "values", "text", "report", "labels", "output", "general"],
  examples: [
    ["old.txt new.txt", "Show the differences."],
    ["old.txt new.txt -y /wN /iC", "Side by side, ignoring spacing and letter case."],
    ["old.c new.c > fix.patch", "Write a patch for patch or git apply."],
    [
      "files expected.log - --ignore-lines '^Date:' -q",
      "Only tell by the exit status whether standard input is as expected.",
    ],
  ],
  load: () => import("./files.ts"),
};

const config: Command = {
  name: "config",
  operands: { usage: "", least: 0, most: 0 },
  summary: "Show the settings in force",
  description: "Shows each setting, its value, and the file or flag that it came from.",
  groups: ["values", "text", "report", "output", "general"],
  examples: [
    ["config", "Show the settings for this directory."],
    ["config --no-config --format json", "Show the built-in defaults, for a program to read."],
  ],
  load: () => import("./config.ts"),
};

export const COMMANDS: readonly Command[] = [files, config];

export const DEFAULT_COMMAND = files;

export const COMMAND_SWITCHES: ReadonlyMap<string, Command> = new Map(
  COMMANDS.flatMap((command) => (command.switch ? [[command.switch.toLowerCase(), command]] : [])),
);
