// Takes over the whole terminal, and gives it back as it was however the program ends.
import { openSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { Trouble } from "../../core/trouble.ts";
import { STDIN, STDOUT } from "../descriptors.ts";

/** The second screen, no cursor, no wrapping at the edge, mouse buttons in SGR form, and marked pastes. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1000h\x1b[?1006h\x1b[?2004h";
/** It clears the second screen first: after a resize, tmux would carry some of its rows over to the shell's. */
const LEAVE = "\x1b[?2004l\x1b[?1006l\x1b[?1000l\x1b[?7h\x1b[0m\x1b[H\x1b[J\x1b[?25h\x1b[?1049l";
const ENDING_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const;

/** With `inputIsTaken`, standard input is an operand, and keys come from the terminal itself. */
export function keyboardOf(inputIsTaken: boolean): ReadStream {
  const refusal = (reason: string): Trouble => new Trouble(`--interactive needs a terminal, and ${reason}`);
  if (!isatty(STDOUT)) throw refusal("standard output is not one");
  if (process.env.TERM === "dumb") throw refusal("TERM=dumb says that this one cannot move its cursor");
  if (isatty(STDIN)) return process.stdin;
  if (!inputIsTaken) throw refusal("standard input is not one");
  try {
    return new ReadStream(openSync(process.platform === "win32" ? "\\\\.\\CONIN$" : "/dev/tty", "r+"));
  } catch {
    throw refusal("there is none to read keys from");
  }
}

export class FullScreen {
  /** Is called when a signal ends the program. What it gives is called once the terminal is the shell's again. */
  onEnd: (() => () => void) | undefined;
  private isTaken = false;
  private isLent = false;
  private onReset: (() => void) | undefined;
  private readonly unhooks: (() => void)[] = [];
  private readonly onSignal = (signal: NodeJS.Signals): void => this.end(signal);

  constructor(private readonly keyboard: ReadStream) {
    this.hook(process, "exit", () => this.leave());
    this.catchSignals("on");
    // The terminal has gone, as when a connection drops.
    for (const event of ["end", "error"]) this.hook(keyboard, event, () => this.end("SIGHUP"));
    this.hook(process.stdout, "resize", () => this.onReset?.());
    if (process.platform !== "win32")
      this.hook(process, "SIGTSTP", () => this.lend(() => process.kill(process.pid, "SIGSTOP")));
    this.enter();
  }

  get size(): { width: number; height: number } {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  write(text: string): void {
    process.stdout.write(text);
  }

  listen(onText: (text: string) => void, onReset: () => void): void {
    this.onReset = onReset;
    this.hook(this.keyboard.setEncoding("utf8"), "data", (text) => onText(String(text)));
    // A question for a password leaves it paused.
    this.keyboard.resume();
  }

  /** Lets another program use the terminal. `use` must block, or both would read the keys. */
  lend<T>(use: () => T): T {
    this.leave();
    this.isLent = true;
    try {
      return use();
    } finally {
      // A Ctrl+C that was meant for the other program is delivered only now.
      setTimeout(() => (this.isLent = false), 100).unref();
      this.enter();
      this.onReset?.();
    }
  }

  /** Long work runs on the shell's screen, where it shows its progress and Ctrl+C ends it as it ends any command. */
  async outside<T>(work: () => Promise<T>): Promise<T> {
    this.leave();
    this.catchSignals("off");
    try {
      return await work();
    } finally {
      this.catchSignals("on");
      this.enter();
      this.onReset?.();
    }
  }

  close(): void {
    this.leave();
    this.catchSignals("off");
    for (const unhook of this.unhooks.splice(0)) unhook();
    if (this.keyboard === process.stdin) this.keyboard.pause();
    else this.keyboard.destroy();
  }

  private enter(): void {
    this.keyboard.setRawMode(true);
    this.write(ENTER);
    this.isTaken = true;
  }

  private leave(): void {
    if (!this.isTaken) return;
    this.isTaken = false;
    this.write(LEAVE);
    this.keyboard.setRawMode(false);
  }

  /** Dies of the signal, as the caller expects, once the terminal is in order. */
  private end(signal: NodeJS.Signals): void {
    if (this.isLent && (signal === "SIGINT" || signal === "SIGQUIT")) return;
    const lastWords = this.onEnd?.();
    this.onEnd = undefined;
    try {
      this.close();
      lastWords?.();
    } finally {
      process.kill(process.pid, signal);
    }
  }

  private catchSignals(how: "on" | "off"): void {
    for (const signal of ENDING_SIGNALS) process[how](signal, this.onSignal);
  }

  private hook(emitter: NodeJS.EventEmitter, event: string, listener: (value: unknown) => void): void {
    emitter.on(event, listener);
    this.unhooks.push(() => emitter.off(event, listener));
  }
}
