import { expect, test } from "@jest/globals";
import { dog, put, reportOf, textOf, trouble } from "../../support/sandbox.ts";
import {
  attribute,
  complex,
  derived,
  element,
  group,
  holding,
  inNamespace,
  named,
  restricted,
  rooted,
  schema,
  sequence,
} from "../../support/xsd.ts";

const pair = (left, right) => `xsd ${put("l.xsd", left)} ${put("r.xsd", right)}`;
const pathsIn = (args, options) => reportOf(args, options).differences.map(({ path }) => path);

test("--fail-on breaking exits with 1 only for what breaks", () => {
  const statuses = (right) =>
    ["", "--fail-on breaking"].map((flag) => dog(`${pair(holding("a"), right)} ${flag}`).status);
  expect([holding("a"), holding("a+"), holding("a", "b")].map(statuses)).toEqual([
    [0, 0],
    [1, 0],
    [1, 1],
  ]);
});

test("the bare command compares two schemas as XML", () => {
  pair(holding("a"), holding("b"));
  expect(reportOf("l.xsd r.xsd").kind).toBe("xml");
});

test("documentation counts by option, wherever it stands", () => {
  const note = (text) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;
  const onElement = (text) => schema(element("r", note(text) + complex("")));
  expect(dog(pair(onElement("old"), onElement("<b>new</b>"))).status).toBe(0);
  expect(reportOf("xsd l.xsd r.xsd --documentation").differences).toMatchObject([
    { breaking: false, changes: [{ text: 'documentation "old" → "new"' }] },
  ]);
  expect(
    dog(`${pair(onElement("a\n b"), schema(element("r", "T") + named("T", note("a b"))))} --documentation`)
      .status,
  ).toBe(0);
});

test("--root limits the comparison", () => {
  const roots = (type) => schema(element("a") + element("b", type));
  const args = pair(roots("xs:int"), roots("xs:long"));
  expect([pathsIn(args), pathsIn(`${args} --root a`), pathsIn(`${args} --root a=b`)]).toEqual([
    ["/b"],
    [],
    ["/a"],
  ]);
});

test.each([
  ["zip", "zipCode", true],
  ["first_name", "FirstName", true],
  ["qty", "quantity", true],
  ["colour", "color", true],
  ["homePhone", "workPhone", false],
  ["line1", "line2", false],
  ["package", "packaging", false],
  ["fax", "email", false],
])("%s and %s: a guess is %s", (before, after, isGuessed) => {
  const { mapping } = reportOf(`${pair(holding(before), holding(after))} --show mapping`);
  const [left, right] = [`/r/${before}`, `/r/${after}`];
  expect(mapping.slice(1)).toEqual(
    isGuessed ? [{ left, right, by: "guess", guess: true }] : [{ left }, { right }],
  );
});

test("--unmap undoes a guess from either side, and two equally likely partners make none", () => {
  const types = (args) => reportOf(args).differences.map(({ type }) => type);
  const args = pair(holding("zip"), holding("zipCode"));
  for (const path of ["/r/zip", "/r/zipCode"])
    expect(types(`${args} --unmap ${path}`)).toEqual(["left-only", "right-only"]);
  expect(types(pair(holding("name"), holding("firstName", "lastName")))).toEqual([
    "left-only",
    "right-only",
    "right-only",
  ]);
});

test("includes, chameleon includes and redefinitions are followed", () => {
  const whole = rooted(sequence("a", "b", "c"), "", inNamespace("urn:n"));
  put(
    "parts/group.xsd",
    schema(
      `<xs:include schemaLocation="group.xsd"/><xs:group name="G">${sequence("a")}</xs:group>`,
      'elementFormDefault="qualified"',
    ),
  );
  put(
    "parts/type.xsd",
    schema(
      `<xs:include schemaLocation="group.xsd"/>${named("T", '<xs:group ref="G"/>')}`,
      'elementFormDefault="qualified"',
    ),
  );
  const redefined = `<xs:group name="G">${sequence('<xs:group ref="G"/>', "b")}</xs:group>${named("T", derived("extension", "T", sequence("c")))}`;
  const split = schema(
    `<xs:redefine schemaLocation="parts/type.xsd">${redefined}</xs:redefine>${element("r", "T")}`,
    inNamespace("urn:n"),
  );
  expect(dog(pair(whole, split))).toMatchObject({ status: 0, out: "", err: "" });
});

