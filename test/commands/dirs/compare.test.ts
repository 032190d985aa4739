import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, dog, must, put, reportOf, textOf, trouble } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";
import { differencesIn, dogAsUser, found, NOON, putAt, putTree, putTrees } from "../../support/trees.ts";

const onLinux = process.platform === "linux" ? test : test.skip;

test.each([
  ["", { "edit.txt": "changed", "space.txt": "changed" }],
  ["/wS", { "edit.txt": "changed" }],
  ["/mT /wS", { "edit.txt": "changed", "layout.xml": "changed" }],
  ["/mB /wS", { "edit.txt": "changed", "layout.xml": "changed", "space.txt": "changed" }],
  ["/mX", { "edit.txt": "not XML", "space.txt": "not XML" }],
  ["--mode size", { "layout.xml": "changed", "space.txt": "changed" }],
  ["--mode quick", { "layout.xml": "changed", "space.txt": "changed" }],
])("the mode in dirs %s", (flags, expected) => {
  putTrees(
    { "same.xml": "<broken", "edit.txt": "a", "space.txt": "a b", "layout.xml": "<r><a/></r>" },
    { "same.xml": "<broken", "edit.txt": "b", "space.txt": "ab", "layout.xml": "<r>\n  <a/>\n</r>" },
  );
  expect(found(`dirs l r ${flags}`.trim())).toEqual(expected);
});

test("malformed XML is text with a warning, or trouble where XML was asked for", () => {
  putTrees({ "a.xml": "<a>" }, { "a.xml": "<b>" });
  expect(dog("l r")).toMatchObject({
    status: 1,
    err: expect.stringMatching(/warning: l\/a\.xml.*compared as text/),
  });
  expect(dog("l r /mX")).toMatchObject({ status: 2, err: expect.stringMatching(/^diffdog: l\/a\.xml:1/) });
});

test.each([
  [0.5, 0.5, "", 0],
  [0, 1.5, "", 0],
  [0, 2, "", 1],
  [0, 2, "--time-tolerance 3", 0],
  [0, 1, "--time-tolerance 0", 1],
  [0, 3600, "", 1],
  [3600.5, 0.5, "--allow-hour-shift", 0],
  [0, 3700, "--allow-hour-shift", 1],
  [0, 7200, "--allow-hour-shift", 1],
])("quick, with times %d and %d %s", (left, right, flags, status) => {
  putAt("l/a", "1", NOON + left);
  putAt("r/a", "2", NOON + right);
  expect(dog(`l r --mode quick ${flags}`).status).toBe(status);
});

test("quick lets the content decide between two exact times that are close", () => {
  for (const [name, right] of [
    ["same", "1"],
    ["edited", "2"],
  ]) {
    putAt(`l/${name}`, "1", NOON + 0.25);
    putAt(`r/${name}`, right, NOON + 0.75);
  }
  expect(reportOf("l r --mode quick").differences).toMatchObject([{ path: "edited", newer: "right" }]);
});

test("a difference in the last byte of a large file is found", () => {
  const content = "x".repeat(2 ** 19);
  putTrees({ a: `${content}1`, b: content, c: content }, { a: `${content}2`, b: content, c: `${content}x` });
  expect(found("l r /mB")).toEqual({ a: "changed", c: "changed" });
});

test("thousands of files, which a second thread shares, give the same answer", () => {
  const paths = Array.from({ length: 6000 }, (_, index) => `d${index % 40}/f${index}`);
  const edited = paths.filter((_, index) => index % 97 === 0);
  for (const path of paths) {
    put(`l/${path}`, "old");
    put(`r/${path}`, edited.includes(path) ? "new" : "old");
  }
  const { differences, counts } = reportOf("l r");
  expect(differences.map(({ path }) => path).sort()).toEqual(edited.sort());
  expect(counts.equal).toBe(paths.length - edited.length);
});

test("a directory on one side counts once, and a file against a directory has a reason", () => {
  putTrees(
    { "gone/a": "", "gone/deep/b": "", clash: "", ".hidden": "1" },
    { "clash/x": "", "new/": "", ".hidden": "2" },
  );
  expect(found("l r")).toEqual({
    ".hidden": "changed",
    clash: "a file against a directory",
    gone: "left-only",
    new: "right-only",
  });
});

