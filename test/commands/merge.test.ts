import { chmodSync, existsSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { tellingName } from "../../src/core/files/names.ts";
import { needing } from "../support/needs.ts";
import { at, bytesOf, DIFFDOG, dog, put, reportOf, textOf, tool, trouble } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";
import { SAVED_FORMS } from "../support/texts.ts";

const three = (left, base, right) => `${put("l", left)} ${put("b", base)} ${put("r", right)}`;
const legacy = SAVED_FORMS["windows-1252"];

describe("two-way", () => {
  const two = () => `${put("l.txt", "a\n1\nb\n")} ${put("r.txt", "x\n1\ny\n")}`;

  test("changes an operand only with --apply", () => {
    expect(dog(`${two()} --merge left-to-right --only 2`)).toMatchObject({ status: 0, out: "x\n1\nb\n" });
    expect(textOf("r.txt")).toBe("x\n1\ny\n");
    expect(dog(`${two()} --merge right-to-left --only 1 --apply`)).toMatchObject({ status: 0, out: "" });
    expect([textOf("l.txt"), existsSync(at("l.txt.bak"))]).toEqual(["x\n1\nb\n", false]);
  });

  test.each([
    ["", "r.txt.bak"],
    ["--backup-name name.bak", "r.bak"],
  ])("--backup %s keeps %s, also when run again", (flags, name) => {
    const command = `${two()} --merge left-to-right --apply --backup ${flags}`;
    expect([dog(command).status, dog(command).status]).toEqual([0, 0]);
    expect([textOf("r.txt"), textOf(name)]).toEqual(["a\n1\nb\n", "x\n1\ny\n"]);
  });

  test("a backup never replaces an operand", () => {
    expect(
      dog(`${put("a.bak", "old")} ${put("a", "new")} --merge left-to-right --apply --backup`),
    ).toMatchObject(trouble("a.bak: --backup would overwrite an operand"));
    expect([textOf("a.bak"), textOf("a")]).toEqual(["old", "new"]);
  });

  test.each([
    [
      "--merge left-to-right --only 1,2-5",
      "--only: there is no difference 3; the comparison has 2 differences",
    ],
    ["--merge left-to-right --only 2-1", '--only: "2-1" is not an id like 1 or a range like 4-6'],
    ["--merge left-to-right --only=", '--only: "" is not an id like 1 or a range like 4-6'],
    ["--merge left-to-right /ro2", "r.txt: the right side is read-only, so nothing can be merged onto it"],
    ["--merge left-to-right -o out", "--apply and -o both say where the result goes; give one"],
    ["--merge left-to-right r.txt", '--merge takes two operands; "diffdog merge" merges three'],
    ["", "--apply needs --merge left-to-right or right-to-left"],
  ])("%s --apply is refused", (flags, message) => {
    expect(dog(`${two()} ${flags} --apply`)).toMatchObject(trouble(message));
    expect(textOf("r.txt")).toBe("x\n1\ny\n");
  });

  test("standard input can be the source, but cannot be overwritten", () => {
    expect(dog(`- ${put("r", "b")} --merge left-to-right --apply /ro1`, { input: "a" }).status).toBe(0);
    expect(textOf("r")).toBe("a");
    expect(dog("- r --merge right-to-left --apply")).toMatchObject(
      trouble("standard input: --apply can overwrite only a regular file"),
    );
  });

  test("the target keeps its encoding unless that difference is chosen", () => {
    const files = `${put("l", "é\n1\n漢\n")} ${put("r", legacy("è\n1\nü\n"))} --merge left-to-right`;
    expect(dog(`${files} --only 1`).bytes).toEqual(legacy("é\n1\nü\n"));
    expect(dog(`${files} --only 3`).out).toBe("è\n1\nü\n");
    expect(dog(`${files} --only 2 --apply`)).toMatchObject(
      trouble('l:3: the character "漢" cannot be written in windows-1252'),
    );
  });

  test("a difference that is left out gives a warning and status 1", () => {
    const { status, err } = dog(`${put("l", "a")} ${put("r", "b\n\n")} -B --merge left-to-right`);
    expect([status, err]).toEqual([1, expect.stringContaining("warning: r:1:")]);
  });

  test("a binary file is copied whole", () => {
    dog(`${put("l", "\0a\n1\n")} ${put("r", "\0b\n1\n2")} --merge left-to-right --apply`);
    expect(bytesOf("r")).toEqual(bytesOf("l"));
  });

  needing("posix")("a link stays a link, and the file and its backup keep the mode", () => {
    chmodSync(at(put("real", "b\n")), 0o700);
    symlinkSync("real", at("link"));
    dog(`${put("l", "a\n")} link --merge left-to-right --apply --backup`);
    expect([lstatSync(at("link")).isSymbolicLink(), textOf("real")]).toEqual([true, "a\n"]);
    expect(["real", "link.bak"].map((name) => statSync(at(name)).mode & 0o777)).toEqual([0o700, 0o700]);
  });

  needing("posix")("a file that changed since it was read is left alone", () => {
    put("l", "old\n");
    // The target is opened first, and the pipe holds the merge up until the target has changed.
    const script = `mkfifo pipe; (exec 3>pipe; echo newer >l; echo a >&3) & "$0" "$1" l pipe --merge right-to-left --apply`;
    expect(tool("sh", ["-c", script, process.execPath, DIFFDOG])).toMatchObject(
      trouble("l: changed since it was read, so nothing was written"),
    );
    expect(textOf("l")).toBe("newer\n");
  });
});

describe("three-way", () => {
  test("--apply overwrites the left file, and -o any but an operand", () => {
    const files = three("X\n1\nb\n", "a\n1\nb\n", "a\n1\nY\n");
    expect(dog(`merge ${files} -o b`).status).toBe(2);
    expect([dog(`merge ${files} -o out`).status, dog(`merge ${files} --apply --backup`).status]).toEqual([
      0, 0,
    ]);
    expect(["out", "l", "l.bak"].map(textOf)).toEqual(["X\n1\nY\n", "X\n1\nY\n", "X\n1\nb\n"]);
  });

  test("no setting makes a merge drop an edit, though a report honours it", () => {
    put(
      ".diffdog.json",
      '{"defaults": {"ignore-case": true, "whitespace": "strip", "ignore-blank-lines": true}}',
    );
    const files = three("A\n1\nb\n", "a\n1\nb\n", "a\n1\n b\n\n");
    expect([dog(`merge ${files}`).out, dog(`-E -m -iw ${files}`).out]).toEqual([
      "A\n1\n b\n\n",
      "A\n1\n b\n\n",
    ]);
    expect(reportOf(files).equal).toBe(true);
  });

  test("-m shows the base unless -E is given", () => {
    const files = three("X\n", "a\n", "Y\n");
    expect(dog(`-E -m --diff-program=none ${files}`)).toMatchObject({
      status: 1,
      out: "<<<<<<< l\nX\n=======\nY\n>>>>>>> r\n",
    });
    expect(dog(`-m ${files}`).out).toContain("||||||| b\na\n");
    expect(dog("-m l r")).toMatchObject(trouble("-m needs three operands: LEFT BASE RIGHT"));
  });

  test.each([
    ["X", "a", "a", "X", "left"],
    ["a", "a", "Y", "Y", "right"],
    ["X", "a", "X", "X", "both"],
  ])("binary %s, %s and %s give %s", (left, base, right, result, changedBy) => {
    const long = "\0".repeat(300_000);
    const files = three(long + left, long + base, long + right);
    expect(dog(`merge ${files}`)).toMatchObject({ status: 0, out: long + result });
    expect(reportOf(files)).toMatchObject({ kind: "binary", differences: [{ type: "changed", changedBy }] });
  });

  test("a binary conflict writes nothing, unless a side is preferred", () => {
    const files = three("\0X\n1\nb\n", "\0a\n1\nb\n", "\0a\n1\nY\n");
    expect(dog(`merge ${files} -o out`)).toMatchObject({
      status: 1,
      err: expect.stringContaining("cannot be merged"),
    });
    expect([existsSync(at("out")), reportOf(files).summary.conflicts]).toEqual([false, 1]);
    expect(dog(`merge ${files} --prefer both`)).toMatchObject({ status: 1, out: "" });
    expect(dog(`merge ${files} --prefer right`)).toMatchObject({ status: 0, bytes: bytesOf("r") });
  });

  needing("tmux")("a terminal gets the merged text decoded, and no escape sequences", async () => {
    const wide = SAVED_FORMS["UTF-16LE"];
    const files = three(wide("é\x1b[2J\n1\nb\n"), wide("a\n1\nb\n"), wide("a\n1\nY\n"));
    expect(await inTerminal(`diffdog merge ${files}`, ({ finished }) => finished())).toBe(
      "é␛[2J\n1\nY\n[exit 0]",
    );
  });
});

test.each([
  ["/tmp/svn-x", "dir/a.xml\t(revision 3)", "dir/a.xml"],
  ["/tmp/svn-x", "a.xml\t(.../trunk)\t(working copy)", "a.xml"],
  ["/tmp/svn-x", ".merge-left.r2.xml", ".xml"],
  ["/tmp/svn-x", ".mine", ""],
  ["a.xml.svn-base", "a.xml.svn-base", "a.xml"],
  ["a.xml.r12", "a.xml.r12", "a.xml"],
  ["a.txt", "picture.png", "a.txt"],
])("the type of %s, labelled %j, comes from %j", (path, label, name) => {
  expect(tellingName({ path, label })).toBe(name);
});
