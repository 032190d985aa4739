// The library. Whatever is exported here is promised for good.
import { runCommand } from "./library/run.ts";

export { DiffdogError } from "./library/error.ts";

/** A path, a URL or a database as on the command line; or a file's content, whose name tells its type. */
export type Operand = string | { name: string; content: string | Uint8Array };

export type Format =
  "unified" | "side-by-side" | "summary" | "json" | "xml" | "html" | "junit" | "github" | "markdown";

export interface Options {
  /** By default the operands decide. */
  command?: "files" | "xml" | "word" | "dirs" | "sync" | "xsd" | "db-data" | "db-schema";
  /** Options of the command line by their long names, like `{ "ignore-case": true, ignore: ["//@id"] }`. */
  flags?: Readonly<Record<string, boolean | string | number | readonly (string | number)[] | undefined>>;
  /** Whether the user's and the project's settings files apply. By default they do not. */
  useSettings?: boolean;
  /** Stops the work at once, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is told now and then how far long work on directories or databases has come, in words for people. */
  onProgress?: (text: string) => void;
}

export interface Difference {
  id: number;
  type: "changed" | "left-only" | "right-only" | "moved" | "conflict";
  path?: string;
  /** Each kind of comparison adds fields of its own. */
  [field: string]: unknown;
}

/** What `--format json` prints. */
export interface Report {
  version: number;
  kind: "text" | "binary" | "xml" | "word" | "dirs" | "sync" | "xsd" | "db-data" | "db-schema";
  left: string;
  right: string;
  base?: string;
  equal: boolean;
  summary: { changed: number; leftOnly: number; rightOnly: number; moved?: number; conflicts?: number };
  differences: Difference[];
  warnings: string[];
  [field: string]: unknown;
}

export interface Product {
  content: Uint8Array;
  /** False if there are conflicts, or a difference had to be left out. */
  complete: boolean;
  warnings: string[];
}

/** The default export of a module for `--reporter`. */
export type Reporter = (report: Report) => string | Iterable<string> | Promise<string | Iterable<string>>;

export async function compare(left: Operand, right: Operand, options: Options = {}): Promise<Report> {
  return JSON.parse(await render(left, right, "json", options)) as Report;
}

/** Compares, and gives the report in a format. */
export async function render(
  left: Operand,
  right: Operand,
  format: Format,
  options: Options = {},
): Promise<string> {
  const { output } = await runCommand(options.command, [left, right], { format, remember: false }, options);
  return output.toString();
}

/** Combines what two sides changed in their common ancestor. Conflicts stand between markers. */
export async function merge(
  left: Operand,
  base: Operand,
  right: Operand,
  options: Omit<Options, "command"> = {},
): Promise<Product> {
  const { output, status, warnings } = await runCommand("merge", [left, base, right], {}, options);
  return { content: output, complete: status === 0, warnings };
}

/** What would make one side like the other: the merged file, an SQL script, a stylesheet or a list of steps. */
export async function plan(
  left: Operand,
  right: Operand,
  direction: "left-to-right" | "right-to-left",
  options: Options = {},
): Promise<Product> {
  const flags = { merge: direction, remember: false };
  const { output, status, warnings } = await runCommand(options.command, [left, right], flags, options);
  return { content: output, complete: status === 0, warnings };
}
