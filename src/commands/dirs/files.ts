// The files in trees go through the same modes as files on the command line.
import { type Item, nameOf } from "../../core/dirs/storage.ts";
import { present, type Sides } from "../../core/dirs/tree.ts";
import type { FileComparer, TreeMode } from "../../core/dirs/verdict.ts";
import type { Comparison } from "../../core/result.ts";
import { SIDES } from "../../core/sides.ts";
import { ignoresLines } from "../../core/text/ignored-lines.ts";
import { isExact } from "../../core/text/keys.ts";
import type { Invocation } from "../invocation.ts";
import { modeFor, modeNameFor } from "../modes/choose.ts";
import { emptyOperand, type FileOperand, storedOperand } from "../operands.ts";
import type { Options } from "../options/table.ts";

export function fileComparer(treeMode: TreeMode, invocation: Invocation): FileComparer {
  const { options } = invocation;
  const inMode = (mode: Options["mode"]): Invocation => ({ ...invocation, options: { ...options, mode } });
  const asAsked = inMode(treeMode === "quick" || treeMode === "size" ? "auto" : treeMode);
  const byType = treeMode === "xml" ? inMode("auto") : asAsked;
  const textIsExact = isExact(options) && !ignoresLines(options) && !options.ignoreEncoding;
  const compare = async (operands: FileOperand[], how: Invocation): Promise<Comparison> =>
    (await modeFor(operands, how)).compare(operands, how);

  return {
    judge: (files) =>
      withOperands(files, async (operands) => {
        const mode = await modeNameFor(operands, byType);
        if (treeMode === "xml" && mode !== "xml") return "not-xml";
        if (mode === "binary" || (mode === "text" && textIsExact)) return "every-byte-counts";
        return compare(operands, asAsked);
      }),
    // The empty file that stands for a missing one is not XML, and must not be refused for that.
    compare: (files) => withOperands(files, (operands) => compare(operands, byType)),
  };
}

export async function withOperands<T>(
  files: Sides<Item>,
  use: (operands: FileOperand[]) => Promise<T>,
): Promise<T> {
  const operands: FileOperand[] = [];
  try {
    for (const side of SIDES) {
      const file = files[side];
      operands.push(file ? await storedOperand(file) : emptyOperand(nameOf(present(files)[0]!)));
    }
    return await use(operands);
  } finally {
    for (const { input } of operands) input.close();
  }
}
