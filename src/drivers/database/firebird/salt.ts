// The server sends a user's salt without its leading zeros, and the package then looks for the key that follows
// in the wrong place. About one user in sixteen could never log in, so the answer is mended while we do.
import { XdrReader } from "node-firebird/lib/wire/serialize.js";

const FULL_SALT = 64;
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is put back where it was, and called on a reader
const { readArray } = XdrReader.prototype;
let loginCount = 0;

export async function withAnySalt<T>(logIn: () => Promise<T>): Promise<T> {
  loginCount++;
  XdrReader.prototype.readArray = function () {
    const bytes = readArray.call(this);
    return bytes && mended(bytes);
  };
  try {
    return await logIn();
  } finally {
    if (--loginCount === 0) XdrReader.prototype.readArray = readArray;
  }
}

/** The salt and the key are hex, each after its length. With zeros before the key, a near miss finds it too. */
function mended(bytes: Buffer<ArrayBuffer>): Buffer<ArrayBuffer> {
  const size = bytes.length > 2 * FULL_SALT ? bytes.readUInt16LE(0) : 0;
  if (size === 0 || size >= FULL_SALT || bytes.readUInt16LE(size + 2) !== bytes.length - size - 4)
    return bytes;
  return Buffer.concat([bytes.subarray(0, size + 2), Buffer.from("0000"), bytes.subarray(size + 4)]);
}
