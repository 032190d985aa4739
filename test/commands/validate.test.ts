import { pathToFileURL } from "node:url";
import { truncateSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { needing } from "../support/needs.ts";
import { at, dog, must, put, textOf, trouble } from "../support/sandbox.ts";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const xsd = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;
const numberElement = (name) => `<xs:element name="${name}" type="xs:int"/>`;
const anyChildren = (name, how = "strict") =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence><xs:any processContents="${how}" minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>`;
const rng = (body) => `<grammar xmlns="http://relaxng.org/ns/structure/1.0">${body}</grammar>`;
const naming = (location, content) => `<n ${XSI} xsi:noNamespaceSchemaLocation="${location}">${content}</n>`;

/** The exit status, and what the JSON report says of the one file, with each error as its place. */
function verdict(args, options = {}) {
  const { status, out, err } = dog(["validate", ...args, "--format", "json"], options);
  if (out === "") throw new Error(err);
  const [{ result, errors, unchecked, checked, warnings }] = JSON.parse(out).files;
  return {
    status,
    result,
    checked,
    warnings,
    places: errors?.map(({ line, column }) => `${line}:${column}`),
    causes: errors?.map(({ cause }) => cause).join("\n"),
    reasons: unchecked?.map(({ reason }) => reason).join("\n"),
  };
}

const VALID = { status: 0, result: "valid" };
const invalidAt = (...places) => ({ status: 1, result: "invalid", places });
const incomplete = (reason) => ({
  status: 2,
  result: "incomplete",
  reasons: expect.stringContaining(reason),
});

describe("finding schemas", () => {
  const folder = "my schemas/é 100%";

  test.each([
    ["a relative path", () => `../${folder}/main`],
    ["an escaped path", () => encodeURI(`../${folder}/main`)],
    ["a Windows path", () => `../${folder}/main`.replaceAll("/", "\\")],
    ["an absolute path", () => at(`${folder}/main`)],
    ["a file URL", () => pathToFileURL(at(`${folder}/main`)).href],
  ])("%s leads to a schema, and that to its own parts", (_, location) => {
    put(`${folder}/main.xsd`, xsd('<xs:include schemaLocation="sub dir\\part.xsd"/>'));
    put(
      `${folder}/sub dir/part.xsd`,
      xsd('<xs:include schemaLocation="../main.xsd"/><xs:include schemaLocation="last%20one.xsd"/>'),
    );
    put(`${folder}/sub dir/last one.xsd`, xsd(numberElement("n")));
    put(`${folder}/main.dtd`, '<!ENTITY % part SYSTEM "sub dir\\part.dtd">%part;');
    put(`${folder}/sub dir/part.dtd`, '<!ENTITY % last SYSTEM "last%20one.dtd">%last;');
    put(`${folder}/sub dir/last one.dtd`, "<!ELEMENT n EMPTY>");
    put(`${folder}/main.rng`, rng('<include href="sub dir\\part.rng"/>'));
    put(`${folder}/sub dir/part.rng`, rng('<include href="last%20one.rng"/>'));
    put(`${folder}/sub dir/last one.rng`, rng('<start><element name="n"><empty/></element></start>'));
    for (const text of [
      `\n${naming(`${location()}.xsd`, "x")}`,
      `<!DOCTYPE n SYSTEM "${location()}.dtd">\n<n>x</n>`,
      `<?xml-model href="${location()}.rng"?>\n<n>x</n>`,
    ])
      expect([text, verdict([put("docs/a.xml", text)])]).toMatchObject([text, invalidAt("2:1")]);
    put("a.xml", "<n>x</n>");
    for (const language of ["xsd", "dtd", "rng"])
      expect(verdict(["a.xml", "--schema", `${folder}/main.${language}`])).toMatchObject(invalidAt("1:1"));
  });

  test("schemas for several namespaces are used together, wherever they are named", () => {
    put(`${folder}/a.xsd`, xsd(anyChildren("a"), 'targetNamespace="urn:a"'));
    put("b.xsd", xsd(numberElement("b"), 'targetNamespace="urn:b"'));
    put("n.xsd", xsd(numberElement("n")));
    const opening = `<a:a xmlns:a="urn:a" ${XSI} xsi:schemaLocation="urn:a ${encodeURI(folder)}/a.xsd\turn:b b.xsd">`;
    const file = put(
      "a.xml",
      `${opening}\n<b xmlns="urn:b">1</b><b xmlns="urn:b">x</b>\n${naming("n.xsd", "y")}</a:a>`,
    );
    expect(verdict([file])).toMatchObject(invalidAt("2:23", "3:1"));
    expect(verdict([file, "--schema=n.xsd", "--schema=b.xsd", `--schema=${folder}/a.xsd`])).toMatchObject(
      invalidAt("2:23", "3:1"),
    );
  });

  test("a local copy can stand in for a remote import", () => {
    const body = '<xs:import namespace="urn:b" schemaLocation="http://schemas.invalid/b.xsd"/>';
    put("a.xsd", xsd(body + anyChildren("a")));
    put("b.xsd", xsd(numberElement("b"), 'targetNamespace="urn:b"'));
    put("a.xml", '<a><b xmlns="urn:b">1</b></a>');
    expect(verdict(["a.xml", "--schema=b.xsd", "--schema=a.xsd"])).toMatchObject(VALID);
    expect(verdict(["a.xml", "--schema=a.xsd", "--schema=b.xsd"])).toMatchObject(VALID);
  });

  test("a schema's language is told by its content", () => {
    put("a.xml", "<n>x</n>");
    put("really-dtd.xsd", "<?xml encoding='UTF-8'?><!-- <xs:schema> --><!ELEMENT n EMPTY>");
    put(
      "really-xsd.dtd",
      `<!DOCTYPE xs:schema PUBLIC "-//W3C//DTD XMLSCHEMA 200102//EN" "XMLSchema.dtd">${xsd(numberElement("n"))}`,
    );
    expect(verdict(["a.xml", "--schema=really-dtd.xsd"]).causes).toContain("declared EMPTY");
    expect(verdict(["a.xml", "--schema=really-xsd.dtd"]).causes).toContain("xs:int");
  });
});

describe("what was not checked never passes", () => {
  const REMOTE = "not a local file";

  test.each([
    ["a remote DTD", '<!DOCTYPE n SYSTEM "http://dtds.invalid/n.dtd"><n/>', REMOTE],
    ["a missing public DTD", '<!DOCTYPE n PUBLIC "-//N" "n.dtd"><n/>', "no such file"],
    [
      "a missing part of a DTD",
      '<!DOCTYPE n [<!ELEMENT n ANY><!ENTITY % p SYSTEM "p.dtd">%p;]><n/>',
      "no such file",
    ],
    [
      "a remote entity",
      '<!DOCTYPE n [<!ELEMENT n ANY><!ENTITY e SYSTEM "ftp://files.invalid/e">]><n>&e;</n>',
      REMOTE,
    ],
    [
      "an entity that only libxml2 cannot find",
      `<!DOCTYPE n [<!ELEMENT n ANY><!ENTITY % p "<!ENTITY e &#83;YSTEM 'é.txt'>">%p;]><n>&e;</n>`,
      "libxml2 lacks an entity",
    ],
    ["a network share", naming("\\\\server.invalid\\share\\n.xsd", 1), REMOTE],
    ["a file URL with a host", naming("file://server.invalid/n.xsd", 1), REMOTE],
    ["a directory", naming(".", 1), "not a regular file"],
    ["an import that nothing refers to", naming("lax.xsd", ""), "lax.xsd needs http://schemas.invalid/b.xsd"],
    [
      "one of two schemas",
      `<n ${XSI} xsi:noNamespaceSchemaLocation="n.xsd" xsi:schemaLocation="urn:b b.xsd">1</n>`,
      "no such file",
    ],
    ["Schematron", '<?xml-model href="n.sch"?><n/>', "n.sch: not a DTD"],
    ["a schema with a mistake", naming("wrong.xsd", 1), "wrong.xsd:2: element decl. 'n'"],
    ["a malformed schema", naming("malformed.xsd", 1), "malformed.xsd:1:4: the file ends"],
    [
      "an entity from a public DTD",
      `<!DOCTYPE n PUBLIC "-//N" "http://dtds.invalid/n">${naming("n.xsd", "1&e;")}`,
      "the text of &e; is not at hand",
    ],
  ])("%s", (_, text, reason) => {
    put("n.xsd", xsd(numberElement("n")));
    put(
      "lax.xsd",
      xsd(
        `<xs:import namespace="urn:b" schemaLocation="http://schemas.invalid/b.xsd"/>${anyChildren("n", "lax")}`,
      ),
    );
    put("wrong.xsd", xsd('\n<xs:element name="n" type="nothing"/>'));
    put("malformed.xsd", "<a>");
    put("é.txt", "text");
    put("n.sch", '<schema xmlns="http://purl.oclc.org/dsdl/schematron"/>');
    expect(verdict([put("a.xml", text)])).toMatchObject(incomplete(reason));
  });

  test("the report names the DTD as well as its missing part", () => {
    put("a.xml", '<!DOCTYPE n [<!ELEMENT n ANY><!ENTITY % p SYSTEM "p.dtd">%p;]><n/>');
    expect(dog("validate a.xml").out).toBe("a.xml: well-formed; not checked against p.dtd or its DOCTYPE\n");
  });

  test("a reference to an ID, which libxml2 does not follow for an XML Schema, gets a warning", () => {
    put("n.xsd", xsd('<xs:element name="n" type="xs:IDREF"/>'));
    expect(verdict([put("a.xml", naming("n.xsd", "x"))]).warnings).toEqual([
      "a.xml: whether each xs:IDREF refers to an ID was not checked",
    ]);
  });

  test("a second schema for the same namespace", () => {
    for (const name of ["one", "two"]) put(`${name}.xsd`, xsd(numberElement(name), 'targetNamespace="u"'));
    expect(
      dog(`validate ${put("a.xml", "<one xmlns='u'>1</one>")} --schema one.xsd --schema two.xsd`),
    ).toMatchObject(trouble("two.xsd: another schema has already defined its namespace"));
  });

  test("an error behind a hundred namespaces that libxml2 dislikes", () => {
    const dtd = "<!DOCTYPE n [<!ELEMENT n ANY><!ATTLIST n xmlns:p CDATA #IMPLIED>]>";
    const odd = (count) => `${dtd}<n>${'<n xmlns:p="a b"/>'.repeat(count)}`;
    expect(verdict([put("a.xml", `${odd(1)}</n>`)])).toMatchObject(VALID);
    expect(verdict([put("a.xml", `${odd(100)}<x/></n>`)]).status).not.toBe(0);
  });

  needing("posix")("a pipe, which is not even opened", () => {
    must("mkfifo", ["n.xsd"]);
    expect(verdict([put("a.xml", naming("n.xsd", 1))])).toMatchObject(incomplete("not a regular file"));
  });

  test("a file over the limit", () => {
    truncateSync(at(put("n.xsd", "")), 65 * 2 ** 20);
    expect(verdict([put("a.xml", naming("n.xsd", 1))])).toMatchObject(incomplete("over the limit of 64 MiB"));
  });
});

describe("DTDs", () => {
  test.each(["<!DOCTYPE html><html/>", '<!DOCTYPE html SYSTEM "about:legacy-compat"><html/>'])(
    "%s names none",
    (text) => {
      expect(verdict([put("a.xml", text)])).toMatchObject({ status: 0, result: "well-formed" });
    },
  );

  test.each([
    ["a wrong root", "<!DOCTYPE m [<!ELEMENT n ANY>]>\n<n/>", "2:1"],
    [
      "a dangling IDREF",
      "<!DOCTYPE n [<!ELEMENT n ANY><!ATTLIST n r IDREF #IMPLIED>]><n>\n<n r='x'/></n>",
      "2:4",
    ],
    [
      "an element from an entity",
      "<!DOCTYPE n [<!ELEMENT n ANY><!ENTITY e '<n/><n k=\"\"/>'>]>\n<n><n/> &e;</n>",
      "2:9",
    ],
    ["an undeclared entity", "<!DOCTYPE n [<!ENTITY % p ''>%p;]>\n<n>&e;</n>", "2:4"],
    ["a second declaration", "<!DOCTYPE n [<!ELEMENT n ANY>\n<!ELEMENT n ANY>]>\n<n/>", "2:17"],
  ])("%s is an error", (_, text, place) => {
    expect(verdict([put("a.xml", text)])).toMatchObject(invalidAt(place));
  });

  test("a given DTD supplies entities in place of the named one, and the document cannot loosen it", () => {
    put("n.dtd", '<!ELEMENT n (#PCDATA)><!ATTLIST n k (a|b) "a"><!ENTITY nbsp "&#160;">');
    const doctype = `<?xml version="1.0"?><!DOCTYPE n PUBLIC "-//N" "http://dtds.invalid/n" [<!ENTITY own '"&#37;&amp;'><!ATTLIST n x CDATA #IMPLIED>]>`;
    expect(verdict([put("a.xml", `${doctype}<n k=" b ">&nbsp;&own;</n>`), "--schema=n.dtd"])).toMatchObject(
      VALID,
    );
    expect(verdict([put("a.xml", `${doctype}\n<n x=""/>`), "--schema=n.dtd"])).toMatchObject(
      invalidAt("2:4"),
    );
  });

  test("a given DTD that is malformed is trouble, not the document's fault", () => {
    const { status, out, err } = dog(
      `validate ${put("a.xml", "<n/>")} --schema ${put("n.dtd", "\n<!ELEMENT n>")}`,
    );
    expect([status, out, err]).toEqual([2, "", expect.stringMatching(/^diffdog: n.dtd:2: .*\n$/)]);
  });

  test("the report says when libxml2 stopped counting", () => {
    const { places, warnings } = verdict([
      put("a.xml", `<!DOCTYPE n [<!ELEMENT n ANY>]><n>${"<x/>".repeat(200)}</n>`),
    ]);
    expect([places.length, warnings]).toEqual([100, [expect.stringContaining("stopped after 100 errors")]]);
  });
});

