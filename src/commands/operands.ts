import type { BigIntStats } from "node:fs";
import { basename, sep } from "node:path";
import { Input } from "../core/input.ts";
import type { Labels } from "../core/result.ts";
import { pairOf } from "../core/sides.ts";
import { type Content, readContents } from "../core/text/read.ts";
import { Trouble } from "../core/trouble.ts";
import { isAbsent, openFile, openStandardInput, statOf } from "../drivers/storage/local/read.ts";
import type { Options } from "./options/table.ts";
import { refuseOverwriting } from "./output.ts";

/** In a patch, this name says that the file is created or deleted. */
const NO_FILE = "/dev/null";

export interface FileOperand {
  path: string;
  label: string;
  input: Input;
  /** How it was when it was opened; nothing if it is missing. */
  stats: BigIntStats | undefined;
}

/** Opens the files that `words` name, and closes them when `use` is done. */
export async function withFiles<T>(
  words: readonly string[],
  options: Options,
  use: (operands: FileOperand[]) => Promise<T>,
): Promise<T> {
  const paths = filePaths(words);
  if (paths.filter((path) => path === "-").length > 1)
    throw new Trouble("only one operand can be standard input");
  if (options.label.length > paths.length) throw new Trouble("--label: there are more labels than operands");
  refuseOverwriting(paths, options);

  const missing = paths.map((path) => options.newFile && path !== "-" && isAbsent(path));
  const operands: FileOperand[] = [];
  try {
    for (const [index, path] of paths.entries()) {
      const sideLabel =
        index === 0 ? options.leftLabel : index === paths.length - 1 ? options.rightLabel : undefined;
      const label = sideLabel ?? options.label[index];
      const takenAsEmpty = missing[index]! && !missing.every(Boolean);
      operands.push(takenAsEmpty ? emptyOperand(path, label) : await openOperand(path, label));
    }
    return await use(operands);
  } finally {
    for (const { input } of operands) input.close();
  }
}

export function labelsOf(operands: readonly FileOperand[]): Labels {
  const labels = operands.map(({ label }) => label);
  return { ...pairOf(labels), base: labels.length === 3 ? labels[1] : undefined };
}

export function contentsOf(operands: readonly FileOperand[]): Promise<Content[]> {
  return readContents(operands.map(({ input }) => input));
}

async function openOperand(path: string, label = path): Promise<FileOperand> {
  const file = path === "-" ? openStandardInput() : openFile(path);
  return {
    path,
    label,
    stats: file.stats,
    input: await Input.open(path === "-" ? "standard input" : path, file),
  };
}

function emptyOperand(path: string, label = NO_FILE): FileOperand {
  return { path, label, stats: undefined, input: Input.of(path, Buffer.alloc(0)) };
}

/** As in GNU diff, a directory beside a file stands for the file of that name in it. */
function filePaths(words: readonly string[]): string[] {
  const isDirectory = words.map((word) => word !== "-" && statOf(word)?.isDirectory());
  const file = words.find((word, index) => word !== "-" && !isDirectory[index]);
  if (file === undefined) return [...words];
  return words.map((word, index) =>
    isDirectory[index] ? word.replace(/[/\\]?$/, (end) => end || sep) + basename(file) : word,
  );
}
