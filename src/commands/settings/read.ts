import { loadCodec } from "../../core/text/codec.ts";
import { messageOf, Trouble } from "../../core/trouble.ts";
import { resolveOptions } from "../options/resolve.ts";
import { checked, parseJson, readUnicode } from "./json.ts";
import { SETTINGS, SETTINGS_VERSION, type SettingsFile } from "./schema.ts";

export async function readSettingsFile(path: string): Promise<SettingsFile> {
  return settingsFileOf(path, parseJson(path, await readUnicode(path)) ?? {});
}

export async function settingsFileOf(path: string, data: unknown): Promise<SettingsFile> {
  const { version } = data as { version?: unknown };
  if (typeof version === "number" && version > SETTINGS_VERSION)
    throw new Trouble(`${path}: settings of version ${version} need a newer diffdog`);

  const file = {
    ...checked(path, SETTINGS, data, "the settings"),
    path,
    written: data as SettingsFile["written"],
  };
  // A bad value is an error even where a flag overrides it.
  resolveOptions([{ file: path, isSettings: true, given: file.defaults }]);
  await loadCodec(file.fallbackEncoding ?? "UTF-8").catch((error: unknown) => {
    throw new Trouble(`${path}: fallbackEncoding: ${messageOf(error)}`);
  });
  return file;
}
