import { basename, dirname, join, resolve } from "node:path";
import type { FilterRules } from "../../core/dirs/filter.ts";
import { BUILT_IN_FILE_TYPES, type FileTypeTable } from "../../core/files/file-types.ts";
import { Trouble } from "../../core/trouble.ts";
import type { XmlDefinitions } from "../../core/xml/compare/options.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import type { Looks } from "../../reporters/palette.ts";
import type { Bindings } from "../../tui/keys/actions.ts";
import type { Layer } from "../options/resolve.ts";
import type { SettingsFile } from "./schema.ts";

const PROJECT_FILE = ".diffdog.json";
const FALLBACK_ENCODING = "windows-1252";

export interface Settings {
  /** The files that were read, the weakest first. */
  files: readonly SettingsFile[];
  layers: readonly Layer[];
  colors: Looks;
  keys: Bindings;
  fallbackEncoding: string;
  fileTypes: FileTypeTable;
  xml: XmlDefinitions;
  filters: ReadonlyMap<string, FilterRules>;
  proxies: SettingsFile["proxies"];
  /** What `@NAME` stands for, and the file that says so. */
  sources: ReadonlyMap<string, { source: string; file: string }>;
}

/** A project's file is looked for upward `from` a folder. */
export async function loadSettings({
  readFiles,
  from = ".",
}: {
  readFiles: boolean;
  from?: string;
}): Promise<Settings> {
  const files: SettingsFile[] = [];
  for (const path of readFiles ? [join(await userFolder("config"), "config.json"), projectFile(from)] : []) {
    if (path !== undefined && statOf(path))
      files.push(await (await import("./read.ts")).readSettingsFile(path));
  }
  return settingsOf(files);
}

export function settingsOf(files: readonly SettingsFile[]): Settings {
  return {
    files,
    layers: files.map(({ path, defaults }) => ({ file: path, isSettings: true, given: defaults })),
    colors: Object.fromEntries(files.flatMap(({ colors }) => Object.entries(colors))),
    keys: keysIn(files),
    fallbackEncoding: files.findLast((file) => file.fallbackEncoding)?.fallbackEncoding ?? FALLBACK_ENCODING,
    fileTypes: new Map([
      ...BUILT_IN_FILE_TYPES,
      ...files.flatMap(({ fileTypes }) => Object.entries(fileTypes)),
    ]),
    xml: {
      filters: new Map(files.flatMap(({ xml }) => Object.entries(xml.filters))),
      attributeGroups: new Map(files.flatMap(({ xml }) => Object.entries(xml.attributeGroups))),
      keys: files.toReversed().flatMap(({ xml }) => xml.keys),
    },
    filters: new Map(files.flatMap(({ filters }) => Object.entries(filters))),
    proxies: proxiesIn(files),
    // The user's own come last: a project must not send the password for one of their names elsewhere.
    sources: new Map(
      files
        .toReversed()
        .flatMap(({ sources, path }) =>
          Object.entries(sources).map(([name, source]) => [name, { source, file: path }] as const),
        ),
    ),
  };
}

/** A project's file comes with whatever was cloned or unpacked, and must not decide who sees a password. */
function proxiesIn(files: readonly SettingsFile[]): Settings["proxies"] {
  const file = files.findLast(({ proxies }) => Object.keys(proxies).length > 0);
  if (file && basename(file.path) === PROJECT_FILE)
    throw new Trouble(`${file.path}: proxies: can be set only in the user's own settings`);
  return file?.proxies ?? {};
}

/** Nor may it make a key that moves the cursor write a file or run a program. */
function keysIn(files: readonly SettingsFile[]): Bindings {
  for (const { path, keys } of files.filter((file) => basename(file.path) === PROJECT_FILE)) {
    const action = ["save", "apply", "confirm", "editFile"].find((each) => keys[each]);
    if (action) throw new Trouble(`${path}: keys.${action}: can be set only in the user's own settings`);
  }
  return Object.fromEntries(files.flatMap(({ keys }) => Object.entries(keys)));
}

const USER_FOLDERS = {
  config: { xdg: "XDG_CONFIG_HOME", windows: "APPDATA", inHome: ".config" },
  state: { xdg: "XDG_STATE_HOME", windows: "LOCALAPPDATA", inHome: ".local/state" },
};

export async function userFolder(purpose: keyof typeof USER_FOLDERS): Promise<string> {
  const { env, platform } = process;
  const { xdg, windows, inHome } = USER_FOLDERS[purpose];
  const chosen = [env[xdg], platform === "win32" ? env[windows] : undefined].find(Boolean);
  return join(chosen ?? join(env.HOME ?? (await import("node:os")).homedir(), inHome), "diffdog");
}

function projectFile(from: string): string | undefined {
  for (let folder = resolve(from); ; folder = dirname(folder)) {
    const path = join(folder, PROJECT_FILE);
    if (statOf(path)) return path;
    if (dirname(folder) === folder) return undefined;
  }
}
