import { chunksOf, streamOfChunks } from "../../../core/dirs/content.ts";
import { type Details, type Editor, joinPath, splitPath, type Writing } from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { UTF8 } from "../../../core/text/codec.ts";
import { Trouble } from "../../../core/trouble.ts";
import { SeekableFile } from "../local/seekable.ts";
import { type Archive, DEFLATED, STORED, UTF8_FLAG } from "./archive.ts";
import { type Folders, MADE_ON_UNIX, UNIX_TYPES } from "./folders.ts";
import { archiveOf, DESCRIPTOR_FLAG, keptPart, type Part, store } from "./parts.ts";
import { type Header, NAME_FIELD, TIME_FIELDS, timeFields } from "./records.ts";

export interface OpenArchive {
  archive: Archive;
  folders: Folders;
}

/** The archive that an editor changes. */
export interface Subject {
  nameOf(path: string): string;
  load(): Promise<OpenArchive>;
  replaceWith(content: ByteStream): Promise<void>;
}

type Kind = keyof typeof UNIX_TYPES;

export const DEFLATE_VERSION = 20;
const DOS_DIRECTORY = 0x10;

/** Collects changes, and writes the archive once. The other entries keep their bytes and their order. */
export class ZipEditor implements Editor {
  /** By the paths that the entries have until the commit. */
  private readonly staged = new Map<string, Part | "removed">();
  private readonly newDetails = new Map<string, Details>();
  private readonly newNames = new Map<string, string>();
  private spool: SeekableFile | undefined;

  constructor(private readonly subject: Subject) {}

  canHold(name: string): boolean {
    return name.isWellFormed() && !/\\|^[a-z]:$/i.test(name);
  }

  async writeFile(path: string, content: ByteStream, { like, check }: Writing): Promise<void> {
    const part = await this.prepare(path, "file", chunksOf(content), like);
    await check();
    this.staged.set(path, part);
  }

  async writeLink(path: string, target: string, { like, check }: Writing): Promise<void> {
    const part = await this.prepare(path, "link", [UTF8.encode(target)!], like);
    await check();
    this.staged.set(path, part);
  }

  async makeDirectory(path: string, like: Details): Promise<void> {
    this.staged.set(path, await this.prepare(path, "directory", [], like));
  }

  async setDetails(path: string, like: Details): Promise<void> {
    // A directory without an entry has nowhere to keep them.
    if (!(await this.subject.load()).folders.memberAt(path)?.entry) return;
    const { mode, modified } = this.newDetails.get(path) ?? {};
    this.newDetails.set(path, {
      kind: like.kind,
      mode: like.mode ?? mode,
      modified: like.modified ?? modified,
    });
  }

  async rename(path: string, newPath: string): Promise<void> {
    if (this.holds((await this.subject.load()).folders, newPath))
      throw new Trouble(`${this.subject.nameOf(newPath)}: the name is taken`);
    this.newNames.set(path, splitPath(newPath)[1]);
  }

  async remove(path: string): Promise<void> {
    const { folders } = await this.subject.load();
    if (this.keepsMembers(folders, path))
      throw new Trouble(`${this.subject.nameOf(path)}: directory not empty`);
    this.staged.set(path, "removed");
  }

  async commit(): Promise<void> {
    try {
      if (this.staged.size + this.newDetails.size + this.newNames.size === 0) return;
      const opened = await this.subject.load();
      await this.keepEmptiedDirectories(opened.folders);
      await this.subject.replaceWith(streamOfChunks(archiveOf(await this.partsOf(opened), opened.archive)));
    } finally {
      for (const changes of [this.staged, this.newDetails, this.newNames]) changes.clear();
      this.spool?.close();
      this.spool = undefined;
    }
  }

  private holds(folders: Folders, path: string): boolean {
    return (this.staged.get(path) ?? folders.memberAt(path) ?? "removed") !== "removed";
  }

  private keepsMembers(folders: Folders, path: string): boolean {
    return [...(folders.membersOf(path)?.keys() ?? [])].some((name) =>
      this.holds(folders, joinPath(path, name)),
    );
  }

