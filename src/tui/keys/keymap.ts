import { type Action, ACTIONS, type Bindings } from "./actions.ts";

const SHOWN_AS: Partial<Record<string, string>> = {
  up: "↑",
  down: "↓",
  left: "←",
  right: "→",
  pageup: "PgUp",
  pagedown: "PgDn",
  escape: "Esc",
};

/** A key that the user gave to one of the `offered` actions is taken from any other that has it by default. */
export function keysOf(action: Action, offered: readonly Action[], bindings: Bindings): readonly string[] {
  const isTaken = (key: string): boolean => offered.some((other) => bindings[other]?.includes(key));
  return bindings[action] ?? ACTIONS[action].keys.filter((key) => !isTaken(key));
}

export function actionOf(key: string, offered: readonly Action[], bindings: Bindings): Action | undefined {
  return offered.find((action) => keysOf(action, offered, bindings).includes(key));
}

/** `alt+left` becomes `Alt+←`. */
export function keyLabel(key: string): string {
  const label = key.replace(
    /[a-z][a-z\d]+/g,
    (word) => SHOWN_AS[word] ?? word[0]!.toUpperCase() + word.slice(1),
  );
  return label.replace(/(?<=^Ctrl\+)[a-z]$/, (letter) => letter.toUpperCase());
}
