// The one table of options. Flags, DiffDog's switches, settings, help and the manual all come from it.
import { DATA_GROUPS } from "./groups/db-data.ts";
import { DB_SCHEMA_GROUPS } from "./groups/db-schema.ts";
import { DATABASE_GROUPS } from "./groups/db.ts";
import { DIRECTORY_GROUPS } from "./groups/dirs.ts";
import { DOCUMENT_GROUPS } from "./groups/documents.ts";
import { encoding, gnu, mode, text, values } from "./groups/files.ts";
import { general, output } from "./groups/general.ts";
import { interactive } from "./groups/interactive.ts";
import { MERGE_GROUPS } from "./groups/merge.ts";
import { format, labels, report } from "./groups/reports.ts";
import { saving } from "./groups/saved.ts";
import { SYNC_GROUPS } from "./groups/sync.ts";
import { WORD_GROUPS } from "./groups/word.ts";
import { pretty, xml, xmlPairing, xmlSelection } from "./groups/xml.ts";
import { XSD_GROUPS } from "./groups/xsd.ts";
import type { Option } from "./option.ts";

/** A command names the groups that it takes. */
export const GROUPS = {
  mode: { title: "Modes", options: mode },
  encoding: { title: "Encodings", options: encoding },
  gnu: { title: "From GNU diff", options: gnu },
  values: { title: "What counts as a difference", options: values },
  text: { title: "In text", options: text },
  pretty: { title: "XML as text", options: pretty },
  xml: { title: "In XML", options: xml },
  xmlSelection: { title: "Choosing XML nodes", options: xmlSelection },
  xmlPairing: { title: "Pairing XML elements", options: xmlPairing },
  ...WORD_GROUPS,
  ...DOCUMENT_GROUPS,
  ...DIRECTORY_GROUPS,
  ...SYNC_GROUPS,
  ...DATABASE_GROUPS,
  ...DATA_GROUPS,
  ...DB_SCHEMA_GROUPS,
  ...XSD_GROUPS,
  ...MERGE_GROUPS,
  interactive: { title: "The interactive view", options: interactive },
  format: { title: "Formats", options: format },
  report: { title: "Reports", options: report },
  labels: { title: "Names in reports", options: labels },
  saving: { title: "For any comparison", options: saving },
  output: { title: "Output", options: output },
  general: { title: "General", options: general },
};

export type GroupName = keyof typeof GROUPS;

type OptionsByKey = {
  [Group in GroupName]: (options: (typeof GROUPS)[Group]["options"]) => void;
}[GroupName] extends (all: infer Intersection extends Record<string, Option>) => void
  ? Intersection
  : never;

export type OptionKey = keyof OptionsByKey;
export type Options = { readonly [Key in OptionKey]: OptionsByKey[Key]["default"] };

export interface Entry {
  key: OptionKey;
  /** The long name, without its hyphens. */
  name: string;
  option: Option;
}

export function entriesOf(groups: readonly GroupName[]): Entry[] {
  return groups.flatMap((group) =>
    Object.entries<Option>(GROUPS[group].options).map(([key, option]) => ({
      key: key as OptionKey,
      name: option.flag ?? key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
      option,
    })),
  );
}

export const ALL_ENTRIES = entriesOf(Object.keys(GROUPS) as GroupName[]);
