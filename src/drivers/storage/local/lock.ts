// Locks that the kernel holds for a process, and so lets go of however it ends. A file with a process id
// in it would go stale, would need a root that can be written, and would mislead once the id is used again.
import { createHash } from "node:crypto";
import { closeSync, constants, openSync } from "node:fs";
import { createServer } from "node:net";
import { errorCode, troubleWith } from "../../system-error.ts";

/** Of macOS and the BSDs. Node does not name it. */
const O_EXLOCK = 0x20;
/** Node 20 pads an abstract name to this length and later versions do not, so ours is padded already. */
const ADDRESS_LENGTH = 108;

/** Gives the function that releases it, or nothing if another process on this machine holds it. */
export async function lock(key: string): Promise<(() => void) | undefined> {
  const name = `diffdog-lock-${createHash("sha256").update(key).digest("hex")}`;
  try {
    if (process.platform === "win32") return await listenAt(`\\\\.\\pipe\\${name}`);
    if (process.platform === "linux" || process.platform === "android")
      return await listenAt(`\0${name}`.padEnd(ADDRESS_LENGTH, "\0"));
    // Not the temporary directory of the environment, which is another under cron.
    const flags = constants.O_CREAT | constants.O_NOFOLLOW | constants.O_NONBLOCK | O_EXLOCK;
    const descriptor = openSync(`/tmp/${name}`, flags, 0o444);
    return () => {
      closeSync(descriptor);
    };
  } catch (error) {
    if (["EADDRINUSE", "EAGAIN"].includes(errorCode(error) ?? "")) return undefined;
    throw troubleWith("the lock", error);
  }
}

/** Only the name is wanted, which one process at a time can have. */
function listenAt(address: string): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.on("error", reject).listen(address, () => {
      resolve(() => server.close());
    });
    server.unref();
  });
}
