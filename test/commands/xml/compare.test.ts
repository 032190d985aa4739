import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { dog, put, reportOf, trouble } from "../../support/sandbox.ts";

function outline(left, right, flags = "") {
  put("l.xml", left);
  put("r.xml", right);
  return reportOf(`xml l.xml r.xml ${flags}`).differences.map(({ type, path }) => `${type} ${path}`);
}

test.each([
  ["quotes", `<r a="1"/>`, `<r a='1'/>`],
  ["an empty element's form", "<r><a/></r>", "<r><a></a></r>"],
  ["references", "<r>&lt;é</r>", "<r>&#60;&#xE9;</r>"],
  ["line ends", "<r>a\nb</r>", "<r>a\r\nb</r>"],
  ["space inside tags", '<r a="1"></r>', '<r\n  a = "1" ></r >'],
  ["indentation", "<r><a/><b/></r>", "<r>\n\t<a/>\n\t<b/>\n</r>\n"],
])("%s never count", (_, left, right) => {
  expect(outline(left, right)).toEqual([]);
});

test.each([
  ["mixed content", "<p>a <b/></p>", "<p>a<b/></p>"],
  ["a paragraph of one line", "<p><b>a</b> <i>b</i></p>", "<p><b>a</b><i>b</i></p>"],
  ["preserved space", '<r xml:space="preserve"><a/></r>', '<r xml:space="preserve"> <a/></r>'],
])("whitespace counts in %s", (_, left, right) => {
  expect(outline(left, right)).toHaveLength(1);
});

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const ENTITY = '<!DOCTYPE r [<!ENTITY e "x"><!ENTITY E "y">]>';

// The third document differs from the first in a way that the switch must not hide.
test.each([
  ["/iOA", '<r a="1" b="2"/>', '<r b="2" a="1"/>', '<r b="1" a="2"/>'],
  ["/iOC", "<r><a/><a/><b/></r>", "<r><b/><a/><a/></r>", "<r><a/><b/><b/></r>"],
  ["/iP", '<p:r xmlns:p="u"/>', '<r xmlns="u"/>', '<p:r xmlns:p="v"/>'],
  [
    "/iP",
    `<r ${XSI} xmlns:p="u" xsi:type="p:T"/>`,
    `<r ${XSI} xmlns:q="u" xsi:type="q:T"/>`,
    `<r ${XSI} xmlns:p="v" xsi:type="p:T"/>`,
  ],
  ["/iN", '<r xmlns="u"/>', '<r xmlns="v"/>', '<s xmlns="u"/>'],
  ["/iT", "<r><a>1</a></r>", "<r><a>2</a></r>", "<r><b>1</b></r>"],
  ["/iC", '<r a="x">é</r>', '<r a="X">É</r>', '<R a="x">é</R>'],
  ["/iC", `${ENTITY}<r>a&e;</r>`, `${ENTITY}<r>A&e;</r>`, `${ENTITY}<r>a&E;</r>`],
  ["/iCN", '<r a="x"/>', '<R A="X"/>', '<r a="y"/>'],
  ["/wN", "<r>a b</r>", "<r> a \n b </r>", "<r>ab</r>"],
  ["/wS", "<r>a b</r>", "<r>ab</r>", "<r>ba</r>"],
  ["/iD", "<r><a/><b/></r>", "<r><a><b/></a></r>", "<r><b><a/></b></r>"],
  ["/iNT A", '<r a="1"/>', '<r b="2"/>', '<r a="1">x</r>'],
  ["/iNT CD C PI", "<r><![CDATA[x]]><!--c--></r>", "<r><?p?></r>", "<r>x</r>"],
  ["/iNT D X", '<?xml version="1.0"?><!DOCTYPE r><r/>', "<r/>", "<!--c--><r/>"],
  ["/e", `${ENTITY}<r>&e;</r>`, `${ENTITY}<r>x</r>`, `${ENTITY}<r>y</r>`],
  ["--numeric-tolerance 0.1", '<r a="1.0">2</r>', '<r a="1.1">1.95</r>', '<r a="1.11">2</r>'],
  ["--semantic", '<r a="1" b="2"><!--c-->&lt;</r>', '<r b="2" a="1"><![CDATA[<]]></r>', "<r>&lt;</r>"],
  ["--ignore //@at", '<r at="1"><a/></r>', '<r><a at="2"/></r>', '<r at="1"/>'],
  ["--ignore //a[@k=1]", '<r><a k="1">x</a></r>', "<r/>", '<r><a k="2">x</a></r>'],
  ["--select //b", "<r><a/><b>1</b></r>", "<s><b>1</b></s>", "<r><a/><b>2</b></r>"],
])("%s hides its own kind of difference and no other", (flags, original, alike, unlike) => {
  expect(outline(original, alike)).not.toEqual([]);
  expect(outline(original, alike, flags)).toEqual([]);
  expect(outline(original, unlike, flags)).not.toEqual([]);
});

