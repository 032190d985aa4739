// What the option table needs to know. It must stay light: every command loads it.
import type { Whitespace } from "../text/normalize.ts";

export const FORMATTING_KINDS = [
  "font",
  "size",
  "bold",
  "italic",
  "underline",
  "strike",
  "color",
  "highlight",
  "script",
  "style",
  "alignment",
  "indentation",
  "other",
] as const;
export type FormattingKind = (typeof FORMATTING_KINDS)[number];

export const UNITS = ["sentence", "paragraph"] as const;

export interface DocumentOptions {
  wordUnit: (typeof UNITS)[number];
  wordComments: boolean;
  ignoreFormatting: readonly (FormattingKind | "all")[];
  ignoreCase: boolean;
  whitespace: Whitespace;
  ignoreBlankLines: boolean;
  ignoreLines: readonly RegExp[];
}

export function counts(kind: FormattingKind, { ignoreFormatting }: DocumentOptions): boolean {
  return !ignoreFormatting.includes("all") && !ignoreFormatting.includes(kind);
}
