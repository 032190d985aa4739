import { createHash } from "node:crypto";
import type { Input } from "../../core/input.ts";
import { UTF8 } from "../../core/text/codec.ts";
import type { Text } from "../../core/text/text.ts";
import { counted } from "../../core/wording.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import { printFile } from "../merging/deliver.ts";
import { modeNameFor } from "../modes/choose.ts";
import { textsOf } from "../modes/text.ts";
import { contentsOf, withFiles } from "../operands.ts";

const CHUNK_LENGTH = 1 << 20;

export function run(invocation: Invocation): Promise<Status> {
  const files = invocation.operands.map((path) => (path === "-" ? "./-" : path));
  return withFiles(files, invocation.options, async (operands): Promise<Status> => {
    const mode = await modeNameFor(operands, invocation);
    if (mode === "binary") {
      await printFile(Buffer.from(await fingerprint(operands[0]!.input)), invocation);
      return DONE;
    }
    const [text] = await textsOf(await contentsOf(operands), invocation);
    await printFile(inUtf8(text!), invocation);
    return DONE;
  });
}

/** Bytes that do not decode are passed on, so that a change in them still shows. */
function inUtf8({ bytes, codec, encoding }: Text): Buffer {
  const content = bytes.subarray(encoding.markLength);
  return codec === UTF8 ? content : UTF8.encode(codec.decode(content))!;
}

/** A line that changes whenever the content does. */
async function fingerprint(input: Input): Promise<string> {
  const hash = createHash("sha256");
  const buffer = Buffer.allocUnsafe(CHUNK_LENGTH);
  let size = 0;
  for (let chunk; (chunk = await input.fill(buffer)).length > 0; size += chunk.length) hash.update(chunk);
  return `Binary content, ${counted(size, "byte")}, SHA-256 ${hash.digest("hex")}\n`;
}
