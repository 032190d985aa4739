// One cell of a grid as text of a known width.
import type { GridCell, GridRow } from "../../core/result.ts";
import { opposite, type Side } from "../../core/sides.ts";
import { labelText } from "../frame.ts";
import type { Palette, Role } from "../palette.ts";
import { type Measure, Wrapper } from "../side-by-side/wrap.ts";
import { visible } from "../visible.ts";

const ELLIPSIS = "…";
/** How much of what two long values share is shown before the place where they part. */
const LEAD = 8;

const LOOKS = {
  left: { role: "removed", wordRole: "removedWord", brackets: ["[-", "-]"] },
  right: { role: "added", wordRole: "addedWord", brackets: ["{+", "+}"] },
} as const;

export interface Drawn {
  text: string;
  role: Role | undefined;
  width: number;
}

export class Cells {
  constructor(
    private readonly palette: Palette,
    private readonly stringWidth: Measure,
  ) {}

  heading(name: string, room: number): Drawn {
    return this.drawn(this.cut(labelText(name), room), "title");
  }

  draw(row: GridRow, side: Side, column: number, room: number): Drawn {
    const cell = row.cells[side]![column]!;
    const { role, wordRole, brackets } = LOOKS[side];
    if (!cell.changed) {
      const isOneSided = !row.cells[opposite(side)];
      return this.drawn(
        this.cut(printable(cell.text, room), room),
        cell.isNull ? "frame" : isOneSided ? role : undefined,
      );
    }
    const [open, close] = this.palette.colored ? ["", ""] : brackets;
    const inner = room - open.length - close.length;
    const text = this.fromDifference(cell, row.cells[opposite(side)]![column]!, inner);
    return this.drawn(open + this.cut(text, inner) + close, wordRole);
  }

  padded({ text, role, width }: Drawn, room: number, toTheRight: boolean): string {
    const [gap, painted] = [" ".repeat(Math.max(0, room - width)), this.palette.paint(role, text)];
    return toTheRight ? gap + painted : painted + gap;
  }

  /** Two long values that begin alike would look the same once they are cut. */
  private fromDifference({ text }: GridCell, other: GridCell, room: number): string {
    let shared = 0;
    while (shared < text.length && text[shared] === other.text[shared]) shared++;
    const fits = [text, other.text].every((each) => this.widthOf(printable(each, room)) <= room);
    const lead = Math.min(LEAD, room >> 2);
    if (fits || shared <= lead || this.widthOf(printable(text.slice(0, shared), room)) < room / 2)
      return printable(text, room);
    return ELLIPSIS + printable(text.slice(shared - lead).replace(/^[\udc00-\udfff]/, ""), room);
  }

  private cut(text: string, room: number): string {
    if (this.widthOf(text) <= room) return text;
    const [line] = new Wrapper(room - ELLIPSIS.length, 1, this.stringWidth).wrap([{ text, role: undefined }]);
    return line!.segments[0]!.text + ELLIPSIS;
  }

  private drawn(text: string, role: Role | undefined): Drawn {
    return { text, role, width: this.widthOf(text) };
  }

  private widthOf(text: string): number {
    return /^[ -~]*$/.test(text) ? text.length : this.stringWidth(text);
  }
}

/** Enough of a text to more than fill `room`, however many accents it has. */
function printable(text: string, room: number): string {
  return visible(text.slice(0, room * 8)).replaceAll("\t", "␉");
}
