import type { Command } from "./command.ts";

export const MERGE_COMMANDS: readonly Command[] = [];
