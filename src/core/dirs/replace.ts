import { Input } from "../input.ts";
import { Trouble } from "../trouble.ts";
import { freeBackup } from "./backups.ts";
import { streamOfChunks } from "./content.ts";
import { editorOf, gate, withHosts } from "./gate.ts";
import { type Details, isReadOnly, nameOf, type Place, reading } from "./storage.ts";

/** Gives one file new content, through the same gate as the steps of a plan. `seen` is how it was when it was read. */
export async function replaceFile(
  target: Place,
  seen: Details | undefined,
  bytes: Buffer,
  backupPath: string | undefined,
): Promise<void> {
  const { storage, path } = target;
  if (seen && (await hasContent(target, bytes))) return;
  if (seen && isReadOnly(seen)) throw new Trouble(`${nameOf(target)}: the file is read-only`);
  const overwrite = {
    target,
    replaces: seen && { ...target, ...seen },
    backup: backupPath === undefined ? undefined : await freeBackup({ storage, path: backupPath }),
  };
  const check = (): Promise<void> => gate(overwrite);
  await editorOf(storage).writeFile(path, streamOfChunks([bytes]), {
    like: { kind: "file", mode: seen?.mode, owner: seen?.owner },
    check,
  });
  for (const each of withHosts(storage)) await editorOf(each).commit();
}

function hasContent(place: Place, bytes: Buffer): Promise<boolean> {
  return reading(place, async (stream) => {
    const content = await (await Input.open(nameOf(place), stream)).whole(bytes.length);
    return content?.equals(bytes) ?? false;
  });
}