describe("encodings", () => {
  test.each([
    ["UTF-8", "é", "\r\n", true],
    ["UTF-16LE", "😀", "\r\n", true],
    ["UTF-16BE", "é", "\n", true],
    ["UTF-32LE", "é", "\n", true],
    ["ISO-8859-2", "ł", "\r", false],
    ["windows-1251", "Ж", "\n", false],
    ["Shift_JIS", "表", "\r\n", false],
    ["EUC-JP", "日", "\n", false],
  ])("a schema, its part and standard input may be in %s", (encoding, letter, lineEnd, addBOM) => {
    const saved = (text) =>
      iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>${lineEnd}${text}`, encoding, { addBOM });
    put("a.xsd", saved(xsd(`<xs:include schemaLocation="n.xsd"/>${anyChildren("a")}`)));
    put("n.xsd", saved(xsd(`<xs:element name="n" type="xs:string" fixed="${letter}"/>`)));
    const input = saved(
      `<a ${XSI} xsi:noNamespaceSchemaLocation="a.xsd">${lineEnd}<n>${letter}</n><n>x</n></a>`,
    );
    expect(verdict(["-"], { input })).toMatchObject({
      ...invalidAt("3:9"),
      warnings: [],
      causes: expect.stringContaining(`'${letter}'`),
    });
  });

  test("a declaration that contradicts the bytes is reported", () => {
    const saying = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a/>`;
    expect(verdict([put("a.xml", saying("utf-16"))])).toMatchObject({
      status: 1,
      causes: "the declaration says utf-16, but the file is in UTF-8",
    });
    expect(verdict([put("a.xml", Buffer.from(`\ufeff${saying("UTF-8")}`, "utf16le"))])).toMatchObject({
      status: 0,
      warnings: ["a.xml: the declaration says UTF-8, but the file is in UTF-16LE"],
    });
    expect(dog(`validate ${put("a.xml", saying("ISO-2022-JP"))}`)).toMatchObject(
      trouble('a.xml: the encoding "ISO-2022-JP" is not supported'),
    );
  });
});

