// Blocking calls throughout: for small files they cost a fraction of a trip through Node's thread pool.
import {
  closeSync,
  type Dirent,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { sep } from "node:path";
import {
  type Details,
  type Editor,
  type EntryKind,
  joinPath,
  type Listed,
  splitPath,
  type Storage,
} from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { UTF8 } from "../../../core/text/codec.ts";
import { errorCode } from "../../system-error.ts";
import { LocalEditor, type LocalOptions } from "./editor.ts";
import { Root, type SystemPath } from "./paths.ts";
import { isOnPlainDisk, READ_FLAGS } from "./small-files.ts";

const HAS_MODES = process.platform !== "win32";

export class LocalStorage implements Storage {
  readonly abilities = { links: true, modes: HAS_MODES, parallelReads: 1 };
  readonly editor: Editor;
  private readonly root: Root;
  private owner: Details["owner"];
  /** For each device met, whether it keeps the time of a change in status. FAT makes one up. */
  private readonly keepsStatusTime = new Map<number, boolean>();

  constructor(
    directory: string,
    private readonly options: LocalOptions = {},
  ) {
    this.root = new Root(directory);
    this.editor = new LocalEditor(this.root, options);
  }

  /** The arguments that make the same storage in another thread. */
  get recipe(): [directory: string, options: LocalOptions] {
    const { followLinks, verify } = this.options;
    return [this.nameOf(""), { followLinks, verify }];
  }

  nameOf(path: string): string {
    return this.root.nameOf(path);
  }

  async list(path: string): Promise<Listed[]> {
    const entries = this.root.attempt(path, readDirectory);
    if (!this.options.followLinks) return entries;
    return entries.map(({ name, kind }) => {
      const followed = kind === "link" ? this.follow(joinPath(path, name)) : undefined;
      return { name, kind: followed ? kindOf(followed) : kind };
    });
  }

  async stat(path: string): Promise<Details | undefined> {
    return this.root.attempt(path, (located) => {
      const own = statsIfThere(path === "" ? statSync : lstatSync, located);
      if (!own?.isSymbolicLink()) return own && this.detailsOf(own, located);
      const followed = this.options.followLinks ? this.follow(path) : undefined;
      if (followed) return this.detailsOf(followed, located);
      return { ...this.detailsOf(own, located), linkTarget: UTF8.decode(readlinkSync(located, "buffer")) };
    });
  }

  async open(path: string): Promise<ByteStream> {
    return new FileStream(this.openDescriptor(path), this.root, path);
  }

  /** For reading at any position. The caller closes it. */
  openDescriptor(path: string): number {
    return this.root.attempt(path, (located) => openSync(located, READ_FLAGS));
  }

  close(): void {
    // Nothing is held between calls.
  }

  private detailsOf(stats: Stats, located: SystemPath): Details {
    const { size, mtimeMs, ctimeMs, mode, uid, gid, ino, dev, nlink } = stats;
    const kind = kindOf(stats);
    if (kind === "file" && !this.keepsStatusTime.has(dev))
      this.keepsStatusTime.set(dev, isOnPlainDisk(located));
    // What is done to one name of a file changes the status of all.
    const isShared = kind === "file" && nlink > 1;
    // Most entries have the owner of the one before.
    if (this.owner?.uid !== uid || this.owner.gid !== gid) this.owner = { uid, gid };
    return {
      kind,
      size,
      modified: mtimeMs,
      mode: mode & 0o7777,
      owner: HAS_MODES ? this.owner : undefined,
      inode: ino,
      statusChanged: kind === "file" && !isShared && this.keepsStatusTime.get(dev) ? ctimeMs : undefined,
      isShared,
    };
  }

  /** What the link at `path` leads to. Nothing if that is nowhere, or a directory that leads back to it. */
  private follow(path: string): Stats | undefined {
    try {
      const stats = statSync(this.root.locate(path));
      if (!stats.isDirectory()) return stats;
      const target = this.realDirectory(path);
      for (let above = path; above !== "";) {
        [above] = splitPath(above);
        if (this.realDirectory(above).startsWith(target)) return undefined;
      }
      return stats;
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "ELOOP"].includes(errorCode(error) ?? "")) return undefined;
      throw this.root.explain(path, error);
    }
  }

  private realDirectory(path: string): string {
    const real = realpathSync.native(this.root.locate(path), "latin1");
    return real.endsWith(sep) ? real : real + sep;
  }
}

class FileStream implements ByteStream {
  constructor(
    private readonly descriptor: number,
    private readonly root: Root,
    private readonly path: string,
  ) {}

  /** Asked for only on demand, since a comparison of bytes can do without. */
  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  read(target: Buffer): number {
    try {
      return readSync(this.descriptor, target, 0, target.length, null);
    } catch (error) {
      throw this.root.explain(this.path, error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

function readDirectory(located: SystemPath): Listed[] {
  const entries = readdirSync(located, { withFileTypes: true });
  // Node puts the replacement character for bytes that are not UTF-8. Only then are buffers worth their cost.
  if (!entries.some(({ name }) => name.includes("\ufffd")))
    return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
  return readdirSync(Buffer.from(located), { withFileTypes: true, encoding: "buffer" }).map((entry) => ({
    name: UTF8.decode(entry.name),
    kind: kindOf(entry),
  }));
}

function kindOf(entry: Stats | Dirent<string | Buffer>): EntryKind {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  if (entry.isSymbolicLink()) return "link";
  if (entry.isFIFO()) return "pipe";
  return entry.isSocket() ? "socket" : "device";
}

function statsIfThere(examine: typeof statSync, located: SystemPath): Stats | undefined {
  try {
    return examine(located, { throwIfNoEntry: false });
  } catch (error) {
    // Beneath a file there is nothing.
    if (errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}
