// Markers stand on lines of their own, so each conflict is widened to whole lines.
import type { Range } from "../../../result.ts";
import type { Region } from "../../../sequence/regions.ts";
import { mapTriple, type Triple } from "../../../sides.ts";
import { UTF8 } from "../../../text/codec.ts";
import { drawMarkers, type MarkedText, type MarkerOptions } from "../../../text/markers.ts";
import { Text } from "../../../text/text.ts";
import { isConflict, type Piece, settled } from "./pieces.ts";
import type { Versions } from "./versions.ts";

const LEADING_BREAK = /^[ \t]*(?:\r\n|[\r\n])/;
const LINE = /[^\r\n]*(?:\r\n|[\r\n])|[^\r\n]+/g;
const FIRST_LINE = /^[^\r\n]*(?:\r\n|[\r\n])?/;

/** A conflict, and the text between it and the next. The first passage has only text. */
interface Passage {
  choices: Triple<string>;
  after: string;
}

/** In UTF-8. */
export function withMarkers(
  versions: Versions,
  pieces: readonly Piece[],
  options: MarkerOptions,
): MarkedText {
  const passages: Passage[] = [{ choices: { left: "", base: "", right: "" }, after: "" }];
  for (const piece of pieces) {
    const last = passages.at(-1)!;
    if (!isConflict(piece)) {
      last.after += versions.textOf([piece]);
      continue;
    }
    const choices = mapTriple(piece.choices, (choice, version) => versions.textOf(settled(choice, version)));
    if (passages.length > 1 && !/[\r\n]/.test(last.after)) {
      last.choices = mapTriple(choices, (choice, version) => last.choices[version] + last.after + choice);
      last.after = "";
    } else {
      passages.push({ choices, after: "" });
    }
  }
  for (let at = 1; at < passages.length; at++) widenToLines(passages[at - 1]!, passages[at]!);
  return draw(passages, options);
}

function widenToLines(previous: Passage, passage: Passage): void {
  // An item brings the line end before it. Here that is wanted after it.
  const lineBreak = LEADING_BREAK.exec(passage.after)?.[0];
  if (
    lineBreak &&
    Object.values(passage.choices).every((choice) => choice === "" || choice.startsWith(lineBreak))
  ) {
    previous.after += lineBreak;
    passage.choices = mapTriple(
      passage.choices,
      (choice) => choice && choice.slice(lineBreak.length) + lineBreak,
    );
    passage.after = passage.after.slice(lineBreak.length);
    return;
  }
  const cut = Math.max(previous.after.lastIndexOf("\n"), previous.after.lastIndexOf("\r")) + 1;
  const head = previous.after.slice(cut);
  const tail = FIRST_LINE.exec(passage.after)![0];
  previous.after = previous.after.slice(0, cut);
  passage.choices = mapTriple(passage.choices, (choice) =>
    /^\s*$/.test(head + choice + tail) ? "" : head + choice + tail,
  );
  passage.after = passage.after.slice(tail.length);
}

function draw(passages: readonly Passage[], options: MarkerOptions): MarkedText {
  const regions: Region[] = [];
  const ends = { left: 0, base: 0, right: 0 };
  const add = (type: Region["type"], texts: Triple<string>): void => {
    regions.push({
      type,
      ...mapTriple(texts, (text, version): Range => [
        ends[version],
        (ends[version] += text.match(LINE)?.length ?? 0),
      ]),
    });
  };
  for (const [index, { choices, after }] of passages.entries()) {
    if (index > 0) add("conflict", choices);
    add("equal", { left: after, base: after, right: after });
  }
  const texts = mapTriple(options.labels, (label, version) => {
    const whole = passages.map(({ choices, after }) => choices[version] + after).join("");
    return new Text(label, Buffer.from(whole), { codec: UTF8, markLength: 0 });
  });
  return drawMarkers(texts, regions, options);
}
