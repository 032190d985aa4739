import { existsSync, readdirSync, utimesSync } from "node:fs";
import { describe, expect } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, must, put, textOf } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";

const withTmux = needing("tmux", "posix");
const OPEN = "? keys";

/** Each file is its content, or that and the day on which it was written. */
function fill(files) {
  for (const [name, value] of Object.entries(files)) {
    const [content, day = 1] = [value].flat();
    const time = new Date(2024, 0, day);
    utimesSync(at(put(name, content)), time, time);
  }
}

const contentsOf = (root) =>
  Object.fromEntries(
    readdirSync(at(root), { recursive: true })
      .filter((name) => name.includes("."))
      .map((name) => [name, textOf(`${root}/${name}`)]),
  );

describe("directories", () => {
  withTmux("entries are copied either way, but only once the plan is confirmed", async () => {
    fill({
      "l/a.txt": "left",
      "r/a.txt": "right!",
      "l/new/b.txt": "b",
      "l/new/c.txt": "c",
      "r/z.txt": "z",
      "l/same.txt": "s",
      "r/same.txt": "s",
    });
    await inTerminal("diffdog l r --interactive --backup", async ({ waitFor, type, finished }) => {
      expect(await waitFor(OPEN)).not.toContain("same.txt");
      type("=");
      await waitFor("same.txt");
      type(">", "Enter", "Down", "Down", ">", "End", ">");
      await waitFor("The left side has nothing here to copy");
      type("<", "a");
      expect(await waitFor("This will copy 3 files (6 B), create 1 directory")).toMatch(
        /a\.txt +replace the right, keeping it as a\.txt\.bak/,
      );
      type("q");
      await waitFor("planned: copy 3 files");
      expect(textOf("r/a.txt")).toBe("right!");
      type("a", "y");
      await waitFor("Done: copied 3 files");
      type("q");
      expect(await finished()).toContain("[exit 1]");
    });
    expect(contentsOf("r")).toEqual({
      "a.txt": "left",
      "a.txt.bak": "right!",
      "new/c.txt": "c",
      "same.txt": "s",
      "z.txt": "z",
    });
    expect(textOf("l/z.txt")).toBe("z");
  });

  withTmux("a choice for a directory leaves alone what is hidden", async () => {
    fill({
      "l/d/old.txt": ["1", 1],
      "r/d/old.txt": ["22", 2],
      "l/d/new.txt": ["11", 2],
      "r/d/new.txt": ["2", 1],
    });
    await inTerminal(
      "diffdog dirs l r --interactive --hide right-newer",
      async ({ waitFor, type, finished }) => {
        await waitFor(OPEN);
        type(">", "q", "a", "y");
        await finished();
      },
    );
    expect(contentsOf("r")).toEqual({ "d/new.txt": "11", "d/old.txt": "22" });
  });

  needing(
    "tmux",
    "zip",
    "unzip",
  )("Enter opens a pair of files, and saves into an archive too", async () => {
    fill({ "l/a.txt": "one\nsame\n", "a.txt": "two\nsame\n" });
    must("zip", ["-q", "r.zip", "a.txt"]);
    await inTerminal("diffdog l r.zip --interactive", async ({ waitFor, type, finished }) => {
      await waitFor(OPEN);
      type("Enter");
      await waitFor("difference 1 of 1");
      type(">", "s", "q");
      await waitFor("nothing planned");
      type("q");
      expect(await finished()).toContain("[exit 0]");
    });
    expect(must("unzip", ["-p", "r.zip", "a.txt"]).out).toBe("one\nsame\n");
  });
});

withTmux("a directory that was not entered is not passed off as equal", async () => {
  fill({ "l/d/a.txt": "1", "r/d/a.txt": "2" });
  await inTerminal("diffdog l r --no-recursive --interactive", async ({ waitFor }) => {
    expect(await waitFor(OPEN)).toContain("no differences; 0 equal, 1 not entered");
  });
});

describe("a sync", () => {
  withTmux("follows its rules, except where the user overrides them", async () => {
    fill({
      "l/a.txt": ["new", 2],
      "r/a.txt": ["older", 1],
      "l/b.txt": ["new", 2],
      "r/b.txt": ["older", 1],
      "l/c.txt": "c",
      "r/d.txt": "d",
      "r/e.txt": "e",
    });
    await inTerminal(
      "diffdog sync l r --mirror left-to-right --interactive",
      async ({ waitFor, type, finished }) => {
        expect(await waitFor("planned: copy 3 files (7 B), delete 2 files")).toMatch(/│ \+✗│ +d\.txt/);
        type("Down", "<", "Down", "Space", "Space", "u", "Up", "Up", "Up");
        await waitFor("b.txt · left newer · replace the newer left (your choice)");
        type("a");
        expect(await waitFor("yes, apply")).toMatch(/! e\.txt +delete on the right/);
        type("y");
        await waitFor("Done: copied 3 files (9 B), deleted 1 file");
        type("q");
        expect(await finished()).toContain("[exit 1]");
      },
    );
    expect(contentsOf("l")).toEqual({ "a.txt": "new", "b.txt": "older", "c.txt": "c" });
    expect(contentsOf("r")).toEqual({ "a.txt": "new", "b.txt": "older", "c.txt": "c", "d.txt": "d" });
  });

  withTmux("lets the user settle a conflict, and remembers it", async () => {
    fill({ "l/a.txt": "a", "r/a.txt": "a" });
    const sync = "diffdog sync l r --state state";
    await inTerminal(
      `${sync} --apply -q; echo L > l/a.txt; echo RR > r/a.txt; ${sync} --interactive && rm r/a.txt && ${sync} --apply -q`,
      async ({ waitFor, type, finished }) => {
        await waitFor("│ ! │");
        type("<", "a", "y");
        await waitFor("Done");
        expect(textOf("l/a.txt")).toBe("RR\n");
        put("l/keep.txt", "k");
        put("r/keep.txt", "k");
        type("q");
        expect(await finished()).toContain("[exit 0]");
      },
    );
    expect(existsSync(at("l/a.txt"))).toBe(false);
  });

  withTmux("keeps its guards", async () => {
    fill({ "l/a.txt": "a", "r/b.txt": "b", "r/c.txt": "c" });
    const sync = "diffdog sync l r --mirror left-to-right --interactive";
    await inTerminal(
      `${sync} --dry-run; ${sync} --max-delete 1 -L again`,
      async ({ waitFor, type, finished }) => {
        await waitFor(OPEN);
        type("a");
        await waitFor("Under --dry-run nothing is applied");
        type("q");
        await waitFor("again");
        type("a", "y");
        await waitFor("This may be an accident.");
        type("C-c", "q");
        expect(await finished()).toContain("[exit 1]");
      },
    );
    expect(contentsOf("r")).toEqual({ "b.txt": "b", "c.txt": "c" });
  });
});
