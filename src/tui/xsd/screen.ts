// Two XML Schemas, each as its own tree, and the mapping between them.
import { opposite, SIDES } from "../../core/sides.ts";
import type { Action } from "../keys/actions.ts";
import { readerScreen } from "../parts/reader.ts";
import { readingOf } from "../parts/script.ts";
import { paneAt, paneWidths } from "../parts/sides.ts";
import { type Commands, type Screen, type Ui, wrapped } from "../screen.ts";
import type { SchemaBoard } from "./board.ts";
import { drawSchemas, remarkOf, statusOf } from "./draw.ts";

const HELP = {
  open: "Open or close, or tell all about the declaration",
  left: "Close, or go to the parent",
  right: "Open",
  fold: "Open just what differs, or close all",
  map: "Pick this, and then its partner in the other tree",
  unmap: "Map this to nothing",
  restore: "Leave this to the automatic mapping",
  swapSides: "Turn the direction of the XSLT",
  preview: "See the XSLT",
  save: "Write the XSLT",
};

export function schemasScreen(board: SchemaBoard, ui: Ui): Screen {
  const active = () => board.outlines[board.focus];
  const turn = (): void => void (board.focus = opposite(board.focus));
  const preview = (): Promise<void> => {
    const script = board.stylesheet;
    const own = { save: () => board.save(script), preview: () => ui.close() };
    return ui.open(readerScreen({ ...readingOf(script), commands: own, hints: [["write", "save"]] }, ui));
  };
  const moves = (Object.keys(active().commands) as Action[]).map((action) => [
    action,
    () => active().commands[action]!(),
  ]);
  const commands: Commands = {
    ...(Object.fromEntries(moves) as Commands),
    open: () => active().toggle() || ui.say([statusOf(board), remarkOf(board)].filter(Boolean).join(" · ")),
    nextDifference: () => board.seek(1, "cursor"),
    previousDifference: () => board.seek(-1, "cursor"),
    firstDifference: () => board.seek(1, "end"),
    lastDifference: () => board.seek(-1, "end"),
    nextPane: turn,
    previousPane: turn,
    map: () => board.map(),
    unmap: () => board.unmap(),
    restore: () => board.restore(),
    undo: () => board.travel("undo"),
    redo: () => board.travel("redo"),
    swapSides() {
      board.source = opposite(board.source);
      ui.say(`The XSLT converts documents of ${board.subject.labels[board.source]}`);
    },
    preview,
    save: () => board.save(),
  };
  return {
    commands: wrapped(commands, () => board.follow()),
    help: HELP,
    hints: () =>
      board.picked
        ? [
            ["map to this", "map"],
            ["cancel", "restore"],
            ["open", "open"],
          ]
        : [
            ["difference", "nextDifference", "previousDifference"],
            ["map", "map"],
            ["unmap", "unmap"],
            ["XSLT", "preview"],
            ["write", "save"],
            ["side", "nextPane"],
            ["direction", "swapSides"],
            ["undo", "undo"],
          ],
    draw: (canvas) => drawSchemas(board, canvas),
    scroll(rows) {
      active().list.scroll(rows);
      board.follow();
    },
    click(column, row) {
      board.focus = SIDES[paneAt(paneWidths(ui.canvas.width, SIDES.length), column)]!;
      active().list.click(row);
      board.follow();
    },
    async mayClose() {
      if (!board.isUnsaved) return true;
      const answer = await ui.choose({
        text: "No XSLT has been written for this mapping.",
        answers: { s: "write it and leave", d: "leave without" },
      });
      return answer === "d" || (answer === "s" && (await board.save()));
    },
  };
}
