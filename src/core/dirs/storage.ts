// What the core needs from a place that holds files: a disk, an archive or a server.
// Paths are relative to the storage, with `/` between names; the empty path is its top.
// A byte of a name that is not UTF-8 is a lone surrogate; see `codec.ts`.
import type { ByteStream } from "../input.ts";
import type { Pair } from "../sides.ts";

export type EntryKind = "file" | "directory" | "link" | "pipe" | "socket" | "device";

export interface Listed {
  name: string;
  kind: EntryKind;
}

/** What a storage does not know is left out. */
export interface Details {
  kind: EntryKind;
  size?: number;
  /** In milliseconds since 1970, with a fraction where the storage keeps one. */
  modified?: number;
  /** The permission bits, with those for set-user-ID, set-group-ID and sticky. */
  mode?: number;
  owner?: { uid: number; gid: number };
  inode?: number;
  /** When a file or its details last changed, which no program can set back. Only where that is dependable. */
  statusChanged?: number;
  /** The file has other names too. */
  isShared?: boolean;
  linkTarget?: string;
}

export interface Abilities {
  /** It always tells a link from what it leads to. */
  links: boolean;
  /** It keeps permission bits. */
  modes: boolean;
  /** How many files it pays to read at once. */
  parallelReads: number;
}

/** Every failure is a `Trouble` that names the place. None is ever passed off as an empty result. */
export interface Storage {
  readonly abilities: Abilities;
  /** A read-only storage has none. */
  readonly editor?: Editor | undefined;
  /** For an archive, the storage that holds its file. */
  readonly host?: Storage;
  /** What to call `path` in messages. It never holds credentials. */
  nameOf(path: string): string;
  /** In any order. Details cost a call for each entry on a disk, so they are asked for apart. */
  list(path: string): Promise<Listed[]>;
  /** Nothing only if it is certain that there is no such entry. */
  stat(path: string): Promise<Details | undefined>;
  open(path: string): Promise<ByteStream>;
  /** Lets go of descriptors and connections. A later call takes them up again. */
  close(): void;
}

export interface Writing {
  like: Details;
  /** Runs when the new entry is ready, just before it takes its place. It throws to prevent that. */
  check: () => Promise<void>;
  /** Then it need not wait for the disk: should a power cut empty it, it can be copied again. */
  isNew?: boolean;
}

/** An entry is whole at any moment: the old one or the new one. Nothing is written through a link. */
export interface Editor {
  canHold(name: string): boolean;
  writeFile(path: string, content: ByteStream, writing: Writing): Promise<void>;
  writeLink(path: string, target: string, writing: Writing): Promise<void>;
  makeDirectory(path: string, like: Details): Promise<void>;
  /** Sets the time and the mode, as far as `like` has them. A directory may be written in until the commit. */
  setDetails(path: string, like: Details): Promise<void>;
  /** To a name that is free in the same directory, or that differs only in letter case. */
  rename(path: string, newPath: string): Promise<void>;
  /** A directory must be empty. */
  remove(path: string): Promise<void>;
  /** Gives `file` the further name `path` without copying it, or says that it cannot. */
  share?(file: Item, path: string): Promise<boolean>;
  /** Waits until these entries would outlast a power cut. An archive does so when it commits. */
  flush?(paths: readonly string[]): Promise<void>;
  /** Until then an archive shows none of the changes, and new directories lack their times and modes. */
  commit(): Promise<void>;
}

/** A quicker way to prove many small files equal. What it does not prove is compared as usual. */
export interface Screener {
  /**
   * Takes the names of files that are in both directories. It may begin at once with the first, in the
   * background, so the answers are best asked for late. Gives nothing if it cannot read these storages.
   */
  start(directories: Pair<Place>, names: readonly string[], by: Proof): (() => boolean[]) | undefined;
}

/** The same bytes, or the same size, time and mode. */
export type Proof = "content" | "details";

export interface Place {
  storage: Storage;
  path: string;
}

/** An entry that was found. */
export type Item = Place & Details;

/** The nine bits of a mode that mean the same whoever owns the entry. */
export const PERMISSIONS = 0o777;

/** The most levels of a tree. A server whose links form a loop would go on for ever. */
export const DEEPEST = 512;

export function joinPath(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}

export function splitPath(path: string): [directory: string, name: string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, Math.max(0, slash)), path.slice(slash + 1)];
}

export function within({ storage, path }: Place, name: string): Place {
  return { storage, path: joinPath(path, name) };
}

/** The top is its own parent. */
export function parentOf({ storage, path }: Place): Place {
  return { storage, path: splitPath(path)[0] };
}

export function nameOf({ storage, path }: Place): string {
  return storage.nameOf(path);
}

export function isReadOnly({ mode }: Details): boolean {
  return mode !== undefined && (mode & 0o222) === 0;
}

/** Opens the file at `place`, and closes it when `use` is done. */
export async function reading<T>(place: Place, use: (stream: ByteStream) => Promise<T>): Promise<T> {
  const stream = await place.storage.open(place.path);
  try {
    return await use(stream);
  } finally {
    stream.close();
  }
}
