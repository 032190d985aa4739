import { chmodSync, existsSync, readdirSync, renameSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, textOf, tool, trouble } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";

const withTmux = needing("tmux", "posix");
const latin1 = (text) => Buffer.from(text, "latin1");
const OPEN = "? keys";
const TWO = "diffdog l.txt r.txt --interactive";

function twoFiles() {
  put("l.txt", "one\nsame\ntwo\n");
  put("r.txt", "ONE\nsame\nTWO\n");
}

describe("two files", () => {
  withTmux("are merged both ways, edited and saved with every other byte as it was", async () => {
    put("l.txt", latin1("caf\xe9 one\r\n\x81 same\rleft\r\nend"));
    put("r.txt", latin1("caf\xe9 two\r\n\x81 same\rright\r\nend"));
    chmodSync(at("r.txt"), 0o751);
    await inTerminal(`${TWO} --backup`, async ({ waitFor, type, finished }) => {
      await waitFor("difference 1 of 2");
      type("M-Right", "s");
      await waitFor("Saved r.txt");
      type("n", "M-Left", "Tab", "e", "!", "Enter", "<", "C-s", "q");
      expect(await finished()).toBe("[exit 0]");
    });
    const merged = latin1("caf\xe9 one\r\n\x81 same\rright!\r\nend");
    expect([bytesOf("l.txt"), bytesOf("r.txt"), statSync(at("r.txt")).mode & 0o777]).toEqual([
      merged,
      merged,
      0o751,
    ]);
    expect(bytesOf("r.txt.bak")).toEqual(latin1("caf\xe9 two\r\n\x81 same\rright\r\nend"));
  });

  withTmux("quitting with unsaved work asks, and a paste presses no keys", async () => {
    twoFiles();
    await inTerminal(TWO, async ({ waitFor, type, tmux, finished }) => {
      await waitFor(OPEN);
      tmux("set-buffer", ")sq", ";", "paste-buffer", "-p");
      type(">", "C-c");
      await waitFor("r.txt is not saved.");
      type("Escape");
      await waitFor(OPEN);
      type("q", "d");
      expect(await finished()).toBe("[exit 1]");
    });
    expect([textOf("r.txt"), readdirSync(at()).filter((name) => name.includes("diffdog"))]).toEqual([
      "ONE\nsame\nTWO\n",
      [],
    ]);
  });

  withTmux("a file that changes on the disk is reloaded, or overwritten only after a yes", async () => {
    twoFiles();
    // In one step, so that the view cannot find the file half written.
    const replace = (text) => renameSync(at(put("new", text)), at("r.txt"));
    await inTerminal(TWO, async ({ waitFor, type }) => {
      await waitFor(OPEN);
      replace("ONE\nsame\nelse\n");
      await waitFor("r.txt has changed on the disk.");
      type("r");
      await waitFor("3+ else");
      replace("theirs\n");
      await waitFor("r.txt has changed on the disk.");
      type("k", "s");
      await waitFor("since it was read");
      expect(textOf("r.txt")).toBe("theirs\n");
      type("o");
      await waitFor("Saved r.txt");
    });
    expect(textOf("r.txt")).toBe("ONE\nsame\nelse\n");
  });

  withTmux("$EDITOR gets the terminal and a copy of the file", async () => {
    twoFiles();
    put("my editor.sh", 'printf "new line: "; read line; echo "$line" >> "$1"\n');
    await inTerminal(`VISUAL= EDITOR='sh "my editor.sh"' ${TWO}`, async ({ waitFor, type }) => {
      await waitFor(OPEN);
      type("E");
      await waitFor("new line:");
      type("three", "Enter");
      await waitFor("4- three");
      expect(textOf("l.txt")).toBe("one\nsame\ntwo\n");
      type("s");
      await waitFor("Saved l.txt");
    });
    expect(textOf("l.txt")).toBe("one\nsame\ntwo\nthree\n");
  });

  withTmux("one may come through a pipe, and the other from an archive", async () => {
    put("r.txt", "old\n");
    must("zip", ["-q", "a.zip", "r.txt"]);
    await inTerminal(
      "echo new | diffdog - a.zip/r.txt --interactive",
      async ({ waitFor, type, finished }) => {
        await waitFor("[read-only]");
        type(">", "s", "Tab", "e", "er", "Enter", "s", "q");
        expect(await finished()).toBe("[exit 1]");
      },
    );
    expect(must("unzip", ["-p", "a.zip", "r.txt"]).out).toBe("newer\n");
  });
});

