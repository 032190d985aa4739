// The commands that tell about diffdog itself.
import type { Command } from "./command.ts";

const config: Command = {
  name: "config",
  operands: { usage: "", least: 0, most: 0 },
  summary: "Show the settings in force",
  description: "Shows each setting, its value, and the file or flag that it came from.",
  groups: ["values", "text", "xml", "word", "format", "report", "output", "general"],
  examples: [
    ["config", "Show the settings for this directory."],
    ["config --no-config --format json", "Show the built-in defaults, for a program to read."],
  ],
  load: () => import("../config.ts"),
};

export const SHELLS = ["bash", "zsh", "fish", "powershell"] as const;

const completion: Command = {
  name: "completion",
  operands: { usage: "SHELL", least: 1, most: 1, choices: SHELLS },
  summary: "Print a script that completes commands and flags",
  description: "Prints the completion script for bash, zsh, fish or powershell.",
  groups: ["output", "general"],
  examples: [
    ["completion bash > ~/.local/share/bash-completion/completions/diffdog", "Install it for bash."],
    ["completion fish > ~/.config/fish/completions/diffdog.fish", "Install it for fish."],
  ],
  load: () => import("../completion.ts"),
};

export const ABOUT_COMMANDS: readonly Command[] = [config, completion];
