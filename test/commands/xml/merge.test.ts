import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { bytesOf, dog, put } from "../../support/sandbox.ts";

describe("two-way", () => {
  const merged = (left, right, flags = "") =>
    dog(`${put("l.xml", left)} ${put("r.xml", right)} --merge left-to-right ${flags}`);

  test("the target keeps its encoding and line ends, and gets references for what it cannot spell", () => {
    const saved = (body) => iconv.encode(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${body}`, "latin1");
    const left = '<?xml version="1.0"?>\n<r>\n  <a k="é">€</a>\n</r>\n';
    expect(merged(left, saved("<r>\r\n\t<a k='é'>x</a>\r\n</r>\r\n"), "--apply").status).toBe(0);
    expect(bytesOf("r.xml")).toEqual(saved("<r>\r\n\t<a k='é'>&#x20AC;</a>\r\n</r>\r\n"));
  });

  test("an inserted element brings the namespace that it needs", () => {
    const { out } = merged('<r xmlns:p="u"><a/><p:b/></r>', "<r><a/></r>", "/iP");
    expect(out).toBe('<r><a/><p:b xmlns:p="u"/></r>');
  });

  test("ignored order and ignored nodes stay as they are", () => {
    const { out } = merged("<r><a>2</a><b/></r>", "<r><b/><!--c--><a>1</a></r>", "/iOC /iNT C");
    expect(out).toBe("<r><b/><!--c--><a>2</a></r>");
  });
});

test("an element that a two-way merge moves keeps what was ignored in it", () => {
  put("l.xml", '<r><g><a id="1" u="L"/></g><h/></r>');
  put("r.xml", "<r><g/><h><a id='1' u='R'/></h></r>");
  expect(dog("l.xml r.xml --merge left-to-right --ignore //@u").out).toBe(
    "<r><g><a id='1' u='R'/></g><h/></r>",
  );
});

describe("three-way", () => {
  const merged = (left, base, right, flags = "") =>
    dog(`merge ${put("l.xml", left)} ${put("b.xml", base)} ${put("r.xml", right)} ${flags}`);
  /** Children with `|` between them, each on a line of its own. */
  const list = (children) =>
    `<r>\n${children
      .split("|")
      .map((child) => `  ${child}\n`)
      .join("")}</r>\n`;

  test.each([
    ["two attributes", '<a x="2" y="1"/>', '<a x="1" y="1"/>', '<a x="1" y="2"/>', '<a x="2" y="2"/>'],
    ["keyed additions", '<a/>|<k id="l"/>', "<a/>", '<a/>|<k id="r"/>', '<a/>|<k id="l"/>|<k id="r"/>'],
    ["the same change", "<a>2</a>|<b/>", "<a>1</a>|<b/>", "<a>2</a>", "<a>2</a>"],
    [
      "an edit and a move",
      "<a>2</a>|<b/>|<c/>",
      "<a>1</a>|<b/>|<c/>",
      "<b/>|<c/>|<a>1</a>",
      "<b/>|<c/>|<a>2</a>",
    ],
  ])("%s merge cleanly", (_, left, base, right, result) => {
    expect(merged(list(left), list(base), list(right))).toMatchObject({
      status: 0,
      out: list(result),
      err: "",
    });
  });

  test.each([
    ["one value changed in two ways", "<a>2</a>", "<a>1</a>", "<a>3</a>"],
    ["a removal against an edit", "<b/>", "<a><x>1</x></a>|<b/>", "<a><x>2</x></a>|<b/>"],
    [
      "one key added twice",
      '<k id="n">1</k>|<a/>|<b/>|<c/>',
      "<a/>|<b/>|<c/>",
      '<a/>|<b/>|<c/>|<k id="n">2</k>',
    ],
    ["unkeyed additions", "<s>0</s>|<s>1</s>", "<s>0</s>", "<s>0</s>|<s>2</s>"],
  ])("%s is a conflict, and each side of it is well-formed", (_, ...versions) => {
    const { status, out } = merged(...versions.map(list));
    const taking = (side) => out.replace(/^<{7}.*\n([^]*?)^={7}\n([^]*?)^>{7}.*\n/gm, side);
    expect([
      status,
      dog(["validate", put("1.xml", taking("$1")), put("2.xml", taking("$2"))]).status,
    ]).toEqual([1, 0]);
  });

  const key = (name) => `<key>${name}</key>`;
  const [A, B] = ["A", "B"].map(key);
  const call = '<call-template name="nl"/>';

  test.each([
    [
      "a call added at each end",
      `${call}|<a/>|<a/>`,
      "<a/>|<a/>",
      `<a/>|<a/>|${call}`,
      `${call}|<a/>|<a/>|${call}`,
    ],
    [
      "a plist's entries",
      `${B}|<false/>|${A}|<true/>`,
      `${A}|<true/>`,
      `${A}|<true/>|${key("C")}|<false/>`,
      `${B}|<false/>|${A}|<true/>|${key("C")}|<false/>`,
    ],
    [
      "one field added in two places",
      "<v>1</v>|<a/>|<b/>",
      "<a/>|<b/>",
      "<a/>|<b/>|<v>1</v>",
      "<v>1</v>|<a/>|<b/>",
    ],
    [
      "a space and a full stop",
      "<p><b>a</b> <i>b</i></p>",
      "<p><b>a</b><i>b</i></p>",
      "<p><b>a</b><i>b</i>.</p>",
      "<p><b>a</b> <i>b</i>.</p>",
    ],
    [
      "markup in different lines",
      "<p><b>1</b>\n2\n3</p>",
      "<p>1\n2\n3</p>",
      "<p>1\n2\n<b>3</b></p>",
      "<p><b>1</b>\n2\n<b>3</b></p>",
    ],
  ])("both sides' changes arrive: %s", (_, left, base, right, result) => {
    expect(merged(list(left), list(base), list(right))).toMatchObject({ status: 0, out: list(result) });
  });

  test.each([
    ["one element added in two places", "<hr/>|<a/>|<b/>", "<a/>|<b/>", "<a/>|<b/>|<hr/>"],
    [
      "a plist's entry removed and changed",
      `${B}|<true/>`,
      `${A}|<true/>|${B}|<true/>`,
      `${A}|<false/>|${B}|<true/>`,
    ],
    [
      "the same with a dictionary",
      `${B}|<true/>`,
      `${A}|<d><x>1</x></d>|${B}|<true/>`,
      `${A}|<d><x>2</x></d>|${B}|<true/>`,
    ],
    ["flipped values", `${A}|<false/>|${B}|<true/>`, `${A}|<true/>|${B}|<false/>`, `${A}|<true/>`],
    [
      "two unwrappings",
      "<p>A x B <i>y</i> C</p>",
      "<p>A <b>x</b> B <i>y</i> C</p>",
      "<p>A <b>x</b> B y C</p>",
    ],
    [
      "two wrappings",
      "<p>Run <c>ls</c> or cat.</p>",
      "<p>Run ls or cat.</p>",
      "<p>Run ls or <c>cat</c>.</p>",
    ],
    ["a move beside an addition", "<b/>|<a/>", "<a/>|<b/>", "<a/>|<b/>|<c/>"],
    [
      "a replaced package's new version",
      '<P Include="Bar" V="1"/>',
      '<P Include="Foo" V="1"/>',
      '<P Include="Foo" V="2"/>',
    ],
    [
      "a prefix removed and used",
      "<a><b/></a>",
      '<a xmlns:p="u"><b/></a>',
      '<a xmlns:p="u"><b t="p:T"/></a>',
    ],
  ])("each side of the conflict is what that side wrote: %s", (_, ...children) => {
    const versions = children.map(list);
    expect(merged(...versions).status).toBe(1);
    expect([merged(...versions, "--prefer left").out, merged(...versions, "--prefer right").out]).toEqual([
      versions[0],
      versions[2],
    ]);
  });

  test("an edit of a cell does not follow its old value to another column", () => {
    const row = (...cells) => list(cells.map((cell) => `<td>${cell}</td>`).join("|"));
    expect(merged(row(2, 3), row(1, 2), row(1, 9)).status).toBe(1);
    expect(merged(row(2, 3), row(1, 2), row(1, 9), "--prefer right").out).toBe(row(2, 9));
  });

  test("a malformed side is merged by lines, with a warning", () => {
    const { status, out, err } = merged(
      list("<a>|<b/>|<c/>"),
      list("<a/>|<b/>|<c/>"),
      list("<a/>|<b/>|<d/>"),
    );
    expect([status, out]).toEqual([0, list("<a>|<b/>|<d/>")]);
    expect(err).toMatch(/^diffdog: warning: l\.xml:5:1: .*; merged by lines\n$/);
  });
});
