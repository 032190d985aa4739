// The screen on which options are changed while a comparison is open.
import type { Screen, Ui } from "../screen.ts";
import { span } from "./line.ts";
import { cursorMark, List } from "./list.ts";

export interface Toggle {
  label: string;
  value(): boolean | string;
  /** Goes on to the next value. */
  change(): unknown;
}

export function followedBy(toggle: Toggle, effect: () => Promise<void>): Toggle {
  return {
    ...toggle,
    change() {
      toggle.change();
      return effect();
    },
  };
}

/** `toggles` is asked again after each change, since one option can bring others with it. */
export function optionsScreen(toggles: () => readonly Toggle[], status: () => string, ui: Ui): Screen {
  const list = new List(() => ({ count: toggles().length, height: ui.canvas.height }));
  const change = (): unknown => toggles()[list.index]?.change();
  return {
    commands: { ...list.commands, open: change, skip: change, options: () => ui.close() },
    help: { open: "Change the option", skip: "Change the option", options: "Go back" },
    hints: () => [
      ["change", "skip"],
      ["move", "up", "down"],
    ],
    scroll: (rows) => list.scroll(rows),
    click: (_, row) => list.click(row),
    draw({ width, ruler }) {
      const all = toggles();
      const rows = list.draw((index, isCurrent) => {
        const { label } = all[index]!;
        const value = all[index]!.value();
        const text = typeof value === "string" ? `    ${label}: ${value}` : `[${value ? "x" : " "}] ${label}`;
        return ruler.fit(
          [cursorMark(isCurrent), span(" "), span(text, isCurrent ? "cursor" : undefined)],
          width,
        );
      });
      return { title: ruler.fit([span(" Options", "bar")], width, "bar"), rows, status: status() };
    },
  };
}
