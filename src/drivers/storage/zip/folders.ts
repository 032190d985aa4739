// The flat list of an archive as directories.
import type { Entry } from "yauzl";
import { DEEPEST, type Details, type EntryKind, splitPath } from "../../../core/dirs/storage.ts";
import { Trouble } from "../../../core/trouble.ts";
import { pathOf } from "./archive.ts";

export const MADE_ON_UNIX = 3;
export const UNIX_TYPES = { file: 0o100000, directory: 0o040000, link: 0o120000 };
const UNIX_TYPE_BITS = 0o170000;

export interface Member {
  kind: EntryKind;
  /** A directory need not have one. */
  entry?: Entry;
  /** More than one entry has this path, and tools disagree on which counts. */
  isAmbiguous?: true;
}

export class Folders {
  private readonly folders = new Map([["", new Map<string, Member>()]]);
  /** The path of each entry, without a `/` at either end. */
  readonly paths = new Map<Entry, string>();

  constructor(archiveName: string, entries: readonly Entry[]) {
    for (const entry of entries) {
      const written = pathOf(entry);
      if (entry.isEncrypted()) throw new Trouble(`${archiveName}: the archive is encrypted`);
      const names = written.split("/").filter((name) => name !== "" && name !== ".");
      const kind = kindOf(entry, written);
      if (names.length === 0 && kind === "directory") continue;
      if (names.length === 0 || names.includes("..") || /^\/|^[a-z]:\/|\0/i.test(written))
        throw new Trouble(`${archiveName}: the entry "${written}" points outside the archive`);
      if (names.length > DEEPEST) throw new Trouble(`${archiveName}: over the limit of ${DEEPEST} levels`);
      const path = names.join("/");
      this.paths.set(entry, path);
      this.add(path, { kind, entry });
    }
  }

  membersOf(path: string): ReadonlyMap<string, Member> | undefined {
    return this.folders.get(path);
  }

  memberAt(path: string): Member | undefined {
    const [directory, name] = splitPath(path);
    return path === "" ? { kind: "directory" } : this.folders.get(directory)?.get(name);
  }

  private add(path: string, member: Member): void {
    const [directory, name] = splitPath(path);
    if (!this.folders.has(directory)) this.add(directory, { kind: "directory" });
    if (member.kind === "directory" && !this.folders.has(path)) this.folders.set(path, new Map());
    const siblings = this.folders.get(directory)!;
    const known = siblings.get(name);
    if (!known) siblings.set(name, member);
    else if (known.kind === "directory" && member.kind === "directory") known.entry ??= member.entry;
    else known.isAmbiguous = true;
  }
}

function unixMode({ versionMadeBy, externalFileAttributes }: Entry): number {
  return versionMadeBy >> 8 === MADE_ON_UNIX ? externalFileAttributes >>> 16 : 0;
}

function kindOf(entry: Entry, written: string): EntryKind {
  if (written.endsWith("/")) return "directory";
  return (unixMode(entry) & UNIX_TYPE_BITS) === UNIX_TYPES.link ? "link" : "file";
}

export function detailsOf({ kind, entry }: Member): Details {
  if (!entry) return { kind };
  const mode = unixMode(entry) & 0o777;
  const modified = entry.getLastModDate().getTime();
  return { kind, size: entry.uncompressedSize, modified, mode: mode === 0 ? undefined : mode };
}
