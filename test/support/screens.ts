// Drives the screens without a terminal: keys go in, and frames come out as text.
import stringWidth from "string-width";
import { openSession } from "../../src/commands/interactive/files.ts";
import { emptyOperand } from "../../src/commands/operands.ts";
import { readCommandLine } from "../../src/commands/options/command-line.ts";
import { resolveOptions } from "../../src/commands/options/resolve.ts";
import { loadSettings } from "../../src/commands/settings/settings.ts";
import { Input } from "../../src/core/input.ts";
import { App } from "../../src/tui/app.ts";
import { filesScreen } from "../../src/tui/files/screen.ts";
import { textOf } from "../../src/tui/parts/line.ts";
import { Ruler } from "../../src/tui/parts/ruler.ts";

export const ruler = new Ruler(stringWidth, 4);

/** `press` takes key names with spaces between, and is done when the screen waits for more. */
export async function drive(screenFor, { width = 80, height = 24, bindings = {} } = {}) {
  let frame, give, whenWaiting;
  const waiting = () => new Promise((resolve) => (whenWaiting = resolve));
  const terminal = {
    size: { width, height },
    hasInput: false,
    show: (shown) => (frame = shown),
    next: () => new Promise((resolve) => ((give = resolve), whenWaiting())),
  };
  const app = new App(terminal, ruler, bindings);
  const ready = waiting();
  const closed = app.open(screenFor(app)).then(() => (driver.isClosed = true));
  const driver = {
    isClosed: false,
    async send(input) {
      const done = waiting();
      give(input);
      await Promise.race([done, closed]);
    },
    async press(keys) {
      for (const key of keys.split(" ")) await driver.send({ type: "key", key });
    },
    async type(text) {
      await driver.send({ type: "paste", text });
      await driver.press("enter");
    },
    frame: () => frame,
    rows: () => frame.rows.map(textOf),
    status: () => [...(frame.dialog ?? []), frame.status].map(textOf).join(" ").trim(),
    current: () => driver.rows().find((row) => row.startsWith("►")),
    /** The texts that have this role. */
    inRole: (role) =>
      frame.rows.flat().flatMap((each) => (each.role === role && each.text.trim() ? each.text : [])),
  };
  await Promise.race([ready, closed]);
  return driver;
}

/** Two or three contents on the screen for files. `edit` stands in for the user's editor. */
export async function openFiles(contents, { flags = "", ending = ".txt", edit, ...terminal } = {}) {
  const names = (contents.length === 2 ? ["left", "right"] : ["left", "base", "right"]).map(
    (name) => name + ending,
  );
  const { given } = readCommandLine([...names, ...flags.split(" ").filter(Boolean)], () => false);
  const layers = [{ given }];
  const settings = await loadSettings({ readFiles: false });
  const operands = names.map((name, index) => ({
    ...emptyOperand(name),
    label: name,
    input: Input.of(name, Buffer.from(contents[index])),
  }));
  const invocation = { operands: names, options: resolveOptions(layers), settings, layers };
  const session = await openSession(operands, invocation, {
    width: () => terminal.width ?? 80,
    editCopy: (_, bytes, line) => edit(bytes, line),
  });
  const driver = await drive((ui) => filesScreen(session, ui), terminal);
  return Object.assign(driver, {
    session,
    bytes: (pane) => session.bytesOf(pane),
    text: (pane) => session.bytesOf(pane).toString(),
  });
}
