import type { Command } from "./command.ts";

export const DIRECTORY_COMMANDS: readonly Command[] = [];
