import { detectMode, type FileMode } from "../../core/files/mode.ts";
import { tellingName } from "../../core/files/names.ts";
import type { Comparison } from "../../core/result.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import type { Invocation } from "../invocation.ts";
import type { FileOperand } from "../operands.ts";

/** One way to look at files. Each file in this folder but this one is a mode. */
export interface Mode {
  /** Takes LEFT and RIGHT, or LEFT, BASE and RIGHT. */
  compare(operands: readonly FileOperand[], invocation: Invocation): Promise<Comparison>;
  /** Takes LEFT, BASE and RIGHT. */
  merge(
    operands: readonly FileOperand[],
    invocation: Invocation,
    markers: MarkerOptions,
  ): Promise<ThreeWayMerge>;
}

export interface ThreeWayMerge {
  /** Nothing if there is a conflict that markers cannot show. */
  bytes: Buffer | undefined;
  conflicts: number;
  warnings: string[];
}

export const MODES: Record<FileMode, () => Promise<Mode>> = {
  text: () => import("./text.ts"),
  xml: () => import("./xml.ts"),
  binary: () => import("./binary.ts"),
  word: () => import("./word.ts"),
};

/** `names` tell the type where the operands' own do not. */
export async function modeFor(
  operands: readonly FileOperand[],
  invocation: Invocation,
  names?: readonly string[],
): Promise<Mode> {
  const mode = await MODES[await modeNameFor(operands, invocation, names)]();
  if (!operands.some(({ input }) => input.charset)) return mode;
  return (await import("../charsets.ts")).withCharsets(mode);
}

export async function modeNameFor(
  operands: readonly FileOperand[],
  { options, settings }: Invocation,
  names: readonly string[] = operands.map(tellingName),
): Promise<FileMode> {
  const inputs = operands.map(({ input }) => input);
  return options.mode === "auto" ? detectMode(inputs, names, settings.fileTypes) : options.mode;
}