describe("the terminal", () => {
  const MODES = "#{alternate_on} #{cursor_flag} #{mouse_any_flag} #{wrap_flag}";

  withTmux.each([
    ["q", ({ type }) => type("q"), 1],
    ["SIGTERM", () => process.kill(Number(textOf("pid")), "SIGTERM"), 143],
  ])("is as it was after %s", async (_, end, status) => {
    twoFiles();
    put("pid.cjs", 'require("fs").writeFileSync("pid", String(process.pid));');
    const script = `echo earlier; stty -g > before; NODE_OPTIONS='-r ./pid.cjs' ${TWO}; s=$?; stty -g > after; (exit $s)`;
    await inTerminal(script, async (terminal) => {
      await terminal.waitFor(OPEN);
      expect(terminal.tmux("display", "-p", MODES)).toBe("1 0 1 0");
      end(terminal);
      expect(await terminal.finished()).toMatch(new RegExp(`^earlier\n(Terminated\n)?\\[exit ${status}\\]$`));
      expect([terminal.tmux("display", "-p", MODES), textOf("after")]).toEqual(["0 1 0 1", textOf("before")]);
    });
  });

  withTmux.each(["a signal", "a dropped connection"])(
    "leaves a copy of unsaved work after %s",
    async (cause) => {
      twoFiles();
      put("pid.cjs", 'require("fs").writeFileSync("pid", String(process.pid));');
      await inTerminal(`XDG_STATE_HOME=state NODE_OPTIONS='-r ./pid.cjs' ${TWO}`, async (terminal) => {
        await terminal.waitFor(OPEN);
        terminal.type(">");
        await terminal.waitFor("[unsaved]");
        if (cause !== "a signal") return;
        process.kill(Number(textOf("pid")), "SIGTERM");
        expect(await terminal.finished()).toContain("r.txt is not saved; your version is in /");
      });
      const copies = () => tool("sh", ["-c", "cat state/diffdog/unsaved/*/r.txt"]).out;
      for (let tries = 0; tries < 200 && copies() === ""; tries++) await sleep(50);
      expect([copies(), textOf("r.txt")]).toEqual(["one\nsame\nTWO\n", "ONE\nsame\nTWO\n"]);
    },
  );

  withTmux("may be resized, and its wheel scrolls", async () => {
    const lines = Array.from({ length: 200 }, (_, index) => `line ${index + 1}\n`).join("");
    put("l.txt", `${lines}last\n`);
    put("r.txt", lines);
    await inTerminal(`CI=true ${TWO}`, async ({ waitFor, type, tmux }) => {
      await waitFor("201- last");
      tmux("resize-window", "-x", "30", "-y", "6");
      await waitFor("The window is too small");
      tmux("resize-window", "-x", "80", "-y", "24");
      const rows = (await waitFor(OPEN)).split("\n");
      expect([rows.length, rows[21], rows[22]]).toEqual([
        24,
        expect.stringContaining("last"),
        expect.stringContaining("difference 1 of 1"),
      ]);
      type("\x1b[<64;5;5M");
      await waitFor("178  line 178");
      tmux("resize-window", "-x", "130", "-y", "40");
      await waitFor("165  line 165");
      type("q");
      expect(await waitFor("[exit")).toBe("[exit 1]");
    });
  });

  withTmux("takes keys and colours from the settings, and does without colour", async () => {
    twoFiles();
    put(
      ".diffdog.json",
      JSON.stringify({ keys: { nextDifference: ["j", "f7"] }, colors: { removed: "on 17" } }),
    );
    await inTerminal(`${TWO}; NO_COLOR=1 ${TWO} -L plain`, async ({ waitFor, type, withColors }) => {
      await waitFor("j p difference");
      expect(withColors()).toContain("\x1b[48;5;17m");
      type("F7");
      await waitFor("difference 2 of 2");
      type("?");
      await waitFor("j  F7");
      type("q", "q");
      await waitFor("►plain");
      expect(withColors()).not.toMatch(/\[(3[0-8]|4[0-8])[;m]/);
    });
  });
});

describe("a merge", () => {
  const git = (...args) =>
    must("git", ["-c", "user.name=T", "-c", "user.email=t@example.org", ...args], { cwd: "repo" }).out;
  const commit = (text) => (put("repo/a.txt", text), git("add", "."), git("commit", "-m", "change"));

  function conflicted() {
    must("git", ["init", "-b", "main", "repo"]);
    commit("a\n1\n2\nb\n3\n4\nc\n");
    git("checkout", "-b", "side");
    commit("theirs a\n1\n2\ntheirs b\n3\n4\ntheirs c\n");
    git("checkout", "main");
    commit("ours a\n1\n2\nb\n3\n4\nours c\n");
    dog("git install", { cwd: "repo" });
    expect(
      tool("git", ["-c", "user.name=T", "-c", "user.email=t@example.org", "merge", "side"], { cwd: "repo" })
        .status,
    ).toBe(1);
  }

  needing("tmux", "git")("from git mergetool is resolved once it is saved without conflicts", async () => {
    conflicted();
    await inTerminal("cd repo; git mergetool", async ({ waitFor, type, finished }) => {
      expect(await waitFor("2 conflicts open")).toMatch(/ours .*result: a\.txt.*theirs/);
      type("1", "c", "3");
      await waitFor("no conflicts open");
      type("q", "s");
      expect(await finished()).toContain("[exit 0]");
    });
    expect([git("ls-files", "-u"), git("show", ":a.txt")]).toEqual([
      "",
      "ours a\n1\n2\ntheirs b\n3\n4\nours c\ntheirs c\n",
    ]);
  });

  needing("tmux", "git").each([
    ["saved with a conflict", ["1", "s", "y", "q"]],
    ["settled but not saved", [")", "q", "d"]],
  ])("from git mergetool stays unresolved if it is %s", async (_, keys) => {
    conflicted();
    await inTerminal("cd repo; git mergetool", async ({ waitFor, type, finished }) => {
      await waitFor("2 conflicts open");
      type(...keys);
      expect(await finished()).toContain("[exit 1]");
    });
    expect([git("ls-files", "-u"), textOf("repo/a.txt")]).toEqual([
      expect.stringContaining("a.txt"),
      expect.stringContaining("<<<<<<<"),
    ]);
  });

  withTmux("that cannot be saved is written elsewhere, which does not count as done", async () => {
    twoFiles();
    put("b.txt", "one\nsame\nTWO\n");
    await inTerminal(
      "diffdog merge l.txt b.txt r.txt -o absent/out --interactive",
      async ({ waitFor, type, finished }) => {
        await waitFor(OPEN);
        type("q", "s");
        await waitFor("absent/out could not be saved.");
        type("c", "copy.txt", "Enter");
        await waitFor("Wrote copy.txt; absent/out itself is not saved");
        type("q", "d");
        expect(await finished()).toBe("[exit 1]");
      },
    );
    expect(textOf("copy.txt")).toBe("ONE\nsame\ntwo\n");
  });

  withTmux("asks where its result goes, and before it overwrites a file", async () => {
    twoFiles();
    put("b.txt", "one\nsame\nTWO\n");
    await inTerminal("diffdog l.txt b.txt r.txt --interactive", async ({ waitFor, type, finished }) => {
      await waitFor("no conflicts open");
      type("s", "b.txt", "Enter");
      await waitFor("b.txt exists.");
      type("C-c", "s", "new.txt", "Enter", "q");
      expect(await finished()).toBe("[exit 0]");
    });
    expect([textOf("new.txt"), textOf("b.txt")]).toEqual(["ONE\nsame\ntwo\n", "one\nsame\nTWO\n"]);
  });
});

describe("refusals", () => {
  test.each(["l.txt r.txt", "merge l.txt l.txt r.txt -o out", "dirs . ."])("%s needs a terminal", (args) => {
    twoFiles();
    expect(dog(`${args} --interactive`)).toMatchObject(
      trouble("--interactive needs a terminal, and standard output is not one"),
    );
    expect(existsSync(at("out"))).toBe(false);
  });

  test("the view decides what is written", () => {
    twoFiles();
    expect(dog("l.txt r.txt --interactive --merge left-to-right")).toMatchObject(
      trouble("--interactive does not go with --merge here"),
    );
  });

  test.each([
    [{ nextDiference: "n" }, "unknown key; did you mean nextDifference?"],
    [{ up: ["k", "control-p"] }, "must be a key like"],
    [{ save: "j" }, "keys.save: can be set only in the user's own settings"],
  ])("the keys %j", (keys, message) => {
    put(".diffdog.json", JSON.stringify({ keys }));
    expect(dog("config")).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});
