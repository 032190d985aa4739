import { detectMode, type FileMode } from "../../core/files/mode.ts";
import type { Comparison } from "../../core/result.ts";
import type { Invocation } from "../invocation.ts";
import type { FileOperand } from "../operands.ts";

/** One way to look at files. Each file in this folder but this one is a mode. */
export interface Mode {
  compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison>;
}

const MODES: Record<FileMode, () => Promise<Mode>> = {
  text: () => import("./text.ts"),
  xml: () => import("./xml.ts"),
  binary: () => import("./binary.ts"),
};

export async function modeFor(
  operands: readonly FileOperand[],
  { options, settings }: Invocation,
): Promise<Mode> {
  const inputs = operands.map(({ input }) => input);
  const names = operands.map(({ path }) => path);
  return MODES[
    options.mode === "auto" ? await detectMode(inputs, names, settings.fileTypes) : options.mode
  ]();
}