test("/iS stays at the top, and says what it did not enter", () => {
  putTrees({ "sub/a": "1", "only/a": "" }, { "sub/a": "2" });
  expect(found("/cD l r /iS")).toEqual({ only: "left-only" });
  expect(dog("l r /iS").out).toContain("1 not entered");
});

test("--show and --hide choose what is listed, but not the ids, the totals or the status", () => {
  putTrees({ a: "1", b: "1", "e/": "", left: "", same: "" }, { b: "2", right: "", same: "" });
  putAt("r/a", "2", NOON + 9);
  const listed = (flags) => reportOf(`l r ${flags}`).differences.map(({ id, path }) => `${id} ${path}`);
  expect(listed("--show right-newer,right-only")).toEqual(["1 a", "5 right"]);
  expect(listed("--show different --hide right-newer")).toEqual(["2 b"]);
  expect(listed("--show left-only --hide empty-directories")).toEqual(["4 left"]);
  expect(listed("--show empty-directories")).toEqual(["3 e"]);
  expect(reportOf("l r --show equal")).toMatchObject({ equal: false, differences: [], equalPaths: ["same"] });
  expect(dog("l r --show equal")).toMatchObject({
    status: 1,
    out: expect.stringMatching(/=.* same\n[^]*5 differences not shown/),
  });
});

test("--find-renames pairs files with the same bytes, by name where it can", () => {
  putTrees(
    { "old/a": "twin", "old/b": "twin", "mixed/c": "moves", "mixed/d": "stays", empty: "" },
    { "new/b": "twin", "new/z": "twin", renamed: "moves", other: "equal", void: "" },
  );
  const { differences, summary } = reportOf("l r --find-renames");
  expect(differences.map(({ id, path, type, to }) => [id, path, to ?? type])).toEqual([
    [1, "empty", "left-only"],
    [2, "mixed", "left-only"],
    [3, "mixed/c", "renamed"],
    [4, "old/b", "new/b"],
    [5, "old/a", "new/z"],
    [6, "other", "right-only"],
    [7, "void", "right-only"],
  ]);
  expect(summary).toEqual({ changed: 0, leftOnly: 2, rightOnly: 2, moved: 3 });
});

test("accents pair up however they are composed, and letter case on request", () => {
  putTrees({ "o\u0308/a": "1", "README.txt": "1" }, { "\u00f6/a": "2", "readme.TXT": "1" });
  expect(found("l r")).toEqual({
    "o\u0308/a": "changed",
    "README.txt": "left-only",
    "readme.TXT": "right-only",
  });
  expect(found("l r --ignore-path-case")).toEqual({ "o\u0308/a": "changed" });
});

onLinux("names that collide are reported, but a copy still equals its original", () => {
  putTrees({ A: "", a: "", "e\u0301": "1", "\u00e9": "2" }, { a: "", "e\u0301": "1", "\u00e9": "2" });
  expect(found("l r")).toEqual({ A: "left-only" });
  expect(found("l r --ignore-path-case")).toMatchObject({
    A: "the name collides with a",
    a: "the name collides with A",
  });
});

onLinux("names need not be UTF-8, and are shown harmlessly", () => {
  const path = (side, name) => Buffer.concat([Buffer.from(at(`${side}/`)), Buffer.from(name, "latin1")]);
  for (const side of putTrees({ "x\x1b[2J\n": "" }, {})) {
    mkdirSync(path(side, "d\xff"));
    writeFileSync(path(side, "d\xff/caf\xe9"), side);
    writeFileSync(path(side, "d\xff/caf\xe8"), "same");
  }
  expect(Object.keys(found("l r"))).toEqual(["d<FF>/caf<E9>", "x\x1b[2J\n"]);
  for (const flags of ["", "-y", "--format summary", "--format xml"])
    expect(dog(`l r ${flags}`).out).toContain("x␛[2J");
  must("patch", ["-p1"], { cwd: "l", input: dog("l r -ru").bytes });
  expect(Object.keys(found("l r"))).toEqual(["x\x1b[2J\n"]);
});

