// The one gate. Whatever overwrites or deletes an entry passes here at the last moment.
import type { ByteStream } from "../input.ts";
import { Trouble } from "../trouble.ts";
import { isCopyable, type Overwrite } from "./plan.ts";
import {
  type Details,
  type Editor,
  type Item,
  nameOf,
  parentOf,
  type Place,
  reading,
  type Storage,
  type Writing,
} from "./storage.ts";

/** A recycle bin. Whether the entry is still in its place afterwards depends on the system. */
export type Bin = (item: Item) => Promise<void>;

/** Lets the change go ahead only if the target is as it was seen, and has been put by where that is asked for. */
export async function gate({ target, replaces, backup }: Overwrite, bin?: Bin): Promise<void> {
  await refuseChanged(target, replaces);
  if (!replaces) return;
  if (backup) await preserve(replaces, backup);
  else if (bin && (replaces.kind === "file" || replaces.kind === "link")) await bin(replaces);
}

/** Gives `item` a second place, where nothing is yet. For a directory, that is without what it holds. */
export async function preserve(item: Item, backup: Place): Promise<void> {
  if (item.kind === "directory") return provideDirectory(backup, item);
  if (!isCopyable(item)) return;
  await provideDirectory(parentOf(backup), parentOf(item));
  const editor = editorOf(backup.storage);
  // A file with other names could still be edited through them, and its backup with it.
  if (item.isShared || !(await editor.share?.(item, backup.path))) {
    await copy(item, backup, { like: item, check: () => refuseChanged(backup, undefined) });
    await editor.flush?.([parentOf(backup).path]);
  }
  await refuseChanged(item, item);
}

const PRIVATE_DIRECTORY: Details = { kind: "directory", mode: 0o700 };

/** Makes what is missing of `place` like `model`, so that a backup is no easier to read than its original. */
async function provideDirectory(place: Place, model: Place): Promise<void> {
  if (place.path === "" || (await place.storage.stat(place.path))?.kind === "directory") return;
  await provideDirectory(parentOf(place), parentOf(model));
  const like = model.path === "" ? undefined : await model.storage.stat(model.path);
  await editorOf(place.storage).makeDirectory(place.path, like ?? PRIVATE_DIRECTORY);
}

/** Copies a file or a link. `watch` may put its own stream in place of the file's. */
export async function copy(
  source: Item,
  { storage, path }: Place,
  { like, check: lastCheck, isNew }: Writing,
  watch?: (content: ByteStream) => ByteStream,
): Promise<void> {
  const editor = editorOf(storage);
  const check = async (): Promise<void> => {
    // A file that was written to while it was read may have been read half old and half new.
    await refuseChanged(source, source);
    await lastCheck();
  };
  const writing = { like, check, isNew };
  if (source.kind === "link") await editor.writeLink(path, source.linkTarget!, writing);
  else await reading(source, (content) => editor.writeFile(path, watch?.(content) ?? content, writing));
}

export async function refuseChanged(place: Place, seen: Details | undefined): Promise<void> {
  const now = await place.storage.stat(place.path);
  if (now && !seen)
    throw new Trouble(
      `${nameOf(place)}: appeared meanwhile, or is another spelling of a name, so it was skipped`,
    );
  if (seen && !(now && now.inode === seen.inode && isSameVersion(now, seen)))
    throw new Trouble(`${nameOf(place)}: changed since it was read, so it was skipped`);
}

/** What a directory holds has steps of its own, and so does not count. */
export function isSameVersion(a: Details, b: Details): boolean {
  if (a.kind !== b.kind || a.linkTarget !== b.linkTarget) return false;
  if (a.kind !== "file") return true;
  const { statusChanged = b.statusChanged } = a;
  return (
    a.size === b.size && a.modified === b.modified && statusChanged === (b.statusChanged ?? statusChanged)
  );
}

export function editorOf(storage: Storage): Editor {
  if (!storage.editor) throw new Trouble(`${storage.nameOf("")}: a remote location is read-only`);
  return storage.editor;
}

export function withHosts(storage: Storage): Storage[] {
  return storage.host ? [storage, ...withHosts(storage.host)] : [storage];
}
