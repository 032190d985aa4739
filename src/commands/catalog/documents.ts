import type { Command } from "./command.ts";

export const DOCUMENT_COMMANDS: readonly Command[] = [];
