// From an operand to its place in a storage: on a disk, in an archive, or on a server.
import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Item, nameOf, type Place, type Storage, within } from "../core/dirs/storage.ts";
import { fileTypeOf } from "../core/files/file-types.ts";
import { Trouble } from "../core/trouble.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { LocalStorage } from "../drivers/storage/local/storage.ts";
import { isUrl } from "../drivers/storage/remote/address.ts";
import { attempt } from "../drivers/system-error.ts";
import type { Invocation } from "./invocation.ts";
import { splitAtFile, urlPathOf } from "./operand-kinds.ts";

/** Opens storages, and closes them all at the end. */
export class Locations {
  private readonly opened: Storage[] = [];

  constructor(private readonly context: Pick<Invocation, "options" | "settings">) {}

  /** A directory, or an archive that stands for one. A Word document counts as an archive here. */
  async tree(word: string): Promise<Place> {
    if (isUrl(word)) {
      const top = await this.remote(word);
      return this.isPackage(urlPathOf(word)) ? this.archive({ ...top, kind: "file" }) : top;
    }
    if (statOf(word)?.isDirectory())
      return { storage: new LocalStorage(word, this.context.options), path: "" };
    const place = await this.inArchive(word);
    return place.path === "" ? place : this.directoryAt(place);
  }

  /** The place of a URL, or of a path that leads into an archive. Nothing need be there. */
  file(word: string): Promise<Place> {
    return isUrl(word) ? this.remote(word) : this.inArchive(word);
  }

  async archive(file: Item, name?: string): Promise<Place> {
    const { ZipStorage } = await import("../drivers/storage/zip/storage.ts");
    return this.keep(await ZipStorage.open(file, name));
  }

  close(): void {
    for (const storage of this.opened) storage.close();
  }

  private async remote(word: string): Promise<Place> {
    const { openRemote } = await import("../drivers/storage/remote/open.ts");
    const { options, settings } = this.context;
    return this.keep(await openRemote(word, { ...options, proxies: settings.proxies }));
  }

  private async inArchive(word: string): Promise<Place> {
    const { file, names } = splitAtFile(word) ?? { file: word, names: [] };
    // An archive that is reached through a link is rewritten where it really is.
    const real = attempt(word, () => realpathSync.native(file));
    const outer = {
      storage: new LocalStorage(dirname(real), { verify: this.context.options.verify }),
      path: basename(real),
    };
    const details = await outer.storage.stat(outer.path);
    if (details?.kind !== "file" || !this.isPackage(file))
      throw new Trouble(`${file}: not a directory or an archive`);

    let place = await this.archive({ ...outer, ...details }, file);
    for (const name of names) place = within(place.path === "" ? place : await this.directoryAt(place), name);
    return place;
  }

  private async directoryAt(place: Place): Promise<Place> {
    const details = await place.storage.stat(place.path);
    if (!details) throw new Trouble(`${nameOf(place)}: no such entry in the archive`);
    if (details.kind === "directory") return place;
    if (details.kind === "file" && this.isPackage(place.path)) return this.archive({ ...place, ...details });
    throw new Trouble(`${nameOf(place)}: not a directory or an archive`);
  }

  private isPackage(name: string): boolean {
    const type = fileTypeOf(name, this.context.settings.fileTypes);
    return type === "zip" || type === "word";
  }

  private keep(storage: Storage): Place {
    this.opened.push(storage);
    return { storage, path: "" };
  }
}

export async function withLocations<T>(
  context: Pick<Invocation, "options" | "settings">,
  use: (locations: Locations) => Promise<T>,
): Promise<T> {
  const locations = new Locations(context);
  try {
    return await use(locations);
  } finally {
    locations.close();
  }
}
