// Every command, as data. A command's code loads only when it is run.
import { ABOUT_COMMANDS } from "./about.ts";
import type { Command } from "./command.ts";
import { DATABASE_COMMANDS } from "./db.ts";
import { dbSchema } from "./db-schema.ts";
import { DIRECTORY_COMMANDS } from "./dirs.ts";
import { DOCUMENT_COMMANDS } from "./documents.ts";
import { FILE_COMMANDS, files } from "./files.ts";
import { MERGE_COMMANDS } from "./merge.ts";
import { SAVED_COMMANDS } from "./saved.ts";
import { SYNC_COMMANDS } from "./sync.ts";
import { WORD_COMMANDS } from "./word.ts";
import { xsd } from "./xsd.ts";

export const COMMANDS: readonly Command[] = [
  ...FILE_COMMANDS,
  ...WORD_COMMANDS,
  ...DIRECTORY_COMMANDS,
  ...SYNC_COMMANDS,
  ...DATABASE_COMMANDS,
  dbSchema,
  xsd,
  ...MERGE_COMMANDS,
  ...DOCUMENT_COMMANDS,
  ...SAVED_COMMANDS,
  ...ABOUT_COMMANDS,
];

export const DEFAULT_COMMAND = files;

export const COMMAND_SWITCHES: ReadonlyMap<string, Command> = new Map(
  COMMANDS.flatMap((command) => (command.switch ? [[command.switch.toLowerCase(), command]] : [])),
);
