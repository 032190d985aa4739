// Reads keys and hands them to the screen on top. A command that asks something waits for the
// answer, so a conversation reads from top to bottom where it is written.
import { messageOf, Trouble } from "../core/trouble.ts";
import type { Role } from "../reporters/palette.ts";
import { actionsOf, helpLines, hint, hintLine } from "./help.ts";
import type { Bindings } from "./keys/actions.ts";
import type { Input } from "./keys/decode.ts";
import { actionOf } from "./keys/keymap.ts";
import { drawField, type Field, pressed, typed } from "./parts/field.ts";
import { type Line, quote } from "./parts/line.ts";
import { linesToRead, readerScreen } from "./parts/reader.ts";
import type { Ruler } from "./parts/ruler.ts";
import type { Canvas, Picture, Prompt, Question, Screen, Ui, Unsaved } from "./screen.ts";

/** All that is on the terminal at one moment. */
export interface Frame {
  title: Line;
  rows: Line[];
  /** Paragraphs in a box, over the last rows. */
  dialog: Line[] | undefined;
  status: Line;
  hints: Line;
  /** The work that follows may write its progress over the status line. */
  isBusy?: boolean;
}

export interface Terminal {
  readonly size: { width: number; height: number };
  readonly hasInput: boolean;
  /** Nothing if about a second passes without any. */
  next(): Promise<Input | undefined>;
  show(frame: Frame): void;
}

/** The title, the status line and the hints. */
const FRAME_ROWS = 3;
const SMALLEST = { width: 40, height: 8 };
const CANCELLING = ["escape", "ctrl+c"];

