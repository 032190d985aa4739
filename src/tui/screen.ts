// What a screen is, and what it may ask of the program around it.
import type { Action } from "./keys/actions.ts";
import type { Field } from "./parts/field.ts";
import type { Line } from "./parts/line.ts";
import type { Ruler } from "./parts/ruler.ts";

/** The room between the title and the status line. */
export interface Canvas {
  width: number;
  height: number;
  ruler: Ruler;
  /** What is being typed in place of the line under the cursor. */
  field?: Field | undefined;
}

/** The title and the rows are no wider than the canvas. */
export interface Picture {
  title: Line;
  rows: Line[];
  status: string;
  /** At the right end of the status line. */
  aside?: string;
}

export type Commands = Partial<Record<Action, () => unknown>>;

/** What one or two keys do here, in a word or two. */
export type Hint = readonly [label: string, ...actions: Action[]];

export interface Screen {
  commands: Commands;
  /** Where an action means more here than its general description says. */
  help?: Partial<Record<Action, string>>;
  /** The most useful first: those that do not fit are left out. */
  hints(): Hint[];
  draw(canvas: Canvas): Picture;
  scroll(rows: number): void;
  click?(column: number, row: number): void;
  /** Is called about once a second while no key is pressed. */
  idle?(): Promise<void>;
  mayClose?(): Promise<boolean>;
  unsaved?(): Unsaved[];
}

/** A file as the user has made it. */
export interface Unsaved {
  label: string;
  bytes: () => Buffer;
}

export interface Question<Key extends string> {
  text: string;
  details?: readonly string[];
  /** For each key, what it does. Escape is always a way out. */
  answers: Record<Key, string>;
  /** It goes in the status line, and hides no rows. */
  isBrief?: boolean;
}

export interface Prompt {
  label: string;
  text?: string;
  /** Where the caret begins; by default at the end. */
  caret?: number | undefined;
  /** The screen draws the field itself. */
  inPlace?: boolean;
}

export interface Ui {
  readonly canvas: Canvas;
  /** Shows a sentence until the next key. */
  say(text: string): void;
  warn(text: string): void;
  /** Says at once what is taking time. */
  working(text: string): void;
  ask(prompt: Prompt): Promise<string | undefined>;
  choose<Key extends string>(question: Question<Key>): Promise<Key | undefined>;
  /** Shows a screen on top of this one, until it is closed. */
  open(screen: Screen): Promise<void>;
  switchTo(screen: Screen): void;
  close(): void;
}

/** The same commands, each followed by `afterwards`, whether it fails or not. */
export function wrapped(commands: Commands, afterwards: () => void): Commands {
  const wrap = (command: () => unknown) => async (): Promise<void> => {
    try {
      await command();
    } finally {
      afterwards();
    }
  };
  return Object.fromEntries(Object.entries(commands).map(([action, command]) => [action, wrap(command)]));
}
