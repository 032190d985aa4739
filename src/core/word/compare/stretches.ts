// Passes that tidy the steps of a passage once its words are lined up.
import { type Side, SIDES } from "../../sides.ts";
import type { Inline, RunFormat } from "../read/model.ts";
import { isPaired, sideOf, type TokenStep } from "./edit.ts";
import { inlinesOf, isSpace, type Token } from "./tokens.ts";

/**
 * The space before a sentence that is added at the end is part of that addition:
 *
 *     One.[ ][Two. ][Three.]   becomes   One.[ Two.][ Three.]
 */
export function withSpacesShifted(sentences: TokenStep[][]): TokenStep[][] {
  for (let index = sentences.length - 1; index > 0; index--) {
    const [earlier, later] = [sentences[index - 1]!, sentences[index]!];
    const side = sideOf(later[0]!);
    const isOnThatSide = (step: TokenStep): boolean => !isPaired(step) && sideOf(step) === side;
    const last = earlier.at(-1)!;
    if (!later.every(isOnThatSide) || isSpace(later.at(-1)![side]!)) continue;
    if (earlier.length > 1 && isOnThatSide(last) && isSpace(last[side]!)) later.unshift(earlier.pop()!);
  }
  return sentences;
}

/**
 * Makes one token of neighbouring words that fare alike. Documents that differ everywhere then take
 * memory and time for each change, and not for each word.
 *
 *     [Pay][ ][-ten][- ][-pounds][.]   becomes   [Pay ][-ten pounds][.]
 */
export function inStretches(steps: readonly TokenStep[]): TokenStep[] {
  const stretches: TokenStep[] = [];
  for (let start = 0, end = 1; start < steps.length; start = end++) {
    const first = steps[start]!;
    while (end < steps.length && SIDES.every((side) => goesOn(first, steps[end]!, side))) end++;
    if (end - start === 1) {
      stretches.push(first);
    } else {
      const words = steps.slice(start, end);
      const [left, right] = SIDES.map((side) => first[side] && joined(words.map((step) => step[side]!)));
      stretches.push({ left, right });
    }
  }
  return stretches;
}

function goesOn(first: TokenStep, next: TokenStep, side: Side): boolean {
  const [earlier, later] = [first[side], next[side]];
  if (!earlier || !later) return earlier === later;
  if (!isPaired(first)) return earlier.kind === "text" && later.kind === "text";
  // A change of formatting is told with just the words that have it.
  const format = soleFormatOf(earlier);
  const isSpelledSame = first.left.text === first.right.text && next.left?.text === next.right?.text;
  return isSpelledSame && format !== undefined && format === soleFormatOf(later);
}

function soleFormatOf({ inlines }: Token): RunFormat | undefined {
  return inlines.length === 1 && inlines[0]!.kind === "text" ? inlines[0]!.format : undefined;
}

function joined(words: readonly Token[]): Token {
  const pieces = inlinesOf(words);
  const inlines: Inline[] = [];
  let texts: string[] = [];
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind !== "text") {
      inlines.push(piece);
      continue;
    }
    texts.push(piece.text);
    const next = pieces[index + 1];
    if (next?.kind === "text" && next.format === piece.format) continue;
    // A string that is added to piece by piece would hold on to all its pieces.
    inlines.push({ kind: "text", text: texts.join(""), format: piece.format });
    texts = [];
  }
  const text = inlines.map((each) => (each.kind === "text" ? each.text : "")).join("");
  return { ...words[0]!, text, inlines: inlines.slice(), isLast: words.at(-1)!.isLast };
}
