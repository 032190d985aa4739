// What the table designer keeps about a table and its columns: Required, DefaultValue, Description and so on.
import type { Value } from "../../../core/db/values.ts";

export type Properties = ReadonlyMap<string, string>;

const SIGNATURE_SIZE = 4;
const [NAMES, TABLE, COLUMN] = [0x80, 0, 1];
const [YES_NO, TEXT, LONG_TEXT] = [0x01, 0x0a, 0x0c];

/** By column; the table's own go by the empty name. A yes is `true`, and only texts and yeses are kept. */
export function propertiesOf(
  stored: Value | undefined,
  decode: (bytes: Buffer) => string,
): Map<string, Properties> {
  const owners = new Map<string, Properties>();
  if (!Buffer.isBuffer(stored)) return owners;
  let names: string[] = [];
  for (const chunk of entriesOf(stored.subarray(SIGNATURE_SIZE), 4)) {
    const [kind, body] = [chunk.readUInt16LE(4), chunk.subarray(6)];
    if (kind === NAMES) names = entriesOf(body, 2, 2).map((entry) => decode(entry.subarray(2)));
    if ((kind !== TABLE && kind !== COLUMN) || body.length === 0) continue;
    const headSize = body.readUInt32LE();
    const properties = new Map<string, string>();
    for (const entry of entriesOf(body.subarray(headSize), 2)) {
      const [type, name, value] = [entry[3], names[entry.readUInt16LE(4)]!, entry.subarray(8)];
      if (type === TEXT || type === LONG_TEXT) properties.set(name, decode(value).replace(/\0$/, ""));
      else if (type === YES_NO && value[0]) properties.set(name, "true");
    }
    owners.set(decode(body.subarray(6, headSize)), properties);
  }
  return owners;
}

/** Each entry begins with its length in `width` bytes, which leaves out `uncounted` of them. */
function entriesOf(bytes: Buffer, width: number, uncounted = 0): Buffer[] {
  const entries: Buffer[] = [];
  for (let start = 0; start < bytes.length;) {
    const length = bytes.readUIntLE(start, width) + uncounted;
    if (length === 0) break;
    entries.push(bytes.subarray(start, (start += length)));
  }
  return entries;
}
