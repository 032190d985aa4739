import { expect } from "@jest/globals";
import { converts, migrated } from "../../support/migration.ts";
import { needing } from "../../support/needs.ts";
import { dog, put, textOf, trouble } from "../../support/sandbox.ts";
import {
  any,
  attribute,
  box,
  complex,
  derived,
  element,
  group,
  holding,
  inNamespace,
  named,
  REQUIRED,
  restricted,
  rooted,
  schema,
  sequence,
  withText,
  XSI,
} from "../../support/xsd.ts";

const test = needing("xsltproc", "xmllint");

test.each([
  [
    "renames",
    holding("zip"),
    holding("postcode"),
    "--map /r/zip=/r/postcode",
    "<r><zip>1</zip></r>",
    "<r><postcode>1</postcode></r>",
  ],
  [
    "reorders, with comments",
    holding("a*", "b"),
    holding("b", "a*"),
    "",
    "<r><a>1</a><a>2</a><!--on b--><b>3</b></r>",
    "<r><!--on b--><b>3</b><a>1</a><a>2</a></r>",
  ],
  [
    "reorders in a repeated group",
    rooted(group("sequence*", "k", "v?")),
    rooted(group("sequence*", "v?", "k")),
    "",
    "<r><k>1</k><v>2</v><k>3</k><k>4</k><v>5</v></r>",
    "<r><v>2</v><k>1</k><k>3</k><v>5</v><k>4</k></r>",
  ],
  [
    "keeps a repeated choice in order",
    rooted(group("choice*", "a", "b")),
    rooted(group("choice*", "c", "a")),
    "--map /r/b=/r/c",
    "<r><b>1</b><a>2</a><b>3</b></r>",
    "<r><c>1</c><a>2</a><c>3</c></r>",
  ],
  [
    "wraps and unwraps",
    holding("id", "zip", "city"),
    holding(box("address", "city", "zip"), "id"),
    "",
    "<r><id>1</id><zip>2</zip><city>3</city></r>",
    "<r><address><city>3</city><zip>2</zip></address><id>1</id></r>",
  ],
  [
    "wraps a list",
    holding("item*"),
    holding(box("items", "item*")),
    "",
    "<r><item>1</item><item>2</item></r>",
    "<r><items><item>1</item><item>2</item></items></r>",
  ],
  [
    "wraps each of a list",
    holding("tag*"),
    holding(box("entry*", "tag")),
    "",
    "<r><tag>1</tag><tag>2</tag></r>",
    "<r><entry><tag>1</tag></entry><entry><tag>2</tag></entry></r>",
  ],
  [
    "makes no empty wrapper",
    holding("a", "zip?"),
    holding("a", box("address?", "zip")),
    "",
    "<r><a>1</a></r>",
    "<r><a>1</a></r>",
  ],
  [
    "moves between siblings",
    holding(box("a", "x", "y"), box("b", "z")),
    holding(box("a", "x"), box("b", "y", "z")),
    "",
    "<r><a><x>1</x><y>2</y></a><b><z>3</z></b></r>",
    "<r><a><x>1</x></a><b><y>2</y><z>3</z></b></r>",
  ],
  [
    "moves by hand into an attribute",
    holding("n", box("a", "x")),
    holding(element("a", complex(sequence("x") + attribute("id", "xs:string", REQUIRED)))),
    "--map /r/n=/r/a/@id",
    "<r><n>1</n><a><x>2</x></a></r>",
    '<r><a id="1"><x>2</x></a></r>',
  ],
  [
    "turns an attribute into an element",
    rooted(sequence("a") + attribute("id")),
    holding("id?", "a"),
    "",
    '<r id="&lt;1&amp;"><a>2</a></r>',
    "<r><id>&lt;1&amp;</id><a>2</a></r>",
  ],
  [
    "turns text into a child",
    holding(element("price", complex(withText("xs:int", attribute("unit", "xs:string", REQUIRED))))),
    holding(box("price", element("amount", "xs:int"), "unit")),
    "",
    '<r><price unit="m">5</price></r>',
    "<r><price><amount>5</amount><unit>m</unit></price></r>",
  ],
  [
    "keeps mixed content",
    schema(element("p", complex(group("choice*", "b", "i"), 'mixed="true"'))),
    schema(element("p", complex(group("choice*", "em", "b"), 'mixed="true"'))),
    "--map /p/i=/p/em",
    "<p>a <i>b</i><b>c</b> d<?pi x?></p>",
    "<p>a <em>b</em><b>c</b> d<?pi x?></p>",
  ],
  [
    "keeps wildcard content",
    holding("a", "b", any("skip", "##other")),
    holding("b", "a", any("skip", "##other")),
    "",
    '<r><a/><b/><x:y xmlns:x="urn:x" k="1"><a>2</a></x:y></r>',
    '<r><b/><a/><x:y xmlns:x="urn:x" k="1"><a>2</a></x:y></r>',
  ],
  [
    "converts a global element under a wildcard",
    rooted(sequence(any("lax")), box("g", "a", "b")),
    rooted(sequence(any("lax")), box("g", "b", "a")),
    "",
    "<r><x><g><a/><b/></g></x></r>",
    "<r><x><g><b/><a/></g></x></r>",
  ],
  [
    "keeps nil",
    holding(element("a", complex(sequence("x")), 'nillable="true"')),
    holding(element("a", complex(sequence(box("w", "x"))), 'nillable="true"')),
    "",
    `<r ${XSI}><a xsi:nil="true"/></r>`,
    `<r ${XSI}><a xsi:nil="true"/></r>`,
  ],
  [
    "renames the root",
    schema(box("a", "x")),
    schema(box("b", "x")),
    "--root a=b",
    "<!--c-->\n<a><x>1</x></a>",
    "<!--c-->\n<b><x>1</x></b>",
  ],
  [
    "wraps the root",
    schema(box("a", "x")),
    schema(box("env", box("a", "x"))),
    "--map /a=/env/a",
    "<a><x>1</x></a>",
    "<env><a><x>1</x></a></env>",
  ],
  [
    "replaces a fixed version",
    rooted(attribute("v", "xs:int", 'fixed="1"')),
    rooted(attribute("v", restricted("int", "enumeration=2"))),
    "",
    '<r v="1"/>',
    '<r v="2"/>',
  ],
  [
    "qualifies local elements",
    rooted(sequence("a"), "", 'targetNamespace="urn:n"'),
    rooted(sequence("a"), "", inNamespace("urn:n")),
    "",
    '<r xmlns="urn:n"><a xmlns="">1</a></r>',
    '<r xmlns="urn:n"><a>1</a></r>',
  ],
])("%s, in both directions", (_, left, right, flags, before, after) => {
  expect(migrated(left, right, before, flags)).toMatchObject(converts(after));
  expect(migrated(right, left, after, flags, "right-to-left")).toMatchObject(converts(before));
});

