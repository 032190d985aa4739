import * as fs from "node:fs";
import { chunksOf } from "../../../core/dirs/content.ts";
import {
  type Details,
  type Editor,
  joinPath,
  type LastCheck,
  splitPath,
} from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { Trouble } from "../../../core/trouble.ts";
import { writeAll } from "../../descriptors.ts";
import { type Root, type SystemPath, systemPath } from "./paths.ts";
import { temporaryName, wherePossible } from "./write.ts";

/** Windows would take these as another path, a hidden stream or a device. */
const NOT_ON_WINDOWS = /[<>:"\\|?*\p{Surrogate}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;
const OWNER_MAY_FILL = 0o700;

export class LocalEditor implements Editor {
  private readonly newDirectories: { path: string; like: Details }[] = [];

  constructor(private readonly root: Root) {}

  canHold(name: string): boolean {
    return process.platform !== "win32" || !NOT_ON_WINDOWS.test(name);
  }

  writeFile(path: string, content: ByteStream, like: Details, check: LastCheck): Promise<void> {
    return this.place(path, like, check, async (temporary, replacing) => {
      const descriptor = fs.openSync(temporary, "wx", like.mode === undefined ? 0o666 : 0o600);
      try {
        for await (const chunk of chunksOf(content)) writeAll(descriptor, [chunk]);
        // After a power cut, a new file that is empty can be copied again. An old one would be gone.
        if (replacing) fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  writeLink(path: string, target: string, like: Details, check: LastCheck): Promise<void> {
    return this.place(path, { ...like, mode: undefined }, check, async (temporary) => {
      fs.symlinkSync(systemPath(target), temporary);
    });
  }

  async makeDirectory(path: string, like: Details): Promise<void> {
    this.refuseLinksAbove(path);
    this.root.attempt(path, (located) => {
      fs.mkdirSync(located, (like.mode ?? 0o777) | OWNER_MAY_FILL);
    });
    this.newDirectories.push({ path, like });
  }

  async commit(): Promise<void> {
    for (const { path, like } of this.newDirectories.splice(0).reverse()) {
      this.root.attempt(path, (located) => {
        copyDetails(located, like);
      });
    }
  }

  /** Has `create` make the entry under a temporary name, and then renames it. */
  private async place(
    path: string,
    like: Details,
    check: LastCheck,
    create: (temporary: SystemPath, replacing: boolean) => Promise<void>,
  ): Promise<void> {
    this.refuseLinksAbove(path);
    const located = this.root.locate(path);
    const temporary = this.root.locate(joinPath(splitPath(path)[0], temporaryName()));
    const existing = this.root.attempt(path, () => fs.lstatSync(located, { throwIfNoEntry: false }));
    if (existing?.isSymbolicLink() && like.kind !== "link") throw this.linkRefusal(path);
    try {
      await create(temporary, existing !== undefined);
      copyDetails(temporary, like);
      await check();
      fs.renameSync(temporary, located);
    } catch (error) {
      removeIfThere(temporary);
      throw this.root.explain(path, error);
    }
  }

  private refuseLinksAbove(path: string): void {
    for (let [above] = splitPath(path); above !== ""; [above] = splitPath(above))
      if (this.root.attempt(above, (located) => fs.lstatSync(located)).isSymbolicLink())
        throw this.linkRefusal(above);
  }

  private linkRefusal(path: string): Trouble {
    return new Trouble(`${this.root.nameOf(path)}: is a link, and nothing is written through one`);
  }
}

function copyDetails(located: SystemPath, { owner, mode, modified }: Details): void {
  wherePossible(() => {
    if (owner) fs.lchownSync(located, -1, owner.gid);
    if (owner) fs.lchownSync(located, owner.uid, -1);
  });
  wherePossible(() => {
    if (mode !== undefined) fs.chmodSync(located, mode);
  });
  wherePossible(() => {
    // As a string, since Node takes a negative number of seconds for "now".
    if (modified !== undefined) fs.lutimesSync(located, new Date(), String(modified / 1000));
  });
}

function removeIfThere(located: SystemPath): void {
  try {
    fs.unlinkSync(located);
  } catch {
    // It was never made. The failure that led here is the one to report.
  }
}
