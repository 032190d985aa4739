// A script that the user's choices have made, such as SQL or XSLT: to read and to save.
import { grouped } from "../../core/wording.ts";
import { visible } from "../../reporters/visible.ts";
import type { Syntax } from "../files/syntax.ts";
import type { Ui } from "../screen.ts";
import { type Line, quote, span } from "./line.ts";
import { askWhere, firstAndCount } from "./questions.ts";
import type { Reading } from "./reader.ts";

export interface Script {
  title: string;
  /** What it does, in a few words. */
  summary: string;
  /** What it leaves out, guesses or destroys. */
  warnings: readonly string[];
  /** It may be longer than memory holds, and can be read more than once. */
  text(): Iterable<string>;
  syntax: Syntax | undefined;
}

export interface ScriptFiles {
  /** The name to offer. */
  name: string;
  /** Throws for a file that must not be replaced, such as an operand. */
  at(path: string): { exists: boolean; write(text: Iterable<string>): void };
}

const MOST_LINES_SHOWN = 20_000;
const LONGEST_LINE_SHOWN = 10_000;

export function readingOf(script: Script): Reading {
  const lines: string[] = [""];
  for (const piece of script.text()) {
    for (const line of (lines.pop()! + piece).split("\n", MOST_LINES_SHOWN + 2)) lines.push(line);
    if (lines.length > MOST_LINES_SHOWN + 1) break;
  }
  if (lines.at(-1) === "") lines.pop();
  const cut =
    lines.splice(MOST_LINES_SHOWN).length > 0
      ? [`only the first ${grouped(MOST_LINES_SHOWN)} lines are shown`]
      : [];
  const head: Line[] = [...script.warnings, ...cut].map((text) => [quote(`! ${text}`, "conflict")]);
  if (head.length > 0) head.push([]);
  const source = { line: (index: number) => lines[index]!, label: String, lastLabel: "" };
  return {
    title: script.title,
    status: script.summary,
    count: head.length + lines.length,
    lineAt(index) {
      const at = index - head.length;
      const text = lines[at]?.slice(0, LONGEST_LINE_SHOWN) ?? "";
      return (
        head[index] ??
        (script.syntax?.(source, at, text) ?? [span(text)]).map((each) => span(visible(each.text), each.role))
      );
    },
  };
}

/** Says whether it was saved. */
export async function saveScript(script: Script, files: ScriptFiles, ui: Ui): Promise<boolean> {
  const file = await askWhere({ label: "Save as", text: files.name }, (path) => files.at(path), ui);
  if (!file) return false;
  file.write(script.text());
  files.name = file.path;
  if (script.warnings.length === 0) ui.say(`Saved ${file.path}`);
  else ui.warn(`Saved ${file.path}, but note: ${firstAndCount(script.warnings)}`);
  return true;
}
