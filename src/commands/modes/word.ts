import type { Comparison } from "../../core/result.ts";
import { mapPairInTurn, type Pair, pairOf } from "../../core/sides.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";
import { compareWordDocuments, type WordComparison } from "../../core/word/comparison.ts";
import { BLANK_DOCUMENT } from "../../core/word/package/blank.ts";
import { containerOf } from "../../core/word/package/identify.ts";
import { readDocument, type WordDocument } from "../../core/word/read/document.ts";
import { plainText } from "../../core/word/report/lines.ts";
import { packageOf, readPackage } from "../../drivers/storage/zip/in-memory.ts";
import type { Invocation } from "../invocation.ts";
import { type FileOperand, labelsOf } from "../operands.ts";
import type { Options } from "../options/table.ts";
import type { ThreeWayMerge } from "./choose.ts";

const MOST_BYTES = 2 ** 30;

/** The text of a `.doc` file is all that can be had of it. */
type Opened = WordDocument | string;

export async function compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison> {
  if (operands.length === 2) return compareTwo(operands, invocation);
  const comparison = await (await import("./binary.ts")).compare(operands, invocation);
  return {
    ...comparison,
    warnings: ["three Word documents are compared byte for byte; give two to compare their text"],
  };
}

export async function compareTwo(
  operands: readonly FileOperand[],
  invocation: Invocation,
): Promise<WordComparison> {
  const { options } = invocation;
  const opened = await mapPairInTurn(pairOf(operands), async (operand) =>
    open(operand, await bytesOf(operand), options),
  );
  const { left, right } = opened;
  if (typeof left === "string" || typeof right === "string")
    return compareAsText(opened, operands, invocation);
  return compareWordDocuments({ left, right }, labelsOf(operands), options);
}

/** A side's document is taken whole if the other side left it alone. */
export async function merge(
  operands: readonly FileOperand[],
  invocation: Invocation,
  markers: MarkerOptions,
): Promise<ThreeWayMerge> {
  return (await import("./binary.ts")).merge(operands, invocation, markers);
}

export async function textOf(operand: FileOperand, bytes: Buffer, options: Options): Promise<string> {
  return asText(await open(operand, bytes, options));
}

export async function bytesOf({ input }: FileOperand): Promise<Buffer> {
  const bytes = await input.whole(MOST_BYTES);
  if (!bytes)
    throw new Trouble(`${input.name}: over the limit of 1 GiB for a Word document; use --mode binary`);
  return bytes;
}

async function open(
  { input: { name }, stats }: FileOperand,
  bytes: Buffer,
  { wordComments }: Options,
): Promise<Opened> {
  // This is how a document that one side lacks arrives, from -N, `dirs` or Git.
  if (bytes.length === 0 && !stats?.isFile())
    return readDocument(await packageOf(name, BLANK_DOCUMENT), wordComments);
  if (containerOf(name, bytes) === "package")
    return readDocument(await readPackage(name, bytes), wordComments);
  return (await import("../../drivers/word/legacy.ts")).legacyText(name, bytes, wordComments);
}

function asText(opened: Opened): string {
  return typeof opened === "string" ? opened : plainText(opened);
}

async function compareAsText(
  opened: Pair<Opened>,
  operands: readonly FileOperand[],
  invocation: Invocation,
): Promise<WordComparison> {
  const both = [opened.left, opened.right];
  const contents = both.map((each, index) => ({
    name: operands[index]!.input.name,
    bytes: Buffer.from(asText(each)),
  }));
  const legacy = operands.filter((_, index) => typeof both[index] === "string").map(({ label }) => label);
  const options = { ...invocation.options, encoding: [] };
  const comparison = await (
    await import("./text.ts")
  ).compareContents(contents, labelsOf(operands), { ...invocation, options });
  const what = `${listed(legacy, "and")}: in the format of Word 97-2003`;
  const refuse = (): never => {
    throw new Trouble(`${what}, which cannot be merged or redlined; save it as .docx`);
  };
  const warnings = [`${what}, so compared as text, without formatting or images`];
  // A patch of the extracted text would fit neither file.
  return { ...comparison, warnings, patch: undefined, merge: refuse, redline: refuse };
}
