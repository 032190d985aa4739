import { createHash } from "node:crypto";
import { Input } from "../../core/input.ts";
import { UTF8 } from "../../core/text/codec.ts";
import type { Content } from "../../core/text/read.ts";
import type { Text } from "../../core/text/text.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import { formatDocument } from "../../core/xml/format.ts";
import { parseDocument } from "../../core/xml/syntax/document.ts";
import { readSource } from "../../core/xml/syntax/source.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import { printFile } from "../merging/deliver.ts";
import { modeNameFor } from "../modes/choose.ts";
import { textsOf } from "../modes/text.ts";
import { contentsOf, type FileOperand, withFiles } from "../operands.ts";

const CHUNK_LENGTH = 1 << 20;
const INDENT = "  ";

export async function run(invocation: Invocation): Promise<Status> {
  const files = invocation.operands.map((path) => (path === "-" ? "./-" : path));
  const form = await withFiles(files, invocation.options, (operands) => canonicalForm(operands, invocation));
  await printFile(form, invocation);
  return DONE;
}

async function canonicalForm(operands: readonly FileOperand[], invocation: Invocation): Promise<Buffer> {
  const mode = await modeNameFor(operands, invocation);
  if (mode === "binary") return Buffer.from(await fingerprint(operands[0]!.input));
  if (mode === "word") return Buffer.from(await documentText(operands[0]!, invocation));
  const contents = await contentsOf(operands);
  const formatted =
    mode === "xml" ? await prettyPrinted(contents[0]!, invocation.options.encoding[0]) : undefined;
  return formatted ?? inUtf8((await textsOf(contents, invocation))[0]!);
}

/** Nothing for a document that cannot be read, such as one with conflict markers: Git would stop at a failure. */
async function prettyPrinted(content: Content, encoding: string | undefined): Promise<Buffer | undefined> {
  try {
    return formatDocument(parseDocument(await readSource(content, encoding)), INDENT);
  } catch (error) {
    if (error instanceof Trouble) return undefined;
    throw error;
  }
}

/** A document that cannot be read is taken as binary, for the same reason. */
async function documentText(operand: FileOperand, { options }: Invocation): Promise<string> {
  const { bytesOf, textOf } = await import("../modes/word.ts");
  const bytes = await bytesOf(operand);
  try {
    return await textOf(operand, bytes, options);
  } catch (error) {
    if (error instanceof Trouble) return fingerprint(Input.of(operand.path, bytes));
    throw error;
  }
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