export class App implements Ui {
  private readonly screens: { screen: Screen; isClosed: boolean }[] = [];
  private notice: { text: string; role: Role } | undefined;
  private question: Question<string> | undefined;
  private prompt: (Prompt & { field: Field }) | undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly ruler: Ruler,
    private readonly bindings: Bindings,
  ) {}

  get canvas(): Canvas {
    const { width, height } = this.terminal.size;
    return {
      width: Math.max(width, SMALLEST.width),
      height: Math.max(height, SMALLEST.height) - FRAME_ROWS,
      ruler: this.ruler,
      field: this.prompt?.inPlace ? this.prompt.field : undefined,
    };
  }

  get unsaved(): Unsaved[] {
    return this.screens.flatMap(({ screen }) => screen.unsaved?.() ?? []);
  }

  say(text: string): void {
    this.notice = { text, role: "bar" };
  }

  warn(text: string): void {
    this.notice = { text: `! ${text}`, role: "warning" };
  }

  working(text: string): void {
    const { notice } = this;
    this.say(`${text}…`);
    this.show(true);
    this.notice = notice;
  }

  async open(screen: Screen): Promise<void> {
    const layer = { screen, isClosed: false };
    this.screens.push(layer);
    try {
      while (!layer.isClosed) await this.handle(await this.nextInput(), layer.screen);
    } finally {
      this.screens.pop();
    }
  }

  switchTo(screen: Screen): void {
    this.screens.at(-1)!.screen = screen;
  }

  close(): void {
    this.screens.at(-1)!.isClosed = true;
  }

  async ask(prompt: Prompt): Promise<string | undefined> {
    const { text = "", caret = text.length } = prompt;
    let field: Field = { before: text.slice(0, caret), after: text.slice(caret) };
    for (;;) {
      this.prompt = { ...prompt, field };
      const input = await this.nextInput();
      this.prompt = undefined;
      if (input?.type === "paste") field = typed(field, input.text);
      if (input?.type !== "key") continue;
      if (input.key === "enter") return field.before + field.after;
      if (CANCELLING.includes(input.key)) return undefined;
      field = pressed(field, input.key);
    }
  }

  async choose<Key extends string>(question: Question<Key>): Promise<Key | undefined> {
    for (;;) {
      this.question = question;
      const input = await this.nextInput();
      this.question = undefined;
      if (input?.type !== "key") continue;
      if (CANCELLING.includes(input.key)) return undefined;
      if (Object.hasOwn(question.answers, input.key)) return input.key as Key;
    }
  }

  /** Draws only when no key is waiting, so a key that is held down never runs ahead of the screen. */
  private async nextInput(): Promise<Input | undefined> {
    if (!this.terminal.hasInput) this.show();
    const input = await this.terminal.next();
    if (input && input.type !== "resize") this.notice = undefined;
    return input;
  }

  /** No failure of a command ends the program, which would lose what is not saved. */
  private async handle(input: Input | undefined, screen: Screen): Promise<void> {
    try {
      if (!input) await screen.idle?.();
      else if (input.type === "wheel") screen.scroll(input.rows);
      else if (input.type === "click" && input.row <= this.canvas.height)
        screen.click?.(input.column, input.row - 1);
      else if (input.type === "key") await this.press(input.key, screen);
    } catch (error) {
      this.warn(error instanceof Trouble ? error.message : `internal error: ${messageOf(error)}`);
    }
  }

  private async press(key: string, screen: Screen): Promise<void> {
    // Whatever the settings say, there is a way out.
    const leaves = key === "ctrl+c" || (key === "escape" && this.screens.length > 1);
    const action = actionOf(key, actionsOf(screen), this.bindings) ?? (leaves ? "quit" : undefined);
    if (action === undefined) return;
    if (screen.commands[action]) await screen.commands[action]();
    else if (action === "help") await this.showKeys(screen);
    else if ((await screen.mayClose?.()) ?? true) this.close();
  }

  private showKeys(screen: Screen): Promise<void> {
    const lines = linesToRead(helpLines(screen, this.bindings));
    const status = 'The section "keys" of the settings changes them';
    return this.open(
      readerScreen({ title: "Keys", ...lines, status, commands: { help: () => this.close() } }, this),
    );
  }

  private show(isBusy = false): void {
    const { width, height } = this.terminal.size;
    const screen = this.screens.at(-1)?.screen;
    if (screen && width >= SMALLEST.width && height >= SMALLEST.height) {
      this.terminal.show({ ...this.frameOf(screen), isBusy });
      return;
    }
    const title = this.ruler.fit(
      [quote(screen ? "The window is too small" : (this.notice?.text ?? ""))],
      width,
    );
    this.terminal.show({ title, rows: [], dialog: undefined, status: [], hints: [] });
  }

  private frameOf(screen: Screen): Frame {
    const { canvas, notice, question } = this;
    const picture = screen.draw(canvas);
    const isLong = notice !== undefined && this.ruler.width([quote(notice.text)]) > canvas.width - 2;
    const paragraphs =
      question && !question.isBrief
        ? [[quote(question.text, "title")], ...(question.details ?? []).map((text) => [quote(text)])]
        : undefined;
    return {
      title: picture.title,
      rows: picture.rows,
      dialog: paragraphs ?? (isLong ? [[quote(notice.text)]] : undefined),
      status: this.statusLine(picture, isLong ? undefined : notice),
      hints: this.ruler.fit(this.hints(screen), canvas.width),
    };
  }

  private statusLine({ status, aside = "" }: Picture, notice: App["notice"]): Line {
    const { ruler, prompt, question } = this;
    const { width } = this.canvas;
    if (prompt && !prompt.inPlace) {
      const label = [quote(` ${ruler.tail(prompt.label, width >> 1)}: `, "bar")];
      return [...label, ...drawField(prompt.field, width - ruler.width(label), ruler)];
    }
    const role = notice?.role ?? "bar";
    const text = [
      quote(
        ` ${prompt?.label ?? (question?.isBrief ? question.text : undefined) ?? notice?.text ?? status}`,
        role,
      ),
    ];
    const end = [quote(`  ${aside} `, role)];
    const room = width - ruler.width(end);
    return ruler.width(text) <= room
      ? [...ruler.fit(text, room, role), ...end]
      : ruler.fit(text, width, role);
  }

  private hints(screen: Screen): Line {
    const answers = this.question?.answers ?? (this.prompt && { Enter: "accept" });
    if (answers)
      return Object.entries({ ...answers, Esc: "cancel" }).flatMap(([key, label]) => hint(key, label));
    return hintLine(screen, this.screens.length > 1 ? "back" : "quit", this.bindings, this.canvas);
  }
}
