// Entries in words and figures.
import type { Facts } from "../result.ts";
import { counted } from "../wording.ts";
import { type Item, nameOf, splitPath } from "./storage.ts";
import { newerSide, type TimeRules } from "./times.ts";
import { descendants, isOneSided, present, type TreeNode } from "./tree.ts";

const UNITS = ["kB", "MB", "GB", "TB", "PB"];

/** `999 B`, `1.2 kB`, `345 MB` */
export function sizeText(byteCount: number): string {
  if (byteCount < 1000) return `${byteCount} B`;
  let value = byteCount / 1000;
  let unit = 0;
  for (; value >= 999.5 && unit < UNITS.length - 1; unit++) value /= 1000;
  return `${value.toFixed(value < 9.95 ? 1 : 0)} ${UNITS[unit]!}`;
}

/** The size, and the date and time on the user's clock. */
export function cellsOf(item: Item, node: TreeNode): string[] {
  if (item.kind === "directory" && node.verdict === "directories") return [];
  const size = amountOf(item, node);
  const time = dateOf(item);
  if (!time) return [size];
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString();
  return [size, ...local.replace(/:\d\d\.\d+Z$/, "").split("T")];
}

function amountOf({ kind, size }: Item, { contents }: TreeNode): string {
  if (kind === "file") return size === undefined ? "" : sizeText(size);
  if (kind !== "directory") return kind;
  return contents ? counted(descendants(contents).filter((node) => !node.contents).length, "file") : "";
}

/** A file system may hold a time that no calendar has. */
function dateOf({ modified = NaN }: Item): Date | undefined {
  return Math.abs(modified) < 8e15 ? new Date(modified) : undefined;
}

export function itemFacts(item: Item | undefined): Facts | undefined {
  return (
    item && {
      kind: item.kind,
      size: item.kind === "file" ? item.size : undefined,
      modified: dateOf(item)?.toISOString(),
      target: item.linkTarget,
    }
  );
}

/** What the type of the difference does not tell. */
export function remarkOn(node: TreeNode, rules: TimeRules): string | undefined {
  const { left, right, movedPartner } = node;
  if (movedPartner) return `moved ${left ? "to" : "from"} ${movedPartner.path}`;
  if (node.verdict !== "different") return node.reason;
  if (left!.kind === "link") return `to ${left!.linkTarget!} against ${right!.linkTarget!}`;
  const newer = newerSide(node, rules);
  return newer && (newer === "neither" ? "same time" : `${newer} newer`);
}

/** For a patch, which has no tree. Scripts look for GNU diff's `Only in`. */
export function sentenceOn(node: TreeNode, remark: string | undefined): string {
  const items = present(node);
  const aside = remark === undefined ? "" : ` (${remark})`;
  if (isOneSided(node)) {
    const { storage, path } = items[0]!;
    return `Only in ${storage.nameOf(splitPath(path)[0])}: ${node.name}${aside}`;
  }
  const names = items.map(nameOf).join(" and ");
  if (node.verdict === "not-comparable") return `Cannot compare ${names}${aside}`;
  return `Files ${names} ${node.verdict === "different" ? `differ${aside}` : "are equal"}`;
}
