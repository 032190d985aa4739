// The JSON Schemas in schemas/, made from the same definitions that check the files.
import { toJsonSchema } from "@valibot/to-json-schema";
import { ALL_ENTRIES, entriesOf, type Entry } from "../options/table.ts";
import { COMPARISONS, SAVED_SETTINGS } from "../saved/read.ts";
import { RECIPE_VERSION } from "../saved/recipe.ts";
import { SETTINGS } from "../settings/schema.ts";
import { SETTINGS_SECTIONS } from "../settings/sections.ts";

/** From each file's name to its text. */
export function jsonSchemas(): Map<string, string> {
  // What JSON Schema cannot say is left to diffdog's own check.
  const sections = toJsonSchema(SETTINGS, { errorMode: "ignore" }).properties!;
  sections.defaults = objectOf(
    ALL_ENTRIES.filter(({ option }) => option.setting).map((entry) => [entry.name, valueOf(entry)]),
  );
  for (const [key, description] of Object.entries(SETTINGS_SECTIONS))
    Object.assign(sections[key]!, { description });

  const saved = {
    ...objectOf([
      ["$schema", { type: "string" }],
      ["version", { const: RECIPE_VERSION }],
      ["command", { enum: COMPARISONS.map(({ name }) => name) }],
      ["operands", { type: "array", items: { type: "string" }, minItems: 1, maxItems: 3 }],
      ["options", { type: "object" }],
      ["settings", objectOf(SAVED_SETTINGS.map((key) => [key, sections[key]]))],
    ]),
    required: ["version", "command", "operands"],
    allOf: COMPARISONS.map(({ name, groups }) => {
      const options = entriesOf(groups)
        .filter(isSaved)
        .map((entry) => [entry.name, { $ref: `#/definitions/${entry.key}` }] as const);
      return {
        if: { properties: { command: { const: name } } },
        then: { properties: { options: objectOf(options) } },
      };
    }),
    definitions: Object.fromEntries(
      entriesOf(COMPARISONS.flatMap(({ groups }) => groups))
        .filter(isSaved)
        .map((entry) => [entry.key, valueOf(entry)]),
    ),
  };
  return new Map([
    ["settings.schema.json", fileOf("The settings of diffdog", objectOf(Object.entries(sections)))],
    ["saved-comparison.schema.json", fileOf("A comparison saved by diffdog", saved)],
  ]);
}

function isSaved({ option }: Entry): boolean {
  return option.saved !== false;
}

function objectOf(properties: readonly (readonly [string, unknown])[]): object {
  return { type: "object", properties: Object.fromEntries(properties), additionalProperties: false };
}

function valueOf({ option: { help, placeholder, choices, repeatable } }: Entry): object {
  if (!placeholder) return { description: help, type: "boolean" };
  if (repeatable)
    return { description: help, type: ["string", "number", "array"], items: { type: ["string", "number"] } };
  return choices ? { description: help, enum: choices } : { description: help, type: ["string", "number"] };
}

function fileOf(title: string, schema: object): string {
  const withoutDefaults = (key: string, value: unknown): unknown => (key === "default" ? undefined : value);
  return JSON.stringify(
    { $schema: "http://json-schema.org/draft-07/schema#", title, ...schema },
    withoutDefaults,
  );
}
