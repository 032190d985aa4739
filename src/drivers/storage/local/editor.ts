import * as fs from "node:fs";
import {
  type Details,
  type Editor,
  type Item,
  joinPath,
  nameOf,
  splitPath,
  type Writing,
} from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { Trouble } from "../../../core/trouble.ts";
import { errorCode } from "../../system-error.ts";
import { copyDetails, detailRefused, flushAll } from "./details.ts";
import { type Root, type SystemPath, systemPath } from "./paths.ts";
import { temporaryName } from "./write.ts";

export interface LocalOptions {
  followLinks?: boolean;
  /** Reads each file back before it takes its place. */
  verify?: boolean;
}

/** Windows would take these as another path, a hidden stream or a device. */
const NOT_ON_WINDOWS = /[<>:"\\|?*\p{Surrogate}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;
const OWNER_MAY_FILL = 0o700;
const CHUNK_LENGTH = 1 << 20;

export class LocalEditor implements Editor {
  /** The directories that get their details last, since to fill one changes its time and needs permission. */
  private readonly unfinished = new Map<string, Details>();
  /** The last directory that was found to be reached without a link. */
  private cleared: { path: string; stats: fs.Stats } | undefined;
  private newFile: { directory: string; stats: fs.Stats } | undefined;
  private readonly spareChunks: Buffer[] = [];

  constructor(
    private readonly root: Root,
    private readonly options: LocalOptions,
  ) {}

  canHold(name: string): boolean {
    return process.platform !== "win32" || !NOT_ON_WINDOWS.test(name);
  }

  writeFile(path: string, content: ByteStream, { like, check, isNew }: Writing): Promise<void> {
    return this.place(path, check, async (temporary) => {
      const verifier = this.options.verify ? new (await import("./verifier.ts")).Verifier() : undefined;
      const descriptor = fs.openSync(temporary, "wx", like.mode === undefined ? 0o666 : 0o600);
      const chunk = this.spareChunks.pop() ?? Buffer.allocUnsafe(CHUNK_LENGTH);
      try {
        for (let length; (length = await content.read(chunk)) > 0;) {
          for (let done = 0; done < length;) done += fs.writeSync(descriptor, chunk, done, length - done);
          verifier?.expect(chunk.subarray(0, length));
        }
        if (verifier || !isNew) fs.fsyncSync(descriptor);
        if (verifier?.confirms(temporary) === false)
          throw new Trouble(`${this.root.nameOf(path)}: the copy did not read back as it was written`);
        copyDetails(descriptor, like, this.ownerOfNewFiles(descriptor, splitPath(path)[0]));
      } finally {
        this.spareChunks.push(chunk);
        fs.closeSync(descriptor);
      }
    });
  }

  writeLink(path: string, target: string, { like, check }: Writing): Promise<void> {
    return this.place(path, check, async (temporary) => {
      fs.symlinkSync(systemPath(target), temporary);
      copyDetails(temporary, { ...like, mode: undefined });
    });
  }

  async makeDirectory(path: string, like: Details): Promise<void> {
    this.refuseLinks(splitPath(path)[0]);
    this.root.attempt(path, (located) => {
      fs.mkdirSync(located, (like.mode ?? 0o777) | OWNER_MAY_FILL);
    });
    this.unfinished.set(path, like);
  }

  async setDetails(path: string, { kind, mode, modified }: Details): Promise<void> {
    this.refuseLinks(path);
    const refused = this.root.attempt(path, (located) => {
      if (kind !== "directory") return detailRefused(located, { kind, mode, modified });
      const earlier = this.unfinished.get(path) ?? { kind, mode: fs.lstatSync(located).mode };
      const like = { kind, mode: mode ?? earlier.mode!, modified: modified ?? earlier.modified };
      this.unfinished.set(path, like);
      return detailRefused(located, { kind, mode: like.mode | OWNER_MAY_FILL });
    });
    if (refused) throw new Trouble(`${this.root.nameOf(path)}: ${refused}`);
  }

  async rename(path: string, newPath: string): Promise<void> {
    const [directory, newName] = splitPath(newPath);
    const isListed = (): boolean =>
      fs
        .readdirSync(this.root.locate(directory), "buffer")
        .some((name) => name.equals(Buffer.from(systemPath(newName))));
    this.refuseLinks(directory);
    // Their paths are about to change.
    this.finish((each) => each === path || each.startsWith(`${path}/`));
    this.root.attempt(path, (located) => {
      if (isListed()) throw new Trouble(`${this.root.nameOf(newPath)}: the name is taken`);
      const renamed = this.root.locate(newPath);
      fs.renameSync(located, renamed);
      if (!fs.readdirSync(this.root.locate(directory)).includes(splitPath(path)[1])) return;
      // FAT on Linux does nothing where only the case differs. Not by way of a scrap, which would be cleared.
      const detour = this.root.locate(joinPath(directory, `${temporaryName()}.renamed`));
      fs.renameSync(located, detour);
      fs.renameSync(detour, renamed);
    });
  }

  async remove(path: string): Promise<void> {
    this.refuseLinks(splitPath(path)[0]);
    this.root.attempt(path, (located) => {
      // A recycle bin may have taken it already.
      const stats = fs.lstatSync(located, { throwIfNoEntry: false });
      if (stats) (stats.isDirectory() ? fs.rmdirSync : fs.unlinkSync)(located);
    });
    this.unfinished.delete(path);
  }

  async share(file: Item, path: string): Promise<boolean> {
    if (!(file.storage.editor instanceof LocalEditor) || file.kind !== "file") return false;
    this.refuseLinks(splitPath(path)[0]);
    const original = systemPath(nameOf(file));
    try {
      if (fs.lstatSync(original).isSymbolicLink()) return false;
      fs.linkSync(original, this.root.locate(path));
      return true;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      // A copy gets further, or fails with the cause that matters.
      return false;
    }
  }

  flush(paths: readonly string[]): Promise<void> {
    return flushAll(this.root, paths);
  }

  async commit(): Promise<void> {
    this.finish(() => true);
  }

  /** The deepest first, since a mode may close the way to them. One that fails does not stop the others. */
  private finish(isDue: (path: string) => boolean): void {
    const failures: unknown[] = [];
    for (const path of [...this.unfinished.keys()].filter(isDue).sort().reverse()) {
      try {
        this.refuseLinks(path);
        copyDetails(this.root.locate(path), this.unfinished.get(path)!);
      } catch (error) {
        failures.push(this.root.explain(path, error));
      }
      this.unfinished.delete(path);
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Has `create` make the entry under a temporary name, and then renames it. */
  private async place(
    path: string,
    check: Writing["check"],
    create: (temporary: SystemPath) => Promise<void>,
  ): Promise<void> {
    const [directory] = splitPath(path);
    const located = this.root.locate(path);
    // Where links are followed, the entry that was compared may be one at the far end.
    this.refuseLinks(this.options.followLinks && fs.existsSync(located) ? path : directory);
    const temporary = this.root.locate(joinPath(directory, temporaryName()));
    try {
      await create(temporary);
      await check();
      fs.renameSync(temporary, located);
    } catch (error) {
      removeIfThere(temporary);
      throw this.root.explain(path, error);
    }
  }

  /** It is the same for all in one directory, and most often the one that is wanted. */
  private ownerOfNewFiles(descriptor: number, directory: string): Details["owner"] {
    if (this.newFile?.directory !== directory) this.newFile = { directory, stats: fs.fstatSync(descriptor) };
    return this.newFile.stats;
  }

  /** Neither `path` nor a directory above it may be a link. */
  private refuseLinks(path: string): void {
    if (path === "") return;
    const stats = this.root.attempt(path, (located) => fs.lstatSync(located));
    if (stats.isSymbolicLink())
      throw new Trouble(`${this.root.nameOf(path)}: is a link, and nothing is written through one`);
    // If the path still ends at the same directory, the way there needs no second look.
    const known = this.cleared?.path === path ? this.cleared.stats : undefined;
    if (known?.ino && known.ino === stats.ino && known.dev === stats.dev) return;
    this.refuseLinks(splitPath(path)[0]);
    if (stats.isDirectory()) this.cleared = { path, stats };
  }
}

function removeIfThere(located: SystemPath): void {
  try {
    fs.unlinkSync(located);
  } catch {
    // It was never made. The failure that led here is the one to report.
  }
}
