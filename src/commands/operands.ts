import type { BigIntStats } from "node:fs";
import { basename, sep } from "node:path";
import type { Details, Place } from "../core/dirs/storage.ts";
import { Input } from "../core/input.ts";
import type { Labels } from "../core/result.ts";
import { pairOf } from "../core/sides.ts";
import { type Content, readContents } from "../core/text/read.ts";
import { Trouble } from "../core/trouble.ts";
import { isAbsent, openFile, openStandardInput, statOf } from "../drivers/storage/local/read.ts";
import { isUrl } from "../drivers/storage/remote/address.ts";
import type { Locations } from "./locations.ts";
import { isStored, splitAtFile, urlPathOf } from "./operand-kinds.ts";
import type { Options } from "./options/table.ts";
import { refuseOverwriting } from "./output.ts";
import { loadSettings } from "./settings/settings.ts";

/** In a patch, this name says that the file is created or deleted. */
const NO_FILE = "/dev/null";

export interface FileOperand {
  path: string;
  label: string;
  input: Input;
  /** How it was when it was opened; nothing if it is missing. */
  stats: BigIntStats | undefined;
  stored?: Stored;
}

/** A file in an archive or on a server. It has no `stats`. */
export interface Stored {
  place: Place;
  details: Details | undefined;
}

/** Opens the files that `words` name, and closes them when `use` is done. */
export async function withFiles<T>(
  words: readonly string[],
  options: Options,
  use: (operands: FileOperand[]) => Promise<T>,
): Promise<T> {
  const paths = filePaths(words);
  if (paths.filter((path) => path === "-").length > 1)
    throw new Trouble("only one operand can be standard input");
  if (options.label.length > paths.length) throw new Trouble("--label: there are more labels than operands");
  refuseOverwriting(
    paths.map((path) => splitAtFile(path)?.file ?? path),
    options,
  );

  const locations = paths.some(isStored) ? await loadLocations(options) : undefined;
  const operands: FileOperand[] = [];
  try {
    const sources: Source[] = [];
    for (const path of paths)
      sources.push(locations && isStored(path) ? await storedSource(path, locations) : localSource(path));
    const missing = sources.map((source) => options.newFile && source.isAbsent());
    for (const [index, source] of sources.entries()) {
      const sideLabel =
        index === 0 ? options.leftLabel : index === paths.length - 1 ? options.rightLabel : undefined;
      const label = sideLabel ?? options.label[index];
      const takenAsEmpty = missing[index]! && !missing.every(Boolean);
      const operand = takenAsEmpty ? emptyOperand(paths[index]!) : await source.open();
      operands.push({ ...operand, label: label ?? operand.label, stored: source.stored });
    }
    return await use(operands);
  } finally {
    for (const { input } of operands) input.close();
    locations?.close();
  }
}

export function labelsOf(operands: readonly FileOperand[]): Labels {
  const labels = operands.map(({ label }) => label);
  return { ...pairOf(labels), base: labels.length === 3 ? labels[1] : undefined };
}

export function contentsOf(operands: readonly FileOperand[]): Promise<Content[]> {
  return readContents(operands.map(({ input }) => input));
}

export async function storedOperand({ storage, path }: Place): Promise<FileOperand> {
  const name = storage.nameOf(path);
  const stream = await storage.open(path);
  try {
    return { path: name, label: name, stats: undefined, input: await Input.open(name, stream) };
  } catch (error) {
    stream.close();
    throw error;
  }
}

export function emptyOperand(path: string): FileOperand {
  return { path, label: NO_FILE, stats: undefined, input: Input.of(path, Buffer.alloc(0)) };
}

/** An operand before it is opened. */
interface Source extends Pick<FileOperand, "stored"> {
  isAbsent(): boolean;
  open(): Promise<FileOperand>;
}

function localSource(path: string): Source {
  return {
    isAbsent: () => path !== "-" && isAbsent(path),
    async open() {
      const file = path === "-" ? openStandardInput() : openFile(path);
      const input = await Input.open(path === "-" ? "standard input" : path, file);
      return { path, label: path, stats: file.stats, input };
    },
  };
}

/** A URL is never absent: a 404 may as well come from a wrong address or a missing login. */
async function storedSource(word: string, locations: Locations): Promise<Source> {
  const place = await locations.file(word);
  const details = isUrl(word) ? undefined : await place.storage.stat(place.path);
  return {
    stored: { place, details },
    isAbsent: () => !isUrl(word) && !details,
    open: () => storedOperand(place),
  };
}

/** The settings tell the archives' endings and the proxies. */
async function loadLocations(options: Options): Promise<Locations> {
  const { Locations } = await import("./locations.ts");
  return new Locations({ options, settings: await loadSettings({ readFiles: options.config }) });
}

/** As in GNU diff, a directory beside a file stands for the file of that name in it. */
function filePaths(words: readonly string[]): string[] {
  const isDirectory = words.map((word) => word !== "-" && statOf(word)?.isDirectory());
  const file = words.find((word, index) => word !== "-" && !isDirectory[index]);
  if (file === undefined) return [...words];
  const name = basename(isUrl(file) ? urlPathOf(file) : file);
  return words.map((word, index) =>
    isDirectory[index] ? word.replace(/[/\\]?$/, (end) => end || sep) + name : word,
  );
}
