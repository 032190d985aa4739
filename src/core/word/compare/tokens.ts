// Cuts a paragraph into words, and words into sentences, wherever its runs happen to end.
import { type Inline, LINE_BREAK, type Paragraph } from "../read/model.ts";

export interface Token {
  /** A `whole` is an item or a group. A `mark` ends its paragraph. */
  kind: "text" | "whole" | "mark";
  /** A word, or several once they are lined up. */
  text: string;
  /** Its spans or its one whole, and the markers before them. */
  inlines: Inline[];
  paragraph: Paragraph;
  isFirst: boolean;
  isLast: boolean;
}

const UNSPACED = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}";
const LETTER = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}_\\x1f])`;
/** `don't` and `1,250.00` are one word each. Scripts without spaces go a character at a time. */
export const WORD = `${LETTER}+(?:(?:['’]|(?<=\\d)[.,](?=\\d))${LETTER}+)*|[${UNSPACED}]\\p{M}*`;
const PIECE = new RegExp(`${WORD}| +|.(?:\\p{M}|\\p{Emoji_Modifier}|\\u200d.)*`, "gsu");

const SPACE = /^[ \t-\r]+$/;
const STOP = /^[.!?…؟।]$/;
const FULL_WIDTH_STOP = /^[。！？]$/;
const CLOSER = /^[\p{Pe}\p{Pf}"'“]$/u;
const ABBREVIATION = /^(?:\p{L}|Mrs?|Ms|Dr|Prof|St|Nos?|Nr|Art|Sec|Fig|vs|cf|pp)$/u;

export function isSpace({ kind, text }: Token): boolean {
  return kind === "text" && SPACE.test(text);
}

export function wholeOf({ inlines }: Token): Inline {
  return inlines.find(({ kind }) => kind !== "marker")!;
}

export function inlinesOf(tokens: readonly Token[]): Inline[] {
  return concatenated(tokens.map(({ inlines }) => inlines));
}

/** `flat` is many times slower. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const each of list) all.push(each);
  return all;
}

/** Ends with the paragraph's mark. */
export function tokensOf(paragraph: Paragraph): Token[] {
  const tokens = tokensIn(paragraph.inlines, paragraph);
  if (tokens.length === 0) return [{ ...markOf(paragraph), inlines: [...paragraph.inlines], isFirst: true }];
  tokens[0]!.isFirst = tokens.at(-1)!.isLast = true;
  return [...tokens, markOf(paragraph)];
}

export function markOf(paragraph: Paragraph): Token {
  return { kind: "mark", text: "", inlines: [], paragraph, isFirst: false, isLast: false };
}

export function tokensIn(inlines: readonly Inline[], paragraph: Paragraph): Token[] {
  const tokens: Token[] = [];
  const held: Inline[] = [];
  const add = (kind: Token["kind"], text: string): void => {
    // A copy has no spare room, which counts where there are a million words.
    tokens.push({ kind, text, inlines: held.slice(), paragraph, isFirst: false, isLast: false });
    held.length = 0;
  };
  /** The words that are not yet complete, the next one last. */
  let words: string[] = [];
  let filled = 0;
  for (const [index, inline] of inlines.entries()) {
    if (inline.kind !== "text") {
      held.push(inline);
      if (inline.kind !== "marker") add("whole", "");
      continue;
    }
    if (words.length === 0) words = textFrom(inlines, index).match(PIECE)!.reverse();
    for (let at = 0; at < inline.text.length;) {
      const word = words.at(-1)!;
      const text = inline.text.slice(at, at + word.length - filled);
      held.push({ kind: "text", text, format: inline.format });
      at += text.length;
      filled = (filled + text.length) % word.length;
      if (filled === 0) add("text", words.pop()!);
    }
  }
  tokens.at(-1)?.inlines.push(...held);
  return tokens;
}

/** The text from `start` up to the next item or group. */
function textFrom(inlines: readonly Inline[], start: number): string {
  let text = "";
  for (let index = start; index < inlines.length; index++) {
    const inline = inlines[index]!;
    if (inline.kind === "text") text += inline.text;
    else if (inline.kind !== "marker") break;
  }
  return text;
}

/** A sentence keeps the space or the paragraph mark after it. */
export function sentencesOf(tokens: readonly Token[]): Token[][] {
  const sentences: Token[][] = [];
  let state = "new" as "new" | "within" | "stopped" | "spaced";
  for (const [index, token] of tokens.entries()) {
    const { kind, text } = token;
    const isTrailing = isSpace(token) || kind === "mark";
    const clings = CLOSER.test(text) && !isSpace(tokens[index - 1] ?? token);
    if (state === "new" || (state === "spaced" && !isTrailing && !clings && !/^\p{Ll}/u.test(text)))
      sentences.push([]);
    sentences.at(-1)!.push(token);

    if (kind === "mark") state = "new";
    else if (text === LINE_BREAK || FULL_WIDTH_STOP.test(text)) state = "spaced";
    else if (STOP.test(text)) state = text === "." && isShortened(tokens[index - 1]) ? "within" : "stopped";
    else if (isTrailing) state = state === "stopped" || state === "spaced" ? "spaced" : "within";
    else if (state === "new" || !(clings || (state === "stopped" && kind === "whole"))) state = "within";
  }
  return sentences;
}

/** Also a clause's number that was typed in. */
function isShortened(word: Token | undefined): boolean {
  return word !== undefined && (ABBREVIATION.test(word.text) || (word.isFirst && /^[\d.]+$/.test(word.text)));
}
