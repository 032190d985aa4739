import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { detectMode } from "../../src/core/files/mode.ts";
import { NAMELESS } from "../../src/core/files/names.ts";
import { Input } from "../../src/core/input.ts";
import { needing } from "../support/needs.ts";
import { at, DIFFDOG, must, put, textOf, tool } from "../support/sandbox.ts";

const BASE = "a\n1\nb\n";

describe("Subversion", () => {
  const withSubversion = needing("svn", "posix");
  const svn = (...args) => must("svn", ["--non-interactive", ...args], { cwd: "two" }).out;

  /** The working copy `two` has changed the file, and is behind a commit that changed it too. */
  function workingCopy(mine, theirs) {
    must("svnadmin", ["create", "store"]);
    for (const copy of ["one", "two"]) must("svn", ["checkout", pathToFileURL(at("store")).href, copy]);
    svn("add", at(put("one/a.txt", BASE)));
    svn("commit", "-m", "base", "../one");
    svn("update");
    svn("commit", "-m", "edit", at(put("one/a.txt", theirs)));
    put("two/a.txt", mine);
  }

  withSubversion("diff-cmd and diff3-cmd", () => {
    workingCopy("X\n1\nb\n", "a\n1\nY\n");
    expect(svn("diff", "--diff-cmd", DIFFDOG)).toBe(svn("diff"));
    svn("update", "--diff3-cmd", DIFFDOG);
    expect([textOf("two/a.txt"), svn("status")]).toEqual(["X\n1\nY\n", "M       a.txt\n"]);
  });

  withSubversion("a conflict is recorded, and merge-tool-cmd gets to settle it", () => {
    workingCopy("X\n1\nb\n", "Y\n1\nb\n");
    svn("update", "--diff3-cmd", DIFFDOG);
    expect(textOf("two/a.txt")).toBe("<<<<<<< .mine\nX\n=======\nY\n>>>>>>> .r2\n1\nb\n");
    expect(svn("status")).toMatch(/^C +a.txt$/m);

    put("tool", `#!/bin/sh\nexec "${DIFFDOG}" merge --prefer both -o "$4" -- "$3" "$1" "$2"\n`);
    must("chmod", ["+x", "tool"]);
    must("svn", ["resolve", "--force-interactive", "a.txt"], {
      cwd: "two",
      input: "l\nr\n",
      env: { SVN_MERGE: at("tool") },
    });
    expect([textOf("two/a.txt"), existsSync(at("two/a.txt.mine"))]).toEqual(["X\nY\n1\nb\n", false]);
  });

  test.each([
    ['<r a="1"/>', "xml"],
    ["\n<!-- c -->\n<r/>", "xml"],
    ["<?php echo 1;", "text"],
    ["<!DOCTYPE html>", "text"],
    ["<me@example.org> wrote", "text"],
    ["a < b", "text"],
  ])("a file without a name that begins %j is %s", async (content, mode) => {
    const inputs = [Input.of("", Buffer.from(content))];
    expect(await detectMode(inputs, [NAMELESS], new Map())).toBe(mode);
    expect(await detectMode(inputs, ["named"], new Map())).toBe("text");
  });
});

describe("Mercurial", () => {
  const withMercurial = needing("hg", "posix");
  const options = () => ({ cwd: "repo", env: { HGRCPATH: at("hgrc") } });
  const hg = (...args) => must("hg", args, options()).out;

  function heads(ours, theirs) {
    put(
      "hgrc",
      `[ui]\nusername = t\nmerge = diffdog
[extensions]\nextdiff =
[extdiff]\ncmd.dog = ${DIFFDOG}
[merge-tools]
diffdog.executable = ${DIFFDOG}
diffdog.args = merge --apply -L $labellocal -L $labelbase -L $labelother -- $local $base $other
diffdog.premerge = False\n`,
    );
    put("repo/a.txt", BASE);
    hg("init");
    hg("commit", "-Am", "base");
    put("repo/a.txt", theirs);
    hg("commit", "-m", "theirs");
    hg("update", "0");
    put("repo/a.txt", ours);
    hg("commit", "-m", "ours");
  }

  withMercurial("extdiff and a clean merge", () => {
    heads("X\n1\nb\n", "a\n1\nY\n");
    expect(tool("hg", ["dog", "--per-file", "-c", "."], options()).out).toContain("-a\n+X\n");
    hg("merge");
    expect([textOf("repo/a.txt"), hg("resolve", "-l")]).toEqual(["X\n1\nY\n", "R a.txt\n"]);
  });

  withMercurial("a conflict stays unresolved", () => {
    heads("X\n1\nb\n", "Y\n1\nb\n");
    expect(tool("hg", ["merge"], options()).status).toBe(1);
    expect([textOf("repo/a.txt"), hg("resolve", "-l")]).toEqual([
      expect.stringMatching(/^<{7} .*\nX\n={7}\nY\n/),
      "U a.txt\n",
    ]);
  });
});