describe("pairing", () => {
  const left = '<r><i sku="a" n="1">x</i><i sku="b" n="2">y</i></r>';
  const right = '<r><i sku="b" n="1">x</i><i sku="a" n="2">y</i></r>';

  test("goes by likeness, unless --key or --match-by says otherwise", () => {
    expect(outline(left, right)).toEqual(["changed /r/i[1]/@sku", "changed /r/i[2]/@sku"]);
    expect(outline(left, right, "/iOC T")).toEqual(["changed /r/i[1]/@sku", "changed /r/i[2]/@sku"]);
    expect(outline(left, right, "/iOC --key i=@sku")).toContain("changed /r/i[@sku='a']/@n");
    put(".diffdog.json", '{"xml": {"attributeGroups": {"g": ["sku"]}}}');
    expect(outline(left, right, "/iOC G g")).toContain("changed /r/i[1]/@n");
  });

  test("a subtree that moved is one difference", () => {
    const moving = "<m><x>1</x></m>";
    expect(outline(`<r><a>${moving}</a><b/></r>`, `<r><a/><b>${moving}</b></r>`)).toEqual(["moved /r/a/m"]);
  });

  test("an element in another namespace is changed, not replaced", () => {
    const inNamespace = (uri) => `<r xmlns:p="${uri}"><p:a/></r>`;
    expect(outline(inNamespace("u"), inNamespace("v"), "--semantic")).toEqual(["changed /r/*[name()='p:a']"]);
  });

  test("--no-detail joins neighbours", () => {
    const row = (value) => `<r><a>${value}</a><b>${value}</b><c/><d>${value}</d></r>`;
    expect([outline(row(1), row(2)).length, outline(row(1), row(2), "--no-detail").length]).toEqual([3, 2]);
  });
});

test.each([
  ["UTF-8", "é"],
  ["UTF-16", "é"],
  ["ISO-8859-1", "é"],
  ["ISO-8859-7", "λ"],
  ["windows-1251", "ж"],
  ["Shift_JIS", "表"],
  ["EUC-JP", "表"],
])("a document in %s gives one result with any line end", (encoding, letter) => {
  const text = (name, value) =>
    `<?xml version="1.0" encoding="${name}"?>\n<r>\n  <a>${letter}\n${letter}</a>\n  <b k="${letter}">${value}</b>\n</r>\n`;
  put("r.xml", text("UTF-8", 2));
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    put("l.xml", iconv.encode(text(encoding, 1).replaceAll("\n", lineEnd), encoding));
    expect(reportOf("l.xml r.xml").differences).toMatchObject([
      { path: "/r/b/text()", left: { line: 5, column: 12, value: "1" }, right: { line: 5, column: 12 } },
    ]);
  }
});

describe("bad input", () => {
  test("a malformed file is trouble as XML, and text in auto mode", () => {
    const cause = "l.xml:2:4: </r> stands where </a> is expected";
    put("l.xml", "<r>\n<a></r>\n");
    put("r.xml", "<r/>\n");
    expect(dog("xml l.xml r.xml")).toMatchObject(trouble(cause));
    expect(reportOf("l.xml r.xml")).toMatchObject({ kind: "text", warnings: [`${cause}; compared as text`] });
  });

  test("an external entity is read only with --load-external", () => {
    put("part.txt", "secret");
    const doctype = '<!DOCTYPE r [<!ENTITY e SYSTEM "part.txt">]>';
    const pair = [`${doctype}<r>&e;</r>`, `${doctype}<r>secret</r>`];
    expect(outline(...pair, "/e")).toEqual(["changed /r/text()"]);
    expect(outline(...pair, "/e --load-external")).toEqual([]);
  });

  test("nesting works to the limit and is refused beyond it", () => {
    const nested = (depth, text) => "<a>".repeat(depth) + text + "</a>".repeat(depth);
    expect(outline(nested(20_000, "x"), nested(20_000, "y"))).toHaveLength(1);
    put("l.xml", nested(20_001, "x"));
    expect(dog("l.xml r.xml")).toMatchObject(
      trouble("l.xml:1:60001: elements nest deeper than the limit of 20,000"),
    );
  });

  test.each([
    ["records that all differ", (at, side) => `<item id="${at}"><name>${side}</name></item>`],
    [
      "attributes that all differ",
      (at, side) =>
        at % 50
          ? ""
          : `<item id="${at}" ${Array.from({ length: 50 }, (_, each) => `a${each}="${side}"`).join(" ")}/>`,
    ],
  ])("more %s than the heap can hold", (_, item) => {
    for (const side of ["l", "r"])
      put(`${side}.xml`, `<r>${Array.from({ length: 150_000 }, (_, at) => item(at, side)).join("")}</r>`);
    expect(dog("l.xml r.xml", { env: { NODE_OPTIONS: "--max-old-space-size=48" } })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^diffdog: .\.xml: too large for a heap of 48 MB; raise it with .*\n$/),
    });
  });

  test.each([
    ["--select //nothing", "--select: nothing in l.xml or l.xml matches //nothing"],
    ["--ignore //a[", '--ignore: "//a[" is not an XPath 1.0 expression'],
    ["--ignore count(//a)", '--ignore: "count(//a)" gives a value, not nodes'],
    ["--select /r --ignore /r", "--select: all that it selects is ignored, so nothing would be compared"],
    ["/f none", 'the settings have no XML filter "none"'],
  ])("%s is refused", (flags, message) => {
    put("l.xml", "<r/>");
    expect(dog(`xml l.xml l.xml ${flags}`)).toMatchObject(trouble(message));
  });
});
