// Single changes, each with what is said about it. Where a document is given, libxml2 must agree that it breaks.
import { expect, test } from "@jest/globals";
import {
  any,
  attribute,
  choice,
  complex,
  derived,
  differencesOf,
  element,
  group,
  holding,
  inNamespace,
  named,
  ref,
  REQUIRED,
  restricted,
  rooted,
  schema,
  sequence,
  validities,
  withText,
  XSI,
} from "../../support/xsd.ts";

const having = (...attributes) => rooted(attributes.join(""));
const anyAttribute = (process, namespace = "##any") =>
  `<xs:anyAttribute namespace="${namespace}" processContents="${process}"/>`;
const BASE = named("Base", sequence("a"));
const SUB = named("Sub", derived("extension", "Base", sequence("b")));
const HEAD = element("head");
const MEMBER = element("member", "xs:string", 'substitutionGroup="head"');
const unique = (type) =>
  schema(
    element(
      "r",
      `${complex(sequence(element("a*", type)))}<xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>`,
    ),
  );
const said = (left, right) => differencesOf(left, right).map(({ description }) => description);

test.each([
  [
    "a group",
    holding("a", "b"),
    rooted('<xs:group ref="G"/>', `<xs:group name="G">${sequence("a", "b")}</xs:group>`),
  ],
  ["nested groups", holding("a", "b", "c"), holding(sequence("a", choice("b")), "c")],
  ["a named type", holding("a"), schema(element("r", "Base") + BASE)],
  ["an extension", holding("a", "b"), schema(element("r", "Sub") + BASE + SUB)],
  [
    "a restriction",
    rooted(sequence("a") + attribute("y")),
    schema(
      element(
        "r",
        complex(derived("restriction", "T", `${sequence("a")}<xs:attribute name="x" use="prohibited"/>`)),
      ) + named("T", sequence("a", "b?") + attribute("x") + attribute("y")),
    ),
  ],
  [
    "an attribute group",
    having(attribute("x"), attribute("y")),
    rooted(
      `${attribute("y")}<xs:attributeGroup ref="G"/>`,
      `<xs:attributeGroup name="G">${attribute("x")}</xs:attributeGroup>`,
    ),
  ],
  ["the order of a choice", rooted(choice("a", "b")), rooted(choice("b", "a"))],
  ["the order of all", rooted(group("all", "a", "b?")), rooted(group("all", "b?", "a"))],
  [
    "all as a choice of orders",
    rooted(group("all", "a", "b")),
    rooted(choice(sequence("a", "b"), sequence("b", "a"))),
  ],
  ["a count on the group", holding("a*"), rooted(group("sequence*", "a"))],
  ["a count spelled out", holding("a{2,3}"), holding("a", "a", "a?")],
  [
    "a common beginning",
    holding("a", choice("b", "c")),
    rooted(choice(sequence("a", "b"), sequence("a", "c"))),
  ],
  [
    "a substitution group as a choice",
    rooted(sequence(ref("head")), HEAD + MEMBER),
    rooted(choice(ref("head"), ref("member")), HEAD + element("member")),
  ],
  [
    "a range as a built-in type",
    holding(element("a", "xs:byte")),
    holding(element("a", restricted("integer", "minExclusive=-129", "maxInclusive=127"))),
  ],
  [
    "the order of an enumeration",
    holding(element("a", restricted("string", "enumeration=x", "enumeration=y"))),
    holding(element("a", restricted("string", "enumeration=y", "enumeration=x"))),
  ],
  ["simple content", holding(element("a", "xs:int")), holding(element("a", complex(withText("xs:int", ""))))],
  ["an unused type", holding("a"), rooted(sequence("a"), BASE)],
])("%s is no difference", (_, left, right) => {
  expect([said(left, right), said(right, left)]).toEqual([[], []]);
});

test.each([
  [holding("a"), holding("a", "b?"), "/r/b (added)"],
  [holding("a"), holding("a+"), "/r/a (occurs 1 → 1..*)"],
  [holding("a{0,900000}", "b"), holding("a{0,1000000}", "b"), "/r/a (occurs 0..900000 → 0..1000000)"],
  [holding("a", "b"), rooted(group("all", "a", "b")), "/r (content (a, b) → (a & b))"],
  [holding(element("a", "xs:int")), holding(element("a", "xs:decimal")), "/r/a (type int → decimal)"],
  [holding("a"), holding(element("a", "xs:anyType")), "/r/a (type string → anyType)"],
  [holding("a"), holding(element("a", "xs:string", 'nillable="true"')), "/r/a (now nillable)"],
  [
    having(attribute("x", "xs:int", 'default="1"')),
    having(attribute("x", "xs:int", 'default="2"')),
    '/r/@x (default "1" → "2")',
  ],
  [
    having(attribute("x", "xs:int", 'fixed="1"')),
    having(attribute("x", "xs:byte", 'fixed="1"')),
    "/r/@x (type int → byte)",
  ],
  [having(attribute("x"), anyAttribute("skip")), having(anyAttribute("skip")), "/r/@x (removed)"],
  [having(anyAttribute("skip")), having(attribute("x"), anyAttribute("skip")), "/r/@x (added)"],
  [holding(any("strict")), holding(any("lax")), "/r/* (processContents strict → lax)"],
  [holding("a"), rooted(sequence("a"), element("other")), "/other (added)"],
  [schema(element("r", "Base") + BASE), schema(element("r", "Base") + BASE + SUB), "/r/~Sub (added)"],
  [unique("xs:int"), holding(element("a*", "xs:int")), "/r (unique on a (.) removed)"],
])("harmless %#", (left, right, description) => {
  expect(said(left, right)).toEqual([description]);
});