test.each([
  ["a lone location", 'xsi:schemaLocation="n.xsd"', "needs pairs"],
  [
    "a wrong namespace",
    'xsi:schemaLocation="urn:n n.xsd"',
    "n.xsd is for no namespace, not for the namespace urn:n",
  ],
])("%s in xsi:schemaLocation is an error", (_, attribute, cause) => {
  put("n.xsd", xsd(numberElement("n")));
  expect(verdict([put("a.xml", `<n ${XSI}\n${attribute}>1</n>`)])).toMatchObject({
    ...invalidAt("2:1"),
    causes: expect.stringContaining(cause),
  });
});

test("each of 100,000 errors has its exact place", () => {
  put("a.xsd", xsd(anyChildren("a") + numberElement("n")));
  const { places } = verdict([put("a.xml", `<a>${"\n <n>x</n>".repeat(100_000)}</a>`), "--schema=a.xsd"]);
  expect([places.length, places[70_000], places.at(-1)]).toEqual([100_000, "70002:2", "100001:2"]);
});

test.each([
  ["a.xsd", 2000, xsd(anyChildren("a"))],
  ["a.dtd", 2000, "<!ELEMENT a (a?)>"],
  [
    "a.rng",
    256,
    rng(
      '<start><ref name="a"/></start><define name="a"><element name="a"><optional><ref name="a"/></optional></element></define>',
    ),
  ],
])("%s is checked %i levels deep, and refused clearly far beyond", (name, depth, schema) => {
  const nested = (levels, content = "") =>
    put("a.xml", `${"<a>".repeat(levels)}${content}${"</a>".repeat(levels)}`);
  const flag = `--schema=${put(name, schema)}`;
  expect(verdict([nested(depth), flag])).toMatchObject(VALID);
  expect(verdict([nested(depth - 1, "<b/>"), flag]).result).toBe("invalid");
  expect(verdict([nested(10_000), flag])).toMatchObject(incomplete(String(depth === 256 ? depth : 2048)));
});

