import { setTimeout as sleep } from "node:timers/promises";
import { at, DIFFDOG, must, put, tool } from "./sandbox.ts";

const tmuxArgs = (...args) => ["-u", "-S", at("tmux"), "-f", "/dev/null", ...args];

/** Runs a shell command in a real terminal, where `diffdog` is the executable, and lets `use` watch and type. */
export async function inTerminal(command, use, { columns = 100, rows = 30 } = {}) {
  put(
    "script.sh",
    `diffdog() { "${process.execPath}" "${DIFFDOG}" "$@"; }\n${command}\necho "[exit $?]"\nsleep 100\n`,
  );
  must("tmux", tmuxArgs("new-session", "-d", "-x", String(columns), "-y", String(rows), "sh script.sh"));
  const screen = (...flags) => must("tmux", tmuxArgs("capture-pane", "-p", ...flags)).out.trimEnd();
  const waitFor = async (text) => {
    for (let tries = 0; tries < 600; tries++) {
      const shown = screen();
      if (shown.includes(text)) return shown;
      await sleep(50);
    }
    throw new Error(`"${text}" never appeared on:\n${screen()}`);
  };
  try {
    return await use({
      waitFor,
      finished: () => waitFor("[exit"),
      withColors: () => screen("-e"),
      type: (...keys) => must("tmux", tmuxArgs("send-keys", "--", ...keys)),
      tmux: (...args) => must("tmux", tmuxArgs(...args)).out.trim(),
    });
  } finally {
    tool("tmux", tmuxArgs("kill-server"));
  }
}