test("required fixed and default values are filled in, and a changed default is spelled out", () => {
  const left = rooted(sequence("a?") + attribute("unit", "xs:string", 'default="m"'));
  const children = sequence(
    element("v", "xs:int", 'fixed="2"'),
    element("a", "xs:string", 'default="none"'),
    element("b?", "xs:int", 'default="3"'),
  );
  const right = rooted(
    children +
      attribute("unit", "xs:string", 'default="ft"') +
      attribute("k", "xs:string", `fixed="{'&quot;}" ${REQUIRED}`),
  );
  expect(migrated(left, right, "<r/>")).toMatchObject(
    converts(`<r unit="m" k="{'&quot;}"><v>2</v><a>none</a></r>`),
  );
  expect(migrated(left, right, '<r unit="km"><a>1</a></r>').result).toBe(
    `<r unit="km" k="{'&quot;}"><v>2</v><a>1</a></r>`,
  );
});

test("a fixed value is filled in wherever its group is", () => {
  const fixed = (name) => element(name, "xs:int", 'fixed="0"');
  const left = holding(group("sequence*", "a"), group("sequence?", "b"));
  const right = holding(group("sequence*", "a", fixed("u")), group("sequence?", fixed("v"), "b"));
  expect(migrated(left, right, "<r><a/><a/><b/></r>")).toMatchObject(
    converts("<r><a/><u>0</u><a/><u>0</u><v>0</v><b/></r>"),
  );
  expect(migrated(left, right, "<r/>")).toMatchObject(converts("<r/>"));
});

test("an optional element is made where something moves into it", () => {
  const [left, right] = [
    holding("zip?", box("address?", "city?")),
    holding(box("address?", "city?", "zip?")),
  ];
  expect(migrated(left, right, "<r><zip>1</zip></r>")).toMatchObject(
    converts("<r><address><zip>1</zip></address></r>"),
  );
  expect(migrated(left, right, "<r/>")).toMatchObject(converts("<r/>"));
});

