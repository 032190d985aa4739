// How a line looks in the reports for people: its sign, and its text in stretches of one colour.
import type { Block, Line, Row } from "../core/result.ts";
import type { Side } from "../core/sides.ts";
import { grouped } from "../core/wording.ts";
import type { Role } from "./palette.ts";
import type { Style } from "./reporter.ts";
import { visible } from "./visible.ts";

export interface Segment {
  text: string;
  role: Role | undefined;
}

export interface Look {
  sign: string;
  role?: Role;
  wordRole?: Role;
  /** What stands around a highlight where there is no colour. */
  brackets?: readonly [string, string];
}

const UNCHANGED: Look = { sign: " " };
const IGNORED: Look = { sign: "·", role: "frame" };
const REMOVED: Look = { sign: "-", role: "removed", wordRole: "removedWord", brackets: ["[-", "-]"] };
const ADDED: Look = { sign: "+", role: "added", wordRole: "addedWord", brackets: ["{+", "+}"] };
const CONFLICTING: Look = { sign: "!", role: "conflict", wordRole: "conflictWord", brackets: ["{!", "!}"] };
const MOVED_FROM: Look = { sign: "<", role: "movedFrom" };
const MOVED_TO: Look = { sign: ">", role: "movedTo" };

/** In a line of minified text, this much is kept at each end of a stretch that did not change. */
const KEPT_OF_LONG_STRETCH = 120;
const LONG_STRETCH = 1000;

export function lookOf(block: Block, side: keyof Row, line: Line): Look {
  if (block.type === "equal") return UNCHANGED;
  if (block.type === "ignored") return IGNORED;
  if (block.type === "conflict") return side === "base" ? REMOVED : CONFLICTING;
  if (block.changedBy) return lookAgainstBase(block.changedBy, side, line);
  if (line.moved) return side === "left" ? MOVED_FROM : MOVED_TO;
  return side === "left" ? REMOVED : ADDED;
}

/** Among three files `<` and `>` name the sides, so a moved line has only its colour. */
function lookAgainstBase(changedBy: Side | "both", side: keyof Row, { moved }: Line): Look {
  if (side === "base") return moved ? { ...MOVED_FROM, sign: REMOVED.sign } : REMOVED;
  if (changedBy !== side && changedBy !== "both") return UNCHANGED;
  return moved ? { ...MOVED_TO, sign: ADDED.sign } : ADDED;
}

export function segmentsOf(line: Line, look: Look, { palette }: Style): Segment[] {
  const { text, highlights, ending } = line;
  const mayShorten = highlights !== undefined || look === UNCHANGED;
  const [open, close] = (palette.colored ? undefined : look.brackets) ?? ["", ""];
  const segments: Segment[] = [];
  const addPlain = (plain: string): void => {
    segments.push({ text: visible(mayShorten ? shortened(plain) : plain), role: look.role });
  };

  let position = 0;
  for (const [start, end] of highlights ?? []) {
    addPlain(text.slice(position, start));
    segments.push({ text: open + visible(text.slice(start, end)) + close, role: look.wordRole });
    position = end;
  }
  addPlain(text.slice(position));
  if (ending === "") segments.push({ text: " (no line end)", role: "frame" });
  else if (ending) segments.push({ text: visible(ending), role: look.wordRole });
  return segments;
}

function shortened(text: string): string {
  if (text.length <= LONG_STRETCH) return text;
  const head = text.slice(0, KEPT_OF_LONG_STRETCH).replace(/[\ud800-\udbff]$/, "");
  const tail = text.slice(-KEPT_OF_LONG_STRETCH).replace(/^[\udc00-\udfff]/, "");
  return `${head}[… ${grouped(text.length - head.length - tail.length)} characters …]${tail}`;
}
