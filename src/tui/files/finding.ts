// The commands that find and replace.
import type { Range } from "../../core/result.ts";
import { counted } from "../../core/wording.ts";
import type { Commands } from "../screen.ts";
import type { LineEdit, Pane } from "./blocks.ts";
import type { Desk } from "./desk.ts";
import { afterEdits } from "./draft.ts";
import { editableForm } from "./editing.ts";
import { endingAt, textAt, typedLines } from "./lines.ts";
import { type Position, rowsOf } from "./rows.ts";
import { matchingLines, nextHit, patternOf, rangesIn, replaced } from "./search.ts";
import { isSame } from "./viewport.ts";

/** A line in which to replace; without `chosen`, every match. */
interface Candidate {
  block: number;
  offset: number;
  chosen?: Range[];
}

export function findingCommands(desk: Desk): Commands {
  return {
    find: () => find(desk),
    findNext: () => (desk.view.pattern ? goToMatch(desk, desk.view.pattern, 1) : find(desk)),
    findPrevious: () => (desk.view.pattern ? goToMatch(desk, desk.view.pattern, -1) : find(desk)),
  };
}

/** An empty answer takes the marks away. */
async function find(desk: Desk): Promise<void> {
  const source = await desk.ui.ask({ label: "Find" });
  if (source === undefined) return;
  desk.change({ pattern: undefined, match: undefined });
  if (source !== "") goToMatch(desk, patternOf(source, true), 1);
}

function goToMatch(desk: Desk, pattern: RegExp, step: 1 | -1): void {
  const { cursor, blocks, session, view } = desk;
  const isOnMatch = view.match?.pane === view.focus && isSame(view.match.position, cursor);
  const from = { position: cursor, pane: view.focus, index: isOnMatch ? view.match!.range[0] : -1 };
  desk.ui.working("Searching");
  const hit = session.subject.withinTime(() => nextHit(blocks, session.panes, pattern, from, step));
  desk.change({ pattern });
  if (!hit) {
    desk.ui.say(`Nothing matches ${pattern.source}`);
    return;
  }
  const ranges = rangesIn(desk.cellAt(hit.position, hit.pane)!.text, pattern);
  showMatch(
    desk,
    hit.position,
    hit.pane,
    ranges.find(([start]) => start === hit.index)!,
  );
  const distance =
    hit.position.block - cursor.block || hit.position.row - cursor.row || hit.index - from.index;
  if (step * distance <= 0) desk.ui.say(`Went on from the ${step > 0 ? "top" : "bottom"}`);
}

function showMatch(desk: Desk, position: Position, pane: Pane, range: Range): void {
  desk.change({ focus: pane, match: { position, pane, range } });
  desk.showColumns(desk.cellAt(position, pane)!.text, range);
  desk.goTo(position);
}

/** All replacements are made at the end, as one step. */
export async function replace(desk: Desk): Promise<void> {
  const form = editableForm(desk);
  const { ui, session, blocks } = desk;
  const pane = desk.view.focus;
  const source = await ui.ask({ label: "Replace", text: desk.view.pattern?.source ?? "" });
  if (!source) return;
  const pattern = patternOf(source, false);
  const found = session.subject.withinTime(() =>
    blocks.flatMap(({ lines }, block) =>
      Array.from(matchingLines(lines[pane], pattern), (offset) => ({ block, offset })),
    ),
  );
  if (found.length === 0) {
    ui.say(`Nothing matches ${source} in this pane`);
    return;
  }
  desk.change({ pattern });
  const replacement = await ui.ask({ label: "With ($1 is a group)" });
  const candidates = replacement === undefined ? [] : await chooseAmong(desk, found, pattern);
  desk.change({ pattern: undefined, match: undefined });
  if (candidates.length === 0) return;

  ui.working("Replacing");
  const edits = candidates.map(({ block, offset, chosen }): LineEdit => {
    const lines = blocks[block]!.lines[pane];
    const text = replaced(textAt(lines, offset), pattern, replacement!, chosen);
    return { block, offset, count: 1, lines: typedLines(text, endingAt(lines, offset)!, form) };
  });
  await session.commit(afterEdits(session.draft, pane, edits), desk.spot);
  ui.say(`Replaced in ${counted(edits.length, "line")}`);
}

async function chooseAmong(desk: Desk, found: readonly Candidate[], pattern: RegExp): Promise<Candidate[]> {
  const pane = desk.view.focus;
  const taken: Candidate[] = [];
  for (const [at, { block, offset }] of found.entries()) {
    const ranges = rangesIn(textAt(desk.blocks[block]!.lines[pane], offset), pattern);
    const chosen: Range[] = [];
    const soFar = (): Candidate[] => (chosen.length > 0 ? [...taken, { block, offset, chosen }] : taken);
    for (const [index, range] of ranges.entries()) {
      showMatch(desk, { block, row: rowsOf(desk.blocks[block]!).rowOf(pane, offset) }, pane, range);
      const answer = await desk.ui.choose({
        text: `Replace this match? (line ${at + 1} of the ${found.length} that match)`,
        answers: { y: "yes", n: "no", a: "this and all the rest", q: "finish here" },
        isBrief: true,
      });
      if (answer === undefined) return [];
      if (answer === "q") return soFar();
      if (answer === "a")
        return [
          ...taken,
          { block, offset, ...(index > 0 && { chosen: [...chosen, ...ranges.slice(index)] }) },
          ...found.slice(at + 1),
        ];
      if (answer === "y") chosen.push(range);
    }
    if (chosen.length > 0) taken.push({ block, offset, chosen });
  }
  return taken;
}
