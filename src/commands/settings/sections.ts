import type { SettingsFile } from "./schema.ts";

/** What each key of a settings file holds, for the manual and the JSON Schema. */
export const SETTINGS_SECTIONS: Record<
  Exclude<keyof SettingsFile, "path" | "written" | "$schema">,
  string
> = {
  version: "The version of this format, which is 1.",
  defaults: "Values for options, by their long names. A repeatable option takes a list.",
  colors: 'From a role, such as added or removedWord, to a look like "bold yellow on #303030".',
  keys: 'From an action of the interactive view, such as nextDifference, to a key like "ctrl+n" or a list of keys.',
  fallbackEncoding: "The encoding of text that is not Unicode. The default is windows-1252.",
  fileTypes: 'From an ending like ".xaml", or a whole file name, to text, xml, binary, zip or word.',
  xml: "keys: more rules like those of --key. attributeGroups: lists of names for --match-by. filters: elements and attributes for --xml-filter.",
  filters:
    "Named filters for directories, each with files, directories, hidden, readOnly, modified and size.",
  sources: "From a name to a database, which @NAME then stands for.",
  proxies: "http, https and except. Only the user's own file may have them.",
};
