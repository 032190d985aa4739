import { FILE_TYPES } from "../core/files/file-types.ts";
import { redacted } from "../drivers/database/source.ts";
import { withoutCredentials } from "../drivers/storage/remote/address.ts";
import { defaultLook, ROLES } from "../reporters/palette.ts";
import { visible } from "../reporters/visible.ts";
import { type Action, ACTIONS } from "../tui/keys/actions.ts";
import { DONE, type Invocation, type Status } from "./invocation.ts";
import { decidingLayer } from "./options/resolve.ts";
import { ALL_ENTRIES } from "./options/table.ts";
import { emit } from "./output.ts";
import type { SettingsFile } from "./settings/schema.ts";

const BUILT_IN = "built in";
const WIDEST_ALIGNED_VALUE = 24;

interface Setting {
  key: string;
  value: unknown;
  origin: string;
}

export async function run(invocation: Invocation): Promise<Status> {
  const { options, layers } = invocation;
  const all = [...optionDefaults(invocation), ...otherSettings(invocation)];
  const asJson = options.format === "json" && layers.at(-1)!.given.has("format");
  await emit(
    () => (asJson ? [`${JSON.stringify({ version: 1, settings: all }, undefined, 2)}\n`] : table(all)),
    options,
  );
  return DONE;
}

function optionDefaults({ options, layers }: Invocation): Setting[] {
  return ALL_ENTRIES.filter(({ option }) => option.setting).map((entry) => {
    const layer = decidingLayer(layers, entry);
    const value = options[entry.key] ?? null;
    // Words are shown as they were written; what they were parsed into may not be printable.
    const words = layer?.given.get(entry.key) ?? [];
    const shown = Array.isArray(value) ? words : value === Infinity ? words.at(-1) : value;
    return {
      key: `defaults.${entry.name}`,
      value: shown,
      origin: layer ? (layer.file ?? "command line") : BUILT_IN,
    };
  });
}

function otherSettings({ settings }: Invocation): Setting[] {
  const originOf = (valueIn: (file: SettingsFile) => unknown): string =>
    settings.files.findLast((file) => valueIn(file) !== undefined)?.path ?? BUILT_IN;
  const colors = ROLES.map((role) => ({
    key: `colors.${role}`,
    value: settings.colors[role] ?? defaultLook(role, 2),
    origin: originOf((file) => file.colors[role]),
  }));
  const bindings = Object.entries(ACTIONS).map(([action, { keys }]) => ({
    key: `keys.${action}`,
    value: settings.keys[action as Action] ?? keys,
    origin: originOf((file) => file.keys[action]),
  }));
  const fileTypes = [...settings.fileTypes]
    .sort(([, a], [, b]) => FILE_TYPES.indexOf(a) - FILE_TYPES.indexOf(b))
    .map(([name, value]) => ({
      key: `fileTypes["${name}"]`,
      value,
      origin: originOf((file) => file.fileTypes[name]),
    }));
  const encoding = {
    key: "fallbackEncoding",
    value: settings.fallbackEncoding,
    origin: originOf((file) => file.fallbackEncoding),
  };
  const xmlTables = (["filters", "attributeGroups"] as const).flatMap((section) =>
    [...settings.xml[section]].map(([name, value]) => ({
      key: `xml.${section}["${name}"]`,
      value,
      origin: originOf((file) => file.xml[section][name]),
    })),
  );
  const keys = settings.files.flatMap(({ xml, path }) =>
    xml.keys.length > 0 ? { key: "xml.keys", value: xml.keys, origin: path } : [],
  );
  const filters = [...settings.filters].map(([name, value]) => ({
    key: `filters["${name}"]`,
    value,
    origin: originOf((file) => file.filters[name]),
  }));
  const proxies = Object.entries(settings.proxies).map(([name, address]) => ({
    key: `proxies.${name}`,
    value: withoutCredentials(address),
    origin: originOf((file) => Object.values(file.proxies)[0]),
  }));
  const sources = [...settings.sources].map(([name, { source, file }]) => ({
    key: `sources["${name}"]`,
    value: redacted(source),
    origin: file,
  }));
  return [
    encoding,
    ...colors,
    ...bindings,
    ...fileTypes,
    ...xmlTables,
    ...keys,
    ...filters,
    ...proxies,
    ...sources,
  ];
}

function table(settings: readonly Setting[]): string[] {
  const keyWidth = Math.max(...settings.map(({ key }) => key.length));
  return settings.map(
    ({ key, value, origin }) =>
      `${visible(`${key.padEnd(keyWidth)}  ${JSON.stringify(value).padEnd(WIDEST_ALIGNED_VALUE)}  ${origin}`)}\n`,
  );
}
