// Lines as runs of the texts that they come from. An edit makes new runs and copies no others, and
// saving writes the bytes of each run as they were read.
import { TextBuilder } from "../../core/text/builder.ts";
import type { Encoding } from "../../core/text/encoding.ts";
import { type LineEnd, Text } from "../../core/text/text.ts";
import { Trouble } from "../../core/trouble.ts";

/** Lines that stand for a file which is not text. */
export interface Listing {
  line(index: number): string;
  /** What stands in place of the line's number. */
  label(index: number): string;
  /** None is longer. */
  lastLabel: string;
}

export interface Run {
  source: Text | Listing;
  start: number;
  end: number;
}

export type Lines = readonly Run[];

/** How a text is saved. */
export interface Form {
  encoding: Encoding;
  /** For new lines. */
  ending: Exclude<LineEnd, "">;
}

export function formOf(text: Text, ...others: Text[]): Form {
  const ending = text.usualEnding();
  if (ending === "" && others[0])
    return { ...formOf(others[0], ...others.slice(1)), encoding: text.encoding };
  return { encoding: text.encoding, ending: ending || "\n" };
}

export function runOf(source: Run["source"], start: number, end: number): Lines {
  return end > start ? [{ source, start, end }] : [];
}

export function allOf(text: Text): Lines {
  return runOf(text, 0, text.lineCount);
}

export function countOf(lines: Lines): number {
  let count = 0;
  for (const { start, end } of lines) count += end - start;
  return count;
}

export function sliceOf(lines: Lines, from: number, to = Infinity): Lines {
  let before = 0;
  return lines.flatMap(({ source, start, end }) => {
    const shift = start - before;
    before += end - start;
    return runOf(source, Math.max(start, from + shift), Math.min(end, to + shift));
  });
}

/** Runs that follow each other in their source become one. */
export function joined(parts: Iterable<Lines>): Lines {
  const runs: Run[] = [];
  for (const part of parts) {
    for (const run of part) {
      const last = runs.at(-1);
      if (last?.source === run.source && last.end === run.start)
        runs[runs.length - 1] = { ...last, end: run.end };
      else runs.push(run);
    }
  }
  return runs;
}

export function lineAt(lines: Lines, offset: number): { source: Run["source"]; index: number } {
  const { source, start } = sliceOf(lines, offset, offset + 1)[0]!;
  return { source, index: start };
}

export function textAt(lines: Lines, offset: number): string {
  const { source, index } = lineAt(lines, offset);
  return source.line(index);
}

export function endingAt(lines: Lines, offset: number): LineEnd | undefined {
  const { source, index } = lineAt(lines, offset);
  return source instanceof Text ? source.ending(index) : undefined;
}

export function bytesOf(lines: Lines, { encoding, ending }: Form, how: "copy" | "adopt" = "copy"): Buffer {
  const lengthOf = ({ source, start, end }: Run): number =>
    source instanceof Text ? source.starts[end]! - source.starts[start]! : 0;
  const builder = new TextBuilder(
    encoding,
    ending,
    lines.reduce((sum, run) => sum + lengthOf(run), encoding.markLength),
  );
  for (const { source, start, end } of lines) if (source instanceof Text) builder[how](source, start, end);
  return builder.bytes();
}

/** The lines as one text without a byte-order mark. `adopt` gives them the form's line end. */
export function asText(lines: Lines, form: Form, how: "copy" | "adopt" = "copy"): Text {
  const encoding = { ...form.encoding, markLength: 0 };
  const name = lines[0]?.source instanceof Text ? lines[0].source.name : "";
  return new Text(name, bytesOf(lines, { ...form, encoding }, how), encoding);
}

/** Converts now what has to be, so that a character that the encoding lacks is refused at once and not on saving. */
export function inForm(lines: Lines, form: Form): Lines {
  const fits = lines.every(
    ({ source }) => source instanceof Text && source.codec.name === form.encoding.codec.name,
  );
  return fits ? lines : allOf(asText(lines, form));
}

/** Why `text` cannot be saved in this form. */
export function unwritable(text: string, { encoding: { codec } }: Form): string | undefined {
  if (codec.encode(text)) return undefined;
  const lacking = Array.from(text).find((character) => !codec.encode(character));
  return `the character "${lacking ?? ""}" cannot be written in ${codec.name}`;
}

/** What was typed, as lines. The last one ends in `lastEnding`. */
export function typedLines(text: string, lastEnding: LineEnd, form: Form): Lines {
  const { codec } = form.encoding;
  const bytes = codec.encode(text.replaceAll("\n", form.ending) + lastEnding);
  if (!bytes) throw new Trouble(unwritable(text, form));
  return allOf(new Text("the edit", bytes, { codec, markLength: 0 }));
}