test("nothing is invented or silently dropped", () => {
  const [left, right] = [rooted(sequence("a", "fax?") + attribute("old")), holding("a", "email")];
  const document = '<r old="1"><a>2</a><fax>3</fax></r>';
  const warnings = [
    "/r/@old has no target, and is dropped",
    "/r/fax has no target, and is dropped",
    "/r/email is required, and has no source",
  ];
  expect(migrated(left, right, document)).toEqual({
    status: 1,
    warnings,
    result: "<r><a>2</a></r>",
    messages: "dropped /r/@old\ndropped /r/fax\n",
    isValid: false,
  });
  for (const warning of warnings) expect(textOf("m.xslt")).toContain(`<!-- Warning: ${warning} -->`);
  expect(migrated(left, right, document, "--fill /r/email=a=b")).toMatchObject({
    warnings: warnings.slice(0, 2),
    result: "<r><a>2</a><email>a=b</email></r>",
    isValid: true,
  });
});

test.each([
  [holding("a?"), holding("a"), "<r/>", "/r/a is required, but its source may be missing", "<r/>"],
  [
    holding("a+"),
    holding("a"),
    "<r><a/><a/></r>",
    "/r/a has room for 1, but there may be more of its source; all are kept",
    "<r><a/><a/></r>",
  ],
  [
    holding("a+"),
    rooted(attribute("a")),
    "<r><a>1</a><a>2</a></r>",
    "/r/@a has room for 1, but there may be more of /r/a; all but the first are dropped",
    '<r a="1"/>',
  ],
  [
    holding("a"),
    holding(element("a", "xs:int")),
    "<r><a>x</a></r>",
    expect.stringContaining("/r/a is copied, but may not suit the target: type string → int"),
    "<r><a>x</a></r>",
  ],
  [
    holding("a", any("skip")),
    holding("a"),
    "<r><a/><x/></r>",
    "/r/* has no target, and is dropped",
    "<r><a/></r>",
  ],
])("what may not fit is a warning %#", (left, right, document, warning, result) => {
  expect(migrated(left, right, document)).toMatchObject({ status: 1, warnings: [warning], result });
});

const ANY_ATTRIBUTE = '<xs:anyAttribute processContents="lax"/>';

test.each([
  [
    rooted(ANY_ATTRIBUTE),
    rooted(attribute("n", "xs:int") + ANY_ATTRIBUTE),
    '<r n="x"/>',
    "/r/@* is copied, but may not suit the target: a wildcard let @n through with any content",
  ],
  [
    holding(any("lax")),
    rooted(sequence(any("lax")), element("n", "xs:int")),
    "<r><n>x</n></r>",
    "/r/* is copied, but may not suit the target: it now checks n",
  ],
  [
    rooted(ANY_ATTRIBUTE, attribute("n", "xs:int")),
    rooted(ANY_ATTRIBUTE, attribute("n", "xs:byte")),
    '<r n="128"/>',
    '/@n is copied, but may not suit the target: type int → byte; "128" is no longer valid',
  ],
  [
    ...[sequence("a", "b"), sequence("b", "a")].map((body) =>
      schema(element("r", "xs:anyType") + named("T", body)),
    ),
    `<r ${XSI} xsi:type="T"><a/><b/></r>`,
    "/~T is copied, but may not suit the target: it is not converted under a wildcard",
  ],
])(
  "what a wildcard let in and the target declares anew is a warning %#",
  (left, right, document, warning) => {
    expect(migrated(left, right, document)).toMatchObject({
      status: 1,
      warnings: [warning],
      result: document,
      isValid: false,
    });
  },
);

test("an undeclared attribute is not overwritten silently", () => {
  const [left, right] = ["old", "new"].map((name) => rooted(attribute(name) + ANY_ATTRIBUTE));
  expect(migrated(left, right, '<r old="1" new="2" other="3"/>', "--map /r/@old=/r/@new")).toMatchObject({
    result: '<r other="3" new="1"/>',
    messages: "dropped /r/@new\n",
  });
});

const qName = (name, attributes = "") => attribute(name, "xs:QName", attributes);

test.each([
  [
    holding(element("q", "xs:QName")),
    rooted(qName("q")),
    '<r><q xmlns:p="urn:p">p:n</q></r>',
    '<r xmlns:p="urn:p" q="p:n"/>',
  ],
  [
    holding(element("w", complex(qName("q")))),
    holding(element("q?", "xs:QName")),
    '<r><w xmlns:p="urn:p" q="p:n"/></r>',
    '<r><q xmlns:p="urn:p">p:n</q></r>',
  ],
  [
    rooted(""),
    rooted(qName("q", `xmlns:p="urn:p" fixed="p:n" ${REQUIRED}`)),
    "<r/>",
    '<r xmlns:ns1="urn:p" q="ns1:n"/>',
  ],
  [
    ...["urn:1", "urn:2"].map((uri) => rooted(qName("q", 'fixed="n"'), "", inNamespace(uri))),
    '<r xmlns="urn:1" q="n"/>',
    '<r xmlns="urn:2" xmlns:target="urn:2" q="target:n"/>',
  ],
])("a value that is a name has its prefix declared %#", (left, right, before, after) => {
  expect(migrated(left, right, before)).toMatchObject(converts(after));
});

