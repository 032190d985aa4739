import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { toTexts } from "../../src/core/text/read.ts";
import { mergeTexts } from "../../src/core/text/three-way/merge.ts";
import { linesIn } from "../../src/tui/files/blocks.ts";
import { bytesOf } from "../../src/tui/files/lines.ts";
import { holds, versionsOf } from "../support/property.ts";
import { openFiles, ruler } from "../support/screens.ts";

const line = fc.constantFrom(
  "a\n",
  "b\n",
  "c\r\n",
  "\n",
  "\tÄ 漢字\n",
  "=======\n",
  `${"long ".repeat(30)}\n`,
);
const files = (count) =>
  fc
    .tuple(
      versionsOf(line, count - 1, 30),
      fc.array(fc.constantFrom("", "", "end"), { minLength: count, maxLength: count }),
    )
    .map(([lists, ends]) => lists.map((lines, index) => Buffer.from(lines.join("") + ends[index])));
const MOVES = [
  "n",
  "n",
  "p",
  "down",
  "up",
  "pagedown",
  "end",
  "tab",
  "z",
  "w",
  "x",
  "right",
  "m",
  "'",
  "enter escape",
];
const CHANGES = [
  "<",
  ">",
  "d",
  "e a enter",
  "e ctrl+u enter",
  "i b enter",
  "I enter",
  "i escape",
  "u",
  "U",
  "1",
  "3",
  "0",
];
const keys = fc.array(fc.constantFrom(...MOVES, ...CHANGES, "r a enter b enter a escape", "/ b enter"), {
  maxLength: 40,
  size: "max",
});

function checkScreen(view) {
  const { title, rows, status, hints } = view.frame();
  expect(new Set([title, ...rows, status, hints].map((each) => ruler.width(each)))).toEqual(new Set([80]));
  expect([rows.length, view.current() !== undefined, view.status()]).toEqual([
    21,
    true,
    expect.not.stringContaining("internal"),
  ]);
}

test("whatever is done to two files, lines shown as equal are equal, and undo gives back every byte", () =>
  holds(80, [files(2), keys], async (contents, presses) => {
    const view = await openFiles(contents);
    for (const each of presses) {
      await view.press(each);
      checkScreen(view);
      const { blocks, forms } = view.session.alignment;
      for (const { lines } of blocks.filter(({ type }) => type === "equal" || type === "copied"))
        expect(bytesOf(lines.left, forms.left)).toEqual(bytesOf(lines.right, forms.right));
      if (!view.session.differs) expect(view.bytes("left")).toEqual(view.bytes("right"));
    }
    do await view.press("u");
    while (!view.status().includes("nothing to undo"));
    expect([view.bytes("left"), view.bytes("right"), view.session.unsaved]).toEqual([...contents, []]);
  }));

test("copying each difference in turn makes the files the same", () =>
  holds(100, [files(2), fc.infiniteStream(fc.constantFrom("<", ">"))], async (contents, ways) => {
    const view = await openFiles(contents);
    while (view.session.differs) await view.press(`[ ${ways.next().value}`);
    expect(view.bytes("left")).toEqual(view.bytes("right"));
  }));

test("three files begin as the merge, beside the whole of both sides", () =>
  holds(200, [files(3), fc.constantFrom("left", "right")], async ([base, left, right], prefer) => {
    const view = await openFiles([left, base, right]);
    const { blocks, forms } = view.session.alignment;
    expect(["left", "right"].map((side) => bytesOf(linesIn(blocks, side), forms[side]))).toEqual([
      left,
      right,
    ]);

    await view.press(prefer === "left" ? ")" : "(");
    const texts = await toTexts(
      [left, base, right].map((bytes) => ({ name: "", bytes })),
      ["latin1"],
    );
    const merged = mergeTexts(
      { left: texts[0], base: texts[1], right: texts[2] },
      { style: "merge", size: 7, labels: {}, prefer },
    );
    expect([view.text("result"), view.session.differs]).toEqual([merged.bytes.toString(), false]);
  }));

test("whatever is done to a merge, the screen is whole and undo goes back to its start", () =>
  holds(60, [files(3), keys], async (contents, presses) => {
    const view = await openFiles(contents);
    const first = view.bytes("result");
    for (const each of presses) {
      await view.press(each);
      checkScreen(view);
    }
    do await view.press("u");
    while (!view.status().includes("nothing to undo"));
    expect(view.bytes("result")).toEqual(first);
  }));
