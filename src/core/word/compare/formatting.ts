// The ways in which two looks differ, as far as they count.
import { mapPair, type Pair, SIDES } from "../../sides.ts";
import { counts, type DocumentOptions } from "../options.ts";
import { isStructure, kindOf, type Look, titleOf } from "../read/look.ts";
import type { Inline, Item, Paragraph, Row, RunFormat } from "../read/model.ts";
import { widthsIn } from "../read/tables.ts";
import { type FormatChange, isPaired, type TableEdit } from "./edit.ts";
import { isSpace, type Token, wholeOf } from "./tokens.ts";

const WHEN_ABSENT = new Map(
  Object.entries({ "w:sz": "10 pt", "w:szCs": "10 pt", "w:jc": "left", "w:color": "automatic" }),
);

/** The names of the properties. */
export function differing({ left, right }: Pair<Look>, options: DocumentOptions): string[] {
  const names = new Set([...left.keys(), ...right.keys()]);
  return [...names].filter(
    (name) => left.get(name) !== right.get(name) && (isStructure(name) || counts(kindOf(name), options)),
  );
}

function changesBetween(looks: Pair<Look>, options: DocumentOptions): FormatChange[] {
  return differing(looks, options).map((name) => changeOf(name, looks));
}

/** Where the style is another, its name says it all. */
export function styledChanges(looks: Pair<Look>, options: DocumentOptions): FormatChange[] {
  const changes = changesBetween(looks, options);
  const restyled = changes.find(({ property }) => property === "style");
  return restyled ? changes.filter((change) => change.kind !== "style" || change === restyled) : changes;
}

/** Told once for a table, by the first row that shows it. Where a column comes or goes, the others only make room. */
export function widthChanges(table: TableEdit, options: DocumentOptions): FormatChange[] {
  if (!counts("other", options)) return [];
  for (const row of table.rows) {
    if (!isPaired(row) || !row.cells.every(isPaired)) continue;
    const widths = mapPair<Row, string>(row, (each, side) => widthsIn(each, table[side]) || "automatic");
    if (widths.left !== widths.right) return [{ kind: "other", property: "column widths", ...widths }];
  }
  return [];
}

/** A paragraph's mark shows in the number of a list, in the height of an empty line, and if it is hidden. */
export function changesInMark(paragraphs: Pair<Paragraph>, options: DocumentOptions): FormatChange[] {
  const { left, right } = paragraphs;
  if (left.listItem?.label && right.listItem) {
    const { label, format } = left.listItem;
    const changes = ownChanges({ left: format, right: right.listItem.format }, options);
    return changes.map((change) => ({ ...change, text: label }));
  }
  const isEmpty = SIDES.every((side) => paragraphs[side].inlines.every(({ kind }) => kind === "marker"));
  return ownChanges({ left: left.format.mark, right: right.format.mark }, options)
    .filter(({ property }) => property === "hidden" || (isEmpty && property === "size"))
    .map((change) => ({ ...change, text: "¶" }));
}

export function haveOtherStyles({ left, right }: Pair<Paragraph>): boolean {
  return left.format.look.get("w:pStyle") !== right.format.look.get("w:pStyle");
}

/** For two tokens that say the same. */
export function changesInToken(tokens: Pair<Token>, options: DocumentOptions): FormatChange[] {
  const { left, right } = tokens;
  // What comes with another paragraph style is told once, for the paragraph.
  const isRestyled =
    counts("style", options) && haveOtherStyles({ left: left.paragraph, right: right.paragraph });
  const changesIn = (formats: Pair<RunFormat>, text: string): FormatChange[] =>
    (isRestyled ? ownChanges(formats, options) : changesBetween(looksOf(formats), options)).map((change) => ({
      ...change,
      text,
    }));

  if (left.kind === "whole") {
    const [own, other] = [wholeOf(left), wholeOf(right)];
    if (own.kind !== "item" || other.kind !== "item" || own.note === "comment") return [];
    if (own.note) return changesIn({ left: own.format!, right: other.format! }, own.label);
    return changesInItem({ left: own, right: other }, options);
  }
  if (options.whitespace !== "exact" && isSpace(left)) return [];
  const changes = new Map<string, FormatChange>();
  for (const [span, other] of overlaid(left.inlines, right.inlines)) {
    if (span.kind !== "text" || !other) continue;
    for (const change of changesIn({ left: span.format, right: other }, left.text))
      changes.set(change.property, change);
  }
  return [...changes.values()];
}

function changesInItem(items: Pair<Item>, options: DocumentOptions): FormatChange[] {
  const changes = changesBetween(looksOf(items), options);
  // The digest of its whole appearance is told only if nothing else says what changed.
  return changes
    .filter(({ property }) => property !== "appearance" || changes.length === 1)
    .map((change) => ({ ...change, text: items.left.label || undefined }));
}

/** Without those that both sides only inherit from their paragraphs. */
function ownChanges(formats: Pair<RunFormat>, options: DocumentOptions): FormatChange[] {
  const looks = looksOf(formats);
  if (SIDES.every((side) => looks[side] === formats[side].inherited)) return [];
  return differing(looks, options)
    .filter((name) => SIDES.some((side) => looks[side].get(name) !== formats[side].inherited.get(name)))
    .map((name) => changeOf(name, looks));
}

function looksOf({ left, right }: Pair<{ look: Look }>): Pair<Look> {
  return { left: left.look, right: right.look };
}

/** `own`, with its spans cut where those of `others` end, and each with the format that the other has there. */
export function* overlaid(
  own: readonly Inline[],
  others: readonly Inline[],
): Iterable<readonly [Inline, RunFormat?]> {
  const spans = others.filter((each) => each.kind === "text");
  let [index, used] = [0, 0];
  for (const inline of own) {
    if (inline.kind !== "text" || spans.length === 0) {
      yield [inline];
      continue;
    }
    for (let rest = inline.text; rest;) {
      const other = spans[index]!;
      // Where case or spacing is ignored the lengths may differ, and the last span serves for the rest.
      const text = index === spans.length - 1 ? rest : rest.slice(0, other.text.length - used);
      yield [{ kind: "text", text, format: inline.format }, other.format];
      rest = rest.slice(text.length);
      used += text.length;
      if (used === other.text.length && index < spans.length - 1) [index, used] = [index + 1, 0];
    }
  }
}

/** Makes one change of the same change in neighbouring words. */
export function joinedChanges(byToken: readonly (readonly FormatChange[])[]): FormatChange[] {
  const joined: FormatChange[] = [];
  let open: FormatChange[] = [];
  for (const changes of byToken) {
    open = changes.map((change) => {
      const earlier = open.find((each) =>
        (["property", "left", "right"] as const).every((key) => each[key] === change[key]),
      );
      if (earlier?.text === undefined) return joined[joined.push({ ...change }) - 1]!;
      earlier.text += change.text ?? "";
      return earlier;
    });
  }
  return joined;
}

function changeOf(name: string, looks: Pair<Look>): FormatChange {
  const isSwitch = looks.left.get(name) === "on" || looks.right.get(name) === "on";
  const absent = WHEN_ABSENT.get(name) ?? (isSwitch ? "off" : "none");
  return {
    kind: kindOf(name),
    property: titleOf(name),
    ...mapPair(looks, (look) => look.get(name) ?? absent),
  };
}
