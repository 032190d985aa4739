// The JSON Schemas in schemas/, made from the same definitions that check the files.
import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema } from "valibot";
import { COMPARISONS, SAVED_SETTINGS, shapeFor } from "../saved/read.ts";
import { SETTINGS } from "../settings/schema.ts";
import { SETTINGS_SECTIONS } from "../settings/sections.ts";

const DRAFT = "http://json-schema.org/draft-07/schema#";

/** From each file's name to its text. */
export function jsonSchemas(): Map<string, string> {
  const settings = converted(SETTINGS);
  for (const [key, description] of Object.entries(SETTINGS_SECTIONS))
    Object.assign(settings.properties![key]!, { description });

  const copied = Object.fromEntries(SAVED_SETTINGS.map((key) => [key, settings.properties![key]]));
  const saved = {
    definitions: { settings: { type: "object", properties: copied, additionalProperties: false } },
    oneOf: COMPARISONS.map((command) => {
      const shape = converted(shapeFor(command));
      const properties = { command: { const: command.name }, settings: { $ref: "#/definitions/settings" } };
      return { ...shape, properties: { ...shape.properties, ...properties } };
    }),
  };
  return new Map([
    ["settings.schema.json", fileOf("The settings of diffdog", settings)],
    ["saved-comparison.schema.json", fileOf("A comparison saved by diffdog", saved)],
  ]);
}

/** What JSON Schema cannot say is left to diffdog's own check. */
function converted(schema: GenericSchema): JsonSchema {
  return { ...toJsonSchema(schema, { errorMode: "ignore" }), $schema: undefined };
}

function fileOf(title: string, schema: object): string {
  const withoutDefaults = (key: string, value: unknown): unknown => (key === "default" ? undefined : value);
  return `${JSON.stringify({ title, ...schema, $schema: DRAFT }, withoutDefaults)}\n`;
}