test.each([
  [
    holding("a", "b"),
    holding("b", "a"),
    "<r><a/><b/></r>",
    "/r (order (a, b) → (b, a); breaking: having the children (a, b) is no longer valid)",
  ],
  [
    holding("a?", "b?"),
    rooted(group("choice?", "a", "b")),
    "<r><a/><b/></r>",
    "/r (content (a?, b?) → (a | b)?; breaking: having the children (a, b) is no longer valid)",
  ],
  [
    holding("a+"),
    holding("a{1,2}"),
    "<r><a/><a/><a/></r>",
    "/r/a (occurs 1..* → 1..2; breaking: it may now occur only 2 times)",
  ],
  [
    holding("zip"),
    holding("zipCode"),
    "<r><zip/></r>",
    "/r/zip (a guess: renamed to zipCode; breaking: it is no longer allowed here)",
  ],
  [
    having(attribute("x")),
    holding("x?"),
    '<r x=""/>',
    "/r/@x (now an element; breaking: it is no longer allowed here)",
  ],
  [
    having(attribute("x")),
    having(attribute("x", "xs:string", REQUIRED)),
    "<r/>",
    "/r/@x (occurs 0..1 → 1; breaking: it is now required)",
  ],
  [
    holding(element("a", "xs:int")),
    holding(element("a", "xs:short")),
    "<r><a>32768</a></r>",
    '/r/a (type int → short; breaking: "32768" is no longer valid)',
  ],
  [
    holding("a"),
    holding(element("a", restricted("string", "maxLength=2"))),
    "<r><a>xxx</a></r>",
    '/r/a (maxLength none → 2; breaking: "xxx" is no longer valid)',
  ],
  [
    holding(element("a", restricted("token", "enumeration=x"))),
    holding(element("a", restricted("string", "enumeration=x"))),
    "<r><a> x</a></r>",
    '/r/a (type token → string; breaking: " x" is no longer valid)',
  ],
  [
    holding(element("a", restricted("string", "pattern=a+"))),
    holding(element("a", restricted("string", "pattern=a"))),
    "<r><a>aa</a></r>",
    "/r/a (pattern a+ → a; breaking: it cannot be decided whether the new pattern accepts every old value)",
  ],
  [
    holding(element("a", "xs:int", 'default="1"')),
    holding(element("a", "xs:int")),
    "<r><a/></r>",
    '/r/a (default "1" → none; breaking: an empty element is no longer valid)',
  ],
  [
    having(attribute("x")),
    having(attribute("x", "xs:string", 'fixed="1"')),
    '<r x="2"/>',
    '/r/@x (fixed none → "1"; breaking: only "1" is valid now)',
  ],
  [
    holding(element("a", "xs:int", 'nillable="true"')),
    holding(element("a", "xs:int")),
    `<r ${XSI}><a xsi:nil="true"/></r>`,
    "/r/a (no longer nillable; breaking: xsi:nil is no longer allowed)",
  ],
  [
    schema(element("r", complex(sequence("a"), 'mixed="true"'))),
    holding("a"),
    "<r>x<a/></r>",
    "/r/text() (removed; breaking: it is no longer allowed here)",
  ],
  [
    holding("a"),
    rooted(sequence("a"), "", inNamespace("urn:new")),
    "<r><a/></r>",
    "/r (namespace no namespace → urn:new; breaking: every name in it changes)",
  ],
  [
    rooted(sequence("a"), "", inNamespace("urn:n")),
    rooted(sequence("a"), "", 'targetNamespace="urn:n"'),
    '<r xmlns="urn:n"><a/></r>',
    "/r/a (namespace urn:n → no namespace; breaking: it is no longer allowed here)",
  ],
  [
    having(anyAttribute("lax")),
    having(attribute("x", "xs:int"), anyAttribute("lax")),
    '<r x="y"/>',
    "/r/@x (added; breaking: a wildcard let @x through with any content)",
  ],
  [
    holding(any("skip")),
    holding(any("lax")),
    "<r><r>x</r></r>",
    "/r/* (processContents skip → lax; breaking: what was let through is now checked)",
  ],
  [
    holding(any("skip")),
    holding(any("skip", "##other")),
    "<r><x/></r>",
    "/r/* (admits any namespace or none → any namespace; breaking: fewer namespaces are allowed)",
  ],
  [
    holding(any("lax")),
    rooted(sequence(any("lax")), element("n", "xs:int")),
    "<r><n>x</n></r>",
    "/n (added; breaking: the wildcard in /r let n through with any content)",
  ],
  [
    rooted(sequence(ref("head?")), HEAD + MEMBER),
    rooted(sequence(ref("head?")), element("head", "xs:string", 'block="substitution"') + MEMBER),
    "<r><member/></r>",
    "/r/member (removed; breaking: it is no longer allowed here)",
  ],
  [
    schema(element("r", "Base") + BASE + SUB),
    schema(element("r", "Base", 'block="extension"') + BASE + SUB),
    `<r ${XSI} xsi:type="Sub"><a/><b/></r>`,
    "/r/~Sub (removed; breaking: xsi:type can no longer name Sub here)",
  ],
  [
    schema(element("r", "Base") + BASE),
    schema(element("r", "Base") + named("Base", sequence("a"), 'abstract="true"')),
    "<r><a/></r>",
    "/r (now abstract; breaking: it can no longer be used as it is)",
  ],
  [
    holding("a*"),
    unique("xs:string"),
    "<r><a>1</a><a>1</a></r>",
    "/r (unique on a (.) added; breaking: the values must now be unique)",
  ],
  [
    unique("xs:string"),
    unique("xs:token"),
    "<r><a>x</a><a> x</a></r>",
    '/r/a (type string → token; breaking: it cannot be decided whether the unique "u" still holds)',
  ],
  [
    holding(element("a*", complex(attribute("x", "xs:NCName")))),
    holding(element("a*", complex(attribute("x", "xs:ID")))),
    '<r><a x="i"/><a x="i"/></r>',
    "/r/a/@x (type NCName → ID; breaking: the value must now be unique)",
  ],
])("breaking %#", (left, right, document, description) => {
  expect(said(left, right).filter((each) => each.includes("breaking"))).toEqual([description]);
  expect([validities(left, [document]), validities(right, [document])]).toEqual([[true], [false]]);
});

