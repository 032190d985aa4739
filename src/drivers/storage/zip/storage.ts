import { chunksOf, streamOfChunks } from "../../../core/dirs/content.ts";
import { editorOf, gate, refuseChanged } from "../../../core/dirs/gate.ts";
import {
  type Details,
  type Editor,
  isReadOnly,
  type Item,
  joinPath,
  type Listed,
  nameOf,
  parentOf,
  reading,
  type Storage,
} from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { UTF8 } from "../../../core/text/codec.ts";
import { Trouble } from "../../../core/trouble.ts";
import { SeekableFile } from "../local/seekable.ts";
import { LocalStorage } from "../local/storage.ts";
import { Archive } from "./archive.ts";
import { type OpenArchive, ZipEditor } from "./editor.ts";
import { detailsOf, Folders, type Member } from "./folders.ts";

/** An archive, with those inside it, may inflate to the larger of these. */
const ALWAYS_ALLOWED = 2 ** 30;
const MOST_TIMES_ITS_SIZE = 100;
const DEEPEST_NESTING = 8;
const LONGEST_LINK = 4096;

export class ZipStorage implements Storage {
  readonly abilities = { links: true, modes: true, parallelReads: 1 };
  readonly host: Storage;
  readonly editor: Editor | undefined;
  private readonly depth: number;
  /** How many more bytes may be inflated. Nested archives share the outermost one's. */
  private allowance: { byteCount: number } | undefined;
  private loaded: OpenArchive | undefined;
  private loading: Promise<OpenArchive> | undefined;

  private constructor(
    private file: Item,
    private readonly name: string,
  ) {
    this.host = file.storage;
    this.depth = this.host instanceof ZipStorage ? this.host.depth + 1 : 1;
    this.editor =
      this.host.editor &&
      new ZipEditor({
        nameOf: (path) => this.nameOf(path),
        load: () => this.load(),
        replaceWith: (content) => this.replaceWith(content),
      });
  }

  /** Refuses at once an archive that is cut off, encrypted, too large or points outside itself. */
  static async open(file: Item, name = nameOf(file)): Promise<ZipStorage> {
    const storage = new ZipStorage(file, name);
    if (storage.depth > DEEPEST_NESTING)
      throw new Trouble(`${name}: over the limit of ${DEEPEST_NESTING} archives inside each other`);
    const { archive } = await storage.load();
    const allowance = (file.storage instanceof ZipStorage ? file.storage.allowance : undefined) ?? {
      byteCount: Math.max(ALWAYS_ALLOWED, MOST_TIMES_ITS_SIZE * archive.file.size),
    };
    const inflatedSize = archive.entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    if (inflatedSize > allowance.byteCount) {
      storage.close();
      throw new Trouble(
        `${name}: inflates past the limit of 1 GiB and ${MOST_TIMES_ITS_SIZE} times its size`,
      );
    }
    allowance.byteCount -= inflatedSize;
    storage.allowance = allowance;
    return storage;
  }

  nameOf(path: string): string {
    return path === "" ? this.name : joinPath(this.name, path);
  }

  async list(path: string): Promise<Listed[]> {
    const { folders } = await this.load();
    const member = await this.memberAt(path);
    if (member?.kind !== "directory") throw this.notA("directory", path, member);
    return Array.from(folders.membersOf(path)!, ([name, { kind }]) => ({ name, kind }));
  }

  async stat(path: string): Promise<Details | undefined> {
    const member = await this.memberAt(path);
    if (member?.kind !== "link") return member && detailsOf(member);
    if (member.entry!.uncompressedSize > LONGEST_LINK)
      throw new Trouble(`${this.nameOf(path)}: damaged: the link is too long`);
    const chunks: Buffer[] = [];
    for await (const chunk of await this.contentOf(path, member)) chunks.push(chunk);
    return { ...detailsOf(member), linkTarget: UTF8.decode(Buffer.concat(chunks)) };
  }

  async open(path: string): Promise<ByteStream> {
    const member = await this.memberAt(path);
    if (member?.kind !== "file") throw this.notA("file", path, member);
    return streamOfChunks(await this.contentOf(path, member), member.entry!.uncompressedSize);
  }

  close(): void {
    this.loaded?.archive.file.close();
    this.loaded = undefined;
  }

  private async contentOf(path: string, { entry }: Member): Promise<AsyncIterable<Buffer>> {
    return (await this.load()).archive.content(this.nameOf(path), entry!);
  }

  private async memberAt(path: string): Promise<Member | undefined> {
    const member = (await this.load()).folders.memberAt(path);
    if (member?.isAmbiguous)
      throw new Trouble(`${this.nameOf(path)}: the archive has this name more than once`);
    return member;
  }

  private notA(kind: string, path: string, found: Member | undefined): Trouble {
    return new Trouble(`${this.nameOf(path)}: ${found ? `not a ${kind}` : "no such entry in the archive"}`);
  }

  private async load(): Promise<OpenArchive> {
    // Several reads may ask at once.
    this.loaded ??= await (this.loading ??= this.read().finally(() => (this.loading = undefined)));
    return this.loaded;
  }

  private async read(): Promise<OpenArchive> {
    // It may have been closed for a while, and what was compared must be what is copied or kept.
    if (this.host.editor) await refuseChanged(this.file, this.file);
    const file = await seekable(this.file, this.name);
    try {
      const archive = await Archive.read(this.name, file);
      return { archive, folders: new Folders(this.name, archive.entries) };
    } catch (error) {
      file.close();
      throw error;
    }
  }

  private async replaceWith(content: ByteStream): Promise<void> {
    const { file, host } = this;
    if (isReadOnly(file)) throw new Trouble(`${this.name}: the file is read-only`);
    const check = async (): Promise<void> => {
      // Windows does not rename over an open file.
      this.close();
      await gate({ target: file, replaces: file });
    };
    await editorOf(host).writeFile(file.path, content, { like: { ...file, modified: undefined }, check });
    await editorOf(host).flush?.([parentOf(file).path]);
    this.file = { ...file, ...(await host.stat(file.path)) };
  }
}

async function seekable(item: Item, name: string): Promise<SeekableFile> {
  if (item.storage instanceof LocalStorage)
    return new SeekableFile(name, item.storage.openDescriptor(item.path));
  const copy = SeekableFile.temporary();
  try {
    await reading(item, async (stream) => {
      for await (const chunk of chunksOf(stream)) copy.append(chunk);
    });
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}