needing("posix")("links compare as links, unless they are followed, which stops at loops", () => {
  for (const side of putTrees({ "d/file": "1", one: "same" }, { "d/file": "2", two: "same" })) {
    for (const [name, target] of Object.entries({
      self: "self",
      up: "..",
      "d/back": "../d",
      dir: "d",
      broken: "nowhere",
    }))
      symlinkSync(target, at(`${side}/${name}`));
    symlinkSync(side === "l" ? "one" : "two", at(`${side}/link`));
  }
  const always = { "d/file": "changed", one: "left-only", two: "right-only" };
  expect(found("l r")).toEqual({ ...always, link: "changed" });
  expect(found("l r --follow-links")).toEqual({ ...always, "dir/file": "changed" });
});

needing("posix")("pipes compare by kind and are never opened", () => {
  putTrees({}, { mixed: "" });
  must("mkfifo", ["l/pipe", "r/pipe", "l/mixed", "l/alone"]);
  expect(found("l r -rN --find-renames")).toEqual({ alone: "left-only", mixed: "a pipe against a file" });
});

needing("posix")("what cannot be read is reported, the rest is compared, and the status is 2", () => {
  putTrees({ file: "", "locked/a": "", z: "1" }, { file: "", "locked/a": "", z: "2" });
  for (const path of ["l/file", "r/locked"]) chmodSync(at(path), 0);
  const result = dogAsUser("l r --format json --exit-zero");
  chmodSync(at("r/locked"), 0o700);
  expect(differencesIn(result)).toEqual({
    file: "l/file: permission denied",
    locked: "r/locked: permission denied",
    z: "changed",
  });
  expect(result).toMatchObject({
    status: 2,
    err: "diffdog: l/file: permission denied\ndiffdog: r/locked: permission denied\n",
  });
});

test("equal trees print nothing where no person is looking", () => {
  putTrees({ a: "1" }, { a: "1" });
  expect(dog("l r")).toMatchObject({ status: 0, out: "", err: "" });
  expect(dog("l r --color always").out).toContain("; 1 equal");
});

test.each([
  ["dirs l absent", "absent: no such file or directory"],
  ["dirs l l/a", "l/a: not a directory or an archive"],
  ["l/a r/a --archives", '--archives is not an option of "diffdog files"'],
  ["files l r", "l: is a directory"],
  ["l/a r/a --mode quick", '--mode: "quick" is not auto, text, xml, binary or word'],
  ["l r --archivs", "unknown option --archivs; did you mean --archives?"],
  ["l r --time-tolerance soon", '--time-tolerance: "soon" is not a number of seconds from 0 to 86400'],
  ["l r --apply", "--apply needs --merge left-to-right or right-to-left"],
  ["l r -o r/a", "r/a: -o would overwrite a file of r; choose another file"],
])("%s is refused", (args, message) => {
  putTrees({ a: "1" }, { a: "2" });
  expect(dog(args)).toMatchObject(trouble(message));
  expect(textOf("r/a")).toBe("2");
});

test("the settings' mode holds for directories too, until a flag says otherwise", () => {
  putTrees({ "a.xml": "<a/>" }, { "a.xml": "<a />" });
  put(".diffdog.json", '{"defaults": {"mode": "text"}}');
  expect([dog("l r").status, dog("l r /mE").status]).toEqual([1, 0]);
});

needing("tmux")("on a terminal, --patch shows the tree and then each file", async () => {
  putTrees({ "d/a.txt": "old\n" }, { "d/a.txt": "new\n" });
  putTree("r", { b: "" });
  const screen = await inTerminal("diffdog l r --patch --no-pager", ({ finished }) => finished());
  expect(screen).toMatch(
    /└─ a\.txt {2}\(same time\)[^]*│-old[^]*│\+new[^]*2 differences: 1 changed, 1 right only/,
  );
});

test("a report for CI lists every file, but has the lines of no more than 10,000", () => {
  const tree = (content) =>
    Object.fromEntries(Array.from({ length: 10_002 }, (_, index) => [`${index}.txt`, content]));
  putTrees(tree("a\n"), tree("b\n"));
  const { status, err } = dog("l r --format github -o report");
  expect([status, err]).toEqual([1, expect.stringContaining("shown for 10,000 of them; --patch shows all")]);
  expect(textOf("report").match(/^::error /gm)).toHaveLength(10_002);
  expect(textOf("report").match(/,line=1/g)).toHaveLength(10_000);
});
