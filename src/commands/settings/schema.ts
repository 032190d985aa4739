import * as v from "valibot";
import { FILE_TYPES } from "../../core/files/file-types.ts";
import { listed } from "../../core/wording.ts";
import { KEY_RULE, KEY_RULE_EXAMPLES } from "../../core/xml/compare/options.ts";
import { LOOK, ROLES } from "../../reporters/palette.ts";
import { ACTIONS, KEY_NAME } from "../../tui/keys/actions.ts";
import type { Given } from "../options/command-line.ts";
import { ALL_ENTRIES, type Entry } from "../options/table.ts";
import { FILTER } from "./filters.ts";
import { section, table, text } from "./shapes.ts";

export const SETTINGS_VERSION = 1;

const SETTABLE = ALL_ENTRIES.filter(({ option }) => option.setting);

/** The option's own reader checks the words later, just as it does on the command line. */
function wordsFor({ option }: Entry): v.GenericSchema<unknown, string[]> {
  if (!option.placeholder)
    return v.pipe(
      v.boolean("must be true or false"),
      v.transform((value) => [String(value)]),
    );
  const word = v.union([v.string(), v.number()], "must be a string or a number");
  const words = option.repeatable
    ? v.union([word, v.array(word)], "must be a string or a list of strings")
    : word;
  return v.pipe(
    words,
    v.transform((value) => [value].flat().map(String)),
  );
}

/** Values for these options, by their long names. */
export function optionsSection(entries: readonly Entry[]) {
  const explainKey = (key: string): string | undefined =>
    ALL_ENTRIES.some(({ name }) => name === key)
      ? `--${key} can be given only on the command line`
      : undefined;
  const values = v.pipe(
    section(
      Object.fromEntries(entries.map((entry) => [entry.name, v.optional(wordsFor(entry))])),
      explainKey,
    ),
    v.transform(
      (given): Given =>
        new Map(entries.flatMap(({ key, name }) => (given[name] ? [[key, given[name]]] : []))),
    ),
  );
  return v.optional(values, {});
}

const look = v.pipe(text, v.regex(LOOK, 'must be like "bold yellow on #303030"'));

const keyNames = v.pipe(
  v.union([text, v.array(text)], "must be a string or a list of strings"),
  v.check(
    (keys) => [keys].flat().every((key) => KEY_NAME.test(key)),
    'must be a key like "n", "N", "ctrl+s", "alt+left" or "f7"',
  ),
  v.transform((keys) => [keys].flat()),
);

const fileName = v.pipe(
  text,
  v.regex(/^(\*\.)?[^*?/\\]+$/, 'must be an ending like ".xaml" or a file name like "web.config"'),
  v.transform((name) => name.replace("*", "").toLowerCase()),
);

const names = v.optional(v.array(text, "must be a list of strings"), []);

const xml = section({
  filters: table(text, section({ elements: names, attributes: names })),
  attributeGroups: table(text, v.array(text, "must be a list of strings")),
  keys: v.optional(
    v.array(
      v.pipe(text, v.regex(KEY_RULE, `must be like ${KEY_RULE_EXAMPLES}`)),
      "must be a list of strings",
    ),
    [],
  ),
});

const proxies = section({ http: v.optional(text), https: v.optional(text), except: v.optional(text) });

export const SETTINGS = section(
  {
    $schema: v.optional(text),
    version: v.optional(v.literal(SETTINGS_VERSION, `must be ${SETTINGS_VERSION}`)),
    defaults: optionsSection(SETTABLE),
    colors: v.optional(section(Object.fromEntries(ROLES.map((role) => [role, v.optional(look)]))), {}),
    keys: v.optional(
      section(Object.fromEntries(Object.keys(ACTIONS).map((action) => [action, v.optional(keyNames)]))),
      {},
    ),
    fallbackEncoding: v.optional(text),
    fileTypes: table(fileName, v.picklist(FILE_TYPES, `must be ${listed(FILE_TYPES, "or")}`)),
    xml: v.optional(xml, {}),
    filters: table(text, FILTER),
    proxies: v.optional(proxies, {}),
    sources: table(text, text),
  },
  (key) =>
    SETTABLE.some(({ name }) => name === key) ? 'unknown key; it belongs under "defaults"' : undefined,
);

export type SettingsFile = v.InferOutput<typeof SETTINGS> & {
  path: string;
  /** The same before it was parsed, to be copied into a saved comparison. */
  written: {
    fallbackEncoding?: string;
    fileTypes?: object;
    filters?: object;
    xml?: { keys?: string[]; attributeGroups?: object; filters?: object };
  };
};