const URL = "http://schemas.example/v1/codes";
const codes = (type) =>
  schema(restricted(type).replace("<xs:simpleType", '$& name="Code"'), 'targetNamespace="urn:codes"');
const importing = schema(
  `<xs:import namespace="urn:codes" schemaLocation="${URL}"/>${element("r", "c:Code")}`,
  'xmlns:c="urn:codes"',
);
const catalog = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

test("a remote import is taken from beside each schema", () => {
  put("old/codes.xsd", codes("int"));
  put("new/codes.xsd", codes("long"));
  expect(pathsIn(`xsd ${put("old/s.xsd", importing)} ${put("new/s.xsd", importing)}`)).toEqual(["/r"]);
});

test.each([
  [`--schema-location ${URL}=lib/codes`, {}],
  ["--schema-location urn:codes=lib/codes", {}],
  ["--catalog lib/uri.xml", {}],
  ["--catalog next.xml", {}],
  ["", { XML_CATALOG_FILES: "missing.xml lib/uri.xml" }],
])("a remote import is found by %s %j", (flags, env) => {
  put("lib/codes", codes("int"));
  put("lib/uri.xml", catalog(`<uri name="${URL}" uri="codes"/>`));
  put("next.xml", catalog('<nextCatalog catalog="rewrite.xml"/>'));
  put(
    "rewrite.xml",
    catalog(
      '<group xml:base="lib/"><rewriteSystem systemIdStartString="http://schemas.example/v1/" rewritePrefix="./"/></group>',
    ),
  );
  expect(dog(`${pair(importing, schema(element("r", "xs:int")))} ${flags}`, { env })).toMatchObject({
    status: 0,
    err: "",
  });
});

test("the xml namespace is built in", () => {
  const head =
    '<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>';
  expect(
    pathsIn(pair(rooted(""), schema(head + element("r", complex('<xs:attribute ref="xml:lang"/>'))))),
  ).toEqual(["/r/@xml:lang"]);
});

test("a schema in UTF-16 with entities is read", () => {
  const text = `\ufeff<!DOCTYPE xs:schema [<!ENTITY n "größe">]>${holding("&n;")}`;
  expect(dog(pair(Buffer.from(text, "utf16le"), holding("größe"))).status).toBe(0);
});

test.each([
  ["<project/>", "r.xsd:1: not an XML Schema: the root is project in no namespace"],
  [schema(element("r", "Missing")), 'r.xsd:2: unknown type "Missing"'],
  [schema(element("r", "xs:strng")), 'r.xsd:2: unknown type "xs:strng"'],
  [
    schema(element("r", "T") + named("T", ""), 'targetNamespace="urn:n"'),
    'r.xsd:2: unknown type "T": it is looked for in no namespace, but is in urn:n',
  ],
  [schema(element("r", "p:T")), 'r.xsd:2: the namespace prefix "p" is not declared'],
  [
    schema('<xs:include schemaLocation="gone.xsd"/>'),
    "r.xsd:2: cannot include gone.xsd: no such file or directory",
  ],
  [
    importing,
    `r.xsd:2: ${URL} is not fetched; put a copy named codes.xsd beside the schema, or use --schema-location URL=FILE or --catalog FILE`,
  ],
  [
    schema('<xs:import namespace="urn:n" schemaLocation="l.xsd"/>'),
    "r.xsd:2: l.xsd is for no namespace, but urn:n is expected",
  ],
  [schema(named("T", derived("extension", "T"))), 'r.xsd:2: the type "T" is defined by itself'],
  [schema(`${element("r")}\n${element("r")}`), 'r.xsd:3: the element "r" is already defined at r.xsd:2'],
  [holding(element("a", "xs:int", 'maxOccurs="many"')), 'r.xsd:2: maxOccurs="many" is not a whole number'],
  [rooted("<xs:sequnce/>"), "r.xsd:2: xs:sequnce is not allowed in xs:complexType"],
  [rooted('<xs:assert test="true()"/>'), "r.xsd:2: xs:assert needs XML Schema 1.1, which is not supported"],
])("bad schema %#", (right, message) => {
  expect(dog(pair(holding("a"), right))).toMatchObject(trouble(message));
});

