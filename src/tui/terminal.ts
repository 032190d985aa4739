// Between the app and the bytes of a terminal.
import type { Palette } from "../reporters/palette.ts";
import type { Frame, Terminal } from "./app.ts";
import { decode, type Input, PASTE_START } from "./keys/decode.ts";
import type { Parts } from "./layout.tsx";
import type { Line } from "./parts/line.ts";

/** A terminal that is given over to the whole screen. */
export interface Device {
  readonly size: { width: number; height: number };
  write(text: string): void;
  /** `onReset` is called when the size changes, or something else has used the screen. */
  listen(onText: (text: string) => void, onReset: () => void): void;
}

const IDLE_MILLISECONDS = 1000;
/** How long the rest of a sequence may take before its first byte counts as the Escape key. */
const ESCAPE_MILLISECONDS = 40;
/** Terminals that know these show a frame only once it is whole. */
const BEGIN_FRAME = "\x1b[?2026h";
const END_FRAME = "\x1b[?2026l";

export class DeviceTerminal implements Terminal {
  private readonly inputs: Input[] = [];
  private unread = "";
  private escapeTimer: NodeJS.Timeout | undefined;
  private wake: (() => void) | undefined;
  private shown: string[] = [];
  private laidOut = { parts: "", lines: [] as string[] };

  constructor(
    private readonly device: Device,
    private readonly palette: Palette,
    private readonly layOut: (parts: Parts) => string[],
  ) {
    device.listen(
      (text) => this.receive(text),
      () => {
        this.shown = [];
        this.add([{ type: "resize" }]);
      },
    );
  }

  get size(): Device["size"] {
    return this.device.size;
  }

  get hasInput(): boolean {
    return this.inputs.length > 0;
  }

  async next(): Promise<Input | undefined> {
    if (!this.hasInput) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), IDLE_MILLISECONDS)));
      clearTimeout(timer);
    }
    return this.inputs.shift();
  }

  /** Sends only the lines that changed, which counts over a slow connection. */
  show(frame: Frame): void {
    const { height } = this.size;
    const [title = "", ...foot] = this.linesAround(frame);
    const rows = Array.from({ length: Math.max(0, height - 1 - foot.length) }, (_, row) =>
      this.paint(frame.rows[row] ?? []),
    );
    const lines = [title, ...rows, ...foot.slice(Math.max(0, foot.length + 1 - height))];
    const changes = lines
      .map((line, row) => (line === this.shown[row] ? "" : `\x1b[${row + 1}H\x1b[2K${line}`))
      .join("");
    const statusRow = Math.max(0, lines.length - 2);
    this.shown = frame.isBusy ? lines.with(statusRow, "") : lines;
    if (changes !== "") this.device.write(`${BEGIN_FRAME}${changes}\x1b[${statusRow + 1}H${END_FRAME}`);
  }

  private linesAround({ title, dialog, status, hints }: Frame): string[] {
    const parts = {
      width: this.size.width,
      title: this.paint(title),
      dialog: dialog?.map((line) => this.paint(line)),
      status: this.paint(status),
      hints: this.paint(hints),
    };
    const key = JSON.stringify(parts);
    if (key !== this.laidOut.parts) this.laidOut = { parts: key, lines: this.layOut(parts) };
    return this.laidOut.lines;
  }

  private paint(line: Line): string {
    return line.map(({ role, text }) => this.palette.paint(role, text)).join("");
  }

  private receive(text: string, isAll = false): void {
    clearTimeout(this.escapeTimer);
    const { inputs, rest } = decode(this.unread + text, isAll);
    this.unread = rest;
    if (rest !== "" && !rest.startsWith(PASTE_START))
      this.escapeTimer = setTimeout(() => this.receive("", true), ESCAPE_MILLISECONDS);
    this.add(inputs);
  }

  private add(inputs: readonly Input[]): void {
    for (const input of inputs) this.inputs.push(input);
    if (this.hasInput) this.wake?.();
  }
}