const FOUR = ["w", "x", "y", "z"];

test("many new global elements under a lax wildcard break once, at the wildcard", () => {
  const globals = FOUR.map((name) => element(name, "xs:int")).join("");
  expect(said(holding(any("lax")), rooted(sequence(any("lax")), globals))).toEqual([
    ...FOUR.map((name) => `/${name} (added)`),
    "/r/* (now checks w, x, y, z; breaking: it let those names through with any content)",
  ]);
  expect(said(holding(any("lax")), rooted(sequence(any("skip")), globals)).join()).not.toContain("breaking");
});

test("an element that gets another type loses its derived types in one difference", () => {
  const types = BASE + FOUR.map((name) => named(name, derived("extension", "Base"))).join("");
  const [open, closed] = ["Base", "w"].map((type) => schema(element("r", type) + types));
  expect([said(open, closed), said(closed, open)]).toEqual([
    ["/r (loses the derived types w, x, y, z; breaking: xsi:type can no longer name them here)"],
    ["/r (gains the derived types w, x, y, z)"],
  ]);
});

test("what is abstract counts only through what documents can have", () => {
  const split = (inBase, inSub) =>
    schema(
      element("r", "Base") +
        named("Base", sequence(...inBase), 'abstract="true"') +
        named("Sub", derived("extension", "Base", sequence(...inSub))),
    );
  expect(said(split(["a", "b"], ["c"]), split(["a"], ["b", "c"]))).toEqual([]);
  expect(said(split(["a", "b"], ["c"]), split(["a"], ["c"]))).toEqual([
    "/r/b (removed; breaking: it is no longer allowed here; also at /r/~Sub/b)",
  ]);
  const headed = (body) => rooted(sequence(any("lax")), element("head", complex(body), 'abstract="true"'));
  expect(said(headed(attribute("x")), headed(""))).toEqual([]);
});

test("unrelated elements that lose their text are two differences", () => {
  const emptied = holding(element("a", complex("")), element("b", complex("")));
  expect(differencesOf(holding("a", "b"), emptied).map(({ path }) => path)).toEqual([
    "/r/a/text()",
    "/r/b/text()",
  ]);
});

test("a union says which of its members are restricted", () => {
  const union = `<xs:simpleType><xs:union memberTypes="xs:int">${restricted("string", "maxLength=0")}</xs:union></xs:simpleType>`;
  expect(said(holding(element("a", "xs:int")), holding(element("a", union)))).toEqual([
    "/r/a (type int → int or restricted string)",
  ]);
});

test("a schema that has only types is compared by them", () => {
  expect(said(schema(BASE), schema(named("Base", sequence("a+"))))).toEqual(["/~Base/a (occurs 1 → 1..*)"]);
});

test("a declaration that is used twice differs once", () => {
  const using = (type) =>
    rooted(sequence(element("from", "T"), element("to", "T")), named("T", sequence(element("zip", type))));
  expect(said(using("xs:int"), using("xs:long"))).toEqual([
    "/r/from/zip (type int → long; also at /r/to/zip)",
  ]);
});

test("a search that is given up counts as breaking, and says so", () => {
  const [difference] = differencesOf(
    holding("a{0,900000}", "b", "a{0,9}"),
    holding("a{0,899999}", "b", "a{0,10}"),
  );
  expect(difference.facts).toMatchObject({ breaking: true, undecided: true });
});
