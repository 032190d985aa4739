import { describe, expect, test } from "@jest/globals";
import { openFiles } from "../support/screens.ts";

const numbered = (count, changes = {}) =>
  Array.from({ length: count }, (_, index) => changes[index + 1] ?? `line ${index + 1}\n`).join("");
const LONG = [numbered(300), numbered(300, { 50: "line fifty\n", 150: "", 250: "line 250\nnew\n" })];
const latin1 = (text) => Buffer.from(text, "latin1");
const wide = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

describe("looking", () => {
  test("goes from difference to difference", async () => {
    const view = await openFiles(LONG);
    const seen = [view.status()];
    for (const key of ["n", "n", "n", "p", "[", "]", "home"])
      seen.push((await view.press(key), view.status()));
    expect(seen.map((status) => status.split("  ")[0])).toEqual([
      ...["difference 1 of 3", "difference 2 of 3", "difference 3 of 3", "There is no later difference"],
      ...["difference 2 of 3", "difference 1 of 3", "difference 3 of 3", "3 differences"],
    ]);
  });

  test("marks the words that differ, and tells the sides apart by signs", async () => {
    const view = await openFiles(["the quick fox\n", "the lazy fox\n"]);
    expect([view.inRole("removedWord"), view.inRole("addedWord")]).toEqual([["quick"], ["lazy"]]);
    expect(view.current()).toMatch(/1- the quick fox +│ 1\+ the lazy fox/);
  });

  test("folds equal lines, and opens a fold to go to a line in it", async () => {
    const view = await openFiles(LONG);
    await view.press("z home");
    expect(view.rows().flatMap((row) => /\d+ equal lines/.exec(row) ?? [])).toEqual([
      "46 equal lines",
      "93 equal lines",
      "94 equal lines",
    ]);
    await view.press(":");
    await view.type("100");
    expect(view.current()).toContain("100  line 100");
  });

  test("the wheel scrolls, and leaves the cursor on its line while that is in sight", async () => {
    const view = await openFiles(LONG);
    const [, , , fourth] = view.rows();
    await view.send({ type: "wheel", rows: 3 });
    expect([view.rows()[0].slice(0, 20), view.current()]).toEqual([
      fourth.slice(0, 20),
      expect.stringContaining("fifty"),
    ]);
  });

  test("scrolls sideways to a difference far out, or wraps", async () => {
    const start = "word ".repeat(60);
    const view = await openFiles([`${start}old end\n`, `${start}new end\n`]);
    expect(view.current()).toMatch(/old end.*new end/);
    await view.press("w");
    expect(view.rows().join("").match(/word/g)).toHaveLength(120);
  });

  test("shows whitespace, line ends that differ, and nothing that a terminal would obey", async () => {
    const view = await openFiles(["a\tb c\x1b[2J\r\n", "a\tb c\x1b[2J\n"]);
    expect(view.current()).toMatch(/a {3}b c␛\[2J␍␊ +│.*␛\[2J␊/);
    await view.press(".");
    expect(view.current()).toContain("a→  b·c");
  });

  test("colours syntax, in a comment of many lines too", async () => {
    const code = '/* one\nreturn\n*/\nreturn "two";\n';
    const view = await openFiles([code, code], { ending: ".js" });
    expect([...new Set(view.inRole("comment"))]).toEqual(["/* one", "return", "*/"]);
    expect([view.inRole("keyword")[0], view.inRole("string")[0]]).toEqual(["return", '"two"']);
  });

  test("finds in both panes, and goes round", async () => {
    const view = await openFiles(LONG);
    await view.press("/");
    await view.type("^(new|line 7)$");
    const rows = [view.current()];
    for (const key of ["f", "F"]) rows.push((await view.press(key), view.current()));
    expect(rows.map((row) => /new|line 7/.exec(row)[0])).toEqual(["new", "line 7", "new"]);
    await view.press("/");
    await view.type("(");
    expect(view.status()).toContain('"(" is not a regular expression: unterminated group');
  });

  test("a bookmark stays on its line when lines go above it", async () => {
    const view = await openFiles(LONG);
    await view.press("down down m home d d '");
    expect(view.current()).toContain("50  line 52");
  });

  test("options apply at once, and last through undo", async () => {
    const view = await openFiles(["a\nsame\nb\n", "A\nsame\nc\n"]);
    await view.press("] > o down space q");
    expect(view.status()).toContain("no differences");
    await view.press("u");
    expect(view.status()).toContain("difference 1 of 1");
  });

  test("never calls files equal whose encodings differ", async () => {
    const view = await openFiles(["a\n", wide("a\n")]);
    expect(view.status()).toMatch(/^the encodings differ/);
    await view.press("(");
    expect([view.bytes("left"), view.status()]).toEqual([
      wide("a\n"),
      expect.stringContaining("no differences"),
    ]);
  });

  test("sets bytes beside those at the same place, also where others look more alike", async () => {
    const view = await openFiles(["\0aaaaaaabbbbbbbbcccccccc", "\0xxxxxxxyyyyyyyybbbbbbbb"], {
      flags: "--mode binary",
    });
    expect(
      view
        .rows()
        .slice(0, 3)
        .map((row) => row.match(/\w{4}(?=[-+])/g)),
    ).toEqual(["0000", "0008", "0010"].map((offset) => [offset, offset]));
  });

  test("marks lines whose start is out of sight", async () => {
    const view = await openFiles([`${"word ".repeat(20)}one\n`, `${"word ".repeat(20)}two\n`]);
    expect(view.current()).toMatch(/1-‹.* one +│ 1\+‹.* two/);
  });

  test("where one side removed a line, marks what the other changed in it", async () => {
    const view = await openFiles(["a\nthe size is ten\nz\n", "a\nthe size is six\nz\n", "a\nz\n"]);
    expect(view.inRole("conflictWord")).toEqual(["ten", "!"]);
  });

  test("shows binary files as bytes, and copies them only whole", async () => {
    const view = await openFiles(["\0abc", "\0aBc"]);
    expect(view.current()).toMatch(/0000- 00 61 62 63 +.abc.*00 61 42 63/);
    await view.press(">");
    expect(view.status()).toContain("only as a whole");
    await view.press(")");
    expect(view.text("right")).toBe("\0abc");
  });
});

describe("changing two files", () => {
  test("copies go where the arrow points, also with the sides swapped", async () => {
    const view = await openFiles(["a\n=\nb\n", "A\n=\nB\n"]);
    await view.press("alt+right n x alt+right");
    expect([view.text("left"), view.text("right")]).toEqual(["a\n=\nB\n", "a\n=\nB\n"]);
  });

  test("an edit keeps every other byte", async () => {
    const damaged = (word) =>
      Buffer.concat([Buffer.from("\ufeffü\r\nö\r"), latin1(`\xff${word}\n`), Buffer.from("é")]);
    const view = await openFiles([damaged(""), damaged("")]);
    await view.press("down down e");
    await view.type("new");
    expect([view.bytes("left"), view.bytes("right")]).toEqual([damaged("new"), damaged("")]);
  });

  test("new lines get the file's encoding and line end, and the last still has none", async () => {
    const view = await openFiles([wide("  a\r\nb"), wide("  a\r\nb")]);
    await view.press("i");
    await view.type("x\ny");
    await view.press("end i");
    await view.type("c");
    await view.press("I escape");
    expect(view.bytes("left")).toEqual(wide("  a\r\n  x\r\ny\r\nb\r\nc"));
  });

  test("a character that the encoding lacks is refused, and what was typed stays", async () => {
    const view = await openFiles(["漢\n", latin1("caf\xe9\n")]);
    await view.press(">");
    expect(view.status()).toContain('left.txt:1: the character "漢" cannot be written in windows-1252');
    await view.press("tab e");
    await view.type("s漢");
    expect(view.status()).toContain("cannot be written");
    await view.press("backspace enter");
    expect(view.bytes("right")).toEqual(latin1("caf\xe9s\n"));
  });

  test("replaces the matches that are chosen, as one step", async () => {
    const view = await openFiles(["a1 a2\na3\na4\n", "\n"]);
    await view.press("r");
    await view.type("a(\\d)");
    await view.type("$1\\n");
    await view.press("n y n a");
    expect(view.text("left")).toBe("a1 2\n\na3\n4\n\n");
    await view.press("u");
    expect(view.text("left")).toBe("a1 a2\na3\na4\n");
  });

  test("a read-only side takes no change", async () => {
    const view = await openFiles(["a\n", "b\n"], { flags: "/ro1", edit: () => Buffer.from("x") });
    for (const key of ["<", "(", "e", "d", "i", "r", "E"]) {
      await view.press(key);
      expect(view.status()).toContain("The left side is read-only");
    }
    await view.press("q");
    expect([view.text("left"), view.isClosed]).toEqual(["a\n", true]);
  });
});

describe("merging three files", () => {
  const THREE = ["L\n=\nours\n=\nz", "a\n=\nbase\n=\nz", "a\n=\ntheirs\n=\nR"];

  test.each([
    ["1", "ours\n"],
    ["2", "theirs\n"],
    ["3", "ours\ntheirs\n"],
    ["4", "theirs\nours\n"],
    ["0", "base\n"],
    ["alt+left", "theirs\n"],
    ["x 1", "theirs\n"],
    ["1 u", "<<<<<<< left.txt\nours\n=======\ntheirs\n>>>>>>> right.txt\n"],
  ])("%s settles a conflict with %j", async (keys, lines) => {
    const view = await openFiles(THREE);
    expect(view.status()).toContain("difference 2 of 3 · conflict 1 of 1 · 1 conflict open");
    await view.press(keys);
    expect(view.text("result")).toBe(`L\n=\n${lines}=\nR`);
  });

  test("a change that merged cleanly can be taken back", async () => {
    const view = await openFiles(THREE);
    await view.press("1 [ 0");
    expect(view.text("result")).toBe("a\n=\nours\n=\nR");
  });

  test("the editor sees open conflicts with their base, and a marker left behind is still a conflict", async () => {
    const seen = [];
    const edit = (bytes, line) => (
      seen.push(line, bytes.toString()),
      Buffer.from(bytes.toString().replace(/^[<|=]{7}.*\n/gm, ""))
    );
    const view = await openFiles(THREE, { edit });
    await view.press("E");
    expect(seen).toEqual([3, expect.stringContaining("||||||| base.txt\nbase\n")]);
    expect(view.status()).toContain("1 conflict open");
    await view.press("c 1");
    expect(view.text("result")).toBe("L\n=\nours\nbase\ntheirs\n=\nR");
  });

  test("lines that look like markers are only lines", async () => {
    const view = await openFiles(["A\n=======\n", "a\n", "B\n<<<<<<< x\n"]);
    await view.press("3");
    expect([view.text("result"), view.session.differs]).toEqual(["A\n=======\nB\n<<<<<<< x\n", false]);
  });

  test("sides that changed the encoding in two ways are one conflict", async () => {
    const view = await openFiles([wide("ä\n"), "a\n", "\ufeffö\n"]);
    expect(view.status()).toContain("so the whole file is a conflict");
    await view.press("2");
    expect(view.bytes("result")).toEqual(wide("ö\n"));
  });

  test("XML is merged by node", async () => {
    const item = (a, b, text) => `<r>\n  <i a="${a}" b="${b}"/>\n  <t>${text}</t>\n</r>\n`;
    const view = await openFiles([item(2, 1, "L"), item(1, 1, "o"), item(1, 2, "R")], { ending: ".xml" });
    expect(view.status()).toContain("1 conflict open");
    await view.press("2");
    expect(view.text("result")).toBe(item(2, 2, "R"));
  });
});