test("a document's text stays text in the report", () => {
  put("n.xsd", xsd(numberElement("n")));
  put("a.xml", naming("n.xsd", "\u009b2J\u202e\nx"));
  expect(dog("validate a.xml").out).toContain("'<U+009B>2J<U+202E> x'");
  expect(dog("validate a.xml --format json").out).toContain("'\\u009B2J\\u202E x'");
});

test("-o, -q and --exit-zero work as everywhere", () => {
  put("a.xml", "<a>");
  expect(dog("validate a.xml -q")).toMatchObject({ status: 1, out: "", err: "" });
  expect(dog("validate a.xml -o report --exit-zero")).toMatchObject({ status: 0, out: "" });
  expect(textOf("report")).toBe("a.xml:1:4: the file ends before <a> is closed\na.xml: not well-formed\n");
});

test.each([
  ["a.xml --schema none.xsd", "none.xsd: no such file or directory"],
  [
    "a.xml --schema https://schemas.invalid/a.xsd",
    "https://schemas.invalid/a.xsd: it is not a local file, and the network is never used",
  ],
  ["a.xml --schema a.xml --well-formed", "--well-formed and --schema cannot be combined"],
  ["a.xml -y", "--format: validate has no side-by-side report; use summary or json"],
  ["b.xml a.xml -o a.xml", "a.xml: -o would overwrite an operand; choose another file"],
  ["- -", "only one operand can be standard input"],
  [".", ".: is a directory"],
])("validate %s is refused", (args, message) => {
  put("a.xml", "<a/>");
  expect(dog(`validate ${args}`)).toMatchObject(trouble(message));
});