test.each([
  [
    "--map /r/adress/zip=/r/address/zip",
    "--map: there is no /r/adress/zip in l.xsd; the nearest is /r/address/zip",
  ],
  ["--map /r/@id=/r/id", "--map: there is no /r/id in r.xsd; the nearest is /r/@id"],
  ["--map /r/address", '--map: "/r/address" is not like /order/zip=/order/postcode'],
  [
    "--unmap /r/address/zip/x",
    "--unmap: there is no /r/address/zip/x in l.xsd or r.xsd; the nearest is /r/address/zip",
  ],
  ["--root s", "--root: there is no s in l.xsd or r.xsd; the nearest is /r"],
  ["--merge left-to-right --fill /r/@id=x", '--fill: "x" is not valid for /r/@id'],
  ["--fill /r/@id=1", "--fill needs --merge left-to-right or right-to-left"],
  ["--merge left-to-right --apply", '--apply is not an option of "diffdog xsd"'],
])("%s is refused", (flags, message) => {
  const text = rooted(sequence(element("address", complex(sequence("zip")))) + attribute("id", "xs:int"));
  expect(dog(`${pair(text, text)} ${flags}`)).toMatchObject(trouble(message));
});

test("-o does not overwrite an included file", () => {
  const part = schema(element("r"));
  const args = pair(schema(`<xs:include schemaLocation="${put("part.xsd", part)}"/>`), holding("a"));
  expect([dog(`${args} -o part.xsd`).status, textOf("part.xsd")]).toEqual([2, part]);
});

const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test.each([
  [
    "types that each use the next twice",
    (last) =>
      schema(
        element("r", "T0") +
          upTo(200, (n) =>
            named(`T${n}`, sequence(element("a", `T${n + 1}`), element("b", `T${n + 1}`))),
          ).join("") +
          named("T200", sequence(element("z", last), element("r?", "T0"))),
      ),
  ],
  [
    "groups that each use the next twice",
    (last) =>
      rooted(
        '<xs:group ref="G0"/>',
        upTo(
          40,
          (n) =>
            `<xs:group name="G${n}">${sequence(...upTo(2, () => `<xs:group ref="G${n + 1}"/>`))}</xs:group>`,
        ).join("") + `<xs:group name="G40">${sequence(element("z", last))}</xs:group>`,
      ),
  ],
  [
    "types that all hold each other",
    (last) =>
      schema(
        element("r", "T0") +
          upTo(40, (n) =>
            named(
              `T${n}`,
              group(
                "all",
                ...upTo(40, (m) => element(`e${m}?`, `T${m}`)),
                element("z", n === 39 ? last : "xs:int"),
              ),
            ),
          ).join(""),
      ),
  ],
])("%s do not blow up", (_, make) => {
  const args = pair(make("xs:int"), make("xs:long"));
  expect(reportOf(args).differences).toMatchObject([
    { breaking: false, changes: [{ text: "type int → long" }] },
  ]);
  expect(dog(`${args} --merge left-to-right`)).toMatchObject({ status: 0, err: "" });
});

const attributes = (count) => upTo(count, (n) => attribute(`a${n}`)).join("");
const ring = (size, more = "") =>
  schema(
    element("r", "T0") +
      upTo(size, (n) => named(`T${n}`, sequence(element("next?", `T${(n + 1) % size}`)) + more)).join(""),
  );
const heirs = (count) => upTo(count, (n) => named(`T${n}`, derived("extension", "Base"))).join("");

test.each([
  ["1,000 levels on the shortest path to a type", () => [ring(40), ring(41)]],
  [
    "300,000 items in the pairs of types to compare; --root may help",
    () => [30, 31].map((size) => ring(size, attributes(400))),
  ],
  [
    "300,000 elements, attributes and types",
    () => [schema(named("Base", attributes(1000)) + heirs(300)), holding("a")],
  ],
])("refused: over %s", (limit, make) => {
  expect(dog(pair(...make()))).toMatchObject(trouble(`l.xsd: over the limit of ${limit}`));
});
