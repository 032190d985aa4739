// Two texts, compared by line.
import { mapPair, opposite, type Pair, type Side } from "../../core/sides.ts";
import { diffTexts, type TextOptions } from "../../core/text/diff.ts";
import type { LineChange } from "../../core/text/ignored-lines.ts";
import type { Text } from "../../core/text/text.ts";
import { type Block, blockOf, type Blocks, heightOf, linesIn, tidied } from "./blocks.ts";
import { allOf, asText, type Form, inForm, type Lines, sliceOf } from "./lines.ts";

/** One edit cannot make a longer block equal, and comparing it again would hold up the next key. */
const MOST_LINES_RECOMPARED = 5000;

export function alignTexts(texts: Pair<Text>, options: TextOptions): Blocks {
  return tidied(cutAt(mapPair(texts, allOf), diffTexts(texts, options).changes));
}

export function cutAt(lines: Pair<Lines>, changes: readonly LineChange[]): Block[] {
  const blocks: Block[] = [];
  const done = { left: 0, right: 0 };
  const addUpTo = (type: Block["type"], left: number, right: number): void => {
    const block = blockOf(type, {
      left: sliceOf(lines.left, done.left, left),
      right: sliceOf(lines.right, done.right, right),
    });
    if (heightOf(block) > 0) blocks.push(block);
    done.left = left;
    done.right = right;
  };
  for (const { leftStart, leftEnd, rightStart, rightEnd, ignored } of changes) {
    addUpTo("equal", leftStart, rightStart);
    addUpTo(ignored ? "ignored" : "changed", leftEnd, rightEnd);
  }
  addUpTo("equal", Infinity, Infinity);
  return blocks;
}

/** Compares the block at `at` again, together with the differences that it touches. */
export function recompared(blocks: Blocks, at: number, forms: Pair<Form>, options: TextOptions): Blocks {
  const differs = (index: number): boolean =>
    blocks[index]?.type === "changed" || blocks[index]?.type === "ignored";
  let start = at;
  let end = at + 1;
  while (differs(start - 1)) start--;
  while (differs(end)) end++;
  const lines = mapPair(forms, (_, side) => linesIn(blocks.slice(start, end), side));
  const whole = blockOf("changed", lines);
  const parts =
    heightOf(whole) > MOST_LINES_RECOMPARED
      ? [whole]
      : cutAt(
          lines,
          diffTexts(
            mapPair(forms, (form, side) => asText(lines[side], form)),
            options,
          ).changes,
        );

  const from = Math.max(0, start - 1);
  const around = withEqualJoined([...blocks.slice(from, start), ...parts, ...blocks.slice(end, end + 1)]);
  const result = blocks.slice(0, from).concat(around, blocks.slice(end + 1));
  return result.length > 0 ? result : tidied(result);
}

/** Equal lines in one block fold as one. */
function withEqualJoined(blocks: Blocks): Block[] {
  const result: Block[] = [];
  for (const block of blocks) {
    if (block.type !== "equal" || result.at(-1)?.type !== "equal") {
      result.push(block);
      continue;
    }
    const both = [result.pop()!, block];
    result.push(blockOf("equal", { left: linesIn(both, "left"), right: linesIn(both, "right") }));
  }
  return result;
}

/** The block with the other side's lines in `target`. As in `--merge`, ignored line ends become the target's own. */
export function copied(block: Block, target: Side, form: Form, options: TextOptions): Block {
  const source = block.lines[opposite(target)];
  const ignoresLineEnds = options.stripTrailingCr || options.whitespace !== "exact";
  const lines = ignoresLineEnds ? allOf(asText(source, form, "adopt")) : inForm(source, form);
  return blockOf("copied", { ...block.lines, [target]: lines });
}