  /** A directory that has no entry of its own would go with its last member. */
  private async keepEmptiedDirectories(folders: Folders): Promise<void> {
    for (const path of new Set([...this.staged.keys()].map((each) => splitPath(each)[0]))) {
      const isImplied = path !== "" && !this.staged.has(path) && !folders.memberAt(path)?.entry;
      if (isImplied && !this.keepsMembers(folders, path))
        await this.makeDirectory(path, { kind: "directory" });
    }
  }

  /** A replacement stands where the old entry stood, and what is new follows. */
  private async partsOf({ archive, folders }: OpenArchive): Promise<Part[]> {
    const parts: Part[] = [];
    const unplaced = new Map(this.staged);
    const add = (path: string, part: Part | "removed" | undefined): void => {
      if (part && part !== "removed") parts.push(this.amended(path, part));
      unplaced.delete(path);
    };
    for (const entry of archive.entries) {
      const path = folders.paths.get(entry) ?? "";
      add(
        path,
        this.staged.has(path) ? unplaced.get(path) : await keptPart(archive, entry, this.subject.nameOf("")),
      );
    }
    for (const [path, part] of unplaced) add(path, part);
    return parts;
  }

  private amended(path: string, part: Part): Part {
    const like = this.newDetails.get(path);
    const newPath = this.renamed(path);
    if (!like && newPath === path) return part;
    const { header: old, data } = part;
    // The sizes go into the new local record, so no descriptor follows the data.
    const header = { ...old, generalPurposeBitFlag: old.generalPurposeBitFlag & ~DESCRIPTOR_FLAG };
    if (like?.mode !== undefined) Object.assign(header, modeFields(like.kind as Kind, like.mode));
    if (like?.modified !== undefined) {
      const times = timeFields(like.modified);
      const others = header.extraFields.filter(({ id }) => !TIME_FIELDS.includes(id));
      Object.assign(header, times, { extraFields: [...times.extraFields, ...others] });
    }
    if (newPath !== path) {
      const ending = /[/\\]$/.test(old.fileNameRaw.toString("latin1")) ? "/" : "";
      header.fileNameRaw = UTF8.encode(newPath + ending)!;
      header.generalPurposeBitFlag |= UTF8_FLAG;
      header.extraFields = header.extraFields.filter(({ id }) => id !== NAME_FIELD);
    }
    return { header, data };
  }

  private renamed(path: string): string {
    if (path === "" || this.newNames.size === 0) return path;
    const [directory, name] = splitPath(path);
    return joinPath(this.renamed(directory), this.newNames.get(path) ?? name);
  }

  private async prepare(
    path: string,
    kind: Kind,
    content: AsyncIterable<Buffer> | Iterable<Buffer>,
    like: Details,
  ): Promise<Part> {
    const old = (await this.subject.load()).folders.memberAt(path)?.entry;
    // EPUB and OpenDocument need their first entry uncompressed, so a replacement keeps the method.
    const isStored = kind !== "file" || old?.compressionMethod === STORED;
    const file = (this.spool ??= SeekableFile.temporary());
    const start = file.size;
    const header: Header = {
      versionNeededToExtract: DEFLATE_VERSION,
      generalPurposeBitFlag: UTF8_FLAG,
      ...timeFields(like.modified ?? Date.now()),
      ...(await store(content, file, isStored ? STORED : DEFLATED)),
      ...modeFields(kind, like.mode ?? (kind === "file" ? 0o644 : 0o755)),
      internalFileAttributes: 0,
      fileNameRaw: UTF8.encode(kind === "directory" ? `${path}/` : path)!,
      fileCommentRaw: old?.fileCommentRaw ?? Buffer.alloc(0),
    };
    return { header, data: { file, start } };
  }
}

/** An archive keeps no owner, so the bits that lend an owner's rights stay out. */
function modeFields(kind: Kind, mode: number): Pick<Header, "versionMadeBy" | "externalFileAttributes"> {
  return {
    versionMadeBy: (MADE_ON_UNIX << 8) | DEFLATE_VERSION,
    externalFileAttributes:
      (UNIX_TYPES[kind] | (mode & 0o777)) * 2 ** 16 + (kind === "directory" ? DOS_DIRECTORY : 0),
  };
}
