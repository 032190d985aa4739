// A document's content as lines of text. What is not text stands in brackets.
import type { Line, Typeset } from "../../result.ts";
import { inlinesOf, sentencesOf, type Token, tokensOf } from "../compare/tokens.ts";
import type { DocumentOptions } from "../options.ts";
import type { WordDocument } from "../read/document.ts";
import {
  type Block,
  type Group,
  HARD_HYPHEN,
  type Inline,
  LINE_BREAK,
  type Paragraph,
  SOFT_HYPHEN,
  type Story,
} from "../read/model.ts";
import { typesetOf } from "./typeface.ts";

export function printable(text: string): string {
  if (!/\p{Cc}/u.test(text)) return text;
  return text
    .replaceAll(LINE_BREAK, "↵")
    .replaceAll(HARD_HYPHEN, "\u2011")
    .replaceAll(SOFT_HYPHEN, "\u00ad")
    .replace(/[\r\n]/g, " ");
}

/** The whole document, for a program that compares lines. Nothing in it depends on ids or on how it was saved. */
export function plainText({ body, sections, extras }: WordDocument): string {
  const margins = new Set(sections.flatMap((section) => [...section.margins.values()]));
  const lines = [
    ...body.blocks.flatMap(linesOfBlock).map(({ text }) => text),
    ...[...margins].flatMap((story) =>
      textOfStory(story) ? `[${story.place.path}: ${textOfStory(story)}]` : [],
    ),
    ...extras.map(({ label }) => label).sort(),
  ];
  return lines.map((line) => `${line}\n`).join("");
}

export function linesOfBlock(block: Block): Line[] {
  if (block.kind === "table") return block.rows.flatMap(({ cells }) => linesOfCells(cells));
  if (block.kind === "control") return block.story.blocks.flatMap(linesOfBlock);
  if (block.kind === "foreign") return [{ number: block.number, text: `[${block.label}]` }];
  return [
    {
      number: block.number,
      text: labelOf(block) + textOf(block.inlines, true) + (block.section ? "[section break]" : ""),
      typeset: () => typesetOf(block.inlines, printable),
    },
  ];
}

export function linesOfCells(cells: readonly Story[]): Line[] {
  const typeset = (): Typeset[] =>
    cells.flatMap(({ blocks }) => blocks.flatMap(linesOfBlock)).flatMap((line) => line.typeset?.() ?? []);
  return [
    { number: cells[0]?.blocks[0]?.number ?? 0, text: `| ${cells.map(textOfStory).join(" | ")} |`, typeset },
  ];
}

export function contextLines(paragraph: Paragraph, unit: DocumentOptions["wordUnit"]): Line[] {
  const tokens = tokensOf(paragraph);
  return (unit === "sentence" ? sentencesOf(tokens) : [tokens]).flatMap((each) =>
    linesOfTokens(each, () => false),
  );
}

/** `isAlone` tells the tokens that the other side lacks. Those show their marks, and what is in their notes. */
export function linesOfTokens(tokens: readonly Token[], isAlone: (token: Token) => boolean): Line[] {
  const lines: Line[] = [];
  for (const token of tokens) {
    const { paragraph, kind, inlines, isFirst } = token;
    if (lines.at(-1)?.number !== paragraph.number) {
      const own = (): Inline[] =>
        inlinesOf(tokens.filter((each) => each.paragraph.number === paragraph.number));
      lines.push({ number: paragraph.number, text: "", typeset: () => typesetOf(own(), printable) });
    }
    const mark = kind !== "mark" || !isAlone(token) ? "" : paragraph.section ? "[section break]" : "¶";
    lines.at(-1)!.text += (isFirst ? labelOf(paragraph) : "") + textOf(inlines, isAlone(token)) + mark;
  }
  return lines;
}

function labelOf({ listItem }: Paragraph): string {
  return listItem?.label ? `${"  ".repeat(listItem.level)}${listItem.label} ` : "";
}

function textOfStory({ blocks }: Story): string {
  return blocks
    .flatMap(linesOfBlock)
    .map(({ text }) => text.trim())
    .filter(Boolean)
    .join(" ¶ ");
}

function textOf(inlines: readonly Inline[], withStories: boolean): string {
  const pieces = inlines.map((inline) => {
    if (inline.kind === "text") return printable(inline.text);
    if (inline.kind === "marker") return "";
    if (inline.kind !== "item") return textOfGroup(inline, textOf(inline.children, withStories));
    const content =
      withStories && inline.stories.length > 0 ? `: ${inline.stories.map(textOfStory).join(" ¶ ")}` : "";
    return inline.label && `[${printable(inline.label)}${content}]`;
  });
  return pieces.join("");
}

function textOfGroup({ kind, label }: Group, content: string): string {
  const name = printable(label);
  if (kind === "link") return `[${content}](${name})`;
  if (kind === "field") return `{${name}${content && `: ${content}`}}`;
  if (kind === "field-start") return `{${name}: `;
  return kind === "field-end" ? "}" : `[${name}: ${content}]`;
}
