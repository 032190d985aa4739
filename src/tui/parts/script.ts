// A script that the user's choices have made, such as SQL or XSLT: to read and to save.
import { grouped } from "../../core/wording.ts";
import { visible } from "../../reporters/visible.ts";
import type { Syntax } from "../files/syntax.ts";
import type { Ui } from "../screen.ts";
import { type Line, quote, span } from "./line.ts";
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
    const [first, ...others] = piece.split("\n");
    lines[lines.length - 1] += first!;
    for (const line of others) lines.push(line);
    if (lines.length > MOST_LINES_SHOWN) break;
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
  const path = await ui.ask({ label: "Save as", text: files.name });
  if (!path) return false;
  const file = files.at(path);
  if (file.exists && !(await ui.choose({ text: `${path} exists.`, answers: { o: "overwrite it" } })))
    return false;
  file.write(script.text());
  files.name = path;
  if (script.warnings.length === 0) ui.say(`Saved ${path}`);
  else
    ui.warn(
      `Saved ${path}, but note: ${script.warnings[0]!}${script.warnings.length > 1 ? `; and ${grouped(script.warnings.length - 1)} more` : ""}`,
    );
  return true;
}