test("a list of names whose namespace moves is a warning", () => {
  const list = attribute("q", '<xs:simpleType><xs:list itemType="xs:QName"/></xs:simpleType>');
  const [left, right] = ["urn:1", "urn:2"].map((uri) => rooted(list, "", inNamespace(uri)));
  expect(migrated(left, right, '<r xmlns="urn:1" xmlns:p="urn:1" q="p:a p:b"/>')).toMatchObject({
    status: 1,
    warnings: [expect.stringContaining("/r/@q is copied, but may not suit the target: a list or a union")],
    isValid: false,
  });
});

test("what a lost derived type adds is named as it is dropped", () => {
  const base = element("r", "Base") + named("Base", sequence("a"));
  const sub = named("Sub", derived("extension", "Base", sequence("b") + attribute("c")));
  expect(
    migrated(schema(base + sub), schema(base), `<r ${XSI} xsi:type="Sub" c="1"><a/><b/></r>`),
  ).toMatchObject({
    status: 1,
    messages: "dropped /r/@xsi:type\ndropped /r/@c\ndropped /r/b\n",
    isValid: true,
  });
});

test("many lost derived types are one warning, which says if their base is abstract", () => {
  const base = element("r", "Base") + named("Base", "", 'abstract="true"');
  const subs = ["A", "B", "C", "D"].map((name) => named(name, derived("extension", "Base"))).join("");
  expect(migrated(schema(base + subs), schema(base), `<r ${XSI} xsi:type="A"/>`)).toMatchObject({
    warnings: [
      "/r has no target for the derived types A, B, C, D, and what they add is dropped; the base is abstract, so what remains is invalid",
    ],
    isValid: false,
  });
});

test("one value cannot fill an ID that repeats", () => {
  const [left, right] = ["", attribute("id", "xs:ID", REQUIRED)].map((body) =>
    holding(element("a*", complex(body))),
  );
  expect(
    dog(`xsd ${put("l.xsd", left)} ${put("r.xsd", right)} --merge left-to-right --fill /r/a/@id=x`),
  ).toMatchObject(trouble("--fill: /r/a/@id is an ID that occurs many times, so one value cannot suit it"));
});

const typed = (namespace, sub, child) =>
  rooted(
    sequence(element("p*", "Base"), element("q?", "xs:QName"), any("lax", "##other")),
    named("Base", sequence("a")) + named(sub, derived("extension", "Base", sequence(child))),
    namespace && inNamespace(namespace),
  );

test("the namespace changes in names, xsi:type, QNames and xsi:schemaLocation", () => {
  const document = `<o:r xmlns:o="urn:1" ${XSI} xsi:schemaLocation="urn:x x.xsd  urn:1 from.xsd"><o:p xsi:type="o:Sub"><o:a/><o:b/></o:p><o:q>o:n</o:q><x:y xmlns:x="urn:x" o:k="1"><o:z/></x:y></o:r>`;
  const { result, ...rest } = migrated(typed("urn:1", "Sub", "b"), typed("urn:2", "Sub", "b"), document);
  expect(rest).toEqual({ status: 0, warnings: [], messages: "", isValid: true });
  expect(result).toContain('xsi:schemaLocation="urn:x x.xsd urn:2 to.xsd"');
  expect(result).toMatch(/xmlns:target="urn:2"[^>]*>target:n</);
  expect(result).not.toContain("urn:1");
});

test("a namespace can be gained and lost, and a derived type renamed", () => {
  const [plain, spaced] = [typed("", "Old", "b"), typed("urn:2", "New", "c")];
  const flags = "--map /r/p/~Old=/r/p/~New --map /r/p/~Old/b=/r/p/~New/c";
  const document = `<r ${XSI} xsi:noNamespaceSchemaLocation="from.xsd"><p xsi:type="Old"><a>1</a><b>2</b></p><p><a>3</a></p></r>`;
  const there = migrated(plain, spaced, document, flags);
  expect(there).toMatchObject({
    status: 0,
    isValid: true,
    result: expect.stringContaining('xsi:schemaLocation="urn:2 to.xsd"'),
  });
  const back = migrated(spaced, plain, there.result, flags, "right-to-left");
  expect(back).toMatchObject(converts(document.replace("from.xsd", "to.xsd")));
});
