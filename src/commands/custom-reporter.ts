import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Comparison } from "../core/result.ts";
import { messageOf, Trouble } from "../core/trouble.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import type { Report, Reporter } from "../index.ts";
import { render as renderJson } from "../reporters/json.ts";
import type { Style } from "../reporters/reporter.ts";

/** The user's module gets the JSON report, which is promised for good, and none of the model behind it. */
export async function renderWithModule(
  path: string,
  comparison: Comparison,
  style: Style,
): Promise<string[]> {
  if (!statOf(path)?.isFile()) throw new Trouble(`${path}: no such file`);
  const report = JSON.parse([...renderJson(comparison, style)].join("")) as Report;
  try {
    const { default: reporter } = (await import(pathToFileURL(resolve(path)).href)) as { default?: unknown };
    if (typeof reporter !== "function") throw new Error("its default export must be a function");
    const result: unknown = await (reporter as Reporter)(report);
    const pieces =
      typeof result === "object" && result && Symbol.iterator in result
        ? [...(result as Iterable<unknown>)]
        : [result];
    if (pieces.every((piece) => typeof piece === "string")) return pieces;
    throw new Error("a reporter must give a string, or several");
  } catch (error) {
    throw new Trouble(`${path}: ${messageOf(error)}`, { cause: error });
  }
}
