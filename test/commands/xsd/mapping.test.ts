import { expect } from "@jest/globals";
import { converts, migrated } from "../../support/migration.ts";
import { needing } from "../../support/needs.ts";
import { dog, put, tool } from "../../support/sandbox.ts";
import { box, derived, element, named, ref, rooted, schema, sequence } from "../../support/xsd.ts";

const test = needing("xsltproc", "xmllint");

const addresses = (...parts) =>
  rooted(
    sequence(element("bill", "A"), element("ship", "A"), element("other", "B")),
    named("A", sequence(...parts, element("next?", "A"))) + named("B", derived("extension", "A")),
  );
const ZIPS =
  "<r><bill><zip>1</zip><next><zip>2</zip></next></bill><ship><zip>3</zip></ship><other><zip>4</zip></other></r>";

test.each([
  ["--map /r/bill/zip=/r/bill/x", "xxxx"],
  ["--map /~A/zip=/~A/y", "yyyy"],
  ["--map /r/bill/zip=/r/bill/x --map /r/ship/zip=/r/ship/y", "xxyx"],
  ["--map /r/bill/next/zip=/r/bill/next/y --map /r/bill/zip=/r/bill/x", "xyxx"],
  ["--map /~A/zip=/~A/y --unmap /r/ship/zip", "yyy"],
])("a mapping holds wherever its type is used, unless one is more specific: %s", (flags, names) => {
  const { result, isValid } = migrated(addresses("zip"), addresses("x?", "y?"), ZIPS, flags);
  expect([result.match(/(?<=<)[xy](?=>)/g).join(""), isValid]).toEqual([names, true]);
});

test("a mapping of a global element holds at every reference, and --map-parents pairs what holds it", () => {
  const using = (leaf, first, second) =>
    rooted(sequence(box(`${first}*`, ref(leaf), "n?"), box(second, ref(leaf))), element(leaf));
  const [left, right] = [using("a", "one", "two"), using("b", "uno", "two")];
  const document = "<r><one><a>1</a><n>2</n></one><one><a>3</a></one><two><a>4</a></two></r>";
  const result = "<r><uno><b>1</b><n>2</n></uno><uno><b>3</b></uno><two><b>4</b></two></r>";
  expect(migrated(left, right, document, "--map /a=/b --map-parents")).toMatchObject({
    ...converts(result),
    warnings: [],
  });
  expect(migrated(left, right, document, "--map /a=/b")).toMatchObject({
    status: 1,
    result: "<r><two><b>4</b></two></r>",
  });
});

test("a document with another root is refused", () => {
  const both = schema(element("a") + element("b"));
  dog(`xsd ${put("s.xsd", both)} s.xsd --root a --merge left-to-right -o m.xslt`);
  expect(tool("xsltproc", ["m.xslt", put("b.xml", "<b/>")])).toMatchObject({
    out: "",
    err: expect.stringContaining("no conversion for the root {}b"),
  });
});
