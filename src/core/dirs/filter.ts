// A filter judges both sides of an entry together. Were it to drop one side alone, the other would
// seem to be missing there, and a copy would overwrite what the filter was meant to protect.
import { fileTypeOf, type FileTypeTable } from "../files/file-types.ts";
import { matchingAny, orBeneath, type PathTest } from "./globs.ts";
import { isReadOnly, type Item, type Listed, type Place, splitPath } from "./storage.ts";
import { present, type Sides, type TreeNode } from "./tree.ts";

export interface Filter {
  /** By name alone, so that what is excluded is never touched. It is a directory if either side is. */
  excludes: PathTest;
  /** For a filter that needs sizes, times or modes. */
  excludesByDetails?(node: TreeNode): boolean;
  /** It picks files, so a directory on one side in which it picks none is no difference. */
  picksFiles?: boolean;
  /** For a filter whose rules are in the tree: the filter for the children of a directory. */
  enter?(path: string, places: Sides<Place>, listings: Sides<readonly Listed[]>): Promise<Filter>;
}

export interface Patterns {
  include: readonly string[];
  ignore: readonly string[];
}

/** A named filter of the settings. Both ends of a range count as within it. */
export interface FilterRules {
  files: Patterns;
  directories: Patterns;
  hidden: boolean;
  readOnly: boolean;
  modified: { from?: Date; to?: Date; lastDays?: number };
  size: { min?: number; max?: number };
}

const DAY = 86_400_000;

export function needsDetails(filter: Filter): boolean {
  return filter.excludesByDetails !== undefined;
}

export async function patternFilter({ include, ignore }: Patterns, ignoreCase: boolean): Promise<Filter> {
  const isIgnored = await matchingAny(ignore, ignoreCase);
  const isIncluded = orBeneath(await matchingAny(include, ignoreCase));
  const picksFiles = include.length > 0;
  return {
    picksFiles,
    excludes: (path, isDirectory) =>
      isIgnored(path, isDirectory) || (picksFiles && !isDirectory && !isIncluded(path, false)),
  };
}

/** Takes what a pattern from the root matches, and enters no directory that lies too deep for that. */
export async function wildcardFilter(pattern: string, ignoreCase: boolean): Promise<Filter> {
  const isIncluded = orBeneath(await matchingAny([`/${pattern}`], ignoreCase));
  const depth = pattern.includes("**") ? Infinity : pattern.split("/").length;
  return {
    picksFiles: true,
    excludes: (path, isDirectory) =>
      !(isDirectory && path.split("/").length < depth) && !isIncluded(path, isDirectory),
  };
}

export function xmlFilesFilter(table: FileTypeTable): Filter {
  return {
    picksFiles: true,
    excludes: (path, isDirectory) => !isDirectory && fileTypeOf(path, table) !== "xml",
  };
}

export async function namedFilter(rules: FilterRules, ignoreCase: boolean, now: number): Promise<Filter> {
  const { files, directories, modified, size } = rules;
  const ignoresFile = await matchingAny(files.ignore, ignoreCase);
  const includesFile = await matchingAny(files.include, ignoreCase);
  const ignoresDirectory = await matchingAny(directories.ignore, ignoreCase);
  const includesDirectory = orBeneath(await matchingAny(directories.include, ignoreCase));
  const excludesFile = (path: string): boolean => {
    const [parent] = splitPath(path);
    return (
      ignoresFile(path, false) ||
      (files.include.length > 0 && !includesFile(path, false)) ||
      (directories.include.length > 0 && parent !== "" && !includesDirectory(parent, true))
    );
  };

  const earliest = modified.lastDays === undefined ? modified.from?.getTime() : now - modified.lastDays * DAY;
  const latest = modified.to?.getTime();
  const hasRange = [earliest, latest, size.min, size.max].some((end) => end !== undefined);
  const isUnwanted = (item: Item): boolean =>
    (!rules.readOnly && isReadOnly(item)) ||
    (item.kind !== "directory" &&
      (isOutside(item.modified, earliest, latest) || isOutside(item.size, size.min, size.max)));

  return {
    picksFiles: hasRange || files.include.length > 0 || directories.include.length > 0,
    excludes: (path, isDirectory) =>
      (!rules.hidden && splitPath(path)[1].startsWith(".")) ||
      (isDirectory ? ignoresDirectory(path, true) : excludesFile(path)),
    ...((hasRange || !rules.readOnly) && { excludesByDetails: (node) => present(node).every(isUnwanted) }),
  };
}

function isOutside(value: number | undefined, least = -Infinity, most = Infinity): boolean {
  return value !== undefined && (value < least || value > most);
}
