// The keys, as the line of hints and as the list behind `?`.
import { type Action, ACTION_GROUPS, ACTIONS, type Bindings } from "./keys/actions.ts";
import { keyLabel, keysOf } from "./keys/keymap.ts";
import { type Line, span } from "./parts/line.ts";
import type { Canvas, Hint, Screen } from "./screen.ts";

export function actionsOf(screen: Screen): Action[] {
  return [...(Object.keys(screen.commands) as Action[]), "help", "quit"];
}

export function hint(keys: string, label: string): Line {
  return [span(" "), span(keys, "key"), span(` ${label} `)];
}

/** The keys for help and for leaving are always there, at the right. */
export function hintLine(
  screen: Screen,
  leaving: string,
  bindings: Bindings,
  { width, ruler }: Canvas,
): Line {
  const offered = actionsOf(screen);
  const draw = ([label, ...actions]: Hint): Line => {
    const keys = actions.flatMap((action) =>
      offered.includes(action) ? keysOf(action, offered, bindings).slice(0, 1) : [],
    );
    return keys.length > 0 ? hint(keys.map(keyLabel).join(" "), label) : [];
  };
  const last = [...draw(["keys", "help"]), ...draw([leaving, "quit"])];
  const room = width - ruler.width(last);
  let line: Line = [];
  for (const each of screen.hints()) {
    const longer = [...line, ...draw(each)];
    if (ruler.width(longer) <= room) line = longer;
  }
  return [...ruler.fit(line, room), ...last];
}

export function helpLines(screen: Screen, bindings: Bindings): Line[] {
  const offered = actionsOf(screen);
  const keysText = (action: Action): string =>
    keysOf(action, offered, bindings).map(keyLabel).join("  ") || "(no key)";
  const keysWidth = Math.max(...offered.map((action) => keysText(action).length));
  const lines = Object.entries(ACTION_GROUPS).flatMap(([title, group]): Line[] => {
    const rows = (Object.keys(group) as Action[])
      .filter((action) => offered.includes(action))
      .map((action) => [
        span(`  ${keysText(action).padEnd(keysWidth)}  `, "key"),
        span(screen.help?.[action] ?? ACTIONS[action].help),
      ]);
    return rows.length > 0 ? [[], [span(title, "title")], ...rows] : [];
  });
  return lines.slice(1);
}
