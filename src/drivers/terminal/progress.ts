import { STDERR } from "../descriptors.ts";
import { printError, terminalAt } from "./streams.ts";

/** In milliseconds. A short run shows nothing. */
const FIRST_DELAY = 500;
const INTERVAL = 100;
const CLEAR_LINE = "\r\x1b[K";
const NO_WRAP = "\x1b[?7l";
const WRAP = "\x1b[?7h";

/** Is handed a function, so that the text is made only when it is about to be drawn. */
export type ShowProgress = (text: () => string) => void;

/**
 * Lets `work` keep one line up to date on a terminal, and clears it afterwards. Elsewhere it gets nothing,
 * unless the library has asked for a line each time.
 */
export async function withProgress<T>(work: (show: ShowProgress | undefined) => Promise<T>): Promise<T> {
  const inLines = process.env.DIFFDOG_PROGRESS === "lines";
  const terminal = inLines || process.env.TERM === "dumb" ? undefined : terminalAt(STDERR);
  if (!terminal && !inLines) return work(undefined);
  // No timer could draw it, since work on a disk blocks.
  const firstDue = Date.now() + (inLines ? 0 : FIRST_DELAY);
  let due = firstDue;
  try {
    return await work((text) => {
      if (Date.now() < due) return;
      due = Date.now() + INTERVAL;
      if (terminal) terminal.write(`${CLEAR_LINE}${NO_WRAP}${text()}${WRAP}`);
      else printError(`diffdog: progress: ${text()}`);
    });
  } finally {
    if (due !== firstDue) terminal?.write(CLEAR_LINE);
  }
}

/** How long the rest takes, if `share` of the work took `elapsed` milliseconds: `40 s`, `12 min`, `2 h 5 min`. */
export function timeLeft(elapsed: number, share: number): string {
  const seconds = Math.ceil((elapsed / 1000) * (1 / share - 1));
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${seconds} s`;
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
