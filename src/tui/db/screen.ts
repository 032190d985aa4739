// The tables of two databases, or the objects of two schemas.
import { mapPair, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted, grouped } from "../../core/wording.ts";
import { LOOKS } from "../../reporters/tree/rows.ts";
import { type Line, quote, span } from "../parts/line.ts";
import { cursorMark, List } from "../parts/list.ts";
import { pairedTitle } from "../parts/paired.ts";
import type { Canvas, Screen, Ui } from "../screen.ts";
import { drawDefinitions } from "./definitions.ts";
import { isPartly, withItems } from "./marks.ts";
import { rowsScreen } from "./rows.ts";
import type { DatabaseSession, Item } from "./session.ts";

const HELP = {
  open: "Open the table's rows, or the object's definitions",
  copyToRight: "Mark this, to change on the right",
  copyToLeft: "Mark this, to change on the left",
  copyAllToRight: "Mark everything, to change on the right",
  copyAllToLeft: "Mark everything, to change on the left",
  skip: "Take the mark off",
  save: "Save the SQL",
  preview: "See the SQL",
  apply: "See the SQL, and run it",
};
const WIDEST_TITLE = 40;

export function databaseScreen(session: DatabaseSession, ui: Ui): Screen {
  const { subject } = session;
  let showsEqual = false;
  /** Indexes of items. */
  const listed = (): number[] =>
    session.compared.items.flatMap(({ type }, index) => (showsEqual || type !== "equal" ? index : []));
  const listHeight = (): number =>
    subject.openDefinitions ? Math.min(listed().length, ui.canvas.height >> 1) || 1 : ui.canvas.height;
  const list = new List(() => ({ count: listed().length, height: listHeight() }));
  const current = (): number | undefined => listed()[list.index];

  const mark = (target: Side | undefined): void => {
    const index = current();
    if (index === undefined) return;
    const { obstacle } = session.compared.items[index]!;
    if (obstacle !== undefined) throw new Trouble(obstacle);
    session.mark(target, (marks) => withItems(marks, [index], target));
    list.goTo(list.index + 1);
  };
  const markAll = (target: Side): void => {
    const indexes = listed().filter((index) => session.compared.items[index]!.obstacle === undefined);
    session.mark(target, (marks) => withItems(marks, indexes, target));
  };
  const open = async (): Promise<void> => {
    const index = current() ?? -1;
    const item = session.compared.items[index];
    if (item?.grid?.rowCount) await ui.open(rowsScreen(session, index, ui));
    else if (item?.definitions) await subject.openDefinitions?.(item, session.compared.labels, ui);
    else if (item) ui.say(item.obstacle ?? item.remark);
  };
  return {
    commands: {
      ...list.commands,
      ...session.commands(() => undefined),
      open,
      copyToRight: () => mark("right"),
      copyToLeft: () => mark("left"),
      skip: () => mark(undefined),
      copyAllToRight: () => markAll("right"),
      copyAllToLeft: () => markAll("left"),
      ...(!subject.openDefinitions && { showEqual: () => (showsEqual = !showsEqual) }),
    },
    help: HELP,
    hints: () => [
      ["open", "open"],
      ["mark", "copyToLeft", "copyToRight"],
      ["unmark", "skip"],
      ["SQL", "preview"],
      ["run", "apply"],
      ["save", "save"],
      ["equal", "showEqual"],
      ["undo", "undo"],
    ],
    draw(canvas) {
      const { items, labels, warnings } = session.compared;
      const indexes = listed();
      const titleWidth = indexes.reduce((most, index) => Math.max(most, items[index]!.title.length), 0);
      const rows = list.draw((at, isCurrent) =>
        drawItem(session, indexes[at]!, Math.min(titleWidth, WIDEST_TITLE), isCurrent, canvas),
      );
      const definitions = items[current() ?? -1]?.definitions;
      const preview = definitions
        ? [
            [span("─".repeat(canvas.width), "frame")],
            ...drawDefinitions(definitions, canvas.height - rows.length - 1, canvas),
          ]
        : [];
      const { target, items: all } = session.marks;
      return {
        title: pairedTitle(
          mapPair(labels, (label) => ({ label })),
          canvas,
        ),
        // "No differences" must not stand alone where something was not compared.
        rows: rows.length > 0 ? [...rows, ...preview] : drawWarnings(warnings, canvas),
        status: statusOf(items, subject.openDefinitions ? "object" : "table"),
        aside: target ? `${grouped(all.size)} marked, to change on the ${target}` : "nothing marked",
      };
    },
    scroll: (rows) => list.scroll(rows),
    click: (_, row) => row < listHeight() && list.click(row),
    mayClose: () => session.mayClose(),
  };
}

function statusOf(items: readonly Item[], noun: string): string {
  const count = items.filter(({ type }) => type !== "equal").length;
  const equal = count < items.length ? `, ${grouped(items.length - count)} equal` : "";
  return count === 0
    ? `no differences${equal}`
    : `${counted(count, noun)} differ${count === 1 ? "s" : ""}${equal}`;
}

function drawWarnings(warnings: readonly string[], { width, height, ruler }: Canvas): Line[] {
  const lines = warnings
    .slice(0, height)
    .flatMap((text) => ruler.wrap([quote(`! ${text}`, "conflict")], width - 1, height));
  return lines.slice(0, height).map((line) => ruler.fit([span(" "), ...line], width));
}

function drawItem(
  session: DatabaseSession,
  index: number,
  titleWidth: number,
  isCurrent: boolean,
  { width, ruler }: Canvas,
): Line {
  const { type, title, remark } = session.compared.items[index]!;
  const { sign, role } = session.signOf(
    LOOKS[type],
    session.marks.items.has(index),
    isPartly(session.marks, index),
  );
  return ruler.fit(
    [
      cursorMark(isCurrent),
      span(sign, isCurrent ? "cursor" : role),
      span(" "),
      ...ruler.pad([quote(title, LOOKS[type].role)], titleWidth),
      quote(`  ${remark}`, "frame"),
    ],
    width,
  );
}
