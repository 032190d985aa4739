import { ByteBuilder, LF, SPACE } from "../core/bytes.ts";
import type { Labels, Patch } from "../core/result.ts";
import type { Spans } from "../core/sequence/intern.ts";
import { UTF8 } from "../core/text/codec.ts";

const MINUS = 0x2d;
const PLUS = 0x2b;
const CHUNK_LENGTH = 1 << 16;

/** A unified diff with the files' own bytes, for `patch` and `git apply`. */
export function* renderPatch({ left, right, hunks }: Patch, labels: Labels): Iterable<Uint8Array> {
  let out = new ByteBuilder(2 * CHUNK_LENGTH);
  function* lines(sign: number, side: Spans, start: number, endExclusive: number): Iterable<Uint8Array> {
    for (let next = start; next < endExclusive;) {
      next = appendLines(out, sign, side, next, endExclusive);
      if (out.length < CHUNK_LENGTH) return;
      yield out.bytes();
      out = new ByteBuilder(2 * CHUNK_LENGTH);
    }
  }

  let header = `--- ${fileName(labels.left)}\n+++ ${fileName(labels.right)}\n`;
  for (const { extent, changes } of hunks) {
    out.write(
      `${header}@@ -${range(extent.leftStart, extent.leftEnd)} +${range(extent.rightStart, extent.rightEnd)} @@\n`,
    );
    header = "";
    let position = extent.leftStart;
    for (const change of changes) {
      yield* lines(SPACE, left, position, change.leftStart);
      yield* lines(MINUS, left, change.leftStart, change.leftEnd);
      yield* lines(PLUS, right, change.rightStart, change.rightEnd);
      position = change.leftEnd;
    }
    yield* lines(SPACE, left, position, extent.leftEnd);
  }
  yield out.bytes();
}

/** Stops early when a chunk is full, and says which line is next. */
function appendLines(
  out: ByteBuilder,
  sign: number,
  { bytes, starts }: Spans,
  start: number,
  endExclusive: number,
): number {
  let line = start;
  do {
    const end = starts[line + 1]!;
    out.push(sign);
    out.append(bytes, starts[line], end);
    if (bytes[end - 1] !== LF) out.write("\n\\ No newline at end of file\n");
  } while (++line < endExclusive && out.length < CHUNK_LENGTH);
  return line;
}

/** An empty range is named by the line before it. */
function range(start: number, endExclusive: number): string {
  const count = endExclusive - start;
  return count === 1 ? String(start + 1) : `${count === 0 ? start : start + 1},${count}`;
}

/** A tab ends the name, so one with spaces needs it. Labels may bring their own, before a revision or a date. */
function fileName(label: string): string {
  if (/^"|[^\t -~\u00a0-\uffff]|^[^\t]*\t[^(\d]/.test(label) || !label.isWellFormed()) return quoted(label);
  return label.includes(" ") && !label.includes("\t") ? `${label}\t` : label;
}

export function quoted(name: string): string {
  return `"${name.replace(/["\\\p{Surrogate}]|[^ -~\u00a0-\u{10ffff}]/gu, octalEscapes)}"`;
}

function octalEscapes(character: string): string {
  return Array.from(UTF8.encode(character) ?? [], (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(
    "",
  );
}
