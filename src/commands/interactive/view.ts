// Opens the terminal for any screen.
import { resolve } from "node:path";
import { Trouble } from "../../core/trouble.ts";
import { editCopy } from "../../drivers/terminal/editor.ts";
import { FullScreen, keyboardOf } from "../../drivers/terminal/full-screen.ts";
import { App } from "../../tui/app.ts";
import { MONOCHROME } from "../../tui/monochrome.ts";
import { Ruler } from "../../tui/parts/ruler.ts";
import type { Screen, Ui } from "../../tui/screen.ts";
import { DeviceTerminal } from "../../tui/terminal.ts";
import type { Invocation } from "../invocation.ts";
import { complain } from "../messages.ts";
import { ALL_ENTRIES, type OptionKey } from "../options/table.ts";
import { styleFor } from "../output.ts";
import { userFolder } from "../settings/settings.ts";
import { rescue } from "./rescue.ts";

export interface View {
  /** Takes over the terminal until the screen is closed, and gives the state as the user left it. */
  show<State>(stateFor: (ui: Ui) => State, screenFor: (state: State, ui: Ui) => Screen): Promise<State>;
  width(): number;
  editCopy: typeof editCopy;
  outside: FullScreen["outside"];
}

/** The view decides what is shown, what is merged and where it goes. */
const CONTRADICTING: readonly OptionKey[] = [
  "merge",
  "only",
  "apply",
  "output",
  "quiet",
  "printMerge",
  "watch",
  "wordRedline",
  "reporter",
];

/**
 * Refuses at once what cannot work. `use` then reads and compares while the terminal is still the
 * shell's, where it can show progress, ask for a password or be interrupted.
 */
export async function withView<T>(
  invocation: Invocation,
  use: (view: View) => Promise<T>,
  allowed: readonly OptionKey[] = [],
): Promise<T> {
  const { options, settings, operands, layers } = invocation;
  const isGiven = (key: OptionKey): boolean => layers.at(-1)!.given.has(key);
  const clash = ALL_ENTRIES.find(
    ({ key }) => CONTRADICTING.includes(key) && !allowed.includes(key) && isGiven(key),
  );
  if (clash) throw new Trouble(`--interactive does not go with --${clash.name} here`);
  const keyboard = keyboardOf(operands.includes("-"));

  let device: FullScreen | undefined;
  return use({
    width: () => process.stdout.columns,
    editCopy: (...args) => device!.lend(() => editCopy(...args)),
    outside: (work) => device!.outside(work),
    async show(stateFor, screenFor) {
      const layOut = await asReleased(async () => (await import("../../tui/layout.tsx")).loadLayout());
      const { default: stringWidth } = await import("string-width");
      const { palette } = await styleFor({ ...invocation, options: { ...options, output: undefined } });
      const rescueFolder = resolve(await userFolder("state"), "unsaved");
      device = new FullScreen(keyboard);
      try {
        const terminal = new DeviceTerminal(device, palette.colored ? palette : MONOCHROME, layOut);
        const app = new App(terminal, new Ruler(stringWidth, options.tabSize), settings.keys);
        device.onEnd = () => {
          const sentences = rescue(app.unsaved, rescueFolder);
          return () => sentences.forEach(complain);
        };
        const state = stateFor(app);
        await app.open(screenFor(state, app));
        return state;
      } finally {
        device.close();
      }
    },
  });
}

/** React and ink choose by these variables, as they load, between their slow builds for developers and the real ones. */
async function asReleased<T>(load: () => Promise<T>): Promise<T> {
  const own = { NODE_ENV: process.env.NODE_ENV, DEV: process.env.DEV };
  Object.assign(process.env, { NODE_ENV: "production", DEV: "false" });
  try {
    return await load();
  } finally {
    for (const [name, value] of Object.entries(own)) {
      if (value === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = value;
    }
  }
}
