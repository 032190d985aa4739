import { detectMode } from "../core/files/mode.ts";
import type { Comparison } from "../core/result.ts";
import { mapPair, type Pair } from "../core/sides.ts";
import { loadCodec } from "../core/text/codec.ts";
import { compareTexts } from "../core/text/compare.ts";
import { readContents, toTexts } from "../core/text/read.ts";
import type { Invocation, Status } from "./invocation.ts";
import { type FileOperand, withFiles } from "./operands.ts";
import { report } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const comparison = await withFiles(invocation.operands, invocation.options, (operands) =>
    compare(operands, invocation),
  );
  return report(comparison, invocation);
}

async function compare(operands: FileOperand[], { options, settings }: Invocation): Promise<Comparison> {
  const inputs = operands.map(({ input }) => input);
  const labels = mapPair(pairOf(operands), ({ label }) => label);
  const mode =
    options.mode === "auto"
      ? await detectMode(
          inputs,
          operands.map(({ path }) => path),
          settings.fileTypes,
        )
      : options.mode;
  if (mode === "binary")
    return (await import("../core/binary/compare.ts")).compareBinary(pairOf(inputs), labels);

  for (const name of options.encoding) await loadCodec(name);
  const texts = await toTexts(
    await readContents(inputs),
    options.encoding.length > 0 ? options.encoding : [settings.fallbackEncoding],
  );
  return compareTexts(pairOf(texts), labels, options);
}

function pairOf<T>(items: readonly T[]): Pair<T> {
  return { left: items[0]!, right: items.at(-1)! };
}
