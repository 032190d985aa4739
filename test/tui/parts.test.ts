import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { ACTIONS, KEY_NAME } from "../../src/tui/keys/actions.ts";
import { decode } from "../../src/tui/keys/decode.ts";
import { actionOf, keyLabel } from "../../src/tui/keys/keymap.ts";
import { pressed } from "../../src/tui/parts/field.ts";
import { firstColumn } from "../../src/tui/parts/grid.ts";
import { historyOf, packList, recorded, travelled } from "../../src/tui/parts/history.ts";
import { marked, span, textOf } from "../../src/tui/parts/line.ts";
import { movedTo, scrolled } from "../../src/tui/parts/list.ts";
import { Outline } from "../../src/tui/parts/outline.ts";
import { holds } from "../support/property.ts";
import { ruler } from "../support/screens.ts";

const keysIn = (text) => decode(text, true).inputs.map((input) => input.key ?? input);

describe("input", () => {
  test.each([
    ["\x1b[1;3C\x1b\x1b[D\x1b[1;9D", ["alt+right", "alt+left", "alt+left"]],
    ["\x7f\x1b[3~\r\t\x1b[Z", ["backspace", "delete", "enter", "tab", "shift+tab"]],
    ["\x1bOR\x1b[1;2R\x1b[15~\x1b[[A\x1bOH\x1b[4~", ["f3", "shift+f3", "f5", "f1", "home", "end"]],
    ["é😀 \x13\x1bb\x1b", ["é", "😀", "space", "ctrl+s", "alt+b", "escape"]],
    [
      "\x1b[<65;3;4M\x1b[<0;3;4M\x1b[<0;3;4m",
      [
        { type: "wheel", rows: 3 },
        { type: "click", column: 2, row: 3 },
      ],
    ],
    ["\x1b[200~q\r\x1b[A\x1b[201~", [{ type: "paste", text: "q\n\x1b[A" }]],
    ["\x1b[?1;2cx", ["x"]],
  ])("%j", (text, keys) => expect(keysIn(text)).toEqual(keys));

  test("may be cut anywhere on its way", () => {
    const text = "a\x1b[1;3C\x1b[200~x\x1b[201~\x1bOP\x1b[<64;10;10M";
    for (let cut = 0; cut <= text.length; cut++) {
      const first = decode(text.slice(0, cut));
      expect([...first.inputs, ...decode(first.rest + text.slice(cut)).inputs]).toEqual(decode(text).inputs);
    }
  });

  test("a key that the user gives to one action is taken from another", () => {
    const offered = ["nextDifference", "down"];
    const found = ["j", "n", "down"].map((key) => actionOf(key, offered, { nextDifference: ["j"] }));
    expect(found).toEqual(["nextDifference", undefined, "down"]);
  });

  test("the settings can spell every built-in key", () => {
    expect(Object.values(ACTIONS).flatMap(({ keys }) => keys.filter((key) => !KEY_NAME.test(key)))).toEqual(
      [],
    );
    expect(["alt+left", "ctrl+s", "f3", "U"].map(keyLabel)).toEqual(["Alt+←", "Ctrl+S", "F3", "U"]);
  });
});

test.each([
  ["e\u0301|", "backspace", "|"],
  ["a😀|b", "left", "a|😀b"],
  ["one two |x", "ctrl+w", "one |x"],
  ["a|bc", "ctrl+k", "a|"],
  ["a|bc", "delete", "a|c"],
  ["a|b", "f5", "a|b"],
])("a field %s after %s is %s", (text, key, expected) => {
  const [before, after] = text.split("|");
  expect(Object.values(pressed({ before, after }, key)).join("|")).toBe(expected);
});

describe("lines", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", " ", "漢", "e\u0301", "👩‍👩‍👧", "🇩🇪"), maxLength: 30 });

  test("are fitted to the column", () =>
    holds(300, [texts, fc.integer({ min: 1, max: 20 })], (text, width) => {
      expect(ruler.width(ruler.fit([span(text)], width))).toBe(width);
    }));

  test("lose nothing by wrapping", () =>
    holds(300, [texts, fc.integer({ min: 2, max: 20 })], (text, width) => {
      const lines = ruler.wrap([span(text)], width, Infinity);
      expect([lines.map(textOf).join(""), lines.every((line) => ruler.width(line) <= width)]).toEqual([
        text,
        true,
      ]);
    }));

  test("are marked across their stretches", () => {
    const line = marked([span("ab", "name"), span("cd")], [[1, 3]], "match");
    expect(line).toEqual([span("a", "name"), span("bc", "match"), span("d")]);
  });
});

test("a history of lists gives each state back, in both directions", () =>
  holds(200, [fc.array(fc.array(fc.nat(2), { maxLength: 5 }), { minLength: 1 })], ([first, ...later]) => {
    let history = later.reduce(recorded, historyOf(first, packList));
    const seen = [];
    for (const direction of ["undo", "redo"])
      while (history[direction === "undo" ? "past" : "future"])
        seen.push((history = travelled(history, direction)).present);
    expect(seen).toEqual([...[first, ...later].slice(0, -1).reverse(), ...later]);
  }));

test("a list scrolls near its edges, jumps to what is far, and keeps its cursor under the wheel", () => {
  const extent = { count: 100, height: 10 };
  expect(movedTo({ index: 7, top: 0 }, 8, extent)).toEqual({ index: 8, top: 1 });
  expect(movedTo({ index: 0, top: 0 }, 50, extent)).toEqual({ index: 50, top: 47 });
  expect(movedTo({ index: 0, top: 0 }, Infinity, extent)).toEqual({ index: 99, top: 90 });
  expect([3, 9].map((rows) => scrolled({ index: 5, top: 0 }, rows, extent).index)).toEqual([5, 9]);
  expect([0, 2, 3].map((current) => firstColumn([5, 5, 5, 5], 18, 0, current))).toEqual([0, 0, 1]);
});

test("an outline finds the differences in what is closed", () => {
  const children = { a: ["a1", "a2!"], b: ["c", "b2"], c: ["c1!"] };
  const tree = {
    roots: ["a", "b", "d!"],
    childrenOf: (name) => children[name],
    hasChildren: (name) => name in children,
    keyOf: (name) => name,
    isDifference: (name) => name.endsWith("!"),
    holdsDifferences: (name) => name in children,
  };
  const visits = (start, step) => {
    const said = [];
    const outline = new Outline(
      tree,
      () => 20,
      (text) => said.push(text),
    );
    outline.commands.fold();
    expect(outline.rows).toHaveLength(3);
    const found = [start, step, step, step].map((action) => (outline.commands[action](), outline.row.item));
    return [...found, ...said];
  };
  expect(visits("firstDifference", "nextDifference")).toEqual([
    "a2!",
    "c1!",
    "d!",
    "d!",
    "There is no later difference",
  ]);
  expect(visits("lastDifference", "previousDifference")).toEqual([
    "d!",
    "c1!",
    "a2!",
    "a2!",
    "There is no earlier difference",
  ]);
});
